package witness

import (
	"cmp"
	"go/token"
	"math"
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/trace"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// A suspicion is evidence that lies in the shape of the code, not in the origin of one number.
type suspicion struct {
	kind   evidence.Kind
	cause  *graph.Node
	reason string // what the cause does, for the trace
	when   string // the input, where the ranges give no true example of it
}

// conditionForms are tried when the search has found nothing.
var conditionForms = []struct {
	name  string
	harms policy.Harm
	find  func(*operation, *ranges.Obligation) suspicion
}{
	{"own-hash", policy.NegativeIndex, indexesByOwnHash},
	{"count-from-end", policy.NegativeIndex, countsFromEnd},
	{"step-back-in-ring", policy.NegativeIndex, stepsBackInRing},
	{"outgrown-int", policy.TooLarge, outgrowsNarrowInt},
	{"half-clamped-float", policy.NegativeIndex | policy.NegativeSize, clampsFloatAbove},
}

func findConditionForm(op *operation, c condition, query Query) *Witness {
	for _, form := range conditionForms {
		if form.harms&harms[c.Need] == 0 || form.name == op.without {
			continue
		}
		shape := form.find(op, c.Obligation)
		if shape.kind == "" {
			continue
		}
		a := policy.Attributes{Harm: harms[c.Need], Traits: c.traits, Form: form.name}
		if op.isReported(shape.cause, op.State.Block()) || !op.judge(a).Reports() {
			return nil
		}
		w := anyWitness(op, query)
		if w == nil {
			return nil
		}
		result := witnessOf(op, c.Obligation, w, shape.kind)
		result.Trace = append(result.Trace, trace.Step{Pos: op.StartOf(shape.cause.Pos()), Message: shape.reason})
		result.Attributes, result.When, result.culprits = a, cmp.Or(shape.when, result.When), append(result.culprits, shape.cause)
		return result
	}
	return nil
}

// indexesByOwnHash finds the remainder of a signed number that a loop multiplies until it wraps.
func indexesByOwnHash(op *operation, o *ranges.Obligation) suspicion {
	if op.Kind != site.Index || !o.Operand.Is(token.REM) || len(op.Tracer.Checks(o.Operand)) > 0 {
		return suspicion{}
	}
	hash := o.Operand.Args[0]
	if hash.Op != graph.Phi || hash.Block.Loop == nil || len(op.Tracer.Checks(hash)) > 0 {
		return suspicion{}
	}
	scales := func(n *graph.Node) bool {
		return n.Is(token.MUL, token.SHL) && slices.Contains(n.Args, hash) && slices.ContainsFunc(n.Args, (*graph.Node).IsConst)
	}
	for _, next := range hash.Args {
		if at := slices.IndexFunc(next.Args, scales); at >= 0 && next.Is(token.ADD, token.XOR) && !passesAreLimited(op, hash.Block) {
			return suspicion{kind: evidence.Hash, cause: next.Args[at], reason: "this wraps to a negative number for a long enough input"}
		}
	}
	return suspicion{}
}

// countsFromEnd finds a negative position to which the length is added once, with no check that this was enough.
func countsFromEnd(op *operation, o *ranges.Obligation) suspicion {
	position := o.Operand
	if op.Kind == site.Call || o.Container == nil {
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
		if test == nil || test.Op != graph.Compare || test.Token != token.LSS || test.Args[0] != given || !test.Args[1].IsZero() || !op.State.RangeOf(given).Lo.Less(interval.Of(-1)) {
			continue
		}
		if !slices.ContainsFunc(op.Tracer.Checks(given), func(check *graph.Node) bool {
			return check != test && (check.Op != graph.Compare || !slices.Contains(check.Args, o.Operand) || o.Operand == position)
		}) {
			return suspicion{kind: evidence.HalfGuard, cause: test, reason: "this expects a negative number, and nothing limits how negative", when: op.Written(given) + " is below minus the length"}
		}
	}
	return suspicion{}
}

// stepsBackInRing finds (position - k) % len(ring), written as if the remainder of a negative number were positive.
func stepsBackInRing(op *operation, o *ranges.Obligation) suspicion {
	rest, s := o.Operand, op.State
	if op.Kind != site.Index || !rest.Is(token.REM) || !rest.Args[0].Is(token.SUB) || !s.Value(rest.Args[1]).Equal(s.Len(o.Container)) || len(op.Tracer.Checks(rest)) > 0 {
		return suspicion{}
	}
	position, back := rest.Args[0].Args[0].Unconverted(), rest.Args[0].Args[1]
	field, _ := position.FieldRead()
	address := position.Cell
	if position.Op == graph.Load {
		address = position.Args[0]
	}
	if field == nil || address == nil || s.RangeOf(position).Lo.Sign() > 0 || len(op.Tracer.Checks(position)) > 0 {
		return suspicion{}
	}
	// A total that only grows is reduced in the same way, and is mostly ahead of what is taken from it.
	isTotal := op.Func.IsCounter(field) && s.RangeOf(position).Hi.BitLen() >= 63
	if isTotal || back.IsConst() && op.Tracer.Examined(address.Args[0], flow.At(s)) {
		return suspicion{}
	}
	return suspicion{kind: evidence.Shape, cause: rest, reason: "the remainder of a negative number is negative", when: op.Written(position) + " is at the start of the ring"}
}

// outgrowsNarrowInt finds conversions to a 32-bit int of numbers that ordinarily fill more: a
// duration, which passes 31 bits at about two seconds, and a word that is still to be reduced to an index.
func outgrowsNarrowInt(op *operation, o *ranges.Obligation) suspicion {
	n, x := op.Node, o.Operand
	if !op.Narrow || op.Kind != site.Conversion || !n.Class.WordSized || !n.Class.Word.Signed || x.Class.WordSized || x.Op == graph.Arith || x.Op == graph.Convert ||
		len(op.Tracer.Checks(x)) > 0 || op.State.RangeOf(x).Hi != x.Class.Range.Hi {
		return suspicion{}
	}
	if isDuration(x) && op.Reaches(n, func(u graph.Use) bool { return u.User.Is(token.ADD, token.MUL) }, func(u graph.Use) bool { return use.Conversion(u) && isDuration(u.User) }) {
		return suspicion{kind: evidence.Shape, cause: n, reason: "a duration counts nanoseconds, so three seconds are too many"}
	}
	if x.Class.Unsigned() && op.OnlyReaches(n, use.Directly, func(u graph.Use) bool {
		return u.User.Is(token.REM) && u.Arg == 0 && op.Reaches(u.User, func(u graph.Use) bool { return use.Offsetting(u) || u.User.Is(token.REM) }, use.Position)
	}) {
		return suspicion{kind: evidence.Shape, cause: n, reason: "the remainder is taken only after this, and keeps the sign"}
	}
	return suspicion{}
}

// strides lists the constants by which the values are ahead of a loop's variable.
func strides(phi *graph.Node, values []*graph.Node, depth int) []int64 {
	var found []int64
	for _, n := range values {
		switch {
		case n == phi:
			found = append(found, 0)
		case depth == 0:
		case n.Op == graph.Phi && len(n.Args) <= 4:
			found = append(found, strides(phi, n.Args, depth-1)...)
		case n.Is(token.ADD) && n.Args[1].IsConst():
			step, _ := n.Args[1].Int.Int64()
			for _, ahead := range strides(phi, n.Args[:1], depth-1) {
				found = append(found, ahead+step)
			}
		}
	}
	return found
}

// clampsFloatAbove finds a count that is made from a float from outside, which a check limits above and not below.
func clampsFloatAbove(op *operation, o *ranges.Obligation) suspicion {
	count := o.Operand
	if count.Op != graph.Convert || count.Args[0].IsInt() || len(op.Tracer.Checks(count)) > 0 {
		return suspicion{}
	}
	if r := op.State.Float(count.Args[0]); !math.IsInf(r.Lo, -1) || math.IsInf(r.Hi, 1) || suppliedBy(op, count) == policy.Program {
		return suspicion{}
	}
	return suspicion{kind: evidence.HalfGuard, cause: count, reason: "the float is limited above, but may be negative", when: op.Written(count) + " is negative"}
}
