package probe

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/intlint/intlint/internal/finding/verdict"
)

// skipsOperand reports whether Go may leave the operand of a range unevaluated:
// it has at most one variable, and the operand's length is constant.
func (r *rewriter) skipsOperand(loop *ast.RangeStmt) bool {
	if name, ok := loop.Value.(*ast.Ident); loop.Value != nil && (!ok || name.Name != "_") {
		return false
	}
	t := r.pkg.TypesInfo.TypeOf(loop.X).Underlying()
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem().Underlying()
	}
	_, isArray := t.(*types.Array)
	return isArray && !r.callsOrReceives(loop.X)
}

func (r *rewriter) callsOrReceives(expr ast.Expr) (found bool) {
	ast.Inspect(expr, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncLit:
			return false
		case *ast.UnaryExpr:
			found = found || node.Op == token.ARROW
		case *ast.CallExpr:
			if r.isConstant(node) {
				return false
			}
			found = found || !r.pkg.TypesInfo.Types[node.Fun].IsType()
		}
		return !found
	})
	return found
}

// skipped returns statements for the body of a loop whose operand is not evaluated.
// A probe within the operand would be a call, and Go would then evaluate it.
func (r *rewriter) skipped(operand ast.Expr) string {
	var statements strings.Builder
	for node := range ast.Preorder(operand) {
		if r.sites[node].Verdict == verdict.Certain {
			statements.WriteString(call("Skipped", r.register(node)) + ";")
		}
	}
	return statements.String()
}
