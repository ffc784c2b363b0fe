package summary

import (
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/spec"
)

// consequenceAt says how surely a call gets to a block, given that the conditions of a requirement there hold.
func (d *deriver) consequenceAt(target *graph.Block) spec.Consequence {
	// The branches that those conditions decide, and which way.
	decided := map[*graph.Block]*graph.Block{}
	for b := target; b.Idom != nil; b = b.Idom {
		if test := b.Idom; len(b.Preds) == 1 && test.Cond != nil && isStatedInFull(test.Cond) {
			decided[test] = b
		}
	}
	switch {
	case !d.returnsWithout(target, decided, false):
		return spec.Fails
	case !d.returnsWithout(target, decided, true):
		return spec.FailsUnlessError
	}
	return spec.MayFail
}

// isStatedInFull reports whether the facts that a condition gives are true only if it is, and are among a requirement's conditions.
func isStatedInFull(cond *graph.Node) bool {
	for cond.Op == graph.Not {
		cond = cond.Args[0]
	}
	if cond.Op != graph.Compare {
		return true
	}
	x, y := cond.Args[0], cond.Args[1]
	if x.Op == graph.Const {
		x, y = y, x
	}
	switch x.Class.Sort {
	case graph.Integer, graph.Bool:
		return !x.Class.MixesKinds
	case graph.String:
		return cond.IsEquality() && y.Op == graph.Const && y.Int.IsZero()
	}
	_, path, isInput := graph.InputPath(x)
	return isInput && len(path) == 0 && y.Op == graph.Const && x.Class.CanBeNil()
}

// returnsWithout reports whether a path leads from the entry to a return and passes the target by.
func (d *deriver) returnsWithout(target *graph.Block, decided map[*graph.Block]*graph.Block, withoutErrors bool) bool {
	seen := make([]bool, len(d.Graph.Blocks))
	for pending := []*graph.Block{d.Graph.Blocks[0]}; len(pending) > 0; {
		b := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; b == target || seen[b.Index] {
			continue
		}
		seen[b.Index] = true
		switch {
		case len(b.Succs) == 0 && len(b.Steps) > 0 && b.Steps[len(b.Steps)-1].Node.Op == graph.Return:
			return true
		case decided[b] != nil:
			pending = append(pending, decided[b])
		case withoutErrors && testsError(b.Cond):
			pending = append(pending, b.Succs[b.Cond.BranchIfEqual()])
		default:
			pending = append(pending, b.Succs...)
		}
	}
	return false
}

func testsError(cond *graph.Node) bool {
	return cond != nil && cond.IsEquality() && types.Identical(cond.Args[0].Class.Type, types.Universe.Lookup("error").Type()) &&
		slices.ContainsFunc(cond.Args, func(arg *graph.Node) bool { return arg.Op == graph.Const })
}

// isAlikeInAllInstances reports whether an operation's limits are the same for every member of its type set.
func isAlikeInAllInstances(n *graph.Node) bool {
	return n.Op != graph.Convert && n.Op != graph.Arith || n.Class.Uniform
}
