package hazard

import (
	"cmp"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/evidence"
)

// weighTurns says whether the paths that a lead takes can be believed, and what evidence they are by themselves.
func (t *trial) weighTurns(o *ranges.Obligation, l *evidence.Lead) (kind Evidence, plausible bool) {
	for _, turn := range l.Turns {
		if turn.For == nil {
			continue
		}
		value := turn.For.Node
		switch turn.Choice.Kind {
		case ranges.Outcome:
			switch source := t.tracer.OriginAfter(turn).Source; {
			case turn.Picked && !t.isFreeToHappen(turn.Alt, source == spec.Sentinel):
				return "", false
			case source == spec.Sentinel && !t.isSentinelFor(o, turn):
				return "", false
			case source == spec.Sentinel:
				kind = Sentinel
			case turn.Picked && kind == "" && source == spec.Unknown && !reportsFailure(turn.Alt) && o.Need == spec.IndexNotNegative:
				kind = t.decidedByData(turn.Alt)
			case source == spec.Constant && o.Need != spec.FitsAbove && o.Need != spec.WithinLength && o.Need != spec.BoundsInOrder && t.tracer.Conditions(l, value.Block) == 0 && !reportsFailure(turn.Alt):
				kind = Constant
			}
		case ranges.Join:
			// A later condition may well be the one that goes with this path.
			if !turn.Picked {
				continue
			}
			if t.tracer.Conditions(l, value.Block) > 0 || value.Cell != nil && !t.isFreeToHappen(turn.Alt, false) {
				return "", false
			}
			// A branch that is written to set a divisor to zero is expected to be taken.
			isSet := o.Need == spec.DivisorNotZero && value.Cell == nil && isBranchBody(turn.Alt.From)
			if (isSet || t.isFreeToHappen(turn.Alt, false)) && l.Goal.IsConst() && kind == "" && o.Need != spec.BoundsInOrder && o.Need != spec.FitsAbove && o.Need != spec.FitsBelow {
				kind = Constant
			}
		case ranges.FirstPass:
			if t.tracer.Conditions(l, value.Block) > 0 || !t.maySkipLoop(turn, l) {
				return "", false
			}
			// A counter starts too low, or a loop that collects makes no pass.
			tooLow := o.Need == spec.IndexNotNegative || o.Need == spec.SizeNotNegative || o.Need == spec.NoUnderflow || o.Need == spec.DivisorNotZero
			switch inside := value.Op == graph.Phi && value.Block.Loop.Contains(t.state.Block()); {
			case kind != "" || !l.Goal.IsConst():
			case turn.For.Measure == spec.Len && (!inside || tooLow && value.Args[0].Op != graph.Phi) && (tooLow || o.Need == spec.FitsBelow || o.Need == spec.WithinLength && o.Subject.IsConst()):
				kind = EmptyInput
			case turn.For.Measure == spec.Value && (tooLow || inside && o.Need == spec.WithinLength && len(l.Turns) == 1 && !l.Restate(o.Subject).IsConst()):
				kind = Shape
			}
		case ranges.Wrapping:
			// Arithmetic in a full word does not wrap by chance, save for the negation of its minimum.
			if turn.Alt.Wraps && value.Op == graph.Arith && value.Class.Word.Bits >= 32 || turn.Alt.Wraps && o.Need == spec.WithinLength {
				return "", false
			}
			if turn.Alt.Wraps && value.Op == graph.Convert && o.Need != spec.FitsAbove && o.Need != spec.FitsBelow {
				kind = cmp.Or(kind, t.decidedByData(turn.Alt))
			}
			if turn.Alt.Wraps && value.Op == graph.Negate {
				origin := t.tracer.Origin(value, spec.Value)
				if !origin.Source.IsData() && (origin.Source != spec.Open || origin.Indirect && value.Class.Word.Bits > 32) {
					return "", false
				}
				kind = cmp.Or(dataEvidence(origin.Source), Shape)
			}
		}
	}
	return kind, true
}

// isBranchBody recognises the body of an if without an else. What it hands to the join was assigned in it, or would not differ.
func isBranchBody(b *graph.Block) bool {
	return b != nil && len(b.Preds) == 1 && len(b.Succs) == 1 && len(b.Succs[0].Preds) == 2 && slices.Contains(b.Preds[0].Succs, b.Succs[0])
}

// decidedByData says what kind of data an alternative depends on, if it depends on nothing else.
func (t *trial) decidedByData(alt *ranges.Alternative) (kind Evidence) {
	for _, f := range alt.Facts {
		for _, term := range f.Sum.Terms {
			if alt.Binds(term.Atom) {
				continue
			}
			origin := t.tracer.Origin(term.Atom.Node, term.Atom.Measure)
			if kind = dataEvidence(origin.Source); kind == "" || origin.Kept || origin.LowOnly {
				return ""
			}
		}
	}
	return kind
}

// reportsFailure reports whether a way of returning sets an error or clears a flag, which its constants then go with.
func reportsFailure(alt *ranges.Alternative) bool {
	return slices.ContainsFunc(alt.Bindings, func(b ranges.Binding) bool {
		sort := b.Atom.Node.Class.Sort
		return b.Value.IsConst() && (sort == graph.Bool && b.Value.Const.IsZero() || sort == graph.Reference && !b.Value.Const.IsZero())
	})
}

// isFreeToHappen reports whether every number on which an alternative depends can be chosen from outside.
func (t *trial) isFreeToHappen(alt *ranges.Alternative, anyLength bool) bool {
	for _, f := range alt.Facts {
		for _, term := range f.Sum.Terms {
			a := term.Atom
			if f.IsCheck() && !(anyLength && a.Measure == spec.Len) && t.tracer.Origin(a.Node, a.Measure).Source == spec.Unknown {
				return false
			}
		}
	}
	return true
}

// maySkipLoop reports whether the first state of a loop can reach the site:
// because the site is in the loop, or because the loop may make no pass.
func (t *trial) maySkipLoop(turn ranges.Turn, l *evidence.Lead) bool {
	if loop := turn.Choice.Node; loop != nil {
		return t.mayYieldNothing(loop.Callee.Value, l.Vantage())
	}
	if turn.For.Node.Block.Loop.Contains(t.state.Block()) {
		return true
	}
	found := false
	for _, f := range l.Vantage().Facts {
		if f.Basis != ranges.LoopGuard {
			continue
		}
		for _, term := range f.Sum.Terms {
			a := term.Atom
			if t.tracer.Origin(a.Node, a.Measure).Source == spec.Unknown || t.tracer.Clouded(a.Node, a.Measure, l.Vantage()) {
				return false
			}
			found = true
		}
	}
	return found
}

// mayYieldNothing reports whether an iterator, or the collection that it is made from, is open and unchecked.
func (t *trial) mayYieldNothing(iterator *graph.Node, v evidence.Vantage) bool {
	if iterator != nil && iterator.Op == graph.Call && len(iterator.Args) == 1 {
		iterator = iterator.Args[0]
	}
	v.Facts = nil
	return iterator != nil && t.tracer.Origin(iterator, spec.Len).Source == spec.Open && !t.tracer.Clouded(iterator, spec.Len, v)
}
