package witness

import (
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/hazard/idiom"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// isKnownText reports whether a number is parsed from text of which the author knows more than the
// analysis: it has only a few characters, or it is not the caller's and the error is dropped.
func isKnownText(op *operation, number *graph.Node) bool {
	call, text := number.Call(), flow.Buffer(number)
	if call == nil || text == nil || len(call.Callee.Results) != 2 || !call.Args[0].Class.HasLength() {
		return false
	}
	source := op.Tracer.Origin(text, spec.Len).Source
	return op.State.Range(op.State.Len(call.Args[0])).Hi.BitLen() <= 3 ||
		len(op.Uses(call.Callee.Results[1])) == 0 && source != spec.Open && (source != spec.Pieces || text.Op != graph.Call)
}

// maybeSerialNumber reports whether a decoded field is subtracted in its own width, to an end that
// does not show it to be a size.
func maybeSerialNumber(op *operation, leaf *leafTerm) bool {
	if field, _ := leaf.Atom.Node.FieldRead(); field == nil {
		return false
	}
	isSize := func(u graph.Use) bool { return use.Position(u) || use.Required(u) || use.Widening(u) }
	return op.Kind == site.Call || leaf.Atom.Node.Class.Word == op.Node.Class.Word && !op.Reaches(op.Node, use.Offsetting, isSize)
}

// mayBeShort reports whether nothing but chance keeps a length from being small.
// What is taken from it must be fixed or free too: an amount that was worked out is probably part of it.
func mayBeShort(op *operation, l *lead, leaf *leafTerm) bool {
	if l.Goal.Coef(leaf.Atom) == 0 || slices.ContainsFunc(l.Goal.Terms, func(term ranges.Term) bool {
		origin := op.Tracer.Origin(term.Atom.Node, term.Atom.Measure)
		return term.Atom != leaf.Atom && origin.Source != spec.Open && !describes(origin, leaf)
	}) {
		return false
	}
	if isIndexedByCaller(op, leaf.Atom.Node) {
		return false
	}
	source := leaf.Origin.Source
	if slices.ContainsFunc(l.Leaves, func(other leafTerm) bool { return describes(other.Origin, leaf) }) {
		return source != spec.Unknown || op.Func.FacesInput()
	}
	return source == spec.Open || source == spec.Unset || source == spec.Pieces
}

// isIndexedByCaller reports whether a parameter indexes a list alongside the operation, as in s[i] = s[len(s)-1].
// By Go's convention the caller vouches for that index, and so for an element.
func isIndexedByCaller(op *operation, list *graph.Node) bool {
	return op.Kind != site.Call && slices.ContainsFunc(op.State.Block().Steps, func(step graph.Step) bool {
		n := step.Node
		if n.Op != graph.ElemAddr || n.Args[0] != list {
			return false
		}
		index := n.Args[1].Unconverted()
		return index.Op == graph.Input && !op.isChecked(index)
	})
}

// describes reports whether a number is decoded from the very buffer whose length a leaf is.
func describes(number flow.Origin, length *leafTerm) bool {
	return number.Source == spec.Decoded && length.Atom.Measure == spec.Len &&
		flow.Buffer(number.Node) == flow.Unsliced(length.Atom.Node)
}

func isDifference(sum ranges.Linear) bool {
	return sum.Const.Sign() < 0 || slices.ContainsFunc(sum.Terms, func(t ranges.Term) bool { return t.Coef < 0 })
}

// isArbitraryNumber reports whether callers pass any value of a parameter's type. They do not for an
// enumeration, whose constants are its real range, nor for a value that is cut to each of
// several widths as asked.
func isArbitraryNumber(op *operation, n *graph.Node) bool {
	_, isNamed := types.Unalias(n.Class.Type).(*types.Named)
	if isNamed && n.Index == 0 && op.Func.SSA.Signature.Recv() != nil || isEnumeration(op, n) {
		return false
	}
	if op.Kind == site.Call && n.Class.WordSized {
		return false
	}
	widths := cutWidths(op, n)
	// An int is mostly a count or a descriptor, which 32 bits hold, unless converting it is the function's purpose.
	if n.Class.WordSized && slices.Equal(widths, []uint8{32}) && !op.Reaches(op.Node, use.Offsetting, use.Return) {
		return false
	}
	return len(widths) < 3
}

// hasAgreedSize reports whether a length is held equal to a size that the program keeps, which is
// surely large enough for what is read.
func hasAgreedSize(op *operation, l *lead) bool {
	onlyShort := len(l.Goal.Terms) == 1 && l.Goal.Terms[0].Atom.Measure == spec.Len && l.Goal.Terms[0].Coef >= 0
	if l.Guard == nil || !l.Guard.Cause.IsEquality() || !onlyShort {
		return false
	}
	return slices.ContainsFunc(l.Guard.Cause.Args, func(size *graph.Node) bool {
		return size.IsInt() && !size.IsConst() && size.Op != graph.Len && op.source(size) == spec.Unknown
	})
}

func endsDiffer(op *operation, o *ranges.Obligation) bool {
	return o.Need == spec.BoundsInOrder && o.Container != nil && op.Tracer.HasDistinctEnds(o.Container, flow.At(op.State))
}

// endsInRecoveredPanic reports whether a result that is out of range serves only as a position, in
// code that recovers from a bad one.
func endsInRecoveredPanic(op *operation) bool {
	return op.OnlyReaches(op.Node, use.Offsetting, use.Position) && op.Func.IsShielded()
}

// readsStream reports whether a lead's data is read from a stream here, so that nobody can have checked it before.
func readsStream(l *lead) bool {
	return slices.ContainsFunc(l.Leaves, func(leaf leafTerm) bool {
		if leaf.Origin.Source == spec.Pieces {
			return true
		}
		if !leaf.Origin.Source.IsData() {
			return false
		}
		buffer := flow.Buffer(leaf.Origin.Node)
		return buffer == nil && leaf.Origin.Node.Call() != nil || buffer != nil && buffer.Op == graph.MakeSlice
	})
}

// readsInput reports whether the operation needs more of a text or list than the sender need have put in it.
func readsInput(op *operation, o *ranges.Obligation) bool {
	return isPositionInList(o) && op.Func.SupplyOf(o.Container)&summary.AnyLength != 0 && !isWritten(op, o.Container)
}

func isPositionInList(o *ranges.Obligation) bool {
	return isBound(o) && o.Container != nil && o.Container.Class.HasLength()
}

// isFixedRead recognises a read at a constant distance from the start or the end.
func isFixedRead(op *operation, o *ranges.Obligation) bool {
	return isPositionInList(o) && !isWritten(op, o.Container) && o.Holds.SameTerms(1, op.State.Len(o.Container))
}

// isWritten reports whether the function writes to a slice, and so is making a message and not reading one.
func isWritten(op *operation, slice *graph.Node) bool {
	within := func(u graph.Use) bool { return u.Arg == 0 && (u.User.Op == graph.Slice || u.User.Op == graph.ElemAddr) }
	return slice.Class.Sort == graph.List && op.Reaches(flow.Unsliced(slice), within, func(u graph.Use) bool {
		if call := u.User; call.Op == graph.Call {
			return call.Callee.Spec != nil && call.Callee.Spec.Effects.Elements != 0 && len(call.Callee.Results) == 0
		}
		return u.Arg == 0 && (u.User.Op == graph.Store || u.User.Op == graph.Copy)
	})
}

// isQuestioned reports whether the function anywhere compares a length with a constant.
// What an object holds, other than input, is mostly tested to tell its states apart.
func isQuestioned(op *operation, l *lead, leaf *leafTerm) bool {
	n := leaf.Atom.Node
	if field, _ := n.FieldRead(); field != nil && (!n.IsText() || suppliedBy(op, n) != policy.Sender) {
		return false
	}
	isPicked := func(turn ranges.Turn) bool { return turn.Picked }
	// Code that looks for a second element mostly knows that there is a first.
	needsOne := l.Goal.Const == interval.Of(-1)
	withConstant := func(check *graph.Node) bool {
		if check.Op != graph.Compare || check.Args[1].Op != graph.Const {
			return false
		}
		return !needsOne || check.Args[1].Int.IsZero() || isOne(check.Args[1]) && use.AsksIfBelow(graph.Use{User: check})
	}
	return leaf.Atom.Measure == spec.Len && len(l.Goal.Terms) == 1 && !slices.ContainsFunc(l.Turns, isPicked) &&
		slices.ContainsFunc(op.Tracer.LengthChecks(n), withConstant)
}

func operationTraits(op *operation, o *ranges.Obligation) policy.Traits {
	panics := o.Need != spec.NoUnderflow && !isFit(o)
	return policy.Recovered.If(panics && op.Func.IsShielded() || o.Need != spec.FitsAbove && endsInRecoveredPanic(op)) |
		policy.OftenModular.If(op.Kind == site.Subtraction && idiom.IsOftenModular(op.Operation)) |
		containerTraits(op, o) | policy.InputLength.If(readsInput(op, o)) | policy.Fixed.If(isFixedRead(op, o)) |
		policy.Mask.If(o.Need == spec.FitsBelow && o.Requirement != nil && o.Operand.IsConst() && o.Holds.Const == o.Subject.Const)
}

func containerTraits(op *operation, o *ranges.Obligation) policy.Traits {
	traits, text := policy.Indexes.If(op.Kind == site.Index), o.Container
	if !isBound(o) || !text.IsText() {
		return traits
	}
	return traits | policy.Bytes.If(text.Class.Sort == graph.List) |
		policy.Matched.If(op.Tracer.IsMatched(text, flow.At(op.State)))
}

func boundTraits(o *ranges.Obligation, l *lead, leaf *leafTerm) policy.Traits {
	if !leaf.isLength() {
		// A buffer that the program keeps is input after all if it describes itself.
		elsewhere := leaf.Origin.Kept && (o.Container == nil || flow.Buffer(leaf.Origin.Node) != flow.Unsliced(o.Container))
		return policy.Kept.If(elsewhere)
	}
	at := slices.IndexFunc(l.Leaves, func(other leafTerm) bool { return isData(&other) && !other.isLength() })
	if at < 0 {
		return 0
	}
	return policy.BesideData | policy.DescribedByData.If(flow.Buffer(l.Leaves[at].Origin.Node) == flow.Unsliced(leaf.Atom.Node))
}

func conversionTraits(op *operation, o *ranges.Obligation, l *lead, leaf *leafTerm) policy.Traits {
	n := leaf.Atom.Node
	// The limit of the target type is how far the condition lies from its subject.
	limit := o.Holds.Add(o.Subject).Const
	narrows := o.Need == spec.FitsAbove && int(o.Operand.Class.Word.Bits) > min(limit.BitLen()+1, 64) ||
		o.Need == spec.FitsBelow && o.Holds.Const != o.Subject.Const
	if op.Node.Op == graph.Convert {
		narrows = op.Node.Class.Word.Bits < o.Operand.Class.Word.Bits
	}
	unscaled := len(l.Goal.Terms) == 1 && (l.Goal.Terms[0].Coef == 1 || l.Goal.Terms[0].Coef == -1)
	small := limit.BitLen() <= 16
	return policy.Narrows.If(narrows) | policy.Direct.If(unscaled && !leaf.Origin.Indirect) | policy.Kept.If(leaf.Origin.Kept) |
		policy.Difference.If(isDifference(l.Goal)) | policy.SmallTarget.If(small && l.Goal.Coef(leaf.Atom) != 0) |
		policy.Arbitrary.If(leaf.Origin.Source == spec.Open && !leaf.isLength() && isArbitraryNumber(op, n)) |
		policy.ToWord.If(op.Narrow && op.Node.Class.WordSized && !o.Operand.Class.WordSized)
}

func belowZeroTraits(op *operation, o *ranges.Obligation, l *lead, leaf *leafTerm) policy.Traits {
	if isData(leaf) {
		return policy.SerialNumber.If(o.Need == spec.NoUnderflow && maybeSerialNumber(op, leaf))
	}
	if slices.ContainsFunc(l.Turns, func(turn ranges.Turn) bool { return turn.Alt.Wraps }) {
		return 0
	}
	ofParameter := op.Kind == site.Slice && o.Need == spec.IndexNotNegative && !leaf.Origin.Indirect &&
		o.Container.Op == graph.Input
	return policy.Tail.If(ofParameter && l.Goal.Equal(op.State.Len(o.Container).Sub(leaf.Atom.Linear()))) |
		policy.Difference.If(isDifference(l.Goal.Add(o.Subject.Sub(o.Holds))))
}
