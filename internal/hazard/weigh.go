package hazard

import (
	"cmp"
	"go/types"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/evidence"
	"github.com/intlint/intlint/internal/graph"
	"github.com/intlint/intlint/internal/ranges"
	"github.com/intlint/intlint/internal/spec"
)

// weigh says what kind of evidence a lead is for a broken obligation, or "" if it is none.
func (t *trial) weigh(o *ranges.Obligation, l *evidence.Lead) Evidence {
	byTurns, plausible := t.weighTurns(o, l)
	if !plausible || t.endsDiffer(o) && byTurns != Sentinel && !t.areUnorderedSearches(o, l) && !slices.ContainsFunc(l.Leaves, func(leaf evidence.Leaf) bool { return isData(&leaf) }) {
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
			if t.isFreeToHappen(turn.Alt, false) && l.Goal.IsConst() && kind == "" && o.Need != spec.BoundsInOrder && o.Need != spec.FitsAbove && o.Need != spec.FitsBelow {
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
			case turn.For.Measure == spec.Len && !inside && (tooLow || o.Need == spec.FitsBelow || o.Need == spec.WithinLength && o.Subject.IsConst()):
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

// decidedByData says what kind of data an alternative depends on, if it depends on nothing else.
func (t *trial) decidedByData(alt *ranges.Alternative) (kind Evidence) {
	for _, f := range alt.Facts {
		for _, term := range f.Sum.Terms {
			if alt.Binds(term.Atom) {
				continue
			}
			origin := t.tracer.Origin(term.Atom.Node, term.Atom.Measure)
			if kind = dataEvidence(origin.Source); kind == "" || origin.Kept {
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
		if leaf.Origin.Source != spec.Open {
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
	if o.Need == spec.NoUnderflow || o.Need == spec.SizeNotNegative && isDifference(l.Goal.Add(o.Subject.Sub(o.Holds))) && !wrapped {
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
	return t.state.Range(t.state.Len(call.Args[0])).Hi.BitLen() <= 3 ||
		len(t.uses(call.Callee.Results[1])) == 0 && t.tracer.Origin(text, spec.Len).Source != spec.Open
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
		return term.Atom != leaf.Atom && t.tracer.Origin(term.Atom.Node, term.Atom.Measure).Source != spec.Open
	}) {
		return false
	}
	source := leaf.Origin.Source
	return source == spec.Open || source == spec.Unset || source == spec.Pieces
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
	if l.Opposite != nil && limitsIndex(l.Opposite) || leaf.Opposite != nil && leaf.Low && leaf.Range.Hi.Sign() > 0 {
		return HalfGuard
	}
	return ""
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

func (t *trial) weighForConversion(o *ranges.Obligation, l *evidence.Lead, leaf *evidence.Leaf) Evidence {
	source := leaf.Origin.Source
	guarded := leaf.Limit != nil && leaf.Limit.Basis == ranges.Guard
	// The limit of the target type is how far the obligation lies from its subject.
	limit := o.Holds.Add(o.Subject).Const
	narrows := o.Need == spec.FitsAbove && o.Operand.Class.Word.Bits > uint8(min(limit.BitLen()+1, 64)) || o.Need == spec.FitsBelow && o.Holds.Const != o.Subject.Const
	if t.node.Op == graph.Convert {
		narrows = t.node.Class.Word.Bits < o.Operand.Class.Word.Bits
	}
	direct := len(l.Goal.Terms) == 1 && !leaf.Origin.Indirect && (l.Goal.Terms[0].Coef == 1 || l.Goal.Terms[0].Coef == -1)
	switch {
	case source == spec.Parsed:
		return Parsed
	case source == spec.Decoded && (narrows && direct || o.Need == spec.FitsBelow && isDifference(l.Goal)):
		return Decoded
	case len(l.Leaves) > 1:
	case guarded && (o.Need == spec.FitsAbove && !leaf.Origin.Indirect && (source == spec.Open || source == spec.Decoded) || isNearMiss(l, leaf)):
		return WrongGuard
	case leaf.IsLength() && leaf.Low:
		if t.mayBeShort(l, leaf) {
			return EmptyInput
		}
	case leaf.IsLength():
		if source == spec.Open && len(l.Goal.Terms) == 1 && l.Goal.Coef(leaf.Atom) != 0 && o.Need == spec.FitsAbove && limit.BitLen() <= 16 {
			return Shape
		}
	case source != spec.Open:
	case o.Need == spec.FitsBelow && leaf.Opposite != nil && leaf.Range.Hi.Sign() > 0 && len(l.Goal.Terms) == 1 && !isRune(leaf.Atom.Node):
		return HalfGuard
	case narrows && direct && leaf.Limit == nil && t.isArbitraryNumber(leaf.Atom.Node):
		return Param
	case t.narrow && t.node.Class.WordSized && len(l.Goal.Terms) == 1 && !o.Operand.Class.WordSized:
		return openEvidence(leaf.Origin)
	}
	return ""
}

// isRune reports whether a value is declared a character, which nobody expects to be negative.
func isRune(n *graph.Node) bool { return n.Class.Type == types.Universe.Lookup("rune").Type() }

// isNearMiss reports whether a check lets through just one value too many.
func isNearMiss(l *evidence.Lead, leaf *evidence.Leaf) bool {
	return len(l.Goal.Terms) == 1 && l.Goal.SameTerms(1, leaf.Limit.Sum) && leaf.Limit.Sum.Const == l.Goal.Const.Plus(1)
}

// isArbitraryNumber reports whether callers pass any value of a parameter's type. They do not for an
// enumeration, whose constants are its real range, for a value that is cut to each of
// several widths as asked, or in an internal package, whose callers are the module's own.
func (t *trial) isArbitraryNumber(n *graph.Node) bool {
	if named, ok := types.Unalias(n.Class.Type).(*types.Named); ok && (n.Index == 0 && t.fn.SSA.Signature.Recv() != nil || t.pkg.IsEnumeration(named)) {
		return false
	}
	var widths []uint8
	for _, u := range t.uses(n) {
		if isConversion(u) && u.User.Class.Word.Bits < n.Class.Word.Bits && !slices.Contains(widths, u.User.Class.Word.Bits) {
			widths = append(widths, u.User.Class.Word.Bits)
		}
	}
	return len(widths) < 3 && !slices.Contains(strings.Split(t.pkg.Pass.Pkg.Path(), "/"), "internal")
}
