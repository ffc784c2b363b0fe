package summary

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A cycle is a largest set of functions that all lead to each other.
//
// What the callers outside it ensure holds within it by induction on the depth
// of calls, if each call within it ensures the same, given that its caller had it.
type cycle struct {
	members []*Function
	outside []*Function // the callers of its members
	tried   bool

	// kept is what holds on entry to each member that is reached.
	kept map[*Function][]spec.Relation
}

// An induction gives up on a larger cycle, and after so many walks for each member.
const (
	maxCycle       = 40
	walksPerMember = 4
)

// findCycles is Tarjan's algorithm, from callee to caller.
func (p *Package) findCycles() {
	low := make(map[*Function]int, len(p.Funcs))
	var stack []*Function
	var visit func(f *Function)
	visit = func(f *Function) {
		place := len(stack)
		stack, low[f] = append(stack, f), place
		for _, caller := range f.Callers {
			if _, seen := low[caller]; !seen {
				visit(caller)
			}
			low[f] = min(low[f], low[caller])
		}
		if low[f] < place {
			return
		}
		members := stack[place:]
		for _, member := range members {
			low[member] = len(p.Funcs)
		}
		if len(members) <= maxCycle && (len(members) > 1 || slices.Contains(f.Callers, f)) {
			newCycle(slices.Clone(members))
		}
		stack = stack[:place]
	}
	for _, f := range p.Funcs {
		if _, seen := low[f]; !seen {
			visit(f)
		}
	}
}

func newCycle(members []*Function) {
	c := &cycle{members: members}
	for _, f := range members {
		f.cycle = c
	}
	for _, f := range members {
		for _, caller := range f.Callers {
			if caller.cycle != c {
				c.outside = append(c.outside, caller)
			}
		}
	}
}

// Predecessors lists the functions to walk before this one: those that lead into its cycle, then its callers.
func (f *Function) Predecessors() []*Function {
	if f.cycle == nil {
		return f.Callers
	}
	return slices.Concat(f.cycle.outside, f.Callers)
}

// givenByInduction is what holds on entry to a recursive function. It must be asked before the function is first walked.
func (f *Function) givenByInduction() []spec.Relation {
	c := f.cycle
	if c == nil {
		return nil
	}
	if !c.tried {
		c.tried = true
		f.Guard(func() { c.kept = c.induce() })
	}
	f.closeWhatWasRelated(c.kept[f])
	return c.kept[f]
}

// ensuredByArrivals is what all the calls that have been walked ensure.
func (f *Function) ensuredByArrivals() (shared *draft) {
	for _, a := range f.arrivals {
		if shared == nil {
			shared = &draft{Case: spec.Case{Holds: slices.Clone(a.known.Holds)}}
		} else {
			shared.absorb(&a.known)
		}
	}
	return shared
}

// closeWhatWasRelated takes away the openness of arguments that the callers hold against each other, where that is not known to last.
func (f *Function) closeWhatWasRelated(kept []spec.Relation) {
	ensured := f.ensuredByArrivals()
	if ensured == nil {
		return
	}
	lasting := draft{Case: spec.Case{Holds: kept}}
	for _, r := range ensured.Holds {
		if len(r.Terms) < 2 || lasting.find(r) >= 0 {
			continue
		}
		for _, t := range r.Terms {
			if param, ok := f.parameterOf(t.Var); ok && !f.isRoot() {
				f.tracer.Inputs[param] = flow.Origin{}
			}
		}
	}
}

func (c *cycle) induce() map[*Function][]spec.Relation {
	isUnseen := func(f *Function) bool { return f.SetAside || !f.Known() || f.walked }
	if slices.ContainsFunc(c.members, isUnseen) || slices.ContainsFunc(c.outside, func(f *Function) bool { return !f.walked }) {
		return nil
	}
	in := induction{kept: map[*Function][]spec.Relation{}}
	promising := false
	for _, f := range c.members {
		if ensured := f.ensuredByArrivals(); f.escapes || f.SSA.Parent() != nil {
			in.set(f, nil)
		} else if ensured != nil {
			in.set(f, ensured.Holds)
			promising = promising || len(ensured.Holds) > 0
		}
	}
	for walks := walksPerMember * len(c.members); len(in.pending) > 0; walks-- {
		f := in.pending[0]
		in.pending = in.pending[1:]
		if !promising || walks == 0 || !in.walk(f) {
			return nil
		}
	}
	return in.kept
}

// An induction weakens what is assumed of each member until all calls bear it out.
type induction struct {
	kept    map[*Function][]spec.Relation
	pending []*Function // not walked since their assumptions last changed
}

func (in *induction) set(f *Function, assumed []spec.Relation) {
	if in.kept[f] = assumed; !slices.Contains(in.pending, f) {
		in.pending = append(in.pending, f)
	}
}

func (in *induction) walk(f *Function) bool {
	context := ranges.Context{Known: f.known, Given: in.kept[f], Inputs: slices.Concat(f.Graph.Inputs, f.specInputs), AllInstances: true}
	solver := ranges.Solver{Func: f.Graph}
	return solver.Walk(context, func() ranges.Visitor {
		return func(s *ranges.State, step graph.Step) {
			if step.Node.Op != graph.Call {
				return
			}
			if callee := f.pkg.Callee(step.Node); callee != nil && callee.cycle == f.cycle {
				in.call(f, callee, s, step)
			}
		}
	})
}

func (in *induction) call(caller, callee *Function, s *ranges.State, step graph.Step) {
	assumed, reached := in.kept[callee]
	if !reached {
		for _, a := range caller.noteDeparture(nil, s, step) {
			assumed = a.known.Holds
		}
	}
	var held []spec.Relation
	changed := !reached
	for _, r := range assumed {
		weaker, ok := callee.ensuredAt(s, step.Node, r)
		if changed = changed || !ok || weaker.Const != r.Const; ok {
			held = append(held, weaker)
		}
	}
	if changed {
		in.set(callee, held)
	}
}

// ensuredAt returns a relation that a call of the function meets: the given one, or else that its sum is positive, or not negative.
func (f *Function) ensuredAt(s *ranges.State, call *graph.Node, r spec.Relation) (spec.Relation, bool) {
	var sum ranges.Linear
	for _, t := range r.Terms {
		param, ok := f.parameterOf(t.Var)
		if !ok || param >= len(call.Args) {
			return r, false
		}
		arg, input := call.Args[param], f.Graph.Inputs[param]
		if arg.Class.Sort != input.Class.Sort || arg.Class.MixesKinds || input.Class.MixesKinds {
			return r, false
		}
		if sum, ok = sum.AddTimes(t.Coef, s.Measure(arg, t.Var.Measure)); !ok {
			return r, false
		}
	}
	if r.Is != spec.AtLeast {
		return r, r.Is == spec.Differs && s.ProveNonZero(sum.Add(ranges.Number(r.Const)))
	}
	for _, constant := range []interval.Int{r.Const, interval.Of(-1), {}} {
		if r.Const.LessEq(constant) && s.Prove(sum.Add(ranges.Number(constant))) {
			r.Const = constant
			return r, true
		}
	}
	return r, false
}

// parameterOf returns the parameter that a variable of a ranges.Context stands for, unless it is a field or a capture.
func (f *Function) parameterOf(v spec.Var) (int, bool) {
	n := slices.Concat(f.Graph.Inputs, f.specInputs)[v.Index]
	if n == nil || n.Op != graph.Input {
		return 0, false
	}
	return n.Index, n.Index < len(f.SSA.Params)
}
