package hazard

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/hazard/site"
)

// A Quoter gives an expression of a file as it is written.
type Quoter func(*ast.File, ast.Expr) string

// Values says what is known of each integer expression of some files at the point where it is
// evaluated; for the target of an assignment, that is just afterwards. It costs a second analysis.
func (r *Result) Values(files []*ast.File, quote Quoter) []site.Operand {
	if r.native == nil || len(files) == 0 {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	c := analyse(r.native.pkg.WithMentions(files), r.native.syntax)
	c.sites()
	var values []site.Operand
	for _, file := range files {
		values = append(values, constantsIn(file, c.pkg.Pass.TypesInfo, quote)...)
	}
	for _, f := range c.pkg.Funcs {
		if f.Known() && slices.ContainsFunc(f.Graph.Blocks, func(b *graph.Block) bool { return len(b.Mentions) > 0 }) {
			f.Guard(func() { values = append(values, c.valuesIn(f, files, quote)...) })
		}
	}
	return values
}

func (c *checker) valuesIn(f *summary.Function, files []*ast.File, quote Quoter) []site.Operand {
	var values []site.Operand
	var names *namer
	begin := func() { values, names = nil, newNamer(c.function(f)) }
	finished := f.WalkMentions(begin, func(s *ranges.State, m graph.Mention) {
		file := c.syntax.FileOf(m.Expr.Pos())
		if !slices.Contains(files, file) {
			return
		}
		names.note(s, m)
		if m.Node.IsInt() {
			text, within := quote(file, m.Expr), s.RangeOf(m.Node)
			value := site.Operand{Expr: m.Expr, Text: text, Lo: within.Lo.String(), Hi: within.Hi.String()}
			if !within.IsPoint() {
				value.Relations = names.relations(s, m, text)
			}
			values = append(values, value)
		}
	})
	if !finished {
		return nil
	}
	return values
}

// constantsIn lists the constant expressions, which leave no instruction. A plain number speaks for itself.
func constantsIn(file *ast.File, info *types.Info, quote Quoter) []site.Operand {
	var values []site.Operand
	for node := range ast.Preorder(file) {
		expr, ok := node.(ast.Expr)
		if !ok {
			continue
		}
		value := info.Types[expr].Value
		if name, ok := expr.(*ast.Ident); ok {
			if declared, ok := info.Defs[name].(*types.Const); ok {
				value = declared.Val()
			}
		}
		if value == nil || value.Kind() != constant.Int {
			continue
		}
		if number, text := value.ExactString(), quote(file, expr); text != number {
			values = append(values, site.Operand{Expr: expr, Text: text, Lo: number, Hi: number})
		}
	}
	return values
}
