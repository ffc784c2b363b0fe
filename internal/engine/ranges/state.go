// Package ranges finds what is known of each value at each point of a function.
//
// An integer is a linear sum of atoms, so long as its arithmetic is proven not
// to wrap; otherwise it is an atom itself. A walk down the dominator tree keeps
// the facts in force: an interval and a stride for each atom, and linear
// relations between atoms. Questions are answered on demand, by eliminating one
// atom after another under a step budget.
//
// Everything with alternatives is a Choice: a join, a stored boolean, min and
// max, a call with several outcomes, arithmetic that may wrap. A guard that rules
// out all alternatives but one brings that one's facts into force, and a
// question that resists is asked of each alternative in turn.
//
// Loop invariants are guessed, assumed, and checked on the back edges. The walk
// is repeated without those that fail, so only a walk that confirms them all counts.
package ranges

import (
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A Fact says that a sum is at least zero, or that it is not zero.
type Fact struct {
	Sum     Linear
	Differs bool
	Basis   Basis

	// Cause is the condition, operation or call that the fact comes from.
	Cause *graph.Node
}

// A Basis is the reason why a fact holds.
type Basis uint8

const (
	Defined   Basis = iota // by the meaning of an operation
	Guard                  // a branch was taken
	LoopGuard              // the condition of a loop held, or ended it
	Survived               // an operation did not panic
	Invariant              // it holds on every pass of a loop
	Shared                 // every alternative of a choice has it
	Given                  // every caller ensures it
	Supposed               // for the sake of a question
)

// IsCheck reports whether the program tests the fact.
func (f *Fact) IsCheck() bool { return f.Basis == Guard || f.Basis == LoopGuard }

// A State is the knowledge at the current point of a walk.
type State struct {
	Func *graph.Func

	context    Context
	invariants *invariants
	*workspace

	block   *graph.Block
	step    int
	dead    bool // the facts contradict each other
	settles int  // nesting of choices being settled

	steps     int // left for the function
	stepsHere int // left for the question

	generous   bool
	shortfalls int
}

// A change is the former state of an atom, or a choice that was decided.
type change struct {
	atom                       *Atom
	choice                     *Choice
	now                        interval.Range
	stride                     interval.Stride
	limits, relations, choices int
}

// A Mark is a state to return to.
type Mark struct {
	log, trail int
	dead       bool
}

// Mark notes the facts in force.
func (s *State) Mark() Mark { return Mark{len(s.log), len(s.trail), s.dead} }

// Undo forgets all that was assumed since the mark.
func (s *State) Undo(m Mark) {
	for i := len(s.trail) - 1; i >= m.trail; i-- {
		c := &s.trail[i]
		if c.choice != nil {
			c.choice.taken = nil
			continue
		}
		a := c.atom
		a.now, a.stride = c.now, c.stride
		a.limits, a.relations, a.choices = a.limits[:c.limits], a.relations[:c.relations], a.choices[:c.choices]
	}
	s.log, s.trail, s.dead = s.log[:m.log], s.trail[:m.trail], m.dead
}

func (s *State) save(a *Atom) {
	s.trail = append(s.trail, change{a, nil, a.now, a.stride, len(a.limits), len(a.relations), len(a.choices)})
}

// Block is the block being walked.
func (s *State) Block() *graph.Block { return s.block }

// Step is the index of the block's step that is being visited.
func (s *State) Step() int { return s.step }

// Unreachable reports whether the facts in force contradict each other.
func (s *State) Unreachable() bool { return s.dead }

// Facts lists the facts in force, oldest first, other than those that define atoms.
func (s *State) Facts() []*Fact { return s.log }

func (s *State) newFact(sum Linear, basis Basis, cause *graph.Node) *Fact {
	f := s.newFacts.one()
	f.Sum, f.Basis, f.Cause = sum, basis, cause
	return f
}

// facts appends the facts that say how a sum compares with zero.
func (s *State) facts(list []*Fact, sum Linear, is spec.Comparison, basis Basis, cause *graph.Node) []*Fact {
	f := s.newFact(sum, basis, cause)
	f.Differs = is == spec.Differs
	if list = append(list, f); is == spec.Equal {
		list = append(list, s.newFact(sum.Neg(), basis, cause))
	}
	return list
}

// Suppose assumes a comparison with zero until the next Undo.
func (s *State) Suppose(sum Linear, is spec.Comparison) { s.assumeThat(sum, is, Supposed, nil) }

func (s *State) assumeThat(sum Linear, is spec.Comparison, basis Basis, cause *graph.Node) {
	var space [2]*Fact
	s.assumeAll(s.facts(space[:0], sum, is, basis, cause))
}

func (s *State) assumeAll(facts []*Fact) {
	for _, f := range facts {
		s.assume(f)
	}
}

func (s *State) assume(f *Fact) {
	if s.dead {
		return
	}
	s.steps--
	s.stepsHere--
	if f.Sum.IsConst() {
		s.dead = f.Differs && f.Sum.Const.IsZero() || !f.Differs && f.Sum.Const.Sign() < 0
		return
	}
	if !f.Differs {
		// A sum that can only be r modulo m, and is at least 0, is at least r.
		if stride := s.strideOf(f.Sum); stride.Mod > 1 {
			if least := interval.Of(stride.Rem).Mod(stride.Mod); least > 0 {
				f = s.newFact(f.Sum.Plus(-least), f.Basis, f.Cause)
			}
		}
	}
	s.log = append(s.log, f)
	for _, t := range f.Sum.Terms {
		s.save(t.Atom)
		if len(f.Sum.Terms) == 1 {
			t.Atom.limits = s.with(t.Atom.limits, f)
		} else {
			t.Atom.relations = s.with(t.Atom.relations, f)
		}
	}
	if f.Differs {
		s.excludeZero(f)
	} else {
		s.propagate(f.Sum)
	}
}

// excludeZero turns "not zero" into an inequality when the sign is known.
func (s *State) excludeZero(f *Fact) {
	r := s.eval(f.Sum)
	if len(f.Sum.Terms) > 1 && r.Has(interval.Int{}) {
		r = s.Range(f.Sum)
	}
	switch {
	case r.Lo.IsZero():
		s.assume(s.newFact(f.Sum.Plus(-1), f.Basis, f.Cause))
	case r.Hi.IsZero():
		s.assume(s.newFact(f.Sum.Fails(), f.Basis, f.Cause))
	}
}

// propagate narrows each atom of a sum that is at least zero by what the others can contribute.
func (s *State) propagate(sum Linear) {
	slack := s.eval(sum).Hi
	if slack.Sign() < 0 {
		s.dead = true
		return
	}
	var space [4]interval.Range
	narrowed := space[:0]
	for _, t := range sum.Terms {
		r := t.Atom.now
		if room := slack.FloorDiv(abs(t.Coef)); t.Coef > 0 {
			r.Lo = interval.Max(r.Lo, r.Hi.Sub(room))
		} else {
			r.Hi = interval.Min(r.Hi, r.Lo.Add(room))
		}
		narrowed = append(narrowed, r)
	}
	for i, t := range sum.Terms {
		s.narrow(t.Atom, narrowed[i])
	}
	if len(sum.Terms) > 1 {
		for _, t := range sum.Terms {
			s.settleChoices(t.Atom)
		}
	}
}

// recentFacts is how many of an atom's facts of one kind are consulted. It keeps the cost of a long function linear.
const recentFacts = 12

func recent(facts []*Fact) []*Fact { return facts[max(0, len(facts)-recentFacts):] }

func (s *State) narrow(a *Atom, to interval.Range) {
	r := a.now.Meet(to)
	if r == a.now || s.dead {
		return
	}
	r = r.Align(a.stride)
	for moved := true; moved && !r.IsEmpty(); {
		moved = false
		for _, f := range recent(a.limits) {
			if coef := f.Sum.Terms[0].Coef; f.Differs && abs(coef) == 1 {
				switch hole := f.Sum.Const.Times(-coef); hole {
				case r.Lo:
					r.Lo, moved = hole.Plus(1), true
				case r.Hi:
					r.Hi, moved = hole.Plus(-1), true
				}
			}
		}
	}
	if r.IsEmpty() {
		s.dead = true
		return
	}
	s.save(a)
	a.now = r
	if r.IsPoint() {
		s.learnStride(a)
	}
	s.settleChoices(a)
}

// eval bounds a sum by the intervals of its atoms.
func (s *State) eval(l Linear) interval.Range {
	lo, hi := l.Const, l.Const
	for _, t := range l.Terms {
		switch r := &t.Atom.now; {
		case t.Coef == 1:
			lo, hi = lo.Add(r.Lo), hi.Add(r.Hi)
		case t.Coef == -1:
			lo, hi = lo.Sub(r.Hi), hi.Sub(r.Lo)
		case t.Coef > 0:
			lo, hi = lo.Add(r.Lo.Times(t.Coef)), hi.Add(r.Hi.Times(t.Coef))
		default:
			lo, hi = lo.Add(r.Hi.Times(t.Coef)), hi.Add(r.Lo.Times(t.Coef))
		}
	}
	if lo.IsInf() || hi.IsInf() {
		return interval.Everything
	}
	return interval.Range{Lo: lo, Hi: hi}
}

func (s *State) strideOf(l Linear) interval.Stride {
	for _, t := range l.Terms {
		if t.Atom.stride.Mod == 1 && abs(t.Coef) == 1 {
			return interval.AnyStride
		}
	}
	stride := interval.StrideOf(l.Const)
	for _, t := range l.Terms {
		stride = stride.Add(t.Atom.stride.Scale(t.Coef))
	}
	return stride
}
