package hazard

import (
	"go/token"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/evidence"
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
		if len(t.tracer.Checks(found)) > 0 || !t.reaches(n, isOffsetting, leaves) || t.endsInRecoveredPanic() {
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

// areUnorderedSearches finds bounds that come from two searches of one text for different things, which may come in either order.
func (t *trial) areUnorderedSearches(o *ranges.Obligation, l *evidence.Lead) bool {
	if o.Need != spec.BoundsInOrder || len(l.Goal.Terms) != 2 || l.Guard != nil {
		return false
	}
	x, y := l.Goal.Terms[0].Atom.Node, l.Goal.Terms[1].Atom.Node
	for _, search := range []*graph.Node{x, y} {
		if search.Op != graph.Call || len(search.Args) != 2 || !search.Args[0].Class.HasLength() || t.tracer.Origin(search, spec.Value).Source != spec.Sentinel || t.state.RangeOf(search).Lo.Sign() < 0 {
			return false
		}
	}
	return x.Args[0] == y.Args[0] && x.Args[1] != y.Args[1] && t.tracer.Origin(x.Args[0], spec.Len).Source != spec.Unknown
}

// isSentinelFor reports whether the failure of a search is evidence for an obligation.
func (t *trial) isSentinelFor(o *ranges.Obligation, turn ranges.Turn) bool {
	for _, b := range turn.Alt.Bindings {
		switch {
		case b.Atom != turn.For:
			// A sentinel that comes with an error is dealt with where the error is.
			if !b.Atom.Node.IsInt() && b.Atom.Measure == spec.Value && len(t.tracer.Checks(b.Atom.Node)) > 0 {
				return false
			}
		case b.Atom.Measure == spec.Len:
			if len(t.tracer.Checks(b.Atom.Node)) > 0 {
				return false // it is compared with nil
			}
		case !b.Value.IsConst():
			// A binary search of the program's own data mostly has a last element that matches.
			length := b.Value.Terms[0].Atom
			if o.Need != spec.WithinLength || t.tracer.Origin(length.Node, length.Measure).Source == spec.Unknown && length.Node.Op != graph.Input {
				return false
			}
		}
	}
	return true
}
