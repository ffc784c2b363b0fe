package hazard

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/model"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/evidence"
)

// weigh says what kind of evidence a lead is for a broken obligation, or "" if it is none.
func (t *trial) weigh(o *ranges.Obligation, l *evidence.Lead) Evidence {
	byTurns, plausible := t.weighTurns(o, l)
	if !plausible || t.endsDiffer(o) && byTurns != Sentinel && !t.areUnorderedSearches(o, l) && !slices.ContainsFunc(l.Leaves, func(leaf evidence.Leaf) bool { return isData(&leaf) }) {
		return ""
	}
	if takesOwnRemainder(l.Goal) || t.hasAgreedSize(l) {
		return ""
	}
	if len(l.Leaves) == 0 {
		if byTurns == "" && l.Guard != nil && t.isWrongRelation(l) {
			return WrongGuard
		}
		return byTurns
	}
	if isCheckedInParts(o, l) {
		return WrongGuard
	}
	if t.areUnorderedSearches(o, l) {
		return Sentinel
	}
	if t.isUncheckedPadding(o, l) {
		return Shape
	}
	var kind Evidence
	for i := range l.Leaves {
		found := t.weighLeaf(o, l, &l.Leaves[i])
		if found == "" {
			return ""
		}
		if kind == "" {
			kind = found
		}
	}
	return kind
}

// takesOwnRemainder recognises n - x%n, which has the sign of n. The ranges relate the two only once n is known to be positive.
func takesOwnRemainder(goal ranges.Linear) bool {
	return slices.ContainsFunc(goal.Terms, func(rest ranges.Term) bool {
		return rest.Coef < 0 && rest.Atom.Node.Is(token.REM) && slices.ContainsFunc(goal.Terms, func(whole ranges.Term) bool {
			return whole.Atom.Node == rest.Atom.Node.Args[1] && whole.Coef == -rest.Coef && goal.Const.Sign() >= 0
		})
	})
}

func dataEvidence(source spec.Source) Evidence {
	switch source {
	case spec.Decoded:
		return Decoded
	case spec.Parsed:
		return Parsed
	case spec.Hashed:
		return Hash
	}
	return ""
}

func openEvidence(o evidence.Origin) Evidence {
	switch {
	case o.Source == spec.Open && !o.Indirect:
		return Param
	case o.Source == spec.Open || o.Source == spec.Unset:
		return Field
	}
	return ""
}

// weighLeaf says why one number may take the extreme that the lead needs.
func (t *trial) weighLeaf(o *ranges.Obligation, l *evidence.Lead, leaf *evidence.Leaf) Evidence {
	if leaf.Limit != nil && leaf.Limit.Basis == ranges.Given {
		if leaf.Origin.Within == nil && leaf.Origin.Source != spec.Open {
			return ""
		}
	}
	if leaf.Origin.Source == spec.Parsed && t.isKnownText(leaf.Origin.Node) {
		return ""
	}
	switch o.Need {
	case spec.WithinLength, spec.BoundsInOrder:
		return t.weighForBounds(o, l, leaf)
	case spec.FitsAbove, spec.FitsBelow:
		return t.weighForConversion(o, l, leaf)
	}
	source := leaf.Origin.Source
	guarded := leaf.Limit != nil && leaf.Limit.Basis == ranges.Guard
	switch {
	case source.IsData() && o.Need == spec.NoUnderflow && t.maybeSerialNumber(leaf):
		return ""
	case source.IsData():
		return dataEvidence(source)
	case source == spec.Sentinel && leaf.Low && leaf.Range.Lo.Sign() < 0 && leaf.Atom.Node.Op == graph.Input:
		return Sentinel
	case len(l.Leaves) == 1 && len(l.Goal.Terms) == 1 && (t.mayMatchAtStart(leaf) || mayBeSmallFile(l, leaf)):
		return EmptyInput
	case guarded && len(l.Leaves) == 1 && t.isWrongLimit(o, l, leaf):
		return WrongGuard
	case leaf.IsLength() && leaf.Low:
		if t.mayBeShort(l, leaf) {
			return EmptyInput
		}
		return ""
	case source != spec.Open:
		return t.weighHalfGuard(o, l, leaf)
	}
	wrapped := slices.ContainsFunc(l.Turns, func(turn ranges.Turn) bool { return turn.Alt.Wraps })
	takesTail := t.Kind == Slice && o.Need == spec.IndexNotNegative && !leaf.Origin.Indirect && o.Container.Op == graph.Input && l.Goal.Equal(t.state.Len(o.Container).Sub(leaf.Atom.Linear()))
	if o.Need == spec.NoUnderflow || takesTail && !wrapped || o.Need == spec.SizeNotNegative && isDifference(l.Goal.Add(o.Subject.Sub(o.Holds))) && !wrapped {
		return openEvidence(leaf.Origin)
	}
	return t.weighHalfGuard(o, l, leaf)
}

