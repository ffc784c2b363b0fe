package execute

import (
	"go/ast"
	"go/constant"
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/execute/check"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// nearby is how many records apart two failures of one expression may be, as other goroutines write too.
const nearby = 16

// isUndone reports whether a wrap is one of two that cancel within an expression, as in a - b + c.
func (p *Plan) isUndone(failures []Failure, i int) bool {
	cancel := func(first, second Failure) bool {
		inner, outer := p.Operations[first.ID], p.Operations[second.ID]
		isNested := inner != outer && inner.Package == outer.Package && contains(outer.Site.Node, inner.Site.Node)
		if !isNested || !inner.isSum() || !outer.isSum() || inner.Site.Verdict != verdict.Unproven {
			return false
		}
		// To subtract what wrapped is to wrap the same way.
		if outer.Site.Kind == site.Subtraction && second.Operands[0] != first.Result {
			return second.Operands[1] == first.Result && first.Fault == second.Fault
		}
		return uses(second, first.Result) && first.Fault != second.Fault
	}
	undoes := func(earlier Failure) bool { return cancel(earlier, failures[i]) }
	isUndoneBy := func(later Failure) bool { return cancel(failures[i], later) }
	return slices.ContainsFunc(failures[max(i-nearby, 0):i], undoes) ||
		slices.ContainsFunc(failures[i:min(i+nearby, len(failures))], isUndoneBy)
}

// isConsequence reports whether a wrap only passes on the result of one that is reported in the same function.
func (p *Plan) isConsequence(failure Failure, confirmed []Confirmation) bool {
	op := p.Operations[failure.ID]
	return !failure.Fault.Panics() && op.Static == nil && slices.ContainsFunc(confirmed, func(c Confirmation) bool {
		cause := p.Operations[c.Failure.ID]
		inSameCall := cause.Package == op.Package && cause.Site.Func == op.Site.Func && c.Failure.Input == failure.Input
		return inSameCall && !c.Failure.Fault.Panics() && c.Failure.Result.Bits != 0 && uses(failure, c.Failure.Result)
	})
}

// makesMask recognises 1<<n - 1, which is right even where the shift alone loses its bit.
func (p *Plan) makesMask(failure Failure) bool {
	op := p.Operations[failure.ID]
	if failure.Fault != check.ShiftedOut || op.Site.Verdict != verdict.Unproven {
		return false
	}
	for node := range ast.Preorder(op.File) {
		if outer, ok := node.(*ast.BinaryExpr); ok && outer.Op == token.SUB && ast.Unparen(outer.X) == op.Site.Node {
			return op.Package.TypesInfo.Types[outer.Y].Value != nil
		}
	}
	return false
}

// mixes recognises h*31 + c, in which neither the product nor the sum is meant to fit.
func (p *Plan) mixes(failure Failure) bool {
	op := p.Operations[failure.ID]
	if failure.Fault.Panics() || op.Site.Verdict != verdict.Unproven || !op.isSum() && op.Site.Kind != site.Multiplication {
		return false
	}
	for node := range ast.Preorder(op.Site.Node) {
		var factors []ast.Expr
		if product, ok := node.(*ast.BinaryExpr); ok && product.Op == token.MUL {
			factors = []ast.Expr{product.X, product.Y}
		} else if product, ok := node.(*ast.AssignStmt); ok && product.Tok == token.MUL_ASSIGN {
			factors = product.Rhs
		}
		if slices.ContainsFunc(factors, func(e ast.Expr) bool { return isMultiplier(op.Package.TypesInfo.Types[e].Value) }) {
			return true
		}
	}
	return false
}

// isMultiplier reports whether a constant is like those of hashes. Radixes and units are small, even, or multiples of five.
func isMultiplier(factor constant.Value) bool {
	if factor == nil {
		return false
	}
	n, isExact := constant.Uint64Val(constant.ToInt(factor))
	return isExact && n >= 31 && n%2 != 0 && n%5 != 0
}

func uses(failure Failure, v check.Value) bool { return slices.Contains(failure.Operands[:], v) }

func (op *Operation) isSum() bool {
	return op.Site.Kind == site.Addition || op.Site.Kind == site.Subtraction
}

func contains(outer, inner ast.Node) bool {
	return outer.Pos() <= inner.Pos() && inner.End() <= outer.End()
}
