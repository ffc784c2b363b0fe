package ranges

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A Scenario is one way for values to reach a point, in which a goal is not proven.
// It is valid only while the function that it is shown to runs.
type Scenario struct {
	// Goal should be at least zero. The turns' values are put in, here and in Facts.
	Goal  Linear
	Facts []Fact // those that bear on the goal's atoms
	Turns []Turn

	state    *State
	bindings []Binding
	atoms    []*Atom
}

// A Turn is an alternative that a scenario takes.
type Turn struct {
	Choice *Choice
	Alt    *Alternative

	// For is the atom of the goal that the turn gives a value; nil if it only clarifies a fact.
	For *Atom

	// Picked is set if other alternatives were possible.
	Picked bool
}

const (
	maxTurns         = 10
	maxScenarios     = 40
	maxScenarioAtoms = 20
)

type explorer struct {
	state  *State
	accept func(*Scenario) bool
	left   int
}

// Explore offers accept the scenarios in which a goal may fail, until it takes one.
func (s *State) Explore(goal Linear, accept func(*Scenario) bool) bool {
	x := &explorer{s, accept, maxScenarios}
	return x.explore(Scenario{Goal: goal, state: s}, maxTurns)
}

func (x *explorer) explore(sc Scenario, depth int) bool {
	s := x.state
	defer s.Undo(s.Mark())
	if x.left--; x.left < 0 || s.steps < 0 {
		return false
	}
	sc.clarify()
	if s.Follows(sc.Goal) {
		return false
	}
	sc.gatherFacts()
	if x.accept(&sc) {
		return true
	}
	if depth == 0 {
		return false
	}
	for _, t := range slices.Backward(sc.Goal.Terms) {
		c := t.Atom.Own
		if c == nil {
			c = s.firstPass(t.Atom)
		}
		if c == nil || c.taken != nil || c.Kind == Condition {
			continue
		}
		for _, alt := range s.alternatives(c) {
			mark := s.Mark()
			s.take(c, alt)
			s.stepsHere = stepsPerQuestion
			found := !s.contradicted(alt) && x.explore(sc.turn(Turn{c, alt, t.Atom, true}), depth-1)
			s.Undo(mark)
			if found {
				return true
			}
		}
		// A counter may also be left to run on while another value makes its choice.
		if c.Kind != FirstPass {
			break
		}
	}
	return false
}

func (sc Scenario) turn(t Turn) Scenario {
	sc.Turns = append(slices.Clip(sc.Turns), t)
	sc.bindings = append(slices.Clip(sc.bindings), t.Alt.Bindings...)
	sc.Goal = sc.Restate(sc.Goal)
	return sc
}

// Restate puts the scenario's values into a sum.
func (sc *Scenario) Restate(sum Linear) Linear {
	for range maxTurns {
		before := sum
		if sum = sum.substitute(sc.bindings); sum.Equal(before) {
			break
		}
	}
	return sum
}

func (sc *Scenario) took(c *Choice) bool {
	return slices.ContainsFunc(sc.Turns, func(t Turn) bool { return t.Choice == c })
}

// clarify takes the turns that are already decided, and reads the arithmetic
// in guards as its author did: as not wrapping.
func (sc *Scenario) clarify() {
	s := sc.state
	for range maxScenarioAtoms {
		sc.gatherAtoms()
		changed := false
		for _, a := range sc.atoms {
			inGoal := sc.Goal.Coef(a) != 0
			c := a.Own
			if c == nil || sc.took(c) || c.taken == nil && (c.Kind != Wrapping || inGoal) {
				continue
			}
			if c.taken == nil {
				mark := s.Mark()
				if s.take(c, s.alternatives(c)[0]); s.dead {
					s.Undo(mark)
					continue
				}
			}
			turn := Turn{Choice: c, Alt: c.taken}
			if inGoal {
				turn.For = a
			}
			*sc, changed = sc.turn(turn), true
		}
		if !changed {
			return
		}
	}
}

// gatherAtoms lists the goal's atoms, those that they replaced, and those related to either.
func (sc *Scenario) gatherAtoms() {
	sc.atoms = make([]*Atom, 0, 8)
	add := func(a *Atom) {
		if len(sc.atoms) < maxScenarioAtoms && !slices.Contains(sc.atoms, a) {
			sc.atoms = append(sc.atoms, a)
		}
	}
	for _, t := range sc.Goal.Terms {
		add(t.Atom)
	}
	for _, t := range sc.Turns {
		if t.For != nil {
			add(t.For)
		}
		if t.Choice.Kind == FirstPass {
			for _, b := range t.Alt.Bindings {
				add(b.Atom)
			}
		}
	}
	for i := 0; i < len(sc.atoms); i++ {
		for _, f := range slices.Backward(recent(sc.atoms[i].relations)) {
			for _, t := range f.Sum.Terms {
				add(t.Atom)
			}
		}
		for _, c := range recentChoices(sc.atoms[i]) {
			if out := c.Outputs; c.Kind == Wrapping && len(out[0].relations)+len(out[0].limits) > 0 {
				add(out[0])
			}
		}
	}
}