// isKnownText reports whether a number is parsed from text of which the author knows more than the
// analysis: it has only a few characters, or it is not the caller's and the error is dropped.
func (t *trial) isKnownText(number *graph.Node) bool {
	call, text := number.Call(), evidence.Buffer(number)
	if call == nil || text == nil || len(call.Callee.Results) != 2 || !call.Args[0].Class.HasLength() {
		return false
	}
	source := t.tracer.Origin(text, spec.Len).Source
	return t.state.Range(t.state.Len(call.Args[0])).Hi.BitLen() <= 3 ||
		len(t.uses(call.Callee.Results[1])) == 0 && source != spec.Open && (source != spec.Pieces || text.Op != graph.Call)
}

// maybeSerialNumber reports whether a decoded field is subtracted in its own width, to an end that does not show it to be a size.
func (t *trial) maybeSerialNumber(leaf *evidence.Leaf) bool {
	if field, _ := leaf.Atom.Node.FieldRead(); field == nil {
		return false
	}
	isSize := func(u graph.Use) bool { return isPosition(u) || isRequired(u) || isWidening(u) }
	return t.Kind == Call || leaf.Atom.Node.Class.Word == t.node.Class.Word && !t.reaches(t.node, isOffsetting, isSize)
}

// mayBeShort reports whether nothing but chance keeps a length from being small.
// What is taken from it must be fixed or free too: an amount that was worked out is probably part of it.
func (t *trial) mayBeShort(l *evidence.Lead, leaf *evidence.Leaf) bool {
	if l.Goal.Coef(leaf.Atom) == 0 || slices.ContainsFunc(l.Goal.Terms, func(term ranges.Term) bool {
		origin := t.tracer.Origin(term.Atom.Node, term.Atom.Measure)
		return term.Atom != leaf.Atom && origin.Source != spec.Open && !describes(origin, leaf)
	}) {
		return false
	}
	if t.isIndexedByCaller(leaf.Atom.Node) {
		return false
	}
	source := leaf.Origin.Source
	if slices.ContainsFunc(l.Leaves, func(other evidence.Leaf) bool { return describes(other.Origin, leaf) }) {
		return source != spec.Unknown || t.fn.FacesInput()
	}
	return source == spec.Open || source == spec.Unset || source == spec.Pieces
}

// isIndexedByCaller reports whether a parameter indexes a list alongside the operation, as in s[i] = s[len(s)-1].
// By Go's convention the caller vouches for that index, and so for an element.
func (t *trial) isIndexedByCaller(list *graph.Node) bool {
	return t.Kind != Call && slices.ContainsFunc(t.state.Block().Steps, func(step graph.Step) bool {
		n := step.Node
		return n.Op == graph.ElemAddr && n.Args[0] == list && n.Args[1].Unconverted().Op == graph.Input && len(t.tracer.Checks(n.Args[1].Unconverted())) == 0
	})
}

