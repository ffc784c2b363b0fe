package ranges

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/interval"
)

// The effort spent on one question.
const (
	stepsPerQuestion = 240
	factsPerProof    = 4 // relations chained in one proof
	factsPerRange    = 2
	casesPerProof    = 3 // choices split, one inside the other
	choicesPerSplit  = 4
)

// Prove reports whether a sum is at least zero.
func (s *State) Prove(goal Linear) bool { return s.proveWith(goal, casesPerProof) }

// Follows is Prove without case splits: cheaper, and enough for most questions.
func (s *State) Follows(goal Linear) bool { return s.proveWith(goal, 0) }

// ProveNonZero reports whether a sum is other than zero.
func (s *State) ProveNonZero(sum Linear) bool {
	if len(sum.Terms) > 0 {
		a := sum.Terms[0].Atom
		for _, facts := range [][]*Fact{a.limits, a.relations} {
			for _, f := range s.consulted(facts) {
				if f.Differs && (f.Sum.Equal(sum) || f.Sum.Equal(sum.Neg())) {
					return true
				}
			}
		}
	}
	return !s.strideOf(sum).Has(interval.Int{}) || s.Prove(sum.Plus(-1)) || s.Prove(sum.Fails())
}

func (s *State) proveWith(goal Linear, splits int) bool {
	if s.dead || s.eval(goal).Lo.Sign() >= 0 {
		return true
	}
	if s.steps < 0 {
		return false
	}
	s.stepsHere = s.budget(stepsPerQuestion)
	return s.prove(goal, splits, choicesPerSplit)
}

func (s *State) prove(goal Linear, splits, breadth int) bool {
	if s.dead || s.entails(goal, factsPerProof) {
		return true
	}
	if splits == 0 {
		return false
	}
	var space [choicesPerSplit]*Choice
	for _, choice := range s.choicesNear(goal, space[:0:breadth]) {
		if !s.outOfSteps() && s.proveByCases(goal, choice, splits-1) {
			return true
		}
	}
	return false
}

// entails proves a goal from the facts in force.
func (s *State) entails(goal Linear, depth int) bool {
	// A sum that can only be r modulo m is at least 0 once it exceeds r-m.
	if stride := s.strideOf(goal); stride.Mod > 1 {
		goal = goal.Plus(stride.Mod - 1 - interval.Of(stride.Rem).Mod(stride.Mod))
	}
	// A sum that is not -1 is at least 0 once it is at least -1.
	if len(goal.Terms) > 1 {
		next := goal.Plus(1)
		for _, f := range s.consulted(goal.Terms[0].Atom.relations) {
			if f.Differs && (f.Sum.Equal(next) || f.Sum.Const == next.Const.Neg() && f.Sum.SameTerms(-1, next)) {
				goal = next
				break
			}
		}
	}
	return s.lowest(goal, interval.Of(-1), interval.Int{}, depth).Sign() >= 0
}

// lowest returns a lower bound of a sum. A bound up to floor is of no interest,
// and one of at least enough ends the search.
//
// If a combination of facts bounds the sum, one of them cancels its newest
// atom, or that atom's interval does. So it is enough to try those in turn.
func (s *State) lowest(sum Linear, floor, enough interval.Int, depth int) interval.Int {
	r := s.eval(sum)
	best := r.Lo
	if enough.LessEq(best) || r.Hi.LessEq(floor) || depth == 0 {
		return best
	}
	for i, pivot := range slices.Backward(sum.Terms) {
		tried := false
		for _, f := range slices.Backward(s.consulted(pivot.Atom.relations)) {
			if f.Differs || (f.Sum.Coef(pivot.Atom) > 0) != (pivot.Coef > 0) {
				continue
			}
			if s.outOfSteps() {
				return best
			}
			s.stepsHere--
			s.steps--
			tried = true
			mark := len(s.scratch)
			if rest, scale, ok := cancel(s.reserve(len(sum.Terms)+len(f.Sum.Terms)), sum, pivot.Atom, f.Sum); ok {
				bound := s.lowest(rest, interval.Max(floor, best).Times(scale), enough.Times(scale).Plus(1-scale), depth-1)
				best = interval.Max(best, bound.CeilDiv(scale))
			}
			s.scratch = s.scratch[:mark]
			if enough.LessEq(best) {
				return best
			}
		}
		if !tried {
			continue
		}
		if len(sum.Terms) > 1 {
			mark := len(s.scratch)
			rest := Linear{Terms: append(append(s.reserve(len(sum.Terms)), sum.Terms[:i]...), sum.Terms[i+1:]...)}
			rest.Const = sum.Const.Add(pivot.Atom.now.Scale(pivot.Coef).Lo)
			if !rest.Const.IsInf() {
				best = interval.Max(best, s.lowest(rest, interval.Max(floor, best), enough, depth))
			}
			s.scratch = s.scratch[:mark]
		}
		break
	}
	return best
}

