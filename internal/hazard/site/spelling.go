package site

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/hazard/cgonames"
)

// Written gives an operand of the operation as the source spells it there.
func (op *Operation) Written(n *graph.Node) string {
	if n == nil {
		return ""
	}
	spelt := op.Operands()
	if at := slices.Index(op.Node.Args, n); at >= 0 && at < len(spelt) && spelt[at] != nil {
		return cgonames.Expr(op.Package.Pass.Files, ast.Unparen(spelt[at]))
	}
	return op.Name(n, spec.Value)
}

// Unnamed stands for a value that has no words in the source.
const Unnamed = "the value"

// Name finds words for any value of the function.
func (op *Operation) Name(n *graph.Node, m spec.Measure) string {
	name := op.spell(n, 6)
	switch {
	case m == spec.Len && name == Unnamed:
		return "the length"
	case m == spec.Len:
		return "len(" + name + ")"
	case m == spec.Cap:
		return "cap(" + name + ")"
	}
	return name
}

func (op *Operation) spell(n *graph.Node, depth int) string {
	if depth == 0 {
		return Unnamed
	}
	inner := func(i int) string { return op.spell(n.Args[i], depth-1) }
	switch n.Op {
	case graph.Const:
		if n.IsInt() {
			return n.Int.String()
		}
	case graph.Input, graph.Global:
		return op.declaredName(n)
	case graph.Alloc:
		if name := n.Value.(*ssa.Alloc).Comment; name != "new" && name != "complit" {
			return name
		}
	case graph.Phi:
		if n.Cell != nil {
			return op.spell(n.Cell, depth-1)
		}
		if name := n.Value.(*ssa.Phi).Comment; token.IsIdentifier(name) && name != "rangeindex" {
			return name
		}
	case graph.MapLen, graph.Len:
		return "len(" + inner(0) + ")"
	}
	if name := op.variableFor(n); name != "" {
		return name
	}
	switch n.Op {
	case graph.Load, graph.Snapshot:
		if n.Args[0].Op == graph.Input && n.Op == graph.Load {
			return "*" + inner(0)
		}
		return inner(0)
	case graph.Field, graph.FieldAddr:
		if holder := inner(0); holder != Unnamed && !strings.Contains(holder, "["+Unnamed) {
			return holder + "." + n.Var.Name()
		}
		return n.Var.Name()
	}
	if expr, ok := op.Syntax.At(n.Pos()).(ast.Expr); ok && n.Op != graph.Result {
		return cgonames.Expr(op.Package.Pass.Files, expr)
	}
	return Unnamed
}

// declaredName names a parameter or variable. The parameters of the body of a range over a function
// are its loop variables.
func (op *Operation) declaredName(n *graph.Node) string {
	if loop, ok := op.Func.SSA.Syntax().(*ast.RangeStmt); ok && n.Op == graph.Input && n.Index < len(op.Func.SSA.Params) {
		if name, ok := []ast.Expr{loop.Key, loop.Value}[n.Index].(*ast.Ident); ok {
			return name.Name
		}
	}
	return n.Value.Name()
}

// variableFor returns the variable that a value is first assigned to, or "".
func (op *Operation) variableFor(n *graph.Node) string {
	pos := n.Pos()
	if n.Op == graph.Result {
		pos = n.Args[0].Pos()
	}
	source, decl := op.Syntax.At(pos), op.Package.EnclosingDecl(pos)
	if decl == nil {
		return ""
	}
	for node := range ast.Preorder(decl) {
		var target ast.Expr
		switch node := node.(type) {
		case *ast.AssignStmt:
			at := slices.IndexFunc(node.Rhs, func(e ast.Expr) bool { return source != nil && ast.Unparen(e) == source })
			if at >= 0 && n.Op == graph.Result {
				at = n.Index
			}
			if at >= 0 && at < len(node.Lhs) && (node.Tok == token.ASSIGN || node.Tok == token.DEFINE) {
				target = node.Lhs[at]
			}
		case *ast.RangeStmt:
			isRune := n.Op == graph.RangeRune && node.For == n.Args[1].Args[0].Pos()
			isElement := source == nil && n.Op == graph.Load && n.Args[0].Op == graph.ElemAddr
			if isRune || isElement && node.X.Pos() == n.Args[0].Pos() {
				target = node.Value
			}
		}
		if name, ok := target.(*ast.Ident); ok && name.Name != "_" {
			return name.Name
		}
	}
	return ""
}

// StartOf moves from an operator to the start of its expression.
func (op *Operation) StartOf(pos token.Pos) token.Pos {
	if node := op.Syntax.At(pos); node != nil {
		return node.Pos()
	}
	return pos
}

// Sum spells a sum with its terms in order.
func (op *Operation) Sum(l ranges.Linear) string {
	var text strings.Builder
	add := func(negative bool, term string) {
		switch {
		case negative && text.Len() == 0:
			text.WriteString("-")
		case negative:
			text.WriteString(" - ")
		case text.Len() > 0:
			text.WriteString(" + ")
		}
		text.WriteString(term)
	}
	for _, term := range l.Terms {
		name := op.Name(term.Atom.Node, term.Atom.Measure)
		if size := max(term.Coef, -term.Coef); size != 1 {
			name = fmt.Sprintf("%d*%s", size, name)
		}
		add(term.Coef < 0, name)
	}
	if !l.Const.IsZero() || text.Len() == 0 {
		add(l.Const.Sign() < 0, strings.TrimPrefix(l.Const.String(), "-"))
	}
	return text.String()
}

// Inequality spells a fact with its negative terms on the left.
func (op *Operation) Inequality(f *ranges.Fact) string {
	var smaller, larger ranges.Linear
	for _, term := range f.Sum.Terms {
		if term.Coef < 0 {
			smaller.Terms = append(smaller.Terms, ranges.Term{Atom: term.Atom, Coef: -term.Coef})
		} else {
			larger.Terms = append(larger.Terms, term)
		}
	}
	sign := " <= "
	switch c := f.Sum.Const; {
	case smaller.IsConst():
		if sign = " >= "; f.Differs {
			sign = " != "
		}
		return op.Sum(larger) + sign + c.Neg().String()
	case f.Differs:
		sign, larger.Const = " != ", c
	case c.Sign() < 0 && !larger.IsConst():
		sign, smaller.Const = " < ", c.Neg().Plus(-1)
	default:
		larger.Const = c
	}
	return op.Sum(smaller) + sign + op.Sum(larger)
}
