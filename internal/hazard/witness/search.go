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
	"github.com/intlint/intlint/internal/hazard/policy"
)

// A query asks for an example in which Goal is below zero.
type query struct {
	Goal    ranges.Linear
	Exactly bool            // it must be -1
	Show    []ranges.Linear // sums to give example values for
	Own     *graph.Node     // a check that does not count against the evidence
	Accept  func(*lead) bool
}

// find looks for an example at the operation.
func (op *operation) find(q query) *example {
	s := op.State
	var found *example
	s.Explore(q.Goal, func(sc *ranges.Scenario) bool {
		x := search{op, sc, q}
		l := x.bestLead()
		if l == nil || x.clouded(l) {
			return false
		}
		defer s.Undo(s.Mark())
		stayWithin := func(a *ranges.Atom) {
			if within := op.Tracer.OriginOf(a).Within; within != nil {
				s.Suppose(a.Linear().Sub(ranges.Number(within.Lo)), spec.AtLeast)
				s.Suppose(ranges.Number(within.Hi).Sub(a.Linear()), spec.AtLeast)
			}
		}
		for _, leaf := range l.Leaves {
			stayWithin(leaf.Atom)
		}
		for _, term := range l.Goal.Terms {
			stayWithin(term.Atom)
		}
		values := sc.Example(q.Exactly)
		if values == nil {
			return false
		}
		found = &example{lead: *l, chosen: values}
		for _, sum := range q.Show {
			found.Values = append(found.Values, values.Of(sum))
		}
		for _, leaf := range l.Leaves {
			found.Inputs = append(found.Inputs, values.Of(leaf.Atom.Linear()))
		}
		return true
	})
	op.latest = cmp.Or(found, op.latest)
	return found
}

type search struct {
	op       *operation
	scenario *ranges.Scenario
	query    query
}

// A remainder is what is left of a goal once guards have been taken into account.
type remainder struct {
	sum    ranges.Linear
	guards []*ranges.Fact
}

const maxRemainders = 16

// bestLead returns the scenario's lead if the query accepts it under every guard that bears on it.
func (x search) bestLead() *lead {
	s, goal := x.op.State, x.scenario.Goal
	remainders := x.reduce(remainder{sum: goal}, nil)
	if len(remainders) > maxRemainders {
		return nil
	}
	var best *lead
	var bestMargin interval.Int
	var rejected []interval.Int
	for _, r := range remainders {
		l := &lead{Goal: goal, scenario: x.scenario, Turns: x.scenario.Turns}
		l.vantage = flow.Vantage{Block: s.Block(), Step: s.Step(), Facts: x.scenario.Facts, Own: x.query.Own}
		margin, possible := x.findLeaves(l, r.sum)
		if !possible {
			return nil
		}
		if i := slices.IndexFunc(r.guards, (*ranges.Fact).IsCheck); i >= 0 && !slices.ContainsFunc(r.guards, isPromise) {
			l.Guard = r.guards[i]
			l.Chained = slices.ContainsFunc(r.guards, func(f *ranges.Fact) bool { return !f.IsCheck() })
		}
		l.Opposite = x.opposite(goal)
		switch {
		case x.query.Accept(l):
			winsTie := best != nil && len(l.Leaves) == len(best.Leaves) && bestMargin.Less(margin)
			if best == nil || len(l.Leaves) > len(best.Leaves) || winsTie {
				best, bestMargin = l, margin
			}
		case len(l.Leaves) > 0:
			return nil
		default:
			rejected = append(rejected, margin)
		}
	}
	// A limit that is not a check gives no evidence, and hides any check that is looser.
	if best != nil && len(best.Leaves) == 0 && slices.ContainsFunc(rejected, bestMargin.Less) {
		return nil
	}
	return best
}

// isPromise reports whether a fact is merely an upper estimate, which nobody claims to be reached.
func isPromise(f *ranges.Fact) bool { return f.Basis == ranges.Given || f.Basis == ranges.Invariant }

