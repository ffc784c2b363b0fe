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
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/trace"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// leadForms are tried on a lead whose numbers are no evidence by themselves.
var leadForms = []struct {
	name  string
	kind  evidence.Kind
	holds func(*operation, *ranges.Obligation, *lead) bool
}{
	{"match-at-start", evidence.EmptyInput, mayMatchAtStart},
	{"guarded-twin", evidence.SiblingGuard, hasGuardedTwin},
	{"byte-table", evidence.Shape, indexesByteTable},
}

// isBelowZeroAlone reports whether a value falls below zero because of one number, and no other enters into it.
func isBelowZeroAlone(o *ranges.Obligation, l *lead) bool {
	return len(l.Leaves) == 1 && len(l.Goal.Terms) == 1 && !isBound(o) && !isFit(o)
}

// mayMatchAtStart reports whether a leaf is the place of a match in a text that nothing keeps from starting with it.
func mayMatchAtStart(op *operation, o *ranges.Obligation, l *lead) bool {
	leaf := &l.Leaves[0]
	search := leaf.Atom.Node
	mustBeZero := isBelowZeroAlone(o, l) && leaf.Low && leaf.Range.Lo.IsZero()
	if !mustBeZero || search.Op != graph.Call || len(search.Args) != 2 || op.source(search) != spec.Sentinel {
		return false
	}
	text := search.Args[0]
	isFree := suppliedBy(op, text) == policy.Sender ||
		text.Op == graph.Input && text.Class.HasLength() && op.Tracer.Origin(text, spec.Len).Source == spec.Open
	return isFree && !op.Tracer.IsReadExceptBy(search, text, flow.At(op.State))
}

// hasGuardedTwin finds a read at the same constant index that does have a length
// check: of another slice alongside, or of this slice on a path that joins here.
func hasGuardedTwin(op *operation, o *ranges.Obligation, l *lead) bool {
	leaf := &l.Leaves[0]
	onlyShort := len(l.Leaves) == 1 && extremeOf(leaf) == policy.ShortLength
	if op.Kind != site.Index || !onlyShort || !o.Operand.IsConst() || leaf.Origin.Source == spec.Unknown {
		return false
	}
	for _, step := range op.State.Block().Steps {
		twin := step.Node
		if twin.Op != op.Node.Op || twin == op.Node || twin.Args[1] != o.Operand || op.Syntax.NodeOf(step.Instr) == nil {
			continue
		}
		if a := op.State.Len(twin.Args[0]).Atom(); a != nil && slices.ContainsFunc(a.Limits(), func(f *ranges.Fact) bool {
			return f.Basis == ranges.Guard && !f.Differs && f.Sum.Terms[0].Coef == 1 && f.Sum.Const.Neg() == o.Operand.Int.Plus(1)
		}) {
			return true
		}
	}
	return false
}

// indexesByteTable reports whether a signed byte indexes a table that has an entry for every byte.
func indexesByteTable(op *operation, o *ranges.Obligation, l *lead) bool {
	leaf := &l.Leaves[0]
	isIndex := o.Need == spec.IndexNotNegative && o.Container != nil && o.Container.Class.HasLength()
	if !isIndex || signedByteIn(o.Operand) == nil || leaf.isLength() {
		return false
	}
	return leaf.Limit == nil && op.State.Range(op.State.Len(o.Container)) == interval.Between(256, 256)
}

// findUnguardedAlternative finds the second x[0] in "len(x) > 0 && x[0] == a || x[0] == b".
func findUnguardedAlternative(op *operation) *Witness {
	o := op.unmet(spec.WithinLength)
	block := op.State.Block()
	if o == nil || len(block.Preds) != 2 || block.Cond == nil {
		return nil
	}
	test, twin := block.Preds[0], block.Preds[1]
	if twin.Dominates(test) {
		test, twin = twin, test
	}
	repeats := func(step graph.Step) bool {
		return step.Node.Op == op.Node.Op && slices.Equal(step.Node.Args, op.Node.Args)
	}
	cond := test.Cond
	isAlternative := twin.Idom == test && twin.Cond != nil && twin.Succs[0] == block.Succs[0]
	if cond == nil || cond.Op != graph.Compare || !isAlternative || !slices.ContainsFunc(twin.Steps, repeats) {
		return nil
	}
	isLength := func(arg *graph.Node) bool { return arg.Op == graph.Len && arg.Args[0] == o.Container }
	if !slices.ContainsFunc(cond.Args, isLength) {
		return nil
	}
	ex := anyExample(op, query{Goal: o.Holds, Show: []ranges.Linear{o.Subject, o.Holds}})
	if ex == nil {
		return nil
	}
	fault := conditionWitness(op, o, ex, evidence.SiblingGuard).Fault
	fault.Trace = []trace.Step{{Pos: op.StartOf(cond.Pos()), Message: "this check covers only the alternative that it is joined to"}}
	return found(fault, o.Container)
}

