package hazard

import (
	"go/token"

	"github.com/intlint/intlint/internal/evidence"
	"github.com/intlint/intlint/internal/graph"
	"github.com/intlint/intlint/internal/ranges"
	"github.com/intlint/intlint/internal/spec"
)

// findOffsetSentinel finds the -1 of a failed search that is added to an offset.
// The sum may well be a valid position, but it is the wrong one.
func (t *trial) findOffsetSentinel() bool {
	n := t.node
	if !n.Is(token.ADD) {
		return false
	}
	for side, found := range n.Args {
		offset := n.Args[1-side]
		if found.Call() == nil || t.tracer.Origin(found, spec.Value).Source != spec.Sentinel || t.state.RangeOf(found).Lo.Sign() >= 0 {
			continue
		}
		// One past the -1 is the start, which is what the author wants.
		if offset.IsConst() && offset.Int.BitLen() <= 1 || t.state.RangeOf(offset).Hi.BitLen() <= 1 || t.reaches(n, directly, addsOne) {
			continue
		}
		leaves := func(u graph.Use) bool { return isPosition(u) || u.User.Op == graph.Return }
		if len(t.tracer.Checks(found)) > 0 || !t.reaches(n, isOffsetting, leaves) {
			continue
		}
		position := t.state.Value(found)
		w := t.tracer.Find(t.state, evidence.Query{Goal: position, Show: []ranges.Linear{position}, Accept: func(l *evidence.Lead) bool {
			kind, plausible := t.weighTurns(&ranges.Obligation{}, l)
			return plausible && kind == Sentinel && len(l.Leaves) == 0
		}})
		if w != nil {
			fault := t.describe(w, found, w.Values[0])
			fault.Rule, fault.Failure, fault.Evidence = NegIndex, CountsFromSentinel, Sentinel
			t.report(fault, found, n)
			return true
		}
	}
	return false
}

func addsOne(u graph.Use) bool {
	return u.User.Is(token.ADD) && other(u).IsConst() && other(u).Int.BitLen() == 1 && other(u).Int.Sign() > 0
}
