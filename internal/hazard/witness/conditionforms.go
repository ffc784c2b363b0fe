package witness

import (
	"cmp"
	"go/token"
	"math"

	"github.com/intlint/intlint/internal/engine/graph"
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
