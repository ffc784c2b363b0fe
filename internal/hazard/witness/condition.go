package witness

import (
	"cmp"
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/site"
)

// findBrokenCondition finds a way to break one of the conditions that were not proven.
func findBrokenCondition(op *operation) *Witness {
	n := op.Node
	if op.Kind == site.Subtraction && (!n.Class.Unsigned() || op.isReported(n, op.State.Block())) {
		return nil
	}
	for i := range op.Unmet {
		w := breakCondition(op, &op.Unmet[i])
		switch {
		case w == nil:
			continue
		case op.Kind == site.Conversion:
			wordConversion(op, &w.Fault)
		case op.Kind == site.Subtraction:
			wordDifference(op, &w.Fault)
		}
		return w
	}
	return nil
}

func breakCondition(op *operation, o *ranges.Obligation) *Witness {
	defer op.State.Undo(op.State.Mark())
	goal, inevitable, reachable := approach(op, o)
	if !reachable {
		return nil
	}
	c := condition{o, operationTraits(op, o)}
	q := query{Goal: goal, Exactly: o.Need == spec.DivisorNotZero, Show: []ranges.Linear{o.Subject, o.Holds}}
	if op.Node.Op == graph.Call {
		q.Own = op.Node
	}
	q.Accept = func(l *lead) bool {
		l.attributes, l.kind = judgeLead(op, c, l)
		return l.kind != "" || inevitable
	}
	ex := op.find(q)
	if ex == nil {
		ex = throughRemainder(op, o, q)
	}
	if ex == nil {
		ex = throughProduct(op, o, q)
	}
	if ex == nil && inevitable {
		ex = anyExample(op, q)
	}
	if ex == nil {
		return findConditionForm(op, c, q)
	}
	result := conditionWitness(op, o, ex, cmp.Or(ex.kind, evidence.Constant))
	result.Attributes = ex.attributes
	if inevitable {
		avoidable := o.Requirement != nil && (o.Requirement.Breaking != spec.Fails || o.Requirement.Customary)
		result.Attributes.Harm = harms[o.Need]
		result.Attributes.Traits |= c.traits | policy.Inevitable | policy.Avoidable.If(avoidable)
	}
	return result
}

// approach supposes that a condition applies. It gives the sum that must go below zero, and says
// whether it always does.
func approach(op *operation, o *ranges.Obligation) (goal ranges.Linear, inevitable, reachable bool) {
	s := op.State
	conditional := slices.ContainsFunc(o.When, func(f ranges.Fact) bool { return !holds(op, f) })
	isUnrelated := func(f ranges.Fact) bool { return !holds(op, f) && !sharesAtoms(f.Sum, o.Holds) }
	if conditional && slices.ContainsFunc(o.When, isUnrelated) {
		return goal, false, false // nothing says that the callee gets that far
	}
	s.SupposeReached(o)
	// Reaching into spare capacity is legal, and is meant where the code knows of any.
	if s.Unreachable() || op.isReported(o.Operand, s.Block()) || o.UpToCap && knowsCapacity(op, o.Container) {
		return goal, false, false
	}
	goal, inevitable = o.Holds, !conditional && alwaysFails(op, o)
	if o.Need == spec.DivisorNotZero {
		s.Suppose(goal, spec.AtLeast)
		goal = goal.Plus(-1)
	}
	return goal, inevitable, !s.Unreachable() && !(inevitable && isCallersFault(op, o))
}

func alwaysFails(op *operation, o *ranges.Obligation) bool {
	s := op.State
	switch {
	case op.Unsure, o.Requirement != nil && (o.Requirement.UpToCap || o.Requirement.Breaking == spec.MayFail):
		return false
	case op.Kind == site.Conversion && !op.Node.Class.Uniform:
		return false // it may suit a wider member of the type set
	case o.Need == spec.DivisorNotZero:
		return s.Range(o.Holds) == interval.Range{}
	}
	return s.Prove(o.Holds.Fails()) && (!o.UpToCap || s.Prove(o.Subject.Sub(s.Measure(o.Container, spec.Cap)).Plus(-1)))
}

