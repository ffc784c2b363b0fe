package summary

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
)

// An arrival is what holds of a function's inputs at one call, or of a closure's captures where it is made.
type arrival struct {
	callee   *Function
	captures bool
	known    draft
	origins  []flow.Origin
}

// Tracer answers for the origins of the function's values. It is complete once Walk has begun.
func (f *Function) Tracer() *flow.Tracer { return f.tracer }

// Walk visits the function's operations with all that the package knows: the
// invariants of fields, and what its callers ensure if they were walked first.
func (f *Function) Walk(begin func() ranges.Visitor) {
	if !f.walked {
		f.context = ranges.Context{Known: f.known, Given: f.given(), Inputs: slices.Concat(f.Graph.Inputs, f.specInputs), AllInstances: true}
		f.context.Given = slices.Concat(f.context.Given, f.givenByInduction())
		f.tracer.Stored, f.tracer.IsManaged = f.stored, f.isManaged
		if f.Graph.HasLoops && (len(f.context.Given) > 0 || f.Graph.MixesKinds || f.readsInvariant()) {
			f.solver.Forget()
		}
	}
	var departures []arrival
	f.Exhausted = !f.solver.Walk(f.context, func() ranges.Visitor {
		departures = nil
		visit := begin()
		return func(s *ranges.State, step graph.Step) {
			f.pkg.halt.Check()
			visit(s, step)
			if !f.walked {
				departures = f.noteDeparture(departures, s, step)
			}
		}
	})
	if !f.Exhausted && !f.walked {
		f.walked = true
		for _, a := range departures {
			a.callee.arrivals = append(a.callee.arrivals, a)
		}
	}
}

func (f *Function) known(n *graph.Node, m spec.Measure) (interval.Range, bool) {
	invariant, holds := f.pkg.invariant(n, m)
	if declared, ok := f.declared(n, m); ok {
		return declared.Meet(invariant), true
	}
	return invariant, holds
}

func (f *Function) readsInvariant() bool {
	return slices.ContainsFunc(f.Graph.Nodes, func(n *graph.Node) bool {
		if n.Op != graph.Load && n.Op != graph.Field || !n.IsInt() {
			return false
		}
		_, holds := f.pkg.invariant(n, spec.Value)
		return holds
	})
}

// given is what all callers ensure. It also opens the inputs for which some caller passes an open value.
func (f *Function) given() []spec.Relation {
	complete := !slices.ContainsFunc(f.Callers, func(caller *Function) bool { return !caller.walked })
	var ofCalls, ofCaptures *draft
	for _, a := range f.arrivals {
		for i, o := range a.origins {
			if own := &f.tracer.Inputs[i]; o.Source != spec.Unknown && (own.Source == spec.Unknown || own.Within != nil && o.Within != nil && own.Within.Within(*o.Within) && (own.Indirect || !o.Indirect)) {
				*own = o
			}
		}
		shared := &ofCalls
		if a.captures {
			shared = &ofCaptures
		}
		if *shared == nil {
			*shared = &draft{Case: spec.Case{Holds: a.known.Holds}}
		} else {
			(*shared).absorb(&a.known)
		}
	}
	var given []spec.Relation
	if complete && ofCalls != nil && !f.escapes {
		given = ofCalls.Holds
	}
	if complete && ofCaptures != nil {
		given = slices.Concat(given, ofCaptures.Holds)
	}
	return given
}

// maxRelated is how many of a call's arguments are compared with each other.
const maxRelated = 6