// A formMatch is what a condition form has found. Its kind is empty if that is nothing.
type formMatch struct {
	kind   evidence.Kind
	cause  *graph.Node
	reason string // what the cause does, for the trace
	when   string // the input, where the ranges give no true example of it
}

// conditionForms are tried when the search has found nothing.
var conditionForms = []struct {
	name  string
	harms policy.Harm
	find  func(*operation, *ranges.Obligation) formMatch
}{
	{"outgrown-int", policy.TooLarge, outgrowsNarrowInt},
	{"half-clamped-float", policy.NegativeIndex | policy.NegativeSize, clampsFloatAbove},
}

func findConditionForm(op *operation, c condition, q query) *Witness {
	for _, form := range conditionForms {
		if form.harms&harms[c.Need] == 0 || form.name == op.without {
			continue
		}
		match := form.find(op, c.Obligation)
		if match.kind == "" {
			continue
		}
		a := policy.Attributes{Harm: harms[c.Need], Traits: c.traits, Form: form.name}
		if op.isReported(match.cause, op.State.Block()) || !op.judge(a).Reports() {
			return nil
		}
		ex := anyExample(op, q)
		if ex == nil {
			return nil
		}
		result := conditionWitness(op, c.Obligation, ex, match.kind)
		result.Trace = append(result.Trace, trace.Step{Pos: op.StartOf(match.cause.Pos()), Message: match.reason})
		result.Attributes, result.When = a, cmp.Or(match.when, result.When)
		result.culprits = append(result.culprits, match.cause)
		return result
	}
	return nil
}

// outgrowsNarrowInt finds conversions to a 32-bit int of numbers that ordinarily fill more: a
// duration, which passes 31 bits at about two seconds, and a word that is still to be reduced to an index.
func outgrowsNarrowInt(op *operation, o *ranges.Obligation) formMatch {
	n, x := op.Node, o.Operand
	toSignedWord := op.Narrow && op.Kind == site.Conversion && n.Class.WordSized && n.Class.Word.Signed
	if !toSignedWord || x.Class.WordSized || x.Op == graph.Arith || x.Op == graph.Convert {
		return formMatch{}
	}
	if op.isChecked(x) || op.State.RangeOf(x).Hi != x.Class.Range.Hi {
		return formMatch{}
	}
	computes := func(u graph.Use) bool { return u.User.Is(token.ADD, token.MUL) }
	toDuration := func(u graph.Use) bool { return use.Conversion(u) && isDuration(u.User) }
	if isDuration(x) && op.Reaches(n, computes, toDuration) {
		return formMatch{kind: evidence.Shape, cause: n, reason: "a duration counts nanoseconds, so three seconds are too many"}
	}
	reduces := func(u graph.Use) bool { return use.Offsetting(u) || u.User.Is(token.REM) }
	toIndex := func(u graph.Use) bool {
		return u.User.Is(token.REM) && u.Arg == 0 && op.Reaches(u.User, reduces, use.Position)
	}
	if x.Class.Unsigned() && op.OnlyReaches(n, use.Directly, toIndex) {
		return formMatch{kind: evidence.Shape, cause: n, reason: "the remainder is taken only after this, and keeps the sign"}
	}
	return formMatch{}
}

// clampsFloatAbove finds a count that is made from a float from outside, which a check limits above and not below.
func clampsFloatAbove(op *operation, o *ranges.Obligation) formMatch {
	count := o.Operand
	if count.Op != graph.Convert || count.Args[0].IsInt() || op.isChecked(count) {
		return formMatch{}
	}
	r := op.State.Float(count.Args[0])
	if !math.IsInf(r.Lo, -1) || math.IsInf(r.Hi, 1) || suppliedBy(op, count) == policy.Program {
		return formMatch{}
	}
	return formMatch{
		kind: evidence.HalfGuard, cause: count, reason: "the float is limited above, but may be negative",
		when: op.Written(count) + " is negative",
	}
}
