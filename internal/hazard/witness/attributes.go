package witness

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/hazard/idiom"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/site"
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

func operationTraits(op *operation, o *ranges.Obligation) policy.Traits {
	panics := o.Need != spec.NoUnderflow && !isFit(o)
	return policy.Recovered.If(panics && op.Func.IsShielded() || o.Need != spec.FitsAbove && endsInRecoveredPanic(op)) |
		policy.OftenModular.If(op.Kind == site.Subtraction && idiom.IsOftenModular(op.Operation)) |
		containerTraits(op, o) | policy.InputLength.If(readsInput(op, o)) | policy.Fixed.If(isFixedRead(op, o)) |
		policy.Mask.If(o.Need == spec.FitsBelow && o.Requirement != nil && o.Operand.IsConst() && o.Holds.Const == o.Subject.Const)
}

// describePath describes a lead as if no number had to be extreme.
func describePath(op *operation, c condition, l *Lead) (a policy.Attributes, feasible bool) {
	o := c.Obligation
	a = policy.Attributes{Harm: harms[o.Need], Needs: policy.PathAlone, Check: policy.Unchecked}
	if a.Source, feasible = followPath(op, o, l); !feasible {
		return a, false
	}
	if len(l.Leaves) == 0 && l.Guard != nil && isWrongRelation(op, l) {
		a.Check = policy.TooLoose
	}
	fixedOffsets := a.Source != policy.Search && !slices.ContainsFunc(l.Leaves, func(leaf Leaf) bool { return isData(&leaf) })
	a.Traits = c.traits |
		policy.DistinctEnds.If(fixedOffsets && endsDiffer(op, o)) |
		policy.AgreedSize.If(hasAgreedSize(op, l)) |
		policy.Trusting.If(isBound(o) && !op.Func.FacesInput() && !readsStream(l))
	return a, true
}

// describeLeaf gives what can be said of a number whatever it is used for.
func describeLeaf(op *operation, leaf *Leaf) policy.Attributes {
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

func sourceOf(o flow.Origin) policy.Source {
	switch {
	case o.Source == spec.Decoded:
		return policy.Decoded
	case o.Source == spec.Parsed:
		return policy.Parsed
	case o.Source == spec.Hashed:
		return policy.Hashed
	case o.Source == spec.Pieces:
		return policy.Pieces
	case o.Source == spec.Unset:
		return policy.Unset
	case o.Source != spec.Open:
		return policy.Unknown
	case o.Serialized:
		return policy.Tagged
	case o.Indirect:
		return policy.Member
	}
	return policy.Parameter
}

func extremeOf(leaf *Leaf) policy.Extreme {
	switch {
	case leaf.IsLength() && leaf.Low:
		return policy.ShortLength
	case leaf.IsLength():
		return policy.LongLength
	case leaf.Low:
		return policy.LowNumber
	}
	return policy.HighNumber
}

// describeNumber describes one number that has to be extreme for a condition to break.
func describeNumber(op *operation, c condition, l *Lead, leaf *Leaf, ofPath policy.Traits) policy.Attributes {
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

// isTooLoose reports whether the check that limits a number was meant to prevent this failure.
func isTooLoose(op *operation, o *ranges.Obligation, l *Lead, leaf *Leaf) bool {
	switch origin := leaf.Origin; {
	case len(l.Leaves) > 1 || leaf.Limit == nil || !leaf.Limit.IsCheck():
		return false
	case isBound(o):
		return isWrongLimit(op, o, l, leaf)
	case leaf.Limit.Basis != ranges.Guard:
		return false
	case isFit(o):
		fromOutside := !origin.Indirect && (origin.Source == spec.Open || origin.Source == spec.Decoded)
		return o.Need == spec.FitsAbove && fromOutside || isNearMiss(l, leaf)
	}
	return isWrongLimit(op, o, l, leaf)
}

func boundTraits(o *ranges.Obligation, l *Lead, leaf *Leaf) policy.Traits {
	if !leaf.IsLength() {
		// A buffer that the program keeps is input after all if it describes itself.
		return policy.Kept.If(leaf.Origin.Kept && (o.Container == nil || flow.Buffer(leaf.Origin.Node) != flow.Unsliced(o.Container)))
	}
	at := slices.IndexFunc(l.Leaves, func(other Leaf) bool { return isData(&other) && !other.IsLength() })
	if at < 0 {
		return 0
	}
	return policy.BesideData | policy.DescribedByData.If(flow.Buffer(l.Leaves[at].Origin.Node) == flow.Unsliced(leaf.Atom.Node))
}

func conversionTraits(op *operation, o *ranges.Obligation, l *Lead, leaf *Leaf) policy.Traits {
	n := leaf.Atom.Node
	// The limit of the target type is how far the condition lies from its subject.
	limit := o.Holds.Add(o.Subject).Const
	narrows := o.Need == spec.FitsAbove && int(o.Operand.Class.Word.Bits) > min(limit.BitLen()+1, 64) || o.Need == spec.FitsBelow && o.Holds.Const != o.Subject.Const
	if op.Node.Op == graph.Convert {
		narrows = op.Node.Class.Word.Bits < o.Operand.Class.Word.Bits
	}
	unscaled := len(l.Goal.Terms) == 1 && (l.Goal.Terms[0].Coef == 1 || l.Goal.Terms[0].Coef == -1)
	small := limit.BitLen() <= 16
	return policy.Narrows.If(narrows) | policy.Direct.If(unscaled && !leaf.Origin.Indirect) | policy.Kept.If(leaf.Origin.Kept) |
		policy.Difference.If(isDifference(l.Goal)) | policy.SmallTarget.If(small && l.Goal.Coef(leaf.Atom) != 0) |
		policy.Arbitrary.If(leaf.Origin.Source == spec.Open && !leaf.IsLength() && isArbitraryNumber(op, n)) |
		policy.ToWord.If(op.Narrow && op.Node.Class.WordSized && !o.Operand.Class.WordSized)
}

func belowZeroTraits(op *operation, o *ranges.Obligation, l *Lead, leaf *Leaf) policy.Traits {
	if isData(leaf) {
		return policy.SerialNumber.If(o.Need == spec.NoUnderflow && maybeSerialNumber(op, leaf))
	}
	if slices.ContainsFunc(l.Turns, func(turn ranges.Turn) bool { return turn.Alt.Wraps }) {
		return 0
	}
	ofParameter := op.Kind == site.Slice && o.Need == spec.IndexNotNegative && !leaf.Origin.Indirect && o.Container.Op == graph.Input
	return policy.Tail.If(ofParameter && l.Goal.Equal(op.State.Len(o.Container).Sub(leaf.Atom.Linear()))) |
		policy.Difference.If(isDifference(l.Goal.Add(o.Subject.Sub(o.Holds))))
}
