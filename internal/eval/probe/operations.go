package probe

import (
	"fmt"
	"go/ast"
	"go/token"
	"strings"

	"github.com/intlint/intlint/internal/eval/watch"
	"github.com/intlint/intlint/internal/execute/instrument"
	"github.com/intlint/intlint/internal/hazard/site"
)

func call(function string, id int, args ...string) string {
	return fmt.Sprintf("%s%s(%s)", qualifier, function, strings.Join(append([]string{fmt.Sprint(id)}, args...), ", "))
}

// comparison leaves out the one that a case of a switch stands for, which is not written.
func (r *rewriter) comparison(site ast.Node) string {
	node, ok := site.(*ast.BinaryExpr)
	if !ok || node.Op.Precedence() != token.EQL.Precedence() {
		return ""
	}
	function, ok := r.Instance("Order", node.X, node)
	if !ok || !r.Is(node.X, instrument.Integers) || !r.Is(node.Y, instrument.Integers) {
		return ""
	}
	id := r.register(node, node.X, node.Y)
	held := call(function, id, r.Checked(node.X), r.Checked(node.Y)) + node.Op.String() + "0"
	// Like the original, a comparison is an untyped boolean.
	return "(" + call("Compared", id, held) + " == (0 == 0))"
}

// number registers an operation that gets a check, and arranges for what the check alone would not tell.
func (r *rewriter) number(node ast.Node, operands ...ast.Expr) int {
	id, kind := r.register(node, operands...), r.Sites[node].Kind
	form := watch.Form{Operands: 2, IsShift: kind == site.Shift, Grows: kind == site.Make}
	switch node := node.(type) {
	case *ast.SliceExpr:
		form.Grows = node.High != nil
		if node.Max != nil {
			form.Operands = 3
		} else if node.High == nil {
			form.Operands = 1
		}
	case *ast.CallExpr, *ast.UnaryExpr:
		if len(operands) < 2 {
			form.Operands = 1
		}
	case *ast.BinaryExpr:
		if kind == site.Shift || kind == site.Division {
			r.noteLeft(id, node.X, "Left")
		}
	case *ast.AssignStmt:
		if (kind == site.Shift || kind == site.Division) && r.Repeatable(node.Lhs[0]) {
			r.noteLeft(id, node.Rhs[0], "Beside", r.Original(node.Lhs[0]))
		}
	}
	r.build.Probes[id].form = form
	return id
}

// noteLeft has an operand, which is yet to be rewritten, passed through a function of package watch.
func (r *rewriter) noteLeft(id int, operand ast.Expr, function string, args ...string) {
	if function, ok := r.Instance(function, operand, operand); ok {
		r.wrappers[operand] = func(text string) string { return call(function, id, append(args, text)...) }
	}
}
