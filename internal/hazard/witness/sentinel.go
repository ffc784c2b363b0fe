package witness

import (
	"go/token"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// findOffsetSentinel finds the -1 of a failed search that is added to an offset.
// The sum may well be a valid position, but it is the wrong one.
func findOffsetSentinel(op *operation) *Witness {
	n := op.Node
	for side, match := range n.Args {
		offset := n.Args[1-side]
		if match.Call() == nil || op.source(match) != spec.Sentinel || op.State.RangeOf(match).Lo.Sign() >= 0 {
			continue
		}
		// One past the -1 is the start, which is what the author wants.
		atMostOne := offset.IsConst() && offset.Int.BitLen() <= 1 || op.State.RangeOf(offset).Hi.BitLen() <= 1
		if atMostOne || op.Reaches(n, use.Directly, addsOne) {
			continue
		}
		leaves := func(u graph.Use) bool { return use.Position(u) || use.Return(u) }
		if op.isChecked(match) || !op.Reaches(n, use.Offsetting, leaves) || endsInRecoveredPanic(op) {
			continue
		}
		position := op.State.Value(match)
		ex := op.find(query{Goal: position, Show: []ranges.Linear{position}, Accept: func(l *lead) bool {
			source, feasible := followPath(op, &ranges.Obligation{}, l)
			return feasible && source == policy.Search && len(l.Leaves) == 0
		}})
		if ex != nil {
			fault := faultOf(op, ex, match, ex.Values[0])
			fault.Rule, fault.Failure, fault.Evidence = site.NegIndex, site.CountsFromSentinel, evidence.Sentinel
			return found(fault, match, n)
		}
	}
	return nil
}

func addsOne(u graph.Use) bool {
	return u.User.Is(token.ADD) && u.Other().IsConst() && u.Other().Int.BitLen() == 1 && u.Other().Int.Sign() > 0
}

// isSentinelFor reports whether the failure of a search is evidence for an obligation.
func isSentinelFor(op *operation, o *ranges.Obligation, turn ranges.Turn) bool {
	for _, b := range turn.Alt.Bindings {
		switch {
		case b.Atom != turn.For:
			// A sentinel that comes with an error is dealt with where the error is.
			if !b.Atom.Node.IsInt() && b.Atom.Measure == spec.Value && op.isChecked(b.Atom.Node) {
				return false
			}
		case b.Atom.Measure == spec.Len:
			if op.isChecked(b.Atom.Node) {
				return false // it is compared with nil
			}
		case !b.Value.IsConst():
			// A binary search of the program's own data mostly has a last element that matches.
			length := b.Value.Terms[0].Atom
			isOwn := op.Tracer.Origin(length.Node, length.Measure).Source == spec.Unknown && length.Node.Op != graph.Input
			if o.Need != spec.WithinLength || isOwn {
				return false
			}
		}
	}
	return true
}
