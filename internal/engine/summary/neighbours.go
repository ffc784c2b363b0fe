package summary

import (
	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
)

// expectations lets a tracer look into the rest of the package.
func (f *Function) expectations() flow.Expectations {
	p := f.pkg
	return flow.Expectations{Passed: f.passed, Returned: p.returned, Length: p.constructedLength, IsMatch: p.isFixedByPattern}
}

// passed lists the arguments for a parameter at all calls, or none if some call is not known.
func (f *Function) passed(param int) []flow.Place {
	if !f.pkg.summarised || f.isRoot() || f.escapes && f.SSA.Parent() == nil && f.pkg.Pass.Pkg.Name() != "main" {
		return nil
	}
	var places []flow.Place
	for _, caller := range f.Callers {
		if caller.SetAside || !caller.Known() {
			return nil
		}
		places = append(places, caller.operands(param, func(n *graph.Node) bool { return n.Op == graph.Call && f.pkg.Callee(n) == f })...)
	}
	return places
}

// returned lists the values of one result of a call of the package's own function.
func (p *Package) returned(call *graph.Node, result int) []flow.Place {
	callee := p.Callee(call)
	if callee == nil || !callee.Known() || callee.tracer == nil {
		return nil
	}
	return callee.operands(result, func(n *graph.Node) bool { return n.Op == graph.Return })
}

func (f *Function) operands(index int, of func(*graph.Node) bool) []flow.Place {
	var places []flow.Place
	for _, b := range f.Graph.Blocks {
		for i, step := range b.Steps {
			if n := step.Node; of(n) && index < len(n.Args) {
				places = append(places, flow.Place{Tracer: f.tracer, Node: n.Args[index], At: flow.Vantage{Block: b, Step: i}})
			}
		}
	}
	return places
}
