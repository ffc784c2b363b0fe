package rewrite

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"slices"

	"golang.org/x/tools/go/analysis"
)

// A draft is the declaration around a fix, parsed again with the edits made.
type draft struct {
	edits   []analysis.TextEdit // in order
	subject ast.Expr            // in the original: the expression that the edits rewrite

	fset   *token.FileSet
	syntax *ast.File
	text   string
	origin token.Pos // the position in the original of the start of text
}

// isSound reports whether edits turn subject into an expression that parses as
// one operand in its place and has its type, and in which all that they leave
// untouched keeps its meaning and its order.
func (e *Editor) isSound(subject ast.Expr, edits []analysis.TextEdit) bool {
	d, ok := e.draft(subject, edits)
	if !ok {
		return false
	}
	rewritten, ok := d.rewritten(e.parentOf(subject))
	if !ok || opensScope(rewritten) {
		return false
	}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}}
	if types.CheckExpr(d.fset, e.pass.Pkg, subject.Pos(), rewritten, info) != nil {
		return false
	}
	before, after := checked{subject, e.pass.TypesInfo}, checked{rewritten, info}
	return hasSameType(before, after) && d.keepsOperands(before, after) && d.keepsEffects(before, after) && keepsUses(before, after)
}

func (e *Editor) draft(subject ast.Expr, edits []analysis.TextEdit) (*draft, bool) {
	source, ok := e.source()
	if !ok {
		return nil, false
	}
	const header = "package p;"
	decl := e.path[len(e.path)-2]
	d := &draft{subject: subject, fset: token.NewFileSet(), text: header, origin: decl.Pos() - token.Pos(len(header))}
	d.edits = slices.SortedStableFunc(slices.Values(edits), func(a, b analysis.TextEdit) int {
		return cmp.Or(cmp.Compare(a.Pos, b.Pos), cmp.Compare(a.End, b.End))
	})
	done := decl.Pos()
	for _, edit := range d.edits {
		if edit.Pos < max(done, subject.Pos()) || edit.End > subject.End() {
			return nil, false
		}
		d.text += string(source[done-e.file.FileStart:edit.Pos-e.file.FileStart]) + string(edit.NewText)
		done = edit.End
	}
	d.text += string(source[done-e.file.FileStart : decl.End()-e.file.FileStart])

	var err error
	d.syntax, err = parser.ParseFile(d.fset, "", d.text, parser.SkipObjectResolution)
	return d, err == nil
}

func (e *Editor) source() ([]byte, bool) {
	read := e.pass.ReadFile
	if read == nil { // not every driver has it
		read = os.ReadFile
	}
	file := e.pass.Fset.File(e.file.FileStart)
	source, err := read(file.Name())
	return source, err == nil && len(source) == file.Size()
}

func (e *Editor) parentOf(node ast.Node) ast.Node {
	var parent ast.Node
	ast.PreorderStack(e.path[len(e.path)-2], nil, func(inner ast.Node, stack []ast.Node) bool {
		if inner == node {
			parent = stack[len(stack)-1]
		}
		return parent == nil
	})
	return parent
}

// A span is where an expression stands in a draft.
type span struct{ start, end token.Pos }

// moved gives the place in the draft of pos, which comes after the edits that precede.
func (d *draft) moved(pos token.Pos, precedes func(analysis.TextEdit) bool) token.Pos {
	for _, edit := range d.edits {
		if precedes(edit) {
			pos += token.Pos(len(edit.NewText)) - (edit.End - edit.Pos)
		}
	}
	return d.syntax.FileStart + pos - d.origin
}

// placeOf gives the span of an expression of the original, unless an edit touches it.
func (d *draft) placeOf(expr ast.Node) (span, bool) {
	if slices.ContainsFunc(d.edits, func(edit analysis.TextEdit) bool { return edit.Pos < expr.End() && expr.Pos() < edit.End }) {
		return span{}, false
	}
	start := d.moved(expr.Pos(), func(edit analysis.TextEdit) bool { return edit.End <= expr.Pos() })
	return span{start, start + expr.End() - expr.Pos()}, true
}

// rewritten finds what the subject has become, unless the operators around it have pulled it apart.
func (d *draft) rewritten(parent ast.Node) (ast.Expr, bool) {
	start := d.moved(d.subject.Pos(), func(analysis.TextEdit) bool { return false })
	end := d.moved(d.subject.End(), func(analysis.TextEdit) bool { return true })

	// Parsed alone, behind blanks so that its positions are those of the draft.
	text := []byte(d.text[:end-d.syntax.FileStart])
	for i := range start - d.syntax.FileStart {
		text[i] = ' '
	}
	alone, err := parser.ParseExprFrom(token.NewFileSet(), "", text, parser.SkipObjectResolution)
	if err != nil {
		return nil, false
	}
	_, isOperand := expressionsOf(d.syntax)[span{alone.Pos(), alone.End()}]
	return alone, isOperand || joinsChain(alone, parent)
}

