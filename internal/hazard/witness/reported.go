package witness

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
)

// noteReported keeps a value, and what is computed from it, from being reported again.
func (f *Finder) noteReported(n *graph.Node, at *graph.Block) {
	if n != nil && n.Op != graph.Const && f.reported[n] == nil {
		f.reported[n] = at
	}
}

// isReported reports whether a value, or one that it is computed from, was reported on every path to a block.
func (f *Finder) isReported(n *graph.Node, at *graph.Block) bool {
	budget := 96
	var search func(n *graph.Node, depth int) bool
	search = func(n *graph.Node, depth int) bool {
		if budget--; n == nil || budget < 0 {
			return false
		}
		if where := f.reported[n]; where != nil && (where.Dominates(at) || n.Op == graph.Arith || n.Op == graph.Convert) {
			return true
		}
		switch n.Op {
		case graph.Arith, graph.Convert, graph.Negate, graph.Min, graph.Max, graph.Phi:
			return depth > 0 && slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return search(arg, depth-1) })
		}
		return false
	}
	return len(f.reported) > 0 && search(n, 5)
}

func culprits(op *operation, ex *example) []*graph.Node {
	var nodes []*graph.Node
	if op.Node.Op == graph.Arith || op.Node.Op == graph.Convert {
		nodes = append(nodes, op.Node)
	}
	for _, leaf := range ex.Leaves {
		if leaf.isLength() && len(ex.Leaves) > 1 {
			continue
		}
		nodes = append(nodes, leaf.Atom.Node)
	}
	for _, turn := range ex.Turns {
		if turn.For != nil && turn.Choice.Kind == ranges.Outcome {
			nodes = append(nodes, turn.For.Node)
		}
	}
	return nodes
}