func (sc *Scenario) gatherFacts() {
	var space [64]*Fact
	seen := space[:0]
	for _, a := range sc.atoms {
		for _, facts := range [...][]*Fact{recent(a.limits), recent(a.relations)} {
			for _, f := range facts {
				if !slices.Contains(seen, f) {
					seen = append(seen, f)
				}
			}
		}
	}
	sc.Facts = sc.state.newFacts.take(len(seen))
	for i, f := range seen {
		sc.Facts[i] = *f
		sc.Facts[i].Sum = sc.Restate(f.Sum)
	}
}

// An Example gives each atom of a scenario a value under which its facts hold and its goal fails.
type Example struct {
	scenario *Scenario
	values   map[*Atom]interval.Int
}

// Example looks for values as near to zero as the facts allow, or returns nil.
// With exactly set, the goal must come out as -1.
func (sc *Scenario) Example(exactly bool) *Example {
	s := sc.state
	defer s.Undo(s.Mark())
	if exactly {
		s.Suppose(sc.Goal.Plus(1), spec.Equal)
	} else {
		s.Suppose(sc.Goal.Fails(), spec.AtLeast)
	}
	e := &Example{sc, map[*Atom]interval.Int{}}
	for _, a := range sc.atoms {
		if s.dead {
			return nil
		}
		if !sc.Restate(a.Linear()).Equal(a.Linear()) {
			continue
		}
		r := s.rangeAt(a.Linear(), factsPerProof).Align(a.stride)
		value, step := nearestZero(r, a.stride), max(a.stride.Mod, 1)
		if value == r.Hi {
			step = -step
		}
		for range recentFacts {
			if !a.excludes(value) && !s.relationExcludes(a, value) {
				break
			}
			value = value.Plus(step)
		}
		e.values[a] = value
		s.Suppose(a.Linear().Sub(Number(value)), spec.Equal)
	}
	if s.dead || e.Of(sc.Goal).Sign() >= 0 {
		return nil
	}
	for _, f := range sc.Facts {
		if value := e.Of(f.Sum); e.covers(f.Sum) && !f.Differs && value.Sign() < 0 {
			return nil
		}
	}
	return e
}

// relationExcludes reports whether an atom must differ from a value, now that the atoms it is compared with have theirs.
func (s *State) relationExcludes(a *Atom, value interval.Int) bool {
	return slices.ContainsFunc(recent(a.relations), func(f *Fact) bool {
		return f.Differs && s.eval(f.Sum.substitute([]Binding{{a, Number(value)}})) == interval.Range{}
	})
}

func nearestZero(r interval.Range, stride interval.Stride) interval.Int {
	if natural := r.Meet(interval.Range{Hi: interval.PosInf}).Align(stride); !natural.IsEmpty() {
		return natural.Lo
	}
	return r.Hi
}

func (e *Example) covers(sum Linear) bool {
	return !slices.ContainsFunc(sum.Terms, func(t Term) bool {
		_, known := e.values[t.Atom]
		return !known
	})
}

// Decides reports whether the example gives a value to every atom of a sum.
func (e *Example) Decides(sum Linear) bool { return e.covers(e.scenario.Restate(sum)) }

// Of evaluates a sum.
func (e *Example) Of(sum Linear) interval.Int {
	sum = e.scenario.Restate(sum)
	total := sum.Const
	for _, t := range sum.Terms {
		value, known := e.values[t.Atom]
		if !known {
			value = nearestZero(t.Atom.now, t.Atom.stride)
		}
		total = total.Add(value.Times(t.Coef))
	}
	return total
}

// Nodes lists the values that the goal passes through: those that turns replaced, then those that remain.
func (sc *Scenario) Nodes() []*graph.Node {
	var nodes []*graph.Node
	for _, t := range sc.Turns {
		if t.For != nil {
			nodes = append(nodes, t.For.Node)
		}
	}
	for _, t := range sc.Goal.Terms {
		nodes = append(nodes, t.Atom.Node)
	}
	return nodes
}
