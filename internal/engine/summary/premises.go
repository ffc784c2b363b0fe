package summary

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
)

// AnalyseGenerously is Analyse with budgets many times the usual ones.
func (src *Source) AnalyseGenerously(wordBits int) *Package {
	generous := *src
	generous.generous = true
	return generous.Analyse(wordBits)
}

// Strained reports whether a budget has cut short a search in the function.
func (f *Function) Strained() bool { return f.solver.Strained }

// A Premise is one thing that a function's proofs may build on.
type Premise struct {
	Kind PremiseKind
	Node *graph.Node // nil for what callers ensure

	Measure spec.Measure   // of a declared value
	Within  interval.Range // likewise

	given int // index into the context's Given
}

// A PremiseKind says where a premise comes from.
type PremiseKind uint8

const (
	Condition PremiseKind = iota // a branch was taken
	Returned                     // a callee ensures something on its return
	Declared                     // a field's invariant, a table or a contract bounds a value
	Ensured                      // every caller ensures a relation
	Survived                     // an earlier operation did not panic
)

// Premises lists those of a function that has been walked, in the order of their kinds.
func (f *Function) Premises() []Premise {
	var all []Premise
	for _, n := range f.Graph.Nodes {
		switch n.Op {
		case graph.Compare:
			all = append(all, Premise{Kind: Condition, Node: n})
		case graph.Call:
			if n.Callee.Spec != nil && len(n.Callee.Spec.Cases) > 0 {
				all = append(all, Premise{Kind: Returned, Node: n})
			}
		case graph.Arith, graph.ElemAddr, graph.Element, graph.Slice, graph.ToArray, graph.MakeSlice, graph.View:
			all = append(all, Premise{Kind: Survived, Node: n})
		}
	}
	for _, b := range f.Graph.Blocks {
		cond := b.Cond
		for cond != nil && cond.Op == graph.Not {
			cond = cond.Args[0]
		}
		if p := (Premise{Kind: Condition, Node: cond}); cond != nil && (cond.Op == graph.Result || cond.Op == graph.Phi) && !slices.Contains(all, p) {
			all = append(all, p)
		}
	}
	for i := range f.context.Given {
		all = append(all, Premise{Kind: Ensured, given: i})
	}
	// Only a walk shows which values are asked about.
	context, asked := f.context, map[Premise]bool{}
	context.Known = func(n *graph.Node, m spec.Measure) (interval.Range, bool) {
		within, ok := f.known(n, m)
		if p := (Premise{Kind: Declared, Node: n, Measure: m, Within: within}); ok && !asked[p] {
			asked[p], all = true, append(all, p)
		}
		return within, ok
	}
	solver := ranges.Solver{Func: f.Graph}
	solver.Walk(context, func() ranges.Visitor {
		return func(s *ranges.State, step graph.Step) { s.Obligations(nil, step.Node) }
	})
	slices.SortStableFunc(all, func(a, b Premise) int { return int(a.Kind) - int(b.Kind) })
	return all
}

// WalkWithout walks the function afresh, as if some of its premises did not hold. It reports false if the budget ran out.
func (f *Function) WalkWithout(withheld []Premise, begin func() ranges.Visitor) bool {
	context, without := f.context, map[Premise]bool{}
	context.Withheld, context.Given = map[*graph.Node]bool{}, nil
	for _, p := range withheld {
		if without[p] = true; p.Kind != Declared && p.Kind != Ensured {
			context.Withheld[p.Node] = true
		}
	}
	for i, relation := range f.context.Given {
		if !without[Premise{Kind: Ensured, given: i}] {
			context.Given = append(context.Given, relation)
		}
	}
	context.Known = func(n *graph.Node, m spec.Measure) (interval.Range, bool) {
		within, ok := f.known(n, m)
		return within, ok && !without[Premise{Kind: Declared, Node: n, Measure: m, Within: within}]
	}
	solver := ranges.Solver{Func: f.Graph}
	return solver.Walk(context, begin)
}
