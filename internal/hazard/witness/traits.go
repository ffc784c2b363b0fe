package witness

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

func dataEvidence(source spec.Source) evidence.Kind {
	switch source {
	case spec.Decoded:
		return evidence.Decoded
	case spec.Parsed:
		return evidence.Parsed
	case spec.Hashed:
		return evidence.Hash
	}
	return ""
}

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

// maybeSerialNumber reports whether a decoded field is subtracted in its own width, to an end that does not show it to be a size.
func maybeSerialNumber(op *operation, leaf *Leaf) bool {
	if field, _ := leaf.Atom.Node.FieldRead(); field == nil {
		return false
	}
	isSize := func(u graph.Use) bool { return use.Position(u) || use.Required(u) || use.Widening(u) }
	return op.Kind == site.Call || leaf.Atom.Node.Class.Word == op.Node.Class.Word && !op.Reaches(op.Node, use.Offsetting, isSize)
}

// mayBeShort reports whether nothing but chance keeps a length from being small.
// What is taken from it must be fixed or free too: an amount that was worked out is probably part of it.
func mayBeShort(op *operation, l *Lead, leaf *Leaf) bool {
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
	if slices.ContainsFunc(l.Leaves, func(other Leaf) bool { return describes(other.Origin, leaf) }) {
		return source != spec.Unknown || op.Func.FacesInput()
	}
	return source == spec.Open || source == spec.Unset || source == spec.Pieces
}

// isIndexedByCaller reports whether a parameter indexes a list alongside the operation, as in s[i] = s[len(s)-1].
// By Go's convention the caller vouches for that index, and so for an element.
func isIndexedByCaller(op *operation, list *graph.Node) bool {
	return op.Kind != site.Call && slices.ContainsFunc(op.State.Block().Steps, func(step graph.Step) bool {
		n := step.Node
		return n.Op == graph.ElemAddr && n.Args[0] == list && n.Args[1].Unconverted().Op == graph.Input && len(op.Tracer.Checks(n.Args[1].Unconverted())) == 0
	})
}

// describes reports whether a number is decoded from the very buffer whose length a leaf is.
func describes(number flow.Origin, length *Leaf) bool {
	return number.Source == spec.Decoded && length.Atom.Measure == spec.Len && flow.Buffer(number.Node) == flow.Unsliced(length.Atom.Node)
}

func isDifference(sum ranges.Linear) bool {
	return sum.Const.Sign() < 0 || slices.ContainsFunc(sum.Terms, func(t ranges.Term) bool { return t.Coef < 0 })
}

// isArbitraryNumber reports whether callers pass any value of a parameter's type. They do not for an
// enumeration, whose constants are its real range, nor for a value that is cut to each of
// several widths as asked.
func isArbitraryNumber(op *operation, n *graph.Node) bool {
	if named, ok := types.Unalias(n.Class.Type).(*types.Named); ok && (n.Index == 0 && op.Func.SSA.Signature.Recv() != nil || op.Package.IsEnumeration(named)) {
		return false
	}
	if op.Kind == site.Call && n.Class.WordSized {
		return false
	}
	widths := cutWidths(op, n)
	// An int is mostly a count or a descriptor, which 32 bits hold, unless converting it is the function's purpose.
	if n.Class.WordSized && slices.Equal(widths, []uint8{32}) && !op.Reaches(op.Node, use.Offsetting, func(u graph.Use) bool { return u.User.Op == graph.Return }) {
		return false
	}
	return len(widths) < 3
}

// hasAgreedSize reports whether a length is held equal to a size that the program keeps, which is surely large enough for what is read.
func hasAgreedSize(op *operation, l *Lead) bool {
	if l.Guard == nil || !l.Guard.Cause.IsEquality() || len(l.Goal.Terms) != 1 || l.Goal.Terms[0].Atom.Measure != spec.Len || l.Goal.Terms[0].Coef < 0 {
		return false
	}
	return slices.ContainsFunc(l.Guard.Cause.Args, func(size *graph.Node) bool {
		return size.IsInt() && !size.IsConst() && size.Op != graph.Len && op.Tracer.Origin(size, spec.Value).Source == spec.Unknown
	})
}

func endsDiffer(op *operation, o *ranges.Obligation) bool {
	return o.Need == spec.BoundsInOrder && o.Container != nil && op.Tracer.HasDistinctEnds(o.Container, flow.At(op.State))
}

// endsInRecoveredPanic reports whether a result that is out of range serves only as a position, in code that recovers from a bad one.
func endsInRecoveredPanic(op *operation) bool {
	return op.OnlyReaches(op.Node, use.Offsetting, use.Position) && op.Func.IsShielded()
}

// readsStream reports whether a lead's data is read from a stream here, so that nobody can have checked it before.
func readsStream(l *Lead) bool {
	return slices.ContainsFunc(l.Leaves, func(leaf Leaf) bool {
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
	container := o.Container
	return isBound(o) && container != nil && container.Class.HasLength() && op.Func.SupplyOf(container)&summary.AnyLength != 0 && !isWritten(op, container)
}

// isFixedRead recognises a read at a constant distance from the start or the end.
func isFixedRead(op *operation, o *ranges.Obligation) bool {
	if !isBound(o) || o.Container == nil || !o.Container.Class.HasLength() || isWritten(op, o.Container) {
		return false
	}
	return o.Holds.SameTerms(1, op.State.Len(o.Container))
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
func isQuestioned(op *operation, l *Lead, leaf *Leaf) bool {
	n := leaf.Atom.Node
	if field, _ := n.FieldRead(); field != nil && (!n.IsText() || suppliedBy(op, n) != policy.Sender) {
		return false
	}
	isPicked := func(turn ranges.Turn) bool { return turn.Picked }
	// Code that looks for a second element mostly knows that there is a first.
	needsOne := l.Goal.Const == interval.Of(-1)
	withConstant := func(check *graph.Node) bool {
		return check.Op == graph.Compare && check.Args[1].Op == graph.Const && (!needsOne || check.Args[1].Int.IsZero() || isOne(check.Args[1]) && (check.Token == token.LSS || check.Token == token.GEQ))
	}
	return leaf.Atom.Measure == spec.Len && len(l.Goal.Terms) == 1 && !slices.ContainsFunc(l.Turns, isPicked) &&
		slices.ContainsFunc(op.Tracer.LengthChecks(n), withConstant)
}

func cutWidths(op *operation, n *graph.Node) []uint8 {
	var widths []uint8
	for _, u := range op.Uses(n) {
		if use.Conversion(u) && u.User.Class.Word.Bits < n.Class.Word.Bits && !slices.Contains(widths, u.User.Class.Word.Bits) {
			widths = append(widths, u.User.Class.Word.Bits)
		}
	}
	return widths
}

func isOne(n *graph.Node) bool { return n.IsConst() && n.Int == interval.Of(1) }

func containerTraits(op *operation, o *ranges.Obligation) policy.Traits {
	traits, text := policy.Indexes.If(op.Kind == site.Index), o.Container
	if !isBound(o) || !text.IsText() {
		return traits
	}
	return traits | policy.Bytes.If(text.Class.Sort == graph.List) | policy.Matched.If(op.Tracer.IsMatched(text, flow.At(op.State)))
}
