package summary

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
)

// An assertion looks at an argument and, as the last thing that it does, may call code that is not
// known, for no result. That code may stop the test or the program, or may return. So a
// call of an assertion proves nothing, and is a check whose effect is unknown.

// mayStop reports whether a function without results can end in such a call.
func (d *deriver) mayStop() bool {
	return d.SSA.Signature.Results().Len() == 0 && slices.ContainsFunc(d.Graph.Blocks, func(b *graph.Block) bool {
		steps := b.Steps
		if len(b.Succs) == 1 && len(b.Succs[0].Steps) == 1 {
			steps = slices.Concat(steps[max(0, len(steps)-1):], b.Succs[0].Steps)
		}
		if len(steps) < 2 || steps[len(steps)-1].Node.Op != graph.Return {
			return false
		}
		call := steps[len(steps)-2].Node
		return call.Op == graph.Call && len(call.Callee.Results) == 0 && (call.Callee.Spec == nil || call.Callee.Spec.MayStop)
	})
}

// asserted has a bit for each parameter that decides a branch, other than a loop's, or is handed on to an assertion.
func (d *deriver) asserted() (params uint64) {
	var pending []*graph.Node
	for _, b := range d.Graph.Blocks {
		if b.Cond != nil && !b.EndsLoop() {
			pending = append(pending, b.Cond)
		}
		for _, step := range b.Steps {
			for i, arg := range step.Node.Args {
				if step.Node.Op == graph.Call && step.Node.Callee.Spec.AssertsOn(i) {
					pending = append(pending, arg)
				}
			}
		}
	}
	seen := make([]bool, len(d.Graph.Nodes))
	for len(pending) > 0 {
		n := pending[0]
		if pending = pending[1:]; n == nil || seen[n.ID] {
			continue
		}
		seen[n.ID], pending = true, append(pending, n.Args...)
		if n.Op == graph.Input && n.Index < 64 {
			params |= 1 << n.Index
		}
	}
	return params
}
