package ranges

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A Context is what the package guarantees to one of its functions.
type Context struct {
	// Known bounds a value by contract, by an invariant of its field, or as the entry of a table.
	Known func(*graph.Node, spec.Measure) (interval.Range, bool)

	// Given holds on entry. Its variables index Inputs.
	Given  []spec.Relation
	Inputs []*graph.Node

	// AllInstances leaves out the comparisons of a type parameter that need not
	// be an integer: a float can lie between 0 and 1, or be unequal to itself.
	AllInstances bool

	// Withheld holds the conditions, calls and operations from which nothing is learnt, to find out what a proof needs.
	Withheld map[*graph.Node]bool

	// Mentioned, if set, is shown each mention that may be reached.
	Mentioned func(*State, graph.Mention)
}

// A Visitor is shown each operation that may be reached, before it is known not to have panicked.
type Visitor func(*State, graph.Step)

// A Solver walks one function, and remembers the loop invariants that it has confirmed.
type Solver struct {
	Func       *graph.Func
	Generous   bool // every budget is many times the usual one
	Strained   bool // a budget has cut a search short in one of the walks
	invariants *invariants
}

// The step budget of one walk.
const (
	stepsPerFunction = 200_000
	stepsPerNode     = 150
	maxWalks         = 8
)

// Forget drops the invariants, so that the next walk guesses afresh from a richer context.
func (sv *Solver) Forget() { sv.invariants = nil }

// Walk visits the function's operations. It calls begin before each attempt;
// only what the last visitor saw is true. It reports false if the budget ran out.
func (sv *Solver) Walk(context Context, begin func() Visitor) bool {
	f := sv.Func
	if sv.invariants == nil {
		sv.invariants = &invariants{}
	}
	s := &State{Func: f, context: context, generous: sv.Generous, invariants: sv.invariants, workspace: newWorkspace(len(f.Nodes), len(f.Blocks))}
	defer s.release()
	defer s.invariants.forgetEntries()
	for walk := 1; ; walk++ {
		s.steps = s.budget(stepsPerFunction + stepsPerNode*len(f.Nodes))
		s.invariants.begin(walk >= s.budget(maxWalks))
		start := s.Mark()
		s.assumeGiven()
		s.walk(f.Blocks[0], begin())
		sv.Strained = sv.Strained || s.shortfalls > 0 || s.invariants.abandoned
		if s.steps < 0 || f.TooLarge {
			sv.Forget()
			return false
		}
		if s.invariants.end() {
			return true
		}
		s.Undo(start)
		s.forget()
	}
}

func (s *State) assumeGiven() {
	for _, r := range s.context.Given {
		sum, ok := Number(r.Const), true
		for _, t := range r.Terms {
			if input := s.context.Inputs[t.Var.Index]; ok && input != nil {
				sum, ok = sum.AddTimes(t.Coef, s.Measure(input, t.Var.Measure))
			} else {
				ok = false
			}
		}
		if ok {
			s.assumeThat(sum, r.Is, Given, nil)
		}
	}
}

func (s *State) walk(b *graph.Block, visit Visitor) {
	defer s.Undo(s.Mark())
	s.block = b
	s.enter(b)
	for i, step := range b.Steps {
		if s.dead || s.steps < 0 {
			return
		}
		s.step = i
		s.showMentions(i)
		s.execute(step, visit)
	}
	if s.dead {
		return
	}
	s.showMentions(len(b.Steps))
	s.logAtEnd[b.Index] = len(s.log)
	for i, succ := range b.Succs {
		if len(succ.Preds) > 1 {
			s.leave(b, i)
		}
	}
	for _, dominee := range b.Dominees {
		s.walk(dominee, visit)
	}
}

func (s *State) execute(step graph.Step, visit Visitor) {
	n := step.Node
	switch n.Op {
	case graph.Arith, graph.Convert, graph.Negate, graph.Complement, graph.Min, graph.Max:
		if n.IsInt() && s.slots[n.ID].sums[spec.Value] == nil {
			s.compute(n)
			if n.Is(token.REM) && !step.Unsure {
				defer s.boundRemainder(n)
			}
		}
	case graph.Copy, graph.RangeIndex, graph.RangeRune:
		s.computeBuiltin(n)
	}
	if !s.invariants.broken {
		visit(s, step)
	}
	if step.Unsure || s.context.Withheld[n] {
		return
	}
	switch n.Op {
	case graph.Call:
		s.applyCases(n)
	case graph.Arith, graph.ElemAddr, graph.Element, graph.Slice, graph.ToArray, graph.MakeSlice, graph.View:
		s.survive(n)
	}
}

// assumeEdge learns the condition under which a block goes to its ith successor.
func (s *State) assumeEdge(from *graph.Block, i int) {
	if from.Cond == nil || from.Succs[0] == from.Succs[1] {
		return
	}
	basis := Guard
	if from.EndsLoop() {
		basis = LoopGuard
	}
	s.assumeCondition(from.Cond, i == 0, basis)
}