// mayBeSmallFile reports whether a leaf is the size of a file, from which something is taken.
func mayBeSmallFile(l *evidence.Lead, leaf *evidence.Leaf) bool {
	call := leaf.Atom.Node.Call()
	return leaf.Origin.Source == spec.Reinterpretable && leaf.Low && leaf.Limit == nil && l.Goal.Const.Sign() < 0 && call != nil && call.Callee.Object != nil && model.Name(call.Callee.Object) == "FileInfo.Size"
}

// describes reports whether a number is decoded from the very buffer whose length a leaf is.
func describes(number evidence.Origin, length *evidence.Leaf) bool {
	return number.Source == spec.Decoded && length.Atom.Measure == spec.Len && evidence.Buffer(number.Node) == evidence.Unsliced(length.Atom.Node)
}

// isUncheckedPadding recognises a count of repetitions that is one stored or given number less another, with no check on either.
func (t *trial) isUncheckedPadding(o *ranges.Obligation, l *evidence.Lead) bool {
	if o.Need != spec.SizeNotNegative || t.Kind != Call || t.node.Class.Sort != graph.String || len(o.Requirement.Steps) > 0 || len(l.Goal.Terms) != 2 || l.Goal.Terms[0].Coef != -l.Goal.Terms[1].Coef || l.Guard != nil {
		return false
	}
	return !slices.ContainsFunc(l.Turns, func(turn ranges.Turn) bool { return turn.Choice.Kind != ranges.Wrapping }) && !slices.ContainsFunc(l.Goal.Terms, func(term ranges.Term) bool {
		n := term.Atom.Node
		field, _ := n.FieldRead()
		return len(t.tracer.Checks(n)) > 0 || n.Is(token.REM) || term.Coef > 0 && (term.Atom.Measure != spec.Value || field == nil && n.Op != graph.Input)
	})
}

func isDifference(sum ranges.Linear) bool {
	return sum.Const.Sign() < 0 || slices.ContainsFunc(sum.Terms, func(t ranges.Term) bool { return t.Coef < 0 })
}

// weighHalfGuard finds an index that is checked against its upper limit alone.
func (t *trial) weighHalfGuard(o *ranges.Obligation, l *evidence.Lead, leaf *evidence.Leaf) Evidence {
	// An index counted from one is checked against the top, and nothing rules out zero.
	if o.Need == spec.NoUnderflow && l.Opposite != nil && len(l.Leaves) == 1 && len(l.Goal.Terms) == 1 && len(l.Opposite.Sum.Terms) == 2 && limitsIndex(l.Opposite) &&
		t.reaches(t.node, isConversion, isPosition) && leaf.Limit == nil {
		return HalfGuard
	}
	if o.Need != spec.IndexNotNegative && o.Need != spec.SizeNotNegative || leaf.IsLength() {
		return ""
	}
	if signedByteIn(o.Operand) != nil && o.Need == spec.IndexNotNegative && t.indexesByteTable(o, leaf) {
		return Shape
	}
	if leaf.Origin.Source != spec.Open {
		// Whatever two values are, their difference is negative half the time.
		if opposite := l.Opposite; opposite != nil && len(l.Goal.Terms) == 2 && len(opposite.Sum.Terms) == 2 && l.Goal.Terms[0].Coef == -l.Goal.Terms[1].Coef &&
			opposite.Sum.Add(l.Goal).Const.Sign() > 0 && t.Kind == Index {
			return HalfGuard
		}
		return ""
	}
	if isRune(leaf.Atom.Node) || t.fn.ServesInterface() || slices.ContainsFunc(l.Goal.Terms, func(term ranges.Term) bool {
		return term.Atom != leaf.Atom && term.Atom.Base.Hi.BitLen() > 30 && t.tracer.Origin(term.Atom.Node, term.Atom.Measure).Source == spec.Unknown
	}) {
		return ""
	}
	// A stored position that is tested for a negative marker holds no other negative number.
	if leaf.Origin.Indirect && slices.ContainsFunc(t.tracer.Checks(leaf.Atom.Node), singlesOutNegative) {
		return ""
	}
	if t.Kind == Slice && t.fn.Graph.MakesInstead(t.state.Block(), o.Operand) {
		return ""
	}
	if l.Opposite != nil && limitsIndex(l.Opposite) || leaf.Opposite != nil && leaf.Low && leaf.Range.Hi.Sign() > 0 {
		return HalfGuard
	}
	return ""
}

