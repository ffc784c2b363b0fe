package hazard

import (
	"go/token"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
)

// findProductTestedAsSum finds a product whose only test for wrapping is the one that suits a sum: that it
// is negative, or smaller than a factor. A product can wrap to anything, and the test shows that large factors are expected.
func (t *trial) findProductTestedAsSum() bool {
	n, s := t.node, t.state
	x, y := n.Args[0], n.Args[1]
	if !n.Is(token.MUL) || x.IsConst() || y.IsConst() || !n.Class.Uniform || s.RangeOf(x).Lo.Sign() < 0 || s.RangeOf(y).Lo.Sign() < 0 {
		return false
	}
	testsAsSum := func(u graph.Use) bool {
		return isComparison(u) && (relation(u) == token.LSS || relation(u) == token.GEQ) && (other(u) == x || other(u) == y || isZero(other(u)) && n.Class.Word.Signed)
	}
	isUndone := func(u graph.Use) bool { return u.User.Is(token.QUO) && u.Arg == 0 }
	if !t.reaches(n, directly, testsAsSum) || t.reaches(n, isConversion, isUndone) || t.tracer.IsBlamed(n, s.Block()) {
		return false
	}
	// The square of this wraps to a number that is positive, and larger than it.
	factor := interval.Pow2(int(n.Class.Word.Bits) / 2).Plus(1)
	for _, operand := range n.Args {
		w := t.seek(ranges.Number(factor.Plus(-1)).Sub(s.Value(operand)), isAnything, s.Value(operand))
		if w == nil || w.Values[0] != factor {
			return false
		}
	}
	t.report(Fault{
		Rule: Overflow, Failure: WrapsInGuard, Evidence: WrongGuard, Subject: t.written(x), Limit: n.Class.Fit.String(),
		Outcome: n.Class.Word.WrapInt(factor.Mul(factor)).String(), When: joinClauses(t.clause(t.written(x), factor), t.clause(t.written(y), factor)),
	}, n)
	return true
}
