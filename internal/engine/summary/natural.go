package summary

import (
	"maps"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
)

// maxInductionRounds limits the attempts. If candidates are still failing then, none is kept.
const maxInductionRounds = 4

// findNaturalFields shows by induction that cursors and counters are never
// negative: they start at zero, and no store makes one negative if none was before.
func (p *Package) findNaturalFields() {
	before := map[string]interval.Int{}
	for key, held := range p.invariants {
		if !held.unknown && !held.hopeless && len(held.storers) > 0 && !p.Graphs.Addressed(key) {
			before[key], held.hull.Lo = held.hull.Lo, interval.Int{}
		}
	}
	drop := func(keys []string) {
		for _, key := range keys {
			if lo, assumed := before[key]; assumed {
				p.invariants[key].hull.Lo = lo
				delete(before, key)
			}
		}
	}
	for range maxInductionRounds {
		storers := map[*Function]bool{}
		for key := range before {
			for _, f := range p.invariants[key].storers {
				storers[f] = true
			}
		}
		var failed []string
		for _, f := range p.Funcs {
			if storers[f] {
				failed = append(failed, f.negativeStores(before)...)
			}
		}
		if len(failed) == 0 {
			return
		}
		drop(failed)
	}
	drop(slices.Collect(maps.Keys(before)))
}

// negativeStores lists the candidates to which the function may store a negative value.
func (f *Function) negativeStores(candidates map[string]interval.Int) []string {
	var failed []string
	finished := false
	f.Guard(func() {
		solver := ranges.Solver{Func: f.Graph}
		finished = solver.Walk(ranges.Context{Known: f.known, AllInstances: true}, func() ranges.Visitor {
			failed = nil
			return func(s *ranges.State, step graph.Step) {
				if n := step.Node; n.Op == graph.Store {
					_, key := n.FieldRead()
					if _, assumed := candidates[key]; assumed && (!n.Args[1].IsInt() || !s.Prove(s.Value(n.Args[1]))) {
						failed = append(failed, key)
					}
				}
			}
		})
	})
	if !finished {
		return slices.Collect(maps.Keys(candidates))
	}
	return failed
}

// dependsOnFields reports whether a value is computed from an unexported field of the package.
func (p *Package) dependsOnFields(n *graph.Node, depth int) bool {
	if read, _ := n.FieldRead(); read != nil {
		return !read.Exported() && read.Pkg() == p.Pass.Pkg
	}
	computed := n.Op == graph.Arith || n.Op == graph.Convert || n.Op == graph.Min || n.Op == graph.Max || n.Op == graph.Phi && len(n.Args) <= 4
	return computed && depth > 0 && slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return p.dependsOnFields(arg, depth-1) })
}