func (f *Function) noteDeparture(list []arrival, s *ranges.State, step graph.Step) []arrival {
	n := step.Node
	a := arrival{captures: n.Op == graph.Closure}
	first := 0
	switch n.Op {
	case graph.Call:
		a.callee = f.pkg.Callee(n)
	case graph.Closure:
		if a.callee = f.pkg.bySSA[n.Closure()]; a.callee != nil {
			first = len(a.callee.SSA.Params)
		}
	}
	callee := a.callee
	if callee == nil || !callee.Known() || callee.walked || f.inTest && !callee.inTest || f.SSA == f.pkg.Graphs.Init && f.pkg.inTest(step.Instr.Pos()) != callee.inTest {
		return list
	}
	proves := a.captures || !callee.escapes
	type number struct {
		spec.Var
		sum ranges.Linear
	}
	var numbers []number
	a.origins = make([]flow.Origin, len(callee.Graph.Inputs))
	for i, arg := range n.Args {
		input := callee.Graph.Inputs[first+i]
		if arg == nil || input == nil {
			continue
		}
		m := spec.Value
		if arg.Class.HasLength() {
			m = spec.Len
		}
		var occurs *interval.Range
		clouded := false
		if sort := input.Class.Sort; sort == arg.Class.Sort && !input.Class.MixesKinds && (sort == graph.Integer || sort == graph.Bool || sort == graph.List || sort == graph.String) {
			v, sum := spec.Var{Index: first + i, Measure: m}, s.Measure(arg, m)
			within := s.Range(sum).Meet(arg.Class.Limits(m))
			occurs = &within
			if proves {
				a.known.Holds = append(a.known.Holds, spec.Within(v, within, input.Class.Limits(m))...)
				if sort != graph.Bool && len(numbers) < maxRelated {
					numbers = append(numbers, number{v, sum})
				}
			}
			clouded = slices.ContainsFunc(sum.Terms, func(t ranges.Term) bool {
				return f.tracer.Clouded(t.Atom.Node, t.Atom.Measure, flow.At(s).Knowing(t.Atom.Limits()...))
			})
			clouded = clouded || within.IsPoint() || len(sum.Terms) > 1
		} else {
			clouded = f.tracer.Examined(arg, flow.At(s))
		}
		o := f.tracer.Origin(arg, m)
		if o.Within != nil && occurs != nil {
			occurs = new(occurs.Meet(*o.Within))
		}
		if o.Source == spec.Open && !clouded && !(a.captures && f.rangesOver(n, arg)) {
			a.origins[first+i] = flow.Origin{Origin: spec.Origin{Source: spec.Open}, Indirect: o.Indirect || arg.Op == graph.Len, Within: occurs}
		} else if a.captures && m == spec.Value && !clouded && (o.Source.IsData() || o.Source == spec.Sentinel) && !o.Kept {
			// A closure may run anywhere, so evidence goes in with what it captures.
			a.origins[first+i] = flow.Origin{Origin: spec.Origin{Source: o.Source, Steps: Steps(o), LowOnly: o.LowOnly}, Indirect: o.Indirect, Within: occurs}
		}
	}
	for _, x := range numbers {
		for _, y := range numbers {
			if x.Var == y.Var || x.Measure == spec.Len && y.Measure != spec.Len && callee.cycle == nil {
				continue
			}
			if room := s.Range(y.sum.Sub(x.sum)).Lo; room.Sign() >= 0 {
				a.known.Holds = append(a.known.Holds, spec.Relation{Terms: []spec.Term{{Var: x.Var, Coef: -1}, {Var: y.Var, Coef: 1}}, Const: room.Neg()})
			}
		}
	}
	if a.captures {
		f.noteCallback(&a, s, n)
	}
	if proves && !a.captures && n.Callee.Spec == callee.Spec {
		a.known.Holds = append(a.known.Holds, callee.metRequirements(s, n)...)
	}
	return append(list, a)
}

// metRequirements lists the requirements that a call meets unconditionally, over the inputs of a ranges.Context.
func (f *Function) metRequirements(s *ranges.State, call *graph.Node) []spec.Relation {
	var met []spec.Relation
	for _, r := range f.Spec.Requires {
		holds, ok := s.Instance(call, &r.Holds)
		given := spec.Relation{Terms: slices.Clone(r.Holds.Terms), Const: r.Holds.Const}
		if r.Need == spec.DivisorNotZero {
			given.Is, ok = spec.Differs, ok && s.ProveNonZero(holds)
		} else {
			ok = ok && s.Prove(holds)
		}
		for i := range given.Terms {
			given.Terms[i].Var.Index += len(f.Graph.Inputs)
		}
		if ok {
			met = append(met, given)
		}
	}
	return met
}
