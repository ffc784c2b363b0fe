package ranges

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A Choice is a set of alternatives of which at least one holds.
type Choice struct {
	Kind    ChoiceKind
	Node    *graph.Node // nil for a join
	Outputs []*Atom

	alts  []*Alternative
	taken *Alternative
}

// A ChoiceKind says where alternatives come from.
type ChoiceKind uint8

const (
	Join      ChoiceKind = iota // the paths into a block
	Condition                   // a comparison kept as a boolean
	Extreme                     // min or max
	Outcome                     // the ways in which a callee returns
	Wrapping                    // arithmetic that stays in range, or does not
	Sign                        // a divisor is positive, or negative
	FirstPass                   // the entry to a loop, which is not exhaustive and so proves nothing
)

// An Alternative is one way for a choice to go.
type Alternative struct {
	Facts    []*Fact
	Bindings []Binding

	From  *graph.Block // the predecessor, at a join
	Case  *spec.Case   // of a call
	Wraps bool

	equalities []*Fact
}

// maxAlternatives is the most that are kept apart. Of more, only the hull is known.
const maxAlternatives = 10

func recentChoices(a *Atom) []*Choice { return a.choices[max(0, len(a.choices)-4):] }

// alternatives makes those of the two commonest kinds only when they are wanted.
func (s *State) alternatives(c *Choice) []*Alternative {
	if c.alts == nil {
		switch c.Kind {
		case Wrapping:
			c.alts = s.waysToWrap(c.Outputs[0])
		case Condition:
			for truth := range int64(2) {
				c.alts = append(c.alts, &Alternative{
					Facts:    s.comparisonFacts(nil, c.Node, truth == 1, Guard),
					Bindings: []Binding{{c.Outputs[0], small(truth)}},
				})
			}
		}
	}
	return c.alts
}

// watch arranges for a choice to be looked at when more is learnt of an atom.
func (s *State) watch(a *Atom, c *Choice) {
	if a.Own != c && !slices.Contains(recentChoices(a), c) {
		s.save(a)
		a.choices = append(a.choices, c)
	}
}

// take brings an alternative into force.
func (s *State) take(c *Choice, alt *Alternative) {
	s.trail = append(s.trail, change{choice: c})
	c.taken = alt
	if alt.equalities == nil {
		for _, b := range alt.Bindings {
			alt.equalities = s.facts(alt.equalities, b.Atom.Linear().Sub(b.Value), spec.Equal, Defined, b.Atom.Node)
		}
	}
	s.assumeAll(alt.Facts)
	s.assumeAll(alt.equalities)
}

// maxSettles limits how far deciding one choice goes on to decide others.
const maxSettles = 6

func (s *State) settleChoices(a *Atom) {
	if s.settles >= maxSettles {
		return
	}
	s.settles++
	if a.Own != nil {
		s.settle(a.Own)
	}
	for _, c := range recentChoices(a) {
		s.settle(c)
	}
	s.settles--
}

// settle discards the alternatives that the intervals rule out, and learns what the rest share.
func (s *State) settle(c *Choice) {
	if c.taken != nil || s.dead || c.Kind == Wrapping && !s.mayLearnFromWrap(c.Outputs[0]) {
		return
	}
	var space [maxAlternatives]*Alternative
	open := space[:0]
	all := s.alternatives(c)
	for _, alt := range all {
		if s.isPossible(alt) {
			open = append(open, alt)
		}
	}
	s.steps -= len(all)
	switch {
	case len(open) == 0:
		s.dead = true
	case len(open) == 1:
		s.take(c, open[0])
	case len(open) < len(all):
		s.narrowToHull(c.Outputs, open)
	}
}

func (s *State) isPossible(alt *Alternative) bool {
	for _, b := range alt.Bindings {
		r := s.eval(b.Value).Meet(b.Atom.now)
		if r.IsEmpty() || r.IsPoint() && b.Atom.excludes(r.Lo) {
			return false
		}
	}
	for _, f := range alt.Facts {
		if r := s.eval(f.Sum); f.Differs && r == (interval.Range{}) || !f.Differs && r.Hi.Sign() < 0 {
			return false
		}
	}
	return true
}

func (a *Atom) excludes(value interval.Int) bool {
	return slices.ContainsFunc(recent(a.limits), func(f *Fact) bool {
		return f.Differs && f.Sum.Const.Add(value.Times(f.Sum.Terms[0].Coef)).IsZero()
	})
}

// narrowToHull narrows the outputs, and the atoms that every alternative limits, to what some alternative allows.
func (s *State) narrowToHull(outputs []*Atom, alts []*Alternative) {
	narrow := func(a *Atom) {
		hull := interval.Nothing
		for _, alt := range alts {
			if hull = hull.Join(s.rangeUnder(a, alt)); hull == a.now {
				return
			}
		}
		// As facts, the new ends are carried on to later joins.
		if hull.IsEmpty() {
			s.dead = true
		}
		if a.now.Lo.Less(hull.Lo) {
			s.assume(s.newFact(a.Linear().Sub(Number(hull.Lo)), Shared, nil))
		}
		if hull.Hi.Less(a.now.Hi) {
			s.assume(s.newFact(Number(hull.Hi).Sub(a.Linear()), Shared, nil))
		}
	}
	for _, a := range outputs {
		narrow(a)
	}
	for _, f := range alts[0].Facts {
		if len(f.Sum.Terms) == 1 {
			narrow(f.Sum.Terms[0].Atom)
		}
	}
}

