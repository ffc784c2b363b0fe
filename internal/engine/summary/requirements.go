package summary

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/trace"
)

// A Demand is the chain of operations in this package behind a requirement:
// any calls that pass it on, then the operation that needs it.
type Demand []Operation

// An Operation is an instruction of a function.
type Operation struct {
	Func  *Function
	Instr ssa.Instruction
}

const (
	maxRequirements = 8
	maxWhen         = 4
)

var failures = [...]string{
	spec.IndexNotNegative: "uses it as an index",
	spec.WithinLength:     "needs it to be within the length",
	spec.BoundsInOrder:    "needs the bounds to be in order",
	spec.SizeNotNegative:  "uses it as a size",
	spec.ShiftNotNegative: "uses it as a shift count",
	spec.NoUnderflow:      "subtracts",
	spec.FitsAbove:        "converts it",
	spec.FitsBelow:        "converts it",
	spec.DivisorNotZero:   "divides by it",
}

// noteRequirements passes on to the callers each obligation that is about the inputs alone.
func (d *deriver) noteRequirements(s *ranges.State, step graph.Step) {
	if len(d.requires) >= maxRequirements || len(d.Graph.Inputs) == 0 || step.Instr == nil || !step.Instr.Pos().IsValid() {
		return
	}
	var space [6]ranges.Obligation
	for _, o := range s.Obligations(space[:0], step.Node) {
		// A change of sign alone may be two's complement, which only its use tells.
		if n := step.Node; n.Op == graph.Convert && n.Class.Word.Bits >= n.Args[0].Class.Word.Bits {
			return
		}
		if o.UpToCap && d.Graph.UsesCap || step.Node.Op == graph.Slice && d.Graph.MakesInstead(s.Block(), o.Operand) {
			continue // it means to use spare capacity
		}
		holds := s.Unwrapped(o.Holds)
		if holds.IsConst() || slices.ContainsFunc(holds.Terms, func(t ranges.Term) bool { return !d.isInput(t.Atom) }) {
			continue
		}
		when, exact, ok := d.conditions(s, &o)
		if !ok || s.Discharge(&o) || d.isClouded(s, holds) {
			continue
		}
		r := spec.Requirement{Need: o.Need, When: when, UpToCap: o.UpToCap || o.Requirement != nil && o.Requirement.UpToCap}
		if r.Breaking = spec.MayFail; exact && holds.Equal(o.Holds) && !step.Unsure && isAlikeInAllInstances(step.Node) {
			r.Breaking = d.consequenceAt(s.Block())
		}
		if o.Requirement != nil {
			r.Breaking = max(r.Breaking, o.Requirement.Breaking)
		}
		var holdsOK, subjectOK bool
		r.Holds, holdsOK = d.express(holds, nil)
		if r.Subject, subjectOK = d.express(s.Unwrapped(o.Subject), nil); !holdsOK || !subjectOK {
			continue
		}
		demand := Demand{{d.Function, step.Instr}}
		r.Steps = []trace.Step{{Pos: step.Instr.Pos(), Message: d.SSA.Name() + " " + failures[o.Need] + " here"}}
		if o.Requirement != nil {
			r.Customary = o.Requirement.Customary
			r.Steps[0].Message = d.SSA.Name() + " passes it on here"
			r.Steps = append(r.Steps, o.Requirement.Steps[:min(len(o.Requirement.Steps), 4)]...)
			demand = append(demand, d.pkg.DemandOf(step.Node, o.Requirement)...)
		}
		d.requires, d.demands = append(d.requires, r), append(d.demands, demand)
	}
}

func (d *deriver) isClouded(s *ranges.State, holds ranges.Linear) bool {
	vantage := flow.At(s).Knowing(s.Facts()...)
	return slices.ContainsFunc(holds.Terms, func(t ranges.Term) bool { return d.tracer.Clouded(t.Atom.Node, t.Atom.Measure, vantage) })
}

// conditions says when the current point is reached, if a caller can tell. They are exact if none had to be read as not wrapping.
func (d *deriver) conditions(s *ranges.State, o *ranges.Obligation) (when []spec.Relation, exact, ok bool) {
	const maxDepth = 24
	depth := 0
	for b := s.Block(); b != nil; b = b.Idom {
		// The conditions of "a || b" are not among the facts.
		if depth++; depth > maxDepth || len(b.Preds) > 1 && b.Loop == nil && !slices.ContainsFunc(b.Preds, func(pred *graph.Block) bool { return pred.Cond == nil }) {
			return nil, false, false
		}
	}
	facts := s.Facts()
	for i := range o.When {
		facts = append(slices.Clip(facts), &o.When[i])
	}
	exact = true
	for _, f := range facts {
		if !f.IsCheck() {
			continue
		}
		unwrapped := *f
		unwrapped.Sum = s.Unwrapped(f.Sum)
		exact = exact && unwrapped.Sum.Equal(f.Sum)
		if r, ok := d.expressFact(&unwrapped, nil); ok && len(when) < maxWhen {
			when = append(when, r)
		} else if ok || len(f.Sum.Terms) > 1 || f.Sum.Terms[0].Atom.Node.Class.Sort != graph.Reference {
			return nil, false, false // only a test for an error may be left out
		}
	}
	return when, exact, true
}

// DemandOf returns the operations in this package behind a callee's requirement.
func (p *Package) DemandOf(call *graph.Node, r *spec.Requirement) Demand {
	if callee := p.Callee(call); callee != nil {
		for i := range callee.Spec.Requires {
			if &callee.Spec.Requires[i] == r {
				return callee.demands[i]
			}
		}
	}
	return nil
}

// PassesOn reports whether the function leaves an obligation of an instruction to its callers.
func (f *Function) PassesOn(instr ssa.Instruction, need spec.Need) bool {
	for i, demand := range f.demands {
		if demand[0].Instr == instr && f.Spec.Requires[i].Need == need {
			return true
		}
	}
	return false
}