// judgeLead puts each number of a lead to the policy. All must be free to be extreme, and the first names the evidence.
// The kind is empty if the lead is not to be reported.
func judgeLead(op *operation, c condition, l *lead) (policy.Attributes, evidence.Kind) {
	path, feasible := describePath(op, c, l)
	if !feasible {
		return path, ""
	}
	all := []policy.Attributes{path}
	if len(l.Leaves) > 0 {
		all = all[:0]
		for i := range l.Leaves {
			all = append(all, describeNumber(op, c, l, &l.Leaves[i], path.Traits))
		}
	}
	if !slices.ContainsFunc(all, func(a policy.Attributes) bool { return !op.judge(a).Reports() }) {
		return all[0], cmp.Or(op.judge(all[0]).Outcome.Evidence, all[0].Source.Evidence())
	}
	for _, form := range leadForms {
		if form.name != op.without && len(l.Leaves) > 0 && form.holds(op, c.Obligation, l) {
			a := all[0]
			a.Form = form.name
			if op.judge(a).Reports() {
				return a, form.kind
			}
		}
	}
	return all[0], ""
}

func holds(op *operation, f ranges.Fact) bool {
	if f.Differs {
		return op.State.ProveNonZero(f.Sum)
	}
	return op.State.Prove(f.Sum)
}

func sharesAtoms(condition, goal ranges.Linear) bool {
	return !slices.ContainsFunc(condition.Terms, func(t ranges.Term) bool { return goal.Coef(t.Atom) == 0 })
}

// isCallersFault reports whether the operation fails because of what all its callers pass, which is
// reported at the calls.
func isCallersFault(op *operation, o *ranges.Obligation) bool {
	isGiven := func(f *ranges.Fact) bool { return f.Basis == ranges.Given }
	return op.Func.PassesOn(op.Instr, o.Need) && slices.ContainsFunc(op.State.Facts(), isGiven)
}

// throughRemainder looks for a negative dividend behind a remainder that must not be negative.
func throughRemainder(op *operation, o *ranges.Obligation, q query) *example {
	a := o.Holds.Atom()
	here := flow.At(op.State)
	here.Only = true
	mustNotBeNegative := o.Need != spec.WithinLength && o.Need != spec.DivisorNotZero
	if a == nil || !a.Node.Is(token.REM) || !mustNotBeNegative || op.Tracer.Clouded(a.Node, spec.Value, here) {
		return nil
	}
	dividend, divisor := op.State.Value(a.Node.Args[0]), op.State.RangeOf(a.Node.Args[1])
	q.Goal, q.Show = dividend, []ranges.Linear{dividend, dividend}
	ex := op.find(q)
	if ex == nil {
		return nil
	}
	if divisor.IsPoint() {
		rest := interval.Point(ex.Values[0]).Rem(divisor).Lo
		if rest.IsZero() {
			return nil
		}
		ex.Values = []interval.Int{rest, rest}
	}
	return ex
}

// knowsCapacity reports whether a slice was made here, or has its capacity looked at.
func knowsCapacity(op *operation, slice *graph.Node) bool {
	if op.Func.Graph.UsesCap {
		return true
	}
	switch origin := flow.Unsliced(slice); {
	case origin.Op == graph.Append:
		return true
	case origin.Op == graph.MakeSlice:
		return origin.Args[0] != origin.Args[1]
	}
	return slice.Op == graph.Slice && slice.Args[2] != nil
}

// throughProduct looks for a negative factor behind a product that must not be negative.
func throughProduct(op *operation, o *ranges.Obligation, q query) *example {
	a := o.Holds.Atom()
	if a == nil || !a.Node.Is(token.MUL) || isBound(o) || o.Need == spec.DivisorNotZero || op.isChecked(a.Node) {
		return nil
	}
	for i, factor := range a.Node.Args {
		if factor.Is(token.SUB) && op.State.RangeOf(a.Node.Args[1-i]).Has(interval.Of(1)) {
			q.Goal = op.State.Value(factor)
			q.Show = []ranges.Linear{q.Goal, q.Goal}
			return op.find(q)
		}
	}
	return nil
}