// rangeUnder bounds an atom by an alternative's binding and by its facts about that atom alone.
func (s *State) rangeUnder(a *Atom, alt *Alternative) interval.Range {
	r := a.now
	for _, b := range alt.Bindings {
		if b.Atom == a {
			r = r.Meet(s.eval(b.Value))
		}
	}
	for _, f := range alt.Facts {
		if f.Differs || len(f.Sum.Terms) != 1 || f.Sum.Terms[0].Atom != a {
			continue
		}
		if coef := f.Sum.Terms[0].Coef; coef > 0 {
			r.Lo = interval.Max(r.Lo, f.Sum.Const.Neg().CeilDiv(coef))
		} else {
			r.Hi = interval.Min(r.Hi, f.Sum.Const.FloorDiv(-coef))
		}
	}
	return r
}

// offer puts a choice that was just made into force.
func (s *State) offer(c *Choice) {
	switch len(c.alts) {
	case 0:
		s.dead = true
		return
	case 1:
		for _, a := range c.Outputs {
			a.Own = c
		}
		s.take(c, c.alts[0])
		return
	}
	for _, a := range c.Outputs {
		a.Own = c
	}
	for _, alt := range c.alts {
		for _, f := range alt.Facts {
			for _, t := range f.Sum.Terms {
				// Without outputs a choice matters only to atoms of which every alternative speaks.
				if len(c.Outputs) > 0 && f.IsCheck() || alt == c.alts[0] && mentionedByAll(t.Atom, c.alts[1:]) {
					s.watch(t.Atom, c)
				}
			}
		}
	}
	s.narrowToHull(nil, c.alts)
}

func mentionedByAll(a *Atom, alts []*Alternative) bool {
	for _, alt := range alts {
		if !slices.ContainsFunc(alt.Facts, func(f *Fact) bool { return f.Sum.Coef(a) != 0 }) {
			return false
		}
	}
	return true
}

// Cases calls visit once for each possible alternative of the open choices
// that define the sums, with its facts in force and its values put in.
func (s *State) Cases(sums []Linear, depth int, visit func([]Linear)) {
	if s.dead {
		return
	}
	for _, sum := range sums {
		for _, t := range sum.Terms {
			c := t.Atom.Own
			if c == nil || depth == 0 || c.taken == nil && c.Kind == Wrapping && !s.wrapsOnce(c) || c.taken != nil && !c.taken.Binds(t.Atom) {
				continue
			}
			alts := s.alternatives(c)
			if c.taken != nil {
				alts = []*Alternative{c.taken}
			}
			for _, alt := range alts {
				mark := s.Mark()
				if c.taken == nil {
					s.take(c, alt)
				}
				replaced := make([]Linear, len(sums))
				for i, sum := range sums {
					replaced[i] = sum.substitute(alt.Bindings)
				}
				s.Cases(replaced, depth-1, visit)
				s.Undo(mark)
			}
			return
		}
	}
	// The two ways past "a && b" differ in their conditions alone.
	c := s.joins[s.block.Index]
	if c == nil || c.taken != nil || len(c.Outputs) > 0 || len(c.alts) > 3 || depth == 0 {
		visit(sums)
		return
	}
	for _, alt := range c.alts {
		mark := s.Mark()
		if s.take(c, alt); !s.dead {
			visit(sums)
		}
		s.Undo(mark)
	}
}

// wrapsOnce recognises the change of sign or negation of a parameter, whose every outcome is a sum.
func (s *State) wrapsOnce(c *Choice) bool {
	return c.Node.Op != graph.Arith && c.Node.Args[0].Op == graph.Input && !slices.ContainsFunc(s.alternatives(c), func(alt *Alternative) bool { return alt.Bindings == nil })
}

// Binds reports whether the alternative gives an atom its value.
func (alt *Alternative) Binds(a *Atom) bool {
	return slices.ContainsFunc(alt.Bindings, func(b Binding) bool { return b.Atom == a })
}

// Decided puts into a sum the values of the choices that have been made.
func (s *State) Decided(sum Linear) Linear {
	for range maxTurns {
		at := slices.IndexFunc(sum.Terms, func(t Term) bool {
			return t.Atom.Own != nil && t.Atom.Own.taken != nil && t.Atom.Own.taken.Binds(t.Atom)
		})
		if at < 0 {
			break
		}
		sum = sum.substitute(sum.Terms[at].Atom.Own.taken.Bindings)
	}
	return sum
}

// Taken returns the alternative that is known or supposed to hold, or nil.
func (c *Choice) Taken() *Alternative { return c.taken }
