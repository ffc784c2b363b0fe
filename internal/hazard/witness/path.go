package witness

import (
	"go/types"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/use"
)

// followPath says whether the turns that a lead takes can be believed, and where they alone bring a bad value from.
func followPath(op *operation, o *ranges.Obligation, l *lead) (source policy.Source, feasible bool) {
	source = policy.Unknown
	for _, turn := range l.Turns {
		follow := followers[turn.Choice.Kind]
		if turn.For == nil || follow == nil {
			continue
		}
		brought, feasible := follow(op, o, l, turn)
		if !feasible {
			return policy.Unknown, false
		}
		// These two name the fault itself, whatever else is on the path.
		overrides := brought == policy.Search || brought != policy.Unknown && turn.For.Node.Op == graph.Negate
		if source == policy.Unknown || overrides {
			source = brought
		}
	}
	return source, true
}

var followers = map[ranges.ChoiceKind]func(*operation, *ranges.Obligation, *lead, ranges.Turn) (policy.Source, bool){
	ranges.Outcome:   followReturn,
	ranges.Join:      followJoin,
	ranges.FirstPass: followFirstPass,
	ranges.Wrapping:  followWrap,
}

func followReturn(op *operation, o *ranges.Obligation, l *lead, turn ranges.Turn) (policy.Source, bool) {
	switch source := op.Tracer.OriginAfter(turn).Source; {
	case turn.Picked && !isFreeToHappen(op, turn.Alt, source == spec.Sentinel):
		return policy.Unknown, false
	case source == spec.Sentinel:
		return policy.Search, isSentinelFor(op, o, turn)
	case reportsFailure(turn.Alt):
	case turn.Picked && source == spec.Unknown && o.Need == spec.IndexNotNegative:
		return decidedByData(op, turn.Alt), true
	case source == spec.Constant && unknownBranches(op, l, turn.For.Node.Block) == 0:
		return policy.Returned, true
	}
	return policy.Unknown, true
}

func followJoin(op *operation, o *ranges.Obligation, l *lead, turn ranges.Turn) (policy.Source, bool) {
	value := turn.For.Node
	if !turn.Picked {
		return policy.Unknown, true
	}
	// A later condition may well be the one that goes with another path.
	if unknownBranches(op, l, value.Block) > 0 || value.Cell != nil && !isFreeToHappen(op, turn.Alt, false) {
		return policy.Unknown, false
	}
	// A branch that is written to set a divisor to zero is expected to be taken.
	isSet := o.Need == spec.DivisorNotZero && value.Cell == nil && isBranchBody(turn.Alt.From)
	if l.Goal.IsConst() && (isSet || isFreeToHappen(op, turn.Alt, false)) {
		return policy.Assigned, true
	}
	return policy.Unknown, true
}

func followFirstPass(op *operation, o *ranges.Obligation, l *lead, turn ranges.Turn) (policy.Source, bool) {
	value := turn.For.Node
	if unknownBranches(op, l, value.Block) > 0 || !maySkipLoop(op, turn, l) {
		return policy.Unknown, false
	}
	tooLow := o.Need == spec.IndexNotNegative || o.Need == spec.SizeNotNegative ||
		o.Need == spec.NoUnderflow || o.Need == spec.DivisorNotZero
	inside := value.Op == graph.Phi && value.Block.Loop.Contains(op.State.Block())
	switch {
	case !l.Goal.IsConst():
	case turn.For.Measure == spec.Len:
		startsEmpty := !inside || tooLow && value.Args[0].Op != graph.Phi
		if startsEmpty && (tooLow || o.Need == spec.FitsBelow || o.Need == spec.WithinLength && o.Subject.IsConst()) {
			return policy.SkippedLoop, true
		}
	case turn.For.Measure == spec.Value:
		startsAtLength := inside && o.Need == spec.WithinLength && len(l.Turns) == 1 && !l.restate(o.Subject).IsConst()
		if tooLow || startsAtLength {
			return policy.FirstPass, true
		}
	}
	return policy.Unknown, true
}

func followWrap(op *operation, o *ranges.Obligation, _ *lead, turn ranges.Turn) (policy.Source, bool) {
	switch value := turn.For.Node; {
	case !turn.Alt.Wraps:
	case value.Op == graph.Arith && value.Class.Word.Bits >= 32, o.Need == spec.WithinLength:
		return policy.Unknown, false // arithmetic in a full word does not wrap by chance
	case value.Op == graph.Convert && o.Need != spec.FitsAbove && o.Need != spec.FitsBelow:
		return decidedByData(op, turn.Alt), true
	case value.Op == graph.Negate:
		origin := op.Tracer.Origin(value, spec.Value)
		if origin.Source.IsData() {
			return sourceOf(origin), true
		}
		return policy.Minimum, origin.Source == spec.Open && (!origin.Indirect || value.Class.Word.Bits <= 32)
	}
	return policy.Unknown, true
}

