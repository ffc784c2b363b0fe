package witness

import (
	"cmp"
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// A condition is an unmet obligation, with the traits that hold however it is broken.
type condition struct {
	*ranges.Obligation
	traits policy.Traits
}

var harms = [...]policy.Harm{
	spec.IndexNotNegative: policy.NegativeIndex,
	spec.WithinLength:     policy.PastEnd,
	spec.BoundsInOrder:    policy.Disorder,
	spec.SizeNotNegative:  policy.NegativeSize,
	spec.ShiftNotNegative: policy.NegativeShift,
	spec.NoUnderflow:      policy.Underflow,
	spec.FitsAbove:        policy.TooLarge,
	spec.FitsBelow:        policy.TooSmall,
	spec.DivisorNotZero:   policy.ZeroDivisor,
}

func isBound(o *ranges.Obligation) bool {
	return o.Need == spec.WithinLength || o.Need == spec.BoundsInOrder
}
func isFit(o *ranges.Obligation) bool { return o.Need == spec.FitsAbove || o.Need == spec.FitsBelow }

// describePath describes a lead as if no number had to be extreme.
func describePath(op *operation, c condition, l *lead) (a policy.Attributes, feasible bool) {
	o := c.Obligation
	a = policy.Attributes{Harm: harms[o.Need], Needs: policy.PathAlone, Check: policy.Unchecked}
	if a.Source, feasible = followPath(op, o, l); !feasible {
		return a, false
	}
	if len(l.Leaves) == 0 && l.Guard != nil && isWrongRelation(op, l) {
		a.Check = policy.TooLoose
	}
	fixedOffsets := a.Source != policy.Search && !slices.ContainsFunc(l.Leaves, func(n leafTerm) bool { return isData(&n) })
	a.Traits = c.traits |
		policy.DistinctEnds.If(fixedOffsets && endsDiffer(op, o)) |
		policy.AgreedSize.If(hasAgreedSize(op, l)) |
		policy.Trusting.If(isBound(o) && !op.Func.FacesInput() && !readsStream(l))
	return a, true
}

// describeLeaf gives what can be said of a number whatever it is used for.
func describeLeaf(op *operation, leaf *leafTerm) policy.Attributes {
	a := policy.Attributes{Source: sourceOf(leaf.Origin), Needs: extremeOf(leaf), Check: policy.Unchecked, Chooser: chooserOf(op, leaf)}
	if leaf.Origin.Source == spec.Sentinel && leaf.Low && leaf.Range.Lo.Sign() < 0 && leaf.Atom.Node.Op == graph.Input {
		a.Source = policy.Search
	}
	if field, _ := leaf.Atom.Node.FieldRead(); field != nil {
		a.Traits = policy.Constructed.If(op.Func.IsConstructed(field))
	}
	switch {
	case leaf.Limit == nil:
	case leaf.Limit.Basis == ranges.Guard:
		a.Check = policy.Limited
	default:
		a.Check = policy.Bounded
	}
	return a
}

var sources = map[spec.Source]policy.Source{
	spec.Decoded: policy.Decoded, spec.Parsed: policy.Parsed, spec.Hashed: policy.Hashed,
	spec.Pieces: policy.Pieces, spec.Unset: policy.Unset,
}

func sourceOf(o flow.Origin) policy.Source {
	switch {
	case o.Source != spec.Open:
		return cmp.Or(sources[o.Source], policy.Unknown)
	case o.Serialized:
		return policy.Tagged
	case o.Indirect:
		return policy.Member
	}
	return policy.Parameter
}

func extremeOf(leaf *leafTerm) policy.Extreme {
	switch {
	case leaf.isLength() && leaf.Low:
		return policy.ShortLength
	case leaf.isLength():
		return policy.LongLength
	case leaf.Low:
		return policy.LowNumber
	}
	return policy.HighNumber
}

// describeNumber describes one number that has to be extreme for a condition to break.
func describeNumber(op *operation, c condition, l *lead, leaf *leafTerm, ofPath policy.Traits) policy.Attributes {
	o, origin := c.Obligation, leaf.Origin
	a := describeLeaf(op, leaf)
	a.Harm = harms[o.Need]
	if isTooLoose(op, o, l, leaf) {
		a.Check = policy.TooLoose
	} else if isHalfChecked(op, o, l, leaf) {
		a.Check = policy.OtherSide
	}
	estimated := leaf.Limit != nil && leaf.Limit.Basis == ranges.Given && origin.Within == nil && origin.Source != spec.Open
	a.Traits |= ofPath | policy.Alone.If(len(l.Leaves) == 1) | policy.SoleTerm.If(len(l.Goal.Terms) == 1) |
		policy.CallersLimit.If(estimated) | policy.Questioned.If(ofPath&policy.Fixed != 0 && isQuestioned(op, l, leaf)) |
		policy.KnownText.If(origin.Source == spec.Parsed && isKnownText(op, origin.Node)) |
		policy.FreeToShrink.If(a.Needs == policy.ShortLength && o.Need != spec.WithinLength && mayBeShort(op, l, leaf))
	switch {
	case isBound(o):
		a.Traits |= boundTraits(o, l, leaf)
	case isFit(o):
		a.Traits |= conversionTraits(op, o, l, leaf)
	default:
		a.Traits |= belowZeroTraits(op, o, l, leaf)
	}
	return a
}

// addWorth adds the attributes that say what a witness is worth.
func addWorth(op *operation, w *Witness) {
	a := &w.Attributes
	a.Cost, a.Effect = costOf(op, w), effectOf(op)
	a.Traits |= policy.FixedScale.If(isScaledByConstant(op.Node))
	a.Traits |= policy.Dead.If(op.Func.IsDead()) | policy.CanRefuse.If(op.Func.CanRefuse())
	if op.latest == nil || len(op.latest.Leaves) == 0 {
		a.Chooser = suppliedBy(op, op.Node.Args...)
		return
	}
	leaf := &op.latest.Leaves[0]
	a.Chooser = chooserOf(op, leaf)
	fallsBelow := a.Harm&(policy.Underflow|policy.TooSmall) != 0
	a.Traits |= policy.CheckedLater.If(fallsBelow && isUsedOnlyAfterTest(op, op.latest.Leaves))
}

func chooserOf(op *operation, leaf *leafTerm) policy.Chooser {
	chooser := suppliedBy(op, leaf.Atom.Node)
	switch source := leaf.Origin.Source; {
	case chooser == policy.System:
	case source == spec.Decoded || source == spec.Parsed || source == spec.Pieces || leaf.Origin.Serialized:
		return policy.Sender
	case source == spec.Open && chooser == policy.Program:
		return policy.Caller
	}
	return chooser
}

func suppliedBy(op *operation, nodes ...*graph.Node) policy.Chooser {
	var supply summary.Supply
	for _, n := range nodes {
		if n != nil {
			supply |= op.Func.SupplyOf(n)
		}
	}
	switch {
	case supply&summary.FromSender != 0:
		return policy.Sender
	case supply&summary.FromSystem != 0:
		return policy.System
	case supply&summary.FromCaller != 0:
		return policy.Caller
	}
	return policy.Program
}

// costOf goes by the example. A huge number still takes only a few bytes to write; a huge length does not.
func costOf(op *operation, w *Witness) policy.Cost {
	cost := policy.Cheap
	if op.latest == nil {
		return cost
	}
	for i, input := range op.latest.Inputs {
		switch {
		case input.BitLen() < 31:
		case op.latest.Leaves[i].isLength() || w.Failure == site.CounterWraps:
			return policy.Gigabytes
		default:
			cost = policy.Billions
		}
	}
	return cost
}

func effectOf(op *operation) policy.Effect {
	n := op.Node
	computes := func(u graph.Use) bool { return use.Offsetting(u) || use.FloatConversion(u) || u.User.Op == graph.Arith }
	decides := func(u graph.Use) bool { return use.Position(u) || use.Required(u) || use.Ordering(u) }
	switch {
	case n.Op != graph.Convert && n.Op != graph.Arith, op.Kind == site.Division, op.Reaches(n, computes, decides):
		return policy.Breaks
	case op.OnlyReaches(n, computes, func(u graph.Use) bool { return isFormatted(op, u) }):
		return policy.Printed
	}
	return policy.WrongValue
}

// isFormatted recognises an argument of a variadic function like Printf, which go/ssa boxes and stores in an array.
func isFormatted(op *operation, u graph.Use) bool {
	return u.User.Op == graph.Boxed && op.OnlyReaches(u.User, use.Directly, func(stored graph.Use) bool {
		slot := stored.User.Args[0]
		return stored.User.Op == graph.Store && slot.Op == graph.ElemAddr && slot.Args[0].Op == graph.Alloc
	})
}

// isUsedOnlyAfterTest reports whether each use of the result lies behind a later branch on one of the
// numbers, as opposed to on the result.
func isUsedOnlyAfterTest(op *operation, leaves []leafTerm) bool {
	here := op.State.Block()
	testsLeaf := func(b *graph.Block) bool {
		isTested := func(leaf leafTerm) bool { return slices.Contains(b.Cond.Args, leaf.Atom.Node) }
		return b.Cond != nil && slices.ContainsFunc(leaves, isTested)
	}
	return op.Node.Op != graph.Call && op.OnlyReaches(op.Node, use.Offsetting, func(u graph.Use) bool {
		for b := stepBlock(op, u.User); b != nil && b != here; b = b.Idom {
			if len(b.Preds) == 1 && here.Dominates(b.Idom) && testsLeaf(b.Idom) {
				return true
			}
		}
		return false
	})
}

// stepBlock returns the first block that executes a node, which can be later than the one in which it is available.
func stepBlock(op *operation, n *graph.Node) *graph.Block {
	for _, b := range op.Func.Graph.Blocks[op.State.Block().Index:] {
		if slices.ContainsFunc(b.Steps, func(step graph.Step) bool { return step.Node == n }) {
			return b
		}
	}
	return nil
}

func isScaledByConstant(n *graph.Node) bool {
	return n.Is(token.MUL) && n.Class.Word.Bits == 64 && slices.ContainsFunc(n.Args, (*graph.Node).IsConst)
}
