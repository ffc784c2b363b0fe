package witness

import (
	"go/token"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// findProductTestedAsSum finds a product whose only test for wrapping is the one that suits a sum: that it
// is negative, or smaller than a factor. A product can wrap to anything, and the test shows that large factors are expected.
func findProductTestedAsSum(op *operation) *Witness {
	n, s := op.Node, op.State
	x, y := n.Args[0], n.Args[1]
	if !op.MayWrap || x.IsConst() || y.IsConst() || !n.Class.Uniform || s.RangeOf(x).Lo.Sign() < 0 || s.RangeOf(y).Lo.Sign() < 0 {
		return nil
	}
	testsAsSum := func(u graph.Use) bool {
		return use.Comparison(u) && (use.Relation(u) == token.LSS || use.Relation(u) == token.GEQ) && (u.Other() == x || u.Other() == y || u.Other().IsZero() && n.Class.Word.Signed)
	}
	isUndone := func(u graph.Use) bool { return u.User.Is(token.QUO) && u.Arg == 0 }
	if !op.Reaches(n, use.Directly, testsAsSum) || op.Reaches(n, use.Conversion, isUndone) || op.isReported(n, s.Block()) {
		return nil
	}
	// The square of this wraps to a number that is positive, and larger than it.
	factor := interval.Pow2(int(n.Class.Word.Bits) / 2).Plus(1)
	for _, operand := range n.Args {
		w := op.seek(ranges.Number(factor.Plus(-1)).Sub(s.Value(operand)), isAnything, s.Value(operand))
		if w == nil || w.Values[0] != factor {
			return nil
		}
	}
	return found(site.Fault{
		Rule: site.Overflow, Failure: site.WrapsInGuard, Evidence: evidence.WrongGuard, Subject: op.Written(x), Limit: n.Class.Fit.String(),
		Outcome: n.Class.Word.WrapInt(factor.Mul(factor)).String(), When: joinClauses(clause(op.Written(x), factor), clause(op.Written(y), factor)),
	}, n)
}
