package ranges

import (
	"go/token"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/spec"
)

// An Obligation is something that must hold for an operation to go right.
type Obligation struct {
	Need spec.Need

	// Holds must be at least zero; for a divisor, other than zero.
	Holds Linear

	// Operand is the value at fault and Subject its sum. For a broken
	// requirement, Operand is the first argument that it concerns.
	Operand *graph.Node
	Subject Linear

	// Container is what is indexed or sliced.
	Container *graph.Node

	// UpToCap marks a slice bound that may exceed the length, as far as the capacity.
	UpToCap bool

	Requirement *spec.Requirement
	When        []Fact // the conditions of the requirement
}

// Obligations appends those of an operation, most specific first.
func (s *State) Obligations(list []Obligation, n *graph.Node) []Obligation {
	notNegative := func(need spec.Need, operand *graph.Node) {
		if operand != nil && operand.IsInt() {
			list = append(list, Obligation{Need: need, Holds: s.Value(operand), Operand: operand, Subject: s.Value(operand), Container: n.Args[0]})
		}
	}
	atMost := func(need spec.Need, operand *graph.Node, limit Linear) *Obligation {
		list = append(list, Obligation{Need: need, Holds: limit.Sub(s.Value(operand)), Operand: operand, Subject: s.Value(operand), Container: n.Args[0]})
		return &list[len(list)-1]
	}
	switch n.Op {
	case graph.ElemAddr, graph.Element:
		notNegative(spec.IndexNotNegative, n.Args[1])
		atMost(spec.WithinLength, n.Args[1], s.Len(n.Args[0]).Plus(-1))
	case graph.Slice:
		var below *graph.Node
		for _, bound := range n.Args[1:] {
			if bound != nil {
				notNegative(spec.IndexNotNegative, bound)
				if below != nil {
					atMost(spec.BoundsInOrder, below, s.Value(bound))
				}
				below = bound
			}
		}
		if below != nil {
			atMost(spec.WithinLength, below, s.Len(n.Args[0])).UpToCap = n.Args[2] != nil && n.Args[0].Class.Sort == graph.List
		}
	case graph.ToArray:
		list = append(list, Obligation{Need: spec.WithinLength, Holds: s.Len(n.Args[0]).Sub(Number(n.Int)), Operand: n.Args[0], Subject: Number(n.Int), Container: n.Args[0]})
	case graph.MakeSlice, graph.MakeOther, graph.View:
		for i, size := range n.Args {
			if i == 0 || size != n.Args[0] {
				notNegative(spec.SizeNotNegative, size)
			}
		}
		if len(n.Args) == 2 && n.Args[0] != n.Args[1] {
			atMost(spec.BoundsInOrder, n.Args[0], s.Value(n.Args[1]))
		}
	case graph.Convert:
		if x := n.Args[0]; n.IsInt() && x.IsInt() {
			atMost(spec.FitsAbove, x, Number(n.Class.Fit.Hi))
			list = append(list, Obligation{Need: spec.FitsBelow, Holds: s.Value(x).Sub(Number(n.Class.Fit.Lo)), Operand: x, Subject: s.Value(x)})
		}
	case graph.Arith:
		switch y := n.Args[1]; {
		case !n.IsInt():
		case n.Is(token.SHL, token.SHR):
			notNegative(spec.ShiftNotNegative, y)
		case n.Is(token.QUO, token.REM):
			notNegative(spec.DivisorNotZero, y)
		case n.Is(token.SUB) && n.Class.Fit.Lo.IsZero():
			difference := s.Value(n.Args[0]).Sub(s.Value(y))
			list = append(list, Obligation{Need: spec.NoUnderflow, Holds: difference, Operand: n, Subject: difference})
		}
	case graph.Call:
		return s.requirements(list, n)
	}
	return list
}

func (s *State) requirements(list []Obligation, call *graph.Node) []Obligation {
	if call.Callee.Spec == nil {
		return list
	}
next:
	for i := range call.Callee.Spec.Requires {
		r := &call.Callee.Spec.Requires[i]
		o := Obligation{Need: r.Need, Requirement: r}
		var holds, subject bool
		o.Holds, holds = s.Instance(call, &r.Holds)
		if o.Subject, subject = s.Instance(call, &r.Subject); !holds || !subject {
			continue
		}
		for _, t := range r.Holds.Terms {
			if n := operandFor(call, t.Var); t.Var.Measure == spec.Value && o.Operand == nil {
				o.Operand = n
			} else if t.Var.Measure != spec.Value {
				o.Container = n
			}
		}
		if o.Operand == nil {
			o.Operand = o.Container
		}
		for i := range r.When {
			sum, ok := s.Instance(call, &r.When[i])
			if !ok {
				continue next
			}
			for _, f := range s.facts(nil, sum, r.When[i].Is, Guard, call) {
				o.When = append(o.When, *f)
			}
		}
		list = append(list, o)
	}
	return list
}

// SupposeReached assumes the conditions under which a requirement applies, until the next Undo.
func (s *State) SupposeReached(o *Obligation) {
	for i := range o.When {
		s.assume(&o.When[i])
	}
}

// Discharge proves an obligation.
func (s *State) Discharge(o *Obligation) bool {
	defer s.Undo(s.Mark())
	s.SupposeReached(o)
	switch {
	case s.dead:
		return true
	case o.Need == spec.DivisorNotZero:
		return s.ProveNonZero(o.Holds)
	case o.Requirement == nil && o.Need == spec.IndexNotNegative && o.Operand.Class.Unsigned():
		return true
	}
	return s.Prove(o.Holds) || o.UpToCap && !o.Container.Class.NoSpare && s.Prove(s.withinCap(o))
}

func (s *State) withinCap(o *Obligation) Linear {
	return s.Measure(o.Container, spec.Cap).Sub(o.Subject)
}

// survive learns that an operation did not panic.
func (s *State) survive(n *graph.Node) {
	if n.Op == graph.Convert || n.Op == graph.Call {
		return
	}
	var space [6]Obligation
	for _, o := range s.Obligations(space[:0], n) {
		switch {
		case o.Need == spec.NoUnderflow:
		case o.Need == spec.DivisorNotZero:
			s.assumeThat(o.Holds, spec.Differs, Survived, n)
		case s.eval(o.Holds).Lo.Sign() >= 0:
		case o.UpToCap:
			if !s.Follows(o.Holds) {
				s.assumeThat(s.withinCap(&o), spec.AtLeast, Survived, n)
			}
		case len(o.Holds.Terms) == 1 || !s.restates(o.Holds):
			s.assumeThat(o.Holds, spec.AtLeast, Survived, n)
		}
	}
}

// restates reports whether a fact in force says as much. A repeated fact would crowd out others.
func (s *State) restates(sum Linear) bool {
	if sum.IsConst() {
		return false
	}
	for _, f := range recent(sum.Terms[0].Atom.relations) {
		if !f.Differs && f.Sum.Const.LessEq(sum.Const) && f.Sum.SameTerms(1, sum) {
			return true
		}
	}
	return false
}