func singlesOutNegative(check *graph.Node) bool {
	return isEquality(check) && check.Args[1].IsConst() && check.Args[1].Int.Sign() < 0
}

// limitsIndex reports whether an upper check leaves the value room to be in range.
// A comparison with a capacity decides whether to grow, and limits nothing.
func limitsIndex(check *ranges.Fact) bool {
	return (len(check.Sum.Terms) > 1 || check.Sum.Const.Sign() > 0) && !slices.ContainsFunc(check.Sum.Terms, func(t ranges.Term) bool { return t.Atom.Measure == spec.Cap })
}

func (t *trial) weighForBounds(o *ranges.Obligation, l *evidence.Lead, leaf *evidence.Leaf) Evidence {
	source := leaf.Origin.Source
	guarded := leaf.Limit != nil && leaf.Limit.Basis == ranges.Guard
	data := slices.IndexFunc(l.Leaves, func(other evidence.Leaf) bool { return other.Origin.Source.IsData() && !other.IsLength() })
	switch {
	case source.IsData() && !leaf.IsLength():
		// A buffer that the program keeps is input if it describes itself.
		if !leaf.Origin.Kept || o.Container != nil && evidence.Buffer(leaf.Origin.Node) == evidence.Unsliced(o.Container) {
			return dataEvidence(source)
		}
	case data >= 0 && leaf.IsLength():
		// A length of which nothing is known may be large enough for every value, unless it is that of the input itself.
		decoded := l.Leaves[data].Origin
		if guarded || evidence.Buffer(decoded.Node) == evidence.Unsliced(leaf.Atom.Node) || source == spec.Open && !leaf.Origin.Indirect || source == spec.Pieces {
			return dataEvidence(decoded.Source)
		}
	case len(l.Leaves) > 1:
	case leaf.Limit != nil && leaf.Limit.IsCheck() && t.isWrongLimit(o, l, leaf):
		return WrongGuard
	case !leaf.IsLength() || !leaf.Low:
	case source == spec.Pieces:
		return EmptyInput
	case o.Need == spec.BoundsInOrder && t.mayBeShort(l, leaf):
		return EmptyInput
	case t.hasGuardedTwin(o, leaf):
		return SiblingGuard
	}
	return ""
}

// hasGuardedTwin finds a read at the same constant index that does have a length
// check: of another slice alongside, or of this slice on a path that joins here.
func (t *trial) hasGuardedTwin(o *ranges.Obligation, leaf *evidence.Leaf) bool {
	if t.Kind != Index || !o.Operand.IsConst() || leaf.Origin.Source == spec.Unknown {
		return false
	}
	for _, step := range t.state.Block().Steps {
		twin := step.Node
		if twin.Op != t.node.Op || twin == t.node || twin.Args[1] != o.Operand || t.syntax.nodeOf(step.Instr) == nil {
			continue
		}
		if a := t.state.Len(twin.Args[0]).Atom(); a != nil && slices.ContainsFunc(a.Limits(), func(f *ranges.Fact) bool {
			return f.Basis == ranges.Guard && !f.Differs && f.Sum.Terms[0].Coef == 1 && f.Sum.Const.Neg() == o.Operand.Int.Plus(1)
		}) {
			return true
		}
	}
	return false
}
