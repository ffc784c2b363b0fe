package underflow

import (
	"go/ast"
	"go/token"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/rewrite"
)

// suggestFix compares the operands in place of their difference: a-b > 0 becomes a > b.
func suggestFix(pass *analysis.Pass, at site.Site, fault site.Fault) []analysis.SuggestedFix {
	difference, ok := asDifference(at.Node)
	if !ok || fault.Failure != site.DifferenceTested {
		return nil
	}
	// What is left of a-b-c > 0 would still wrap.
	if _, ok := asDifference(ast.Unparen(difference.X)); ok {
		return nil
	}
	// a-(b-c) > 0 holds for b < c, and a > b-c does not.
	if rewrite.MayStandForNegative(pass, difference.Y) {
		return nil
	}

	editor := rewrite.At(pass, difference)
	comparison, ok := editor.Parent(difference).(*ast.BinaryExpr)
	if !ok {
		return nil
	}
	op, other, ok := rewrite.Ordering(comparison, func(operand ast.Expr) bool { return operand == difference })
	if !ok {
		return nil
	}
	// A named zero is a threshold that may change, and must stay in the test.
	if zero, ok := other.(*ast.BasicLit); !ok || zero.Value != "0" {
		return nil
	}

	editor.Replace(comparison.Pos(), difference.Pos(), "")
	editor.Replace(difference.X.End(), difference.Y.Pos(), " "+op.String()+" ")
	editor.Replace(difference.End(), comparison.End(), "")
	return editor.Fix(comparison, "compare the operands with "+op.String())
}

func asDifference(node ast.Node) (*ast.BinaryExpr, bool) {
	difference, ok := node.(*ast.BinaryExpr)
	return difference, ok && difference.Op == token.SUB
}