// reduce cancels the goal against each relation that holds one of its atoms back.
func (x search) reduce(r remainder, done []remainder) []remainder {
	before := len(done)
	for i := range x.scenario.Facts {
		f := &x.scenario.Facts[i]
		exhausted := len(r.guards) >= 3 || len(done) > maxRemainders
		if exhausted || f.Differs || len(f.Sum.Terms) < 2 || slices.Contains(r.guards, f) {
			continue
		}
		at := slices.IndexFunc(r.sum.Terms, func(t ranges.Term) bool { return x.restrains(f, t) })
		if at < 0 {
			continue
		}
		rest, _, ok := r.sum.Cancel(r.sum.Terms[at].Atom, f.Sum)
		// What merely did not panic, or is implied by a loop's own tests, counts only if it settles the matter.
		incidental := f.Basis == ranges.Survived || f.Basis == ranges.Invariant || f.Basis == ranges.Supposed
		if !ok || incidental && !rest.IsConst() {
			continue
		}
		done = x.reduce(remainder{rest, append(slices.Clip(r.guards), f)}, done)
	}
	if len(done) == before {
		done = append(done, r)
	}
	return done
}

// restrains reports whether a relation keeps a term from making its sum smaller.
func (x search) restrains(f *ranges.Fact, t ranges.Term) bool {
	coef := f.Sum.Coef(t.Atom)
	if coef == 0 || (coef > 0) != (t.Coef > 0) {
		return false
	}
	// A definition constrains the value that it defines, not its operands.
	if f.Basis != ranges.Defined {
		return true
	}
	if f.Cause != t.Atom.Node {
		return f.Cause == t.Atom.Node.Call()
	}
	// Bits of data are data in their own right.
	return !f.Cause.Is(token.SHR, token.AND) || !x.op.Tracer.OriginOf(t.Atom).Source.IsData()
}

// findLeaves works out which atoms have to be extreme for a sum to be negative.
// It returns the value of the sum when they are.
func (x search) findLeaves(l *lead, sum ranges.Linear) (margin interval.Int, possible bool) {
	margin = sum.Const
	leaves := make([]leafTerm, len(sum.Terms))
	for i, t := range sum.Terms {
		leaves[i] = x.leaf(t)
		if leaves[i].Range.IsEmpty() {
			return margin, false
		}
		margin = margin.Add(leaves[i].Range.Scale(t.Coef).Lo)
	}
	if margin.Sign() >= 0 {
		return margin, false
	}
	// Those of which least is known are the first to be let off.
	order := make([]int, len(leaves))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return knowledge(&leaves[i]) - knowledge(&leaves[j]) })
	for _, i := range order {
		leaf, coef := &leaves[i], sum.Terms[i].Coef
		usual := leaf.Range
		if !leaf.Low && usual.Has(interval.Int{}) && knowledge(leaf) < 3 {
			usual.Lo = interval.Int{} // an unknown offset or count does not help, and does not hinder
		}
		scaled := usual.Scale(coef)
		// Large data stays in the lead beside a length that it has to exceed.
		exceedsLength := len(l.Leaves) > 0 && l.Leaves[0].isLength() && isData(leaf) && !leaf.Low
		if relaxed := margin.Add(scaled.Hi.Sub(scaled.Lo)); relaxed.Sign() < 0 && !exceedsLength {
			margin = relaxed
		} else {
			l.Leaves = append(l.Leaves, *leaf)
		}
	}
	slices.Reverse(l.Leaves)
	return margin, true
}

// knowledge ranks a leaf by how much is known of it.
func knowledge(l *leafTerm) int {
	switch {
	case l.Origin.Source.IsData():
		return 4
	case l.Limit != nil && l.Limit.IsCheck():
		return 3
	case l.Origin.Source != spec.Unknown && l.isLength():
		return 2
	case l.Origin.Source != spec.Unknown:
		return 1
	}
	return 0
}

func (x search) leaf(t ranges.Term) leafTerm {
	leaf := leafTerm{Atom: t.Atom, Low: t.Coef > 0, Origin: x.op.Tracer.OriginOf(t.Atom), Range: t.Atom.Base}
	if leaf.Origin.LowOnly && !leaf.Low {
		leaf.Origin = flow.Origin{}
	}
	if within := leaf.Origin.Within; within != nil {
		leaf.Range = leaf.Range.Meet(*within)
	}
	for i := range x.scenario.Facts {
		f := &x.scenario.Facts[i]
		if f.Differs || len(f.Sum.Terms) != 1 || f.Sum.Terms[0].Atom != t.Atom {
			continue
		}
		limited := leaf.Range
		coef := f.Sum.Terms[0].Coef
		var tight bool
		if coef > 0 {
			end := f.Sum.Const.Neg().CeilDiv(coef)
			limited.Lo, tight = interval.Max(limited.Lo, end), end == limited.Lo
		} else {
			end := f.Sum.Const.FloorDiv(-coef)
			limited.Hi, tight = interval.Min(limited.Hi, end), end == limited.Hi
		}
		if (coef > 0) != leaf.Low {
			if isTest(f) {
				leaf.Opposite = f
			}
		} else if limited != leaf.Range || tight && f.IsCheck() && leaf.Limit != nil {
			leaf.Limit = f
		}
		leaf.Range = limited
	}
	return leaf
}

