package hazard

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/evidence"
)

// A suspicion is evidence that lies in the shape of the code, not in the origin of one number.
type suspicion struct {
	kind   Evidence
	cause  *graph.Node
	reason string // what the cause does, for the trace
	when   string // the input, where the ranges give no true example of it
}

// suspect looks for such evidence that an obligation is broken.
func (t *trial) suspect(o *ranges.Obligation) suspicion {
	var shapes []func(*trial, *ranges.Obligation) suspicion
	switch o.Need {
	case spec.WithinLength:
		shapes = append(shapes, (*trial).readsAfterScan, (*trial).scansWithoutLimit, (*trial).skipsPastEnd, (*trial).readsPastMatch, (*trial).countsBytesForRunes, (*trial).findsBytesForRunes, (*trial).indexesByRune,
			(*trial).searchesOtherCase, (*trial).splitsOffHead, (*trial).takesMiddle, (*trial).trimsToNothing)
	case spec.IndexNotNegative:
		shapes = append(shapes, (*trial).readsAfterScan, (*trial).scansWithoutLimit, (*trial).trimsToNothing, (*trial).dropsLastSeparator, (*trial).indexesByOwnHash, (*trial).countsFromEnd, (*trial).stepsBackInRing)
	case spec.SizeNotNegative:
		shapes = append(shapes, (*trial).dropsLastSeparator)
	case spec.NoUnderflow:
		shapes = append(shapes, (*trial).consumesDeclaredSize)
	case spec.FitsAbove:
		shapes = append(shapes, (*trial).outgrowsNarrowInt)
	case spec.DivisorNotZero:
		shapes = append(shapes, (*trial).dividesByElapsedTime)
	}
	for _, shape := range shapes {
		if found := shape(t, o); found.kind != "" {
			return found
		}
	}
	return suspicion{}
}

// indexesByOwnHash finds the remainder of a signed number that a loop multiplies until it wraps.
func (t *trial) indexesByOwnHash(o *ranges.Obligation) suspicion {
	if t.Kind != Index || !o.Operand.Is(token.REM) || len(t.tracer.Checks(o.Operand)) > 0 {
		return suspicion{}
	}
	hash := o.Operand.Args[0]
	if hash.Op != graph.Phi || hash.Block.Loop == nil || len(t.tracer.Checks(hash)) > 0 {
		return suspicion{}
	}
	scales := func(n *graph.Node) bool {
		return n.Is(token.MUL, token.SHL) && slices.Contains(n.Args, hash) && slices.ContainsFunc(n.Args, (*graph.Node).IsConst)
	}
	for _, next := range hash.Args {
		if at := slices.IndexFunc(next.Args, scales); at >= 0 && next.Is(token.ADD, token.XOR) && !t.passesAreLimited(hash.Block) {
			return suspicion{kind: Hash, cause: next.Args[at], reason: "this wraps to a negative number for a long enough input"}
		}
	}
	return suspicion{}
}

// dividesByElapsedTime finds a divisor that is the time since an event, rounded down to whole units.
func (t *trial) dividesByElapsedTime(o *ranges.Obligation) suspicion {
	rounded := false
	for n := o.Operand; t.Kind == Division && len(t.tracer.Checks(n)) == 0 && len(n.Args) > 0; n = n.Args[0] {
		switch name := timeFunction(n); {
		case name == "Since" || name == "Time.Sub":
			if rounded {
				return suspicion{kind: Constant, cause: n, reason: "less than one unit may have passed here"}
			}
			return suspicion{}
		case name == "Duration.Milliseconds" || name == "Duration.Seconds" || name == "Duration.Minutes" || name == "Duration.Hours", n.Is(token.QUO) && n.Args[1].IsConst():
			rounded = true
		case n.Op != graph.Convert:
			return suspicion{}
		}
	}
	return suspicion{}
}

// countsFromEnd finds a negative position to which the length is added once, with no check that this was enough.
func (t *trial) countsFromEnd(o *ranges.Obligation) suspicion {
	position := o.Operand
	if t.Kind == Call || o.Container == nil {
		return suspicion{}
	}
	if position.Op == graph.Phi && position.Block.Loop != nil && len(position.Args) == 2 && slices.Equal(strides(position, position.Args[1:], 1), []int64{1}) {
		position = position.Args[0]
	}
	if position.Op != graph.Phi || position.Block.Loop != nil || len(position.Args) != 2 {
		return suspicion{}
	}
	for i, given := range position.Args {
		sum := position.Args[1-i]
		if given.Call() == nil || !sum.Is(token.ADD) || !slices.Contains(sum.Args, given) || !slices.ContainsFunc(sum.Args, func(arg *graph.Node) bool { return arg.Op == graph.Len }) {
			continue
		}
		test := position.Block.Idom.Cond
		if test == nil || test.Op != graph.Compare || test.Token != token.LSS || test.Args[0] != given || !isZero(test.Args[1]) || !t.state.RangeOf(given).Lo.Less(interval.Of(-1)) {
			continue
		}
		if !slices.ContainsFunc(t.tracer.Checks(given), func(check *graph.Node) bool {
			return check != test && (check.Op != graph.Compare || !slices.Contains(check.Args, o.Operand) || o.Operand == position)
		}) {
			return suspicion{kind: HalfGuard, cause: test, reason: "this expects a negative number, and nothing limits how negative", when: t.written(given) + " is below minus the length"}
		}
	}
	return suspicion{}
}

