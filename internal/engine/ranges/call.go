package ranges

import (
	"slices"
	"unicode/utf8"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// Instance restates a callee's sum in the terms of one call. It fails if the call has no such values.
func (s *State) Instance(call *graph.Node, r *spec.Relation) (Linear, bool) {
	sum := Number(r.Const)
	for _, t := range r.Terms {
		n := operandFor(call, t.Var)
		if n == nil {
			return Linear{}, false
		}
		var ok bool
		if sum, ok = sum.AddTimes(t.Coef, s.Measure(n, t.Var.Measure)); !ok {
			return Linear{}, false
		}
	}
	return sum, true
}

func operandFor(call *graph.Node, v spec.Var) *graph.Node {
	nodes := call.Callee.Inputs
	if v.Result {
		nodes = call.Callee.Results
	}
	if v.Index >= len(nodes) || nodes[v.Index] == nil {
		return nil
	}
	n := nodes[v.Index]
	if n.Class.MixesKinds {
		return nil // what is said of integers need not hold of its other instances
	}
	if v.Measure == spec.Value && (n.IsInt() || n.Class.Sort == graph.Bool || n.Class.CanBeNil()) || v.Measure != spec.Value && n.Class.HasLength() {
		return n
	}
	return nil
}

// applyCases learns what the callee ensures on its return.
func (s *State) applyCases(call *graph.Node) {
	callee := call.Callee
	if callee.Spec == nil || len(callee.Spec.Cases) == 0 || callee.Results == nil {
		return
	}
	c := &Choice{Kind: Outcome, Node: call}
	cases := callee.Spec.Cases
	if len(cases) == 1 {
		s.nameResults(call, &cases[0])
	}
	for i := range cases {
		if alt := s.outcome(c, &cases[i]); s.isPossible(alt) {
			c.alts = append(c.alts, alt)
		}
	}
	// What is learnt of the results here holds wherever they exist.
	hulls := make([]interval.Range, len(c.Outputs))
	for i := range hulls {
		hulls[i] = interval.Nothing
	}
	c.alts = slices.DeleteFunc(c.alts, func(alt *Alternative) bool {
		mark := s.Mark()
		defer s.Undo(mark)
		s.take(c, alt)
		for i, a := range c.Outputs {
			if !s.dead {
				hulls[i] = hulls[i].Join(a.now)
			}
		}
		return s.dead
	})
	for i, a := range c.Outputs {
		if !hulls[i].IsEmpty() {
			a.Base, a.now = hulls[i], hulls[i]
		}
	}
	s.offer(c)
}

// nameResults makes a result that always equals a sum of inputs be that sum.
func (s *State) nameResults(call *graph.Node, only *spec.Case) {
	for i := range only.Holds {
		if result, value, ok := s.definition(call, &only.Holds[i]); ok && s.slots[operandFor(call, result).ID].sums[result.Measure] == nil && len(value.Terms) <= maxTerms {
			s.set(operandFor(call, result), result.Measure, value)
		}
	}
}

// definition recognises a relation that gives one result as a sum of inputs.
func (s *State) definition(call *graph.Node, r *spec.Relation) (result spec.Var, value Linear, ok bool) {
	isResult := func(t spec.Term) bool { return t.Var.Result }
	at := slices.IndexFunc(r.Terms, isResult)
	if r.Is != spec.Equal || at < 0 || abs(r.Terms[at].Coef) != 1 || slices.ContainsFunc(r.Terms[at+1:], isResult) || operandFor(call, r.Terms[at].Var) == nil {
		return result, value, false
	}
	value, ok = s.Instance(call, &spec.Relation{Terms: slices.Concat(r.Terms[:at], r.Terms[at+1:]), Const: r.Const})
	if r.Terms[at].Coef == 1 {
		value = value.Neg()
	}
	return r.Terms[at].Var, value, ok
}

func (s *State) outcome(c *Choice, described *spec.Case) *Alternative {
	call := c.Node
	alt := &Alternative{Case: described}
	output := func(v spec.Var) *Atom {
		n := operandFor(call, v)
		if n == nil {
			return nil
		}
		a := s.Measure(n, v.Measure).Atom()
		if a == nil || a.Node != n {
			return nil
		}
		if !slices.Contains(c.Outputs, a) {
			c.Outputs = append(c.Outputs, a)
		}
		return a
	}
	for _, origin := range described.Origins {
		output(origin.Var)
	}
	for i := range described.Holds {
		r := &described.Holds[i]
		if result, value, ok := s.definition(call, r); ok {
			if a := output(result); a != nil {
				alt.Bindings = append(alt.Bindings, Binding{a, value})
				continue
			}
		}
		for _, t := range r.Terms {
			if t.Var.Result {
				output(t.Var)
			}
		}
		if sum, ok := s.Instance(call, r); ok {
			basis := Defined
			if r.Checked {
				basis = Guard
			}
			alt.Facts = s.facts(alt.Facts, sum, r.Is, basis, call)
		}
	}
	return alt
}

// computeBuiltin works out the integers that copy and a range over a string yield.
func (s *State) computeBuiltin(n *graph.Node) {
	switch n.Op {
	case graph.Copy:
		dst, src := s.Len(n.Args[0]), s.Len(n.Args[1])
		if count := s.result(n, s.eval(dst).Min(s.eval(src)).Meet(n.Args[0].Class.Limits(spec.Len))); count != nil {
			s.define(count, dst.Sub(count.Linear()))
			s.define(count, src.Sub(count.Linear()))
		}
	case graph.RangeIndex:
		// The offset is extracted only once the loop's body is entered.
		offset := s.newAtom(n, spec.Value, n.Args[0].Class.Limits(spec.Len))
		s.assumeThat(s.Len(n.Args[0]).Sub(offset.Linear()).Plus(-1), spec.AtLeast, LoopGuard, n)
	case graph.RangeRune:
		s.newAtom(n, spec.Value, interval.Between(0, utf8.MaxRune))
	}
}