// reserve returns room for terms that are needed only until the scratch space is cut back.
func (s *State) reserve(n int) []Term {
	start := len(s.scratch)
	s.scratch = slices.Grow(s.scratch, n)[:start+n]
	return s.scratch[start:start:len(s.scratch)]
}

// Range bounds a sum.
func (s *State) Range(sum Linear) interval.Range { return s.rangeAt(sum, factsPerRange) }

func (s *State) rangeAt(sum Linear, depth int) interval.Range {
	r := s.eval(sum)
	if r.IsPoint() || s.steps < 0 || !slices.ContainsFunc(sum.Terms, func(t Term) bool { return len(t.Atom.relations) > 0 }) {
		return r
	}
	outer := s.stepsHere
	s.stepsHere = s.budget(stepsPerQuestion / 8 * depth)
	r.Lo = s.lowest(sum, r.Lo, r.Hi, depth)
	s.stepsHere = s.budget(stepsPerQuestion / 8 * depth)
	r.Hi = s.lowest(sum.Neg(), r.Hi.Neg(), r.Lo.Neg(), depth).Neg()
	s.stepsHere = outer
	return r
}

// choicesNear lists open choices that bear on a goal: those of its atoms, then those of related atoms.
func (s *State) choicesNear(goal Linear, found []*Choice) []*Choice {
	add := func(c *Choice) {
		if c != nil && c.taken == nil && len(found) < cap(found) && !slices.Contains(found, c) {
			found = append(found, c)
		}
	}
	for _, t := range slices.Backward(goal.Terms) {
		add(t.Atom.Own)
	}
	for _, t := range slices.Backward(goal.Terms) {
		for _, f := range slices.Backward(s.consulted(t.Atom.relations)) {
			if (f.Sum.Coef(t.Atom) > 0) == (t.Coef > 0) {
				for _, other := range f.Sum.Terms {
					add(other.Atom.Own)
				}
			}
		}
		for _, c := range slices.Backward(recentChoices(t.Atom)) {
			// How a sum wraps says nothing of its operands until the sum is checked.
			if c.Kind != Wrapping || len(c.Outputs[0].relations)+len(c.Outputs[0].limits) > 0 {
				add(c)
			}
		}
	}
	return found
}

func (s *State) proveByCases(goal Linear, c *Choice, splits int) bool {
	// The exceptional outcomes come last and are the likeliest to fail.
	for _, alt := range slices.Backward(s.alternatives(c)) {
		mark := s.Mark()
		s.take(c, alt)
		holds := s.prove(goal.substitute(alt.Bindings), splits, 2) || s.contradicted(alt)
		s.Undo(mark)
		if !holds {
			return false
		}
	}
	return true
}

// contradicted reports whether a relation of an alternative that was taken cannot hold.
func (s *State) contradicted(alt *Alternative) bool {
	for _, facts := range [][]*Fact{alt.Facts, alt.equalities} {
		for _, f := range facts {
			if !s.outOfSteps() && !f.Differs && len(f.Sum.Terms) > 1 && s.entails(f.Sum.Fails(), 2) {
				return true
			}
		}
	}
	return s.dead
}