// stepsBackInRing finds (position - k) % len(ring), written as if the remainder of a negative number were positive.
func (t *trial) stepsBackInRing(o *ranges.Obligation) suspicion {
	rest, s := o.Operand, t.state
	if t.Kind != Index || !rest.Is(token.REM) || !rest.Args[0].Is(token.SUB) || !s.Value(rest.Args[1]).Equal(s.Len(o.Container)) || len(t.tracer.Checks(rest)) > 0 {
		return suspicion{}
	}
	position, back := rest.Args[0].Args[0].Unconverted(), rest.Args[0].Args[1]
	field, _ := position.FieldRead()
	address := position.Cell
	if position.Op == graph.Load {
		address = position.Args[0]
	}
	if field == nil || address == nil || s.RangeOf(position).Lo.Sign() > 0 || len(t.tracer.Checks(position)) > 0 {
		return suspicion{}
	}
	// A total that only grows is reduced in the same way, and is mostly ahead of what is taken from it.
	isTotal := t.fn.IsCounter(field) && s.RangeOf(position).Hi.BitLen() >= 63
	if isTotal || back.IsConst() && t.tracer.Examined(address.Args[0], evidence.At(s)) {
		return suspicion{}
	}
	return suspicion{kind: Shape, cause: rest, reason: "the remainder of a negative number is negative", when: t.written(position) + " is at the start of the ring"}
}

// consumesDeclaredSize finds a decoded total that a loop uses up part by part, without asking whether a part fits in what is left.
func (t *trial) consumesDeclaredSize(*ranges.Obligation) suspicion {
	n := t.node
	if !n.Is(token.SUB) {
		return suspicion{}
	}
	left, part := n.Args[0], n.Args[1]
	if left.Op != graph.Phi || left.Block.Loop == nil || len(left.Args) != 2 || left.Args[1] != n || part.Unconverted().Call() == nil || t.tracer.Origin(left.Args[0], spec.Value).Source != spec.Decoded {
		return suspicion{}
	}
	test := left.Block.Cond
	if test == nil || test.Op != graph.Compare || test.Args[0] != left || !isZero(test.Args[1]) || !t.fn.FacesInput() ||
		t.reaches(left, directly, func(u graph.Use) bool { return u.User != test && u.User != n }) || t.reaches(n, directly, func(u graph.Use) bool { return u.User != left }) {
		return suspicion{}
	}
	return suspicion{kind: Decoded, cause: test, reason: "this only asks whether anything is left of a size that was decoded", when: "the last part is larger than " + t.written(left)}
}

// outgrowsNarrowInt finds conversions to a 32-bit int of numbers that ordinarily fill more: a
// duration, which passes 31 bits at about two seconds, and a word that is still to be reduced to an index.
func (t *trial) outgrowsNarrowInt(o *ranges.Obligation) suspicion {
	n, x := t.node, o.Operand
	if !t.narrow || t.Kind != Conversion || !n.Class.WordSized || !n.Class.Word.Signed || x.Class.WordSized || x.Op == graph.Arith || x.Op == graph.Convert ||
		len(t.tracer.Checks(x)) > 0 || t.state.RangeOf(x).Hi != x.Class.Range.Hi {
		return suspicion{}
	}
	if isDuration(x) && t.reaches(n, func(u graph.Use) bool { return u.User.Is(token.ADD, token.MUL) }, func(u graph.Use) bool { return isConversion(u) && isDuration(u.User) }) {
		return suspicion{kind: Shape, cause: n, reason: "a duration counts nanoseconds, so three seconds are too many"}
	}
	if x.Class.Unsigned() && t.onlyReaches(n, directly, func(u graph.Use) bool {
		return u.User.Is(token.REM) && u.Arg == 0 && t.reaches(u.User, func(u graph.Use) bool { return isOffsetting(u) || u.User.Is(token.REM) }, isPosition)
	}) {
		return suspicion{kind: Shape, cause: n, reason: "the remainder is taken only after this, and keeps the sign"}
	}
	return suspicion{}
}