// isBranchBody recognises the body of an if without an else. What it hands to the join was assigned in
// it, or would not differ.
func isBranchBody(b *graph.Block) bool {
	return b != nil && len(b.Preds) == 1 && len(b.Succs) == 1 && len(b.Succs[0].Preds) == 2 &&
		slices.Contains(b.Preds[0].Succs, b.Succs[0])
}

// decidedByData says what kind of data an alternative depends on, if it depends on nothing else.
func decidedByData(op *operation, alt *ranges.Alternative) policy.Source {
	source := policy.Unknown
	for _, f := range alt.Facts {
		for _, term := range f.Sum.Terms {
			if alt.Binds(term.Atom) {
				continue
			}
			origin := op.Tracer.Origin(term.Atom.Node, term.Atom.Measure)
			if !origin.Source.IsData() || origin.Kept || origin.LowOnly {
				return policy.Unknown
			}
			source = sourceOf(origin)
		}
	}
	return source
}

// reportsFailure reports whether a way of returning sets an error or clears a flag, which its constants then go with.
func reportsFailure(alt *ranges.Alternative) bool {
	return slices.ContainsFunc(alt.Bindings, func(b ranges.Binding) bool {
		sort, zero := b.Atom.Node.Class.Sort, b.Value.Const.IsZero()
		return b.Value.IsConst() && (sort == graph.Bool && zero || sort == graph.Reference && !zero)
	})
}

// isFreeToHappen reports whether every number on which an alternative depends can be chosen from outside.
func isFreeToHappen(op *operation, alt *ranges.Alternative, anyLength bool) bool {
	for _, f := range alt.Facts {
		for _, term := range f.Sum.Terms {
			a := term.Atom
			if f.IsCheck() && !(anyLength && a.Measure == spec.Len) && op.Tracer.Origin(a.Node, a.Measure).Source == spec.Unknown {
				return false
			}
		}
	}
	return true
}

// maySkipLoop reports whether the first state of a loop can reach the site:
// because the site is in the loop, or because the loop may make no pass.
func maySkipLoop(op *operation, turn ranges.Turn, l *lead) bool {
	if loop := turn.Choice.Node; loop != nil {
		return mayYieldNothing(op, loop.Callee.Value, l.vantage)
	}
	if turn.For.Node.Block.Loop.Contains(op.State.Block()) {
		return true
	}
	found := false
	for _, f := range l.vantage.Facts {
		if f.Basis != ranges.LoopGuard {
			continue
		}
		for _, term := range f.Sum.Terms {
			a := term.Atom
			if op.Tracer.Origin(a.Node, a.Measure).Source == spec.Unknown || op.Tracer.Clouded(a.Node, a.Measure, l.vantage) {
				return false
			}
			found = true
		}
	}
	return found
}

// mayYieldNothing reports whether an iterator, or the collection that it is made from, is open and unchecked.
func mayYieldNothing(op *operation, iterator *graph.Node, v flow.Vantage) bool {
	if iterator != nil && iterator.Op == graph.Call && len(iterator.Args) == 1 {
		iterator = iterator.Args[0]
	}
	v.Facts = nil
	return iterator != nil && op.Tracer.Origin(iterator, spec.Len).Source == spec.Open && !op.Tracer.Clouded(iterator, spec.Len, v)
}

// unknownBranches counts the branches between a block and the site that the lead knows nothing about.
// Tests for nil, which mostly pass errors on, tests for room in given bytes, the conditions of loops
// and free choices are not counted.
func unknownBranches(op *operation, l *lead, since *graph.Block) int {
	count := 0
	for b := l.vantage.Block; b != since && b.Idom != nil; b = b.Idom {
		cond := b.Idom.Cond
		if len(b.Preds) != 1 || cond == nil || b.Idom.EndsLoop() || strings.HasPrefix(b.SSA.Comment, "rangefunc.") {
			continue
		}
		for cond.Op == graph.Not {
			cond = cond.Args[0]
		}
		isNilTest := cond.Op == graph.Compare && cond.Args[0].Class.Sort == graph.Reference
		isRoomTest := use.Ordering(graph.Use{User: cond}) && slices.ContainsFunc(cond.Args, isLengthOfGivenBytes)
		isKnown := slices.ContainsFunc(l.vantage.Facts, func(f ranges.Fact) bool { return f.Cause == cond })
		if !isNilTest && !isRoomTest && !isFree(op, cond) && !isKnown {
			count++
		}
	}
	return count
}

// isFree reports whether input or a caller decides a condition.
func isFree(op *operation, cond *graph.Node) bool {
	if cond.Op == graph.Compare {
		return !slices.ContainsFunc(cond.Args, func(arg *graph.Node) bool { return arg.Op != graph.Const && !isFree(op, arg) })
	}
	return cond.Op != graph.Phi && op.source(cond) != spec.Unknown
}

func isLengthOfGivenBytes(n *graph.Node) bool {
	n = n.Unconverted()
	return n.Op == graph.Len && n.Args[0].Op == graph.Input && types.Identical(n.Args[0].Class.Elem, types.Typ[types.Byte])
}