// An edge is what was known on one way into a join.
type edge struct {
	pred   int // index into Preds
	facts  []*Fact
	values []arrival // for each cell of the block
}

type arrival struct {
	within interval.Range
	stride interval.Stride
	float  interval.Float
}

// A cell is one number that a phi carries.
type cell struct {
	node    *graph.Node
	measure spec.Measure
}

func (s *State) cells(b *graph.Block) []cell {
	cells := make([]cell, 0, len(b.Phis))
	for _, phi := range b.Phis {
		switch sort := phi.Class.Sort; {
		case sort == graph.Float:
			cells = append(cells, cell{phi, spec.Value})
		case sort == graph.List && s.Func.UsesCap:
			cells = append(cells, cell{phi, spec.Len}, cell{phi, spec.Cap})
		case sort != graph.Reference || b.Loop == nil:
			for _, m := range phi.Class.Measures() {
				cells = append(cells, cell{phi, m})
			}
		}
	}
	return cells
}

// maxEdgeFacts is how many facts of a path are kept for the join that it ends in.
const maxEdgeFacts = 14

// leave records what holds on the edge to a join, or checks the invariants if it closes a loop.
func (s *State) leave(from *graph.Block, succ int) {
	defer s.Undo(s.Mark())
	to := from.Succs[succ]
	if s.assumeEdge(from, succ); s.dead {
		return
	}
	e := edge{pred: from.PredIndex(succ)}
	if to.IsBackEdge(from) {
		s.checkInvariants(to, e.pred)
		return
	}
	if len(to.Preds) <= 4*maxAlternatives {
		facts := s.log[s.logAtEnd[to.Idom.Index]:]
		e.facts = s.lists.take(min(len(facts), maxEdgeFacts))
		if copy(e.facts, facts); len(facts) > maxEdgeFacts {
			copy(e.facts[4:], facts[len(facts)-maxEdgeFacts+4:])
		}
	}
	cells := s.cells(to)
	e.values = s.arrivals.take(len(cells))[:0]
	for _, c := range cells {
		arg := c.node.Args[e.pred]
		if c.node.Class.Sort == graph.Float {
			e.values = append(e.values, arrival{float: s.Float(arg)})
			continue
		}
		sum := s.Measure(arg, c.measure)
		e.values = append(e.values, arrival{within: s.Range(sum).Meet(c.node.Class.Limits(c.measure)), stride: s.strideOf(sum)})
	}
	s.edges[to.Index] = append(s.edges[to.Index], e)
}

func (s *State) enter(b *graph.Block) {
	edges := s.edges[b.Index]
	switch {
	case len(b.Preds) == 0:
	case len(b.Preds) == 1:
		s.assumeEdge(b.Preds[0], slices.Index(b.Preds[0].Succs, b))
	case b.Loop != nil && len(b.Loop.Blocks) == 0:
		// Entered from the side: any edge may come first, so nothing is assumed.
	case len(edges) == 0:
		s.dead = true
	case b.Loop != nil:
		s.enterLoop(b, edges)
	default:
		s.join(b, edges)
	}
}

// merged is the hull of what arrives for a cell.
func merged(edges []edge, i int) arrival {
	all := edges[0].values[i]
	for _, e := range edges[1:] {
		v := e.values[i]
		all = arrival{all.within.Join(v.within), all.stride.Join(v.stride), all.float.Join(v.float)}
	}
	return all
}

func (s *State) join(b *graph.Block, edges []edge) {
	c := &Choice{Kind: Join}
	if len(edges) <= maxAlternatives {
		for _, e := range edges {
			c.alts = append(c.alts, &Alternative{From: b.Preds[e.pred], Facts: e.facts})
		}
	}
	for i, cell := range s.cells(b) {
		all := merged(edges, i)
		if cell.node.Class.Sort == graph.Float {
			s.slots[cell.node.ID].float = &all.float
			continue
		}
		on := func(e edge) Linear { return s.Measure(cell.node.Args[e.pred], cell.measure) }
		if first := on(edges[0]); !slices.ContainsFunc(edges[1:], func(e edge) bool { return !on(e).Equal(first) }) {
			s.set(cell.node, cell.measure, first)
			continue
		}
		a := s.phiAtom(cell, all)
		c.Outputs = append(c.Outputs, a)
		for j, alt := range c.alts {
			alt.Bindings = append(alt.Bindings, Binding{a, on(edges[j])})
		}
	}
	if c.alts != nil {
		s.joins[b.Index] = c
		s.offer(c)
	}
}

func (s *State) phiAtom(c cell, all arrival) *Atom {
	base := all.within
	if c.node.Cell != nil {
		base = base.Meet(s.declared(c.node, c.measure))
	}
	a := s.newAtom(c.node, c.measure, base)
	a.stride = all.stride
	if c.measure == spec.Cap {
		s.defineLazily(a, a.Linear().Sub(s.Len(c.node)))
	}
	return a
}