// isTest reports whether a fact comes from a branch, other than a loop's, as opposed to min or max.
func isTest(f *ranges.Fact) bool {
	return f.Basis == ranges.Guard && f.Cause.Op != graph.Min && f.Cause.Op != graph.Max
}

// opposite finds a branch that bounds the goal's whole sum from above.
func (x search) opposite(goal ranges.Linear) *ranges.Fact {
	for i := range x.scenario.Facts {
		f := &x.scenario.Facts[i]
		isUnmatched := func(t ranges.Term) bool { return f.Sum.Coef(t.Atom) != -t.Coef }
		if isTest(f) && !f.Differs && !goal.IsConst() && !slices.ContainsFunc(goal.Terms, isUnmatched) {
			return f
		}
	}
	return nil
}

// clouded reports whether an unexplained check, or an earlier finding, concerns a value that the lead depends on.
func (x search) clouded(l *lead) bool {
	atoms := make([]*ranges.Atom, 0, 8)
	for _, t := range l.Goal.Terms {
		atoms = append(atoms, t.Atom)
	}
	for _, leaf := range l.Leaves {
		atoms = append(atoms, leaf.Atom)
	}
	vantage := l.vantage.Knowing(x.op.State.Facts()...)
	vantage.Since = l.offByOneAt()
	for _, turn := range l.Turns {
		// The tests that chose a path are accounted for by taking it.
		vantage = vantage.Knowing(turn.Alt.Facts...)
		if turn.For != nil {
			atoms = append(atoms, turn.For)
		}
	}
	// No check can relate input that none mentions to a length, so those on the rest say nothing of the failing side.
	if len(l.Leaves) > 0 && l.attributes.Harm == policy.PastEnd {
		if leaf := &l.Leaves[0]; isData(leaf) && !leaf.isLength() && len(x.op.Tracer.Checks(leaf.Atom.Node)) == 0 {
			atoms = append(atoms[:0], leaf.Atom)
		}
	}
	return slices.ContainsFunc(atoms, func(a *ranges.Atom) bool {
		// The operands of a sum are among the atoms, unless they have cancelled out.
		vantage.Only = a.Own != nil && a.Own.Kind == ranges.Wrapping && a.Own.Taken() != nil && !a.Own.Taken().Wraps
		return x.op.isReported(a.Node, vantage.Block) || x.op.Tracer.Clouded(a.Node, a.Measure, vantage)
	})
}

// seek looks for an example whose leaves all satisfy accept.
func (op *operation) seek(goal ranges.Linear, accept func(*leafTerm) bool, show ...ranges.Linear) *example {
	return op.find(query{Goal: goal, Show: show, Accept: func(l *lead) bool {
		source, plausible := followPath(op, &ranges.Obligation{}, l)
		for i := range l.Leaves {
			// An input is as long as the values in it need.
			leaf := &l.Leaves[i]
			holdsValues := leaf.isLength() && !leaf.Low && l.Goal.Coef(leaf.Atom) == 0
			plausible = plausible && (accept(leaf) || holdsValues && op.source(op.Node).IsData())
		}
		return plausible && (len(l.Leaves) > 0 || source != policy.Unknown)
	}})
}

// anyExample gives example values for a failure that is certain, and so needs no evidence.
func anyExample(op *operation, q query) *example {
	var ex *example
	op.State.Explore(q.Goal, func(sc *ranges.Scenario) bool {
		if values := sc.Example(q.Exactly); values != nil {
			ex = &example{chosen: values}
			for _, sum := range q.Show {
				ex.Values = append(ex.Values, values.Of(sum))
			}
		}
		return ex != nil
	})
	return ex
}
