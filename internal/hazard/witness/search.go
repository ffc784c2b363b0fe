package witness

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/policy"
)

// A Lead is what has to happen, in one scenario, for a goal to fail.
type Lead struct {
	// Goal is the goal in the scenario's terms, before any guard is taken into account.
	Goal ranges.Linear

	// Leaves are the numbers that have to go to an extreme. Without any, the goal
	// fails outright, or as soon as Guard is only just met.
	Leaves []Leaf

	// Guard is the check that comes nearest to preventing the failure.
	Guard *ranges.Fact

	// Chained is set if Guard bears on the goal only by way of other facts.
	Chained bool

	// Opposite is a check that limits the goal's sum on the other side only.
	Opposite *ranges.Fact

	Turns []ranges.Turn

	// What the query that accepted the lead made of it.
	attributes policy.Attributes
	kind       evidence.Kind

	vantage  flow.Vantage
	scenario *ranges.Scenario
}

// A Leaf is a number that has to be extreme.
type Leaf struct {
	Atom   *ranges.Atom
	Low    bool // it has to be small, not large
	Origin flow.Origin
	Range  interval.Range

	// Limit is the fact that stops it on that side, and Opposite a check on its other side.
	Limit, Opposite *ranges.Fact
}

// IsLength reports whether the leaf is the length of something.
func (l *Leaf) IsLength() bool {
	return l.Atom.Measure != spec.Value || l.Atom.Node.Counted() != nil || l.Origin.Source == spec.Pieces
}

// An example is an accepted lead with values that bring the failure about.
type example struct {
	Lead
	Values []interval.Int // of the sums that were asked for
	Inputs []interval.Int // of the leaves
	chosen *ranges.Example
}

// A Query asks for a witness that Goal is below zero.
type Query struct {
	Goal    ranges.Linear
	Exactly bool            // it must be -1
	Show    []ranges.Linear // sums to give example values for
	Own     *graph.Node     // a check that does not count against the evidence
	Accept  func(*Lead) bool
}

// find looks for an example at the operation.
func (op *operation) find(q Query) *example {
	s := op.State
	var found *example
	s.Explore(q.Goal, func(sc *ranges.Scenario) bool {
		search := search{op, s, sc, q}
		lead := search.lead()
		if lead == nil || search.clouded(lead) {
			return false
		}
		defer s.Undo(s.Mark())
		stayWithin := func(a *ranges.Atom) {
			if within := op.Tracer.OriginOf(a).Within; within != nil {
				s.Suppose(a.Linear().Sub(ranges.Number(within.Lo)), spec.AtLeast)
				s.Suppose(ranges.Number(within.Hi).Sub(a.Linear()), spec.AtLeast)
			}
		}
		for _, leaf := range lead.Leaves {
			stayWithin(leaf.Atom)
		}
		for _, term := range lead.Goal.Terms {
			stayWithin(term.Atom)
		}
		values := sc.Example(q.Exactly)
		if values == nil {
			return false
		}
		found = &example{Lead: *lead, chosen: values}
		for _, sum := range q.Show {
			found.Values = append(found.Values, values.Of(sum))
		}
		for _, leaf := range lead.Leaves {
			found.Inputs = append(found.Inputs, values.Of(leaf.Atom.Linear()))
		}
		return true
	})
	op.latest = cmp.Or(found, op.latest)
	return found
}

type search struct {
	op       *operation
	state    *ranges.State
	scenario *ranges.Scenario
	query    Query
}

// A remainder is what is left of a goal once guards have been taken into account.
type remainder struct {
	sum    ranges.Linear
	guards []*ranges.Fact
}

const maxRemainders = 16