// joinsChain reports whether expr only lengthens a chain of && or of ||, whose grouping does not matter.
func joinsChain(expr ast.Expr, parent ast.Node) bool {
	inner, isBinary := expr.(*ast.BinaryExpr)
	outer, inBinary := parent.(*ast.BinaryExpr)
	return isBinary && inBinary && inner.Op == outer.Op && (inner.Op == token.LAND || inner.Op == token.LOR)
}

func expressionsOf(root ast.Node) map[span]ast.Expr {
	found := make(map[span]ast.Expr)
	for node := range ast.Preorder(root) {
		if expr, ok := node.(ast.Expr); ok {
			found[span{expr.Pos(), expr.End()}] = expr
		}
	}
	return found
}

// opensScope reports whether checking expr would add a scope to the package, which other analyzers are reading.
func opensScope(expr ast.Expr) bool {
	for node := range ast.Preorder(expr) {
		if _, ok := node.(*ast.FuncType); ok {
			return true
		}
	}
	return false
}

// A checked is an expression with its types.
type checked struct {
	expr ast.Expr
	info *types.Info
}

func hasSameType(before, after checked) bool {
	was, is := before.info.TypeOf(before.expr), after.info.TypeOf(after.expr)
	// Out of its context a comparison is untyped, and fits wherever one did.
	if is == types.Typ[types.UntypedBool] {
		basic, ok := was.Underlying().(*types.Basic)
		return ok && basic.Info()&types.IsBoolean != 0
	}
	return types.Identical(was, is)
}

// keepsOperands reports whether each untouched part of the subject is still an
// expression, with the same value if it is constant and the same type if not.
// The 1 of 1<<n, for one, takes its type from what stands around the shift.
func (d *draft) keepsOperands(before, after checked) bool {
	now := expressionsOf(after.expr)
	for node := range ast.Preorder(before.expr) {
		expr, isExpr := node.(ast.Expr)
		place, untouched := d.placeOf(node)
		if !isExpr || !untouched {
			continue
		}
		if now[place] == nil {
			return false
		}
		switch was, is := before.info.Types[expr], after.info.Types[now[place]]; {
		case was.Value != nil:
			if is.Value == nil || !isSameConstant(was.Value, is.Value) {
				return false
			}
		case was.IsValue():
			if !hasSameType(checked{expr, before.info}, checked{now[place], after.info}) {
				return false
			}
		}
	}
	return true
}

func isSameConstant(a, b constant.Value) bool {
	if a, b = constant.ToInt(a), constant.ToInt(b); a.Kind() == constant.Int && b.Kind() == constant.Int {
		return constant.Compare(a, token.EQL, b)
	}
	return a.Kind() == b.Kind() // no fix reaches into a constant that is not an integer
}

// keepsEffects reports whether the calls and receives are the same ones, in the same order.
func (d *draft) keepsEffects(before, after checked) bool {
	return slices.EqualFunc(Effects(before.info, before.expr), Effects(after.info, after.expr), func(was, is ast.Expr) bool {
		place, untouched := d.placeOf(was)
		return untouched && place == span{is.Pos(), is.End()}
	})
}

// Effects lists the calls and receives within node, but for conversions, len and cap.
func Effects(info *types.Info, node ast.Node) []ast.Expr {
	var effects []ast.Expr
	for inner := range ast.Preorder(node) {
		switch inner := inner.(type) {
		case *ast.CallExpr:
			if !info.Types[inner.Fun].IsType() && !isLength(info, inner) {
				effects = append(effects, inner)
			}
		case *ast.UnaryExpr:
			if inner.Op == token.ARROW {
				effects = append(effects, inner)
			}
		}
	}
	return effects
}

func isLength(info *types.Info, expr ast.Expr) bool {
	call, ok := ast.Unparen(expr).(*ast.CallExpr)
	if !ok {
		return false
	}
	name, _ := ast.Unparen(call.Fun).(*ast.Ident)
	builtin, ok := info.Uses[name].(*types.Builtin)
	return ok && (builtin.Name() == "len" || builtin.Name() == "cap")
}

// keepsUses reports whether no variable or import can have lost its last use.
func keepsUses(before, after checked) bool {
	used := make(map[string]bool) // by name, as each check makes its own instances
	for name := range after.info.Uses {
		used[name.Name] = true
	}
	for node := range ast.Preorder(before.expr) {
		name, _ := node.(*ast.Ident)
		if object := before.info.Uses[name]; object != nil && object.Pkg() != nil && !used[name.Name] {
			return false
		}
	}
	return true
}