// lead returns the scenario's lead if the query accepts it under every guard that bears on it.
func (x search) lead() *Lead {
	goal := x.scenario.Goal
	remainders := x.reduce(remainder{sum: goal}, nil)
	if len(remainders) > maxRemainders {
		return nil
	}
	var best *Lead
	var bestMargin interval.Int
	var rejected []interval.Int
	for _, r := range remainders {
		lead := &Lead{Goal: goal, scenario: x.scenario, Turns: x.scenario.Turns, vantage: flow.Vantage{Block: x.state.Block(), Step: x.state.Step(), Facts: x.scenario.Facts, Own: x.query.Own}}
		margin, possible := x.findLeaves(lead, r.sum)
		if !possible {
			return nil
		}
		if i := slices.IndexFunc(r.guards, (*ranges.Fact).IsCheck); i >= 0 && !slices.ContainsFunc(r.guards, isPromise) {
			lead.Guard, lead.Chained = r.guards[i], slices.ContainsFunc(r.guards, func(f *ranges.Fact) bool { return !f.IsCheck() })
		}
		lead.Opposite = x.opposite(goal)
		switch {
		case x.query.Accept(lead):
			if best == nil || len(lead.Leaves) > len(best.Leaves) || len(lead.Leaves) == len(best.Leaves) && bestMargin.Less(margin) {
				best, bestMargin = lead, margin
			}
		case len(lead.Leaves) > 0:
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
		if f.Differs || len(f.Sum.Terms) < 2 || len(r.guards) >= 3 || len(done) > maxRemainders || slices.Contains(r.guards, f) {
			continue
		}
		at := slices.IndexFunc(r.sum.Terms, func(t ranges.Term) bool { return x.restrains(f, t) })
		if at < 0 {
			continue
		}
		rest, _, ok := r.sum.Cancel(r.sum.Terms[at].Atom, f.Sum)
		// What merely did not panic, or is implied by a loop's own tests, counts only if it settles the matter.
		if incidental := f.Basis == ranges.Survived || f.Basis == ranges.Invariant || f.Basis == ranges.Supposed; !ok || incidental && !rest.IsConst() {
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
	// Bits of data are data in their own right.
	return f.Cause == t.Atom.Node.Call() || f.Cause == t.Atom.Node && !(f.Cause.Is(token.SHR, token.AND) && x.op.Tracer.OriginOf(t.Atom).Source.IsData())
}

// findLeaves works out which atoms have to be extreme for a sum to be negative.
// It returns the value of the sum when they are.
func (x search) findLeaves(lead *Lead, sum ranges.Linear) (margin interval.Int, possible bool) {
	margin = sum.Const
	leaves := make([]Leaf, len(sum.Terms))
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
	slices.SortStableFunc(order, func(i, j int) int { return credit(&leaves[i]) - credit(&leaves[j]) })
	for _, i := range order {
		leaf, coef := &leaves[i], sum.Terms[i].Coef
		usual := leaf.Range
		if !leaf.Low && usual.Has(interval.Int{}) && credit(leaf) < 3 {
			usual.Lo = interval.Int{} // an unknown offset or count does not help, and does not hinder
		}
		scaled := usual.Scale(coef)
		if relaxed := margin.Add(scaled.Hi.Sub(scaled.Lo)); relaxed.Sign() < 0 && (len(lead.Leaves) == 0 || !leaf.Origin.Source.IsData() || !lead.Leaves[0].IsLength() || leaf.Low) {
			margin = relaxed
		} else {
			lead.Leaves = append(lead.Leaves, *leaf)
		}
	}
	slices.Reverse(lead.Leaves)
	return margin, true
}

func credit(l *Leaf) int {
	switch {
	case l.Origin.Source.IsData():
		return 4
	case l.Limit != nil && l.Limit.IsCheck():
		return 3
	case l.Origin.Source != spec.Unknown && l.IsLength():
		return 2
	case l.Origin.Source != spec.Unknown:
		return 1
	}
	return 0
}

func (x search) leaf(t ranges.Term) Leaf {
	leaf := Leaf{Atom: t.Atom, Low: t.Coef > 0, Origin: x.op.Tracer.OriginOf(t.Atom), Range: t.Atom.Base}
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
		if isTest(f) && !f.Differs && !goal.IsConst() && !slices.ContainsFunc(goal.Terms, func(t ranges.Term) bool { return f.Sum.Coef(t.Atom) != -t.Coef }) {
			return f
		}
	}
	return nil
}

// clouded reports whether an unexplained check, or an earlier finding, concerns a value that the lead depends on.
func (x search) clouded(lead *Lead) bool {
	atoms := make([]*ranges.Atom, 0, 8)
	for _, t := range lead.Goal.Terms {
		atoms = append(atoms, t.Atom)
	}
	for _, leaf := range lead.Leaves {
		atoms = append(atoms, leaf.Atom)
	}
	vantage := lead.vantage.Knowing(x.state.Facts()...)
	vantage.Since = lead.offByOneAt()
	for _, turn := range lead.Turns {
		// The tests that chose a path are accounted for by taking it.
		vantage = vantage.Knowing(turn.Alt.Facts...)
		if turn.For != nil {
			atoms = append(atoms, turn.For)
		}
	}
	// No check can relate input that none mentions to a length, so those on the rest say nothing of the failing side.
	if len(lead.Leaves) > 0 && lead.attributes.Harm == policy.PastEnd {
		if leaf := &lead.Leaves[0]; isData(leaf) && !leaf.IsLength() && len(x.op.Tracer.Checks(leaf.Atom.Node)) == 0 {
			atoms = append(atoms[:0], leaf.Atom)
		}
	}
	return slices.ContainsFunc(atoms, func(a *ranges.Atom) bool {
		// The operands of a sum are among the atoms, unless they have cancelled out.
		vantage.Only = a.Own != nil && a.Own.Kind == ranges.Wrapping && a.Own.Taken() != nil && !a.Own.Taken().Wraps
		return x.op.isReported(a.Node, vantage.Block) || x.op.Tracer.Clouded(a.Node, a.Measure, vantage)
	})
}

// offByOneAt returns the block of a check that stands right before the site and misses its goal by one, or nil.
// Whoever wrote it did not count on any earlier check.
func (l *Lead) offByOneAt() *graph.Block {
	if len(l.Leaves) > 0 || l.Guard == nil || l.Guard.Basis != ranges.Guard || l.Guard.Cause.Op != graph.Compare || !l.Guard.Sum.Equal(l.Goal.Plus(1)) {
		return nil
	}
	const maxDistance = 2
	for b, distance := l.vantage.Block.Idom, 0; b != nil && distance < maxDistance; b, distance = b.Idom, distance+1 {
		if b.Cond == l.Guard.Cause {
			return b
		}
	}
	return nil
}

// conditions counts the branches between a block and the site that the lead knows nothing about.
// Tests for nil, which mostly pass errors on, the conditions of loops and free choices are not counted.
func conditions(op *operation, l *Lead, since *graph.Block) int {
	count := 0
	for b := l.vantage.Block; b != since && b.Idom != nil; b = b.Idom {
		cond := b.Idom.Cond
		if len(b.Preds) != 1 || cond == nil || b.Idom.EndsLoop() || strings.HasPrefix(b.SSA.Comment, "rangefunc.") {
			continue
		}
		for cond.Op == graph.Not {
			cond = cond.Args[0]
		}
		isNilTest := cond.Op == graph.Compare && cond.Args[0].Class.Sort == graph.Reference
		isRoomTest := cond.Op == graph.Compare && cond.Token != token.EQL && cond.Token != token.NEQ && slices.ContainsFunc(cond.Args, func(arg *graph.Node) bool {
			return arg.Unconverted().Op == graph.Len && types.Identical(arg.Unconverted().Args[0].Class.Elem, types.Typ[types.Byte]) && arg.Unconverted().Args[0].Op == graph.Input
		})
		if !isNilTest && !isRoomTest && !isFree(op, cond) && !slices.ContainsFunc(l.vantage.Facts, func(f ranges.Fact) bool { return f.Cause == cond }) {
			count++
		}
	}
	return count
}

// isFree reports whether input or a caller decides a condition.
func isFree(op *operation, cond *graph.Node) bool {
	if cond.Op == graph.Compare {
		return !slices.ContainsFunc(cond.Args, func(arg *graph.Node) bool { return arg.Op != graph.Const && !isFree(op, arg) })
	}
	return cond.Op != graph.Phi && op.Tracer.Origin(cond, spec.Value).Source != spec.Unknown
}

// Restate puts the values of the lead's turns into a sum.
func (l *Lead) Restate(sum ranges.Linear) ranges.Linear { return l.scenario.Restate(sum) }

// Vantage is the site, with the facts that bear on the lead.
func (l *Lead) Vantage() flow.Vantage { return l.vantage }

// seek looks for a witness whose leaves all satisfy accept.
func (op *operation) seek(goal ranges.Linear, accept func(*Leaf) bool, show ...ranges.Linear) *example {
	return op.find(Query{Goal: goal, Show: show, Accept: func(l *Lead) bool {
		source, plausible := followPath(op, &ranges.Obligation{}, l)
		for i := range l.Leaves {
			// An input is as long as the values in it need.
			leaf := &l.Leaves[i]
			plausible = plausible && (accept(leaf) || leaf.IsLength() && !leaf.Low && l.Goal.Coef(leaf.Atom) == 0 && op.Tracer.Origin(op.Node, spec.Value).Source.IsData())
		}
		return plausible && (len(l.Leaves) > 0 || source != policy.Unknown)
	}})
}

func isData(leaf *Leaf) bool { return leaf.Origin.Source.IsData() }

func isAnything(*Leaf) bool { return true }

func isDataOrOpen(leaf *Leaf) bool { return isData(leaf) || leaf.Origin.Source == spec.Open }

// anyWitness gives example values for a failure that is certain, and so needs no evidence.
func anyWitness(op *operation, q Query) *example {
	var w *example
	op.State.Explore(q.Goal, func(sc *ranges.Scenario) bool {
		if values := sc.Example(q.Exactly); values != nil {
			w = &example{chosen: values}
			for _, sum := range q.Show {
				w.Values = append(w.Values, values.Of(sum))
			}
		}
		return w != nil
	})
	return w
}
