package witness

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// appraise adds the attributes that say what a witness is worth.
func appraise(op *operation, w *Witness) {
	a := &w.Attributes
	a.Cost, a.Effect = costOf(op, w), effectOf(op)
	a.Traits |= policy.FixedScale.If(isScaledByConstant(op.Node)) | policy.Dead.If(op.Func.IsDead()) | policy.CanRefuse.If(op.Func.CanRefuse())
	if op.latest == nil || len(op.latest.Leaves) == 0 {
		a.Chooser = suppliedBy(op, op.Node.Args...)
		return
	}
	leaf := &op.latest.Leaves[0]
	a.Chooser = chooserOf(op, leaf)
	a.Traits |= policy.CheckedLater.If(a.Harm&(policy.Underflow|policy.TooSmall) != 0 && isUsedOnlyAfterTest(op, op.latest.Leaves))
}

func chooserOf(op *operation, leaf *Leaf) policy.Chooser {
	chooser := suppliedBy(op, leaf.Atom.Node)
	switch source := leaf.Origin.Source; {
	case chooser == policy.System:
	case source == spec.Decoded || source == spec.Parsed || source == spec.Pieces || leaf.Origin.Serialized:
		return policy.Sender
	case source == spec.Open && chooser == policy.Program:
		return policy.Caller
	}
	return chooser
}

func suppliedBy(op *operation, nodes ...*graph.Node) policy.Chooser {
	var supply summary.Supply
	for _, n := range nodes {
		if n != nil {
			supply |= op.Func.SupplyOf(n)
		}
	}
	switch {
	case supply&summary.FromSender != 0:
		return policy.Sender
	case supply&summary.FromSystem != 0:
		return policy.System
	case supply&summary.FromCaller != 0:
		return policy.Caller
	}
	return policy.Program
}

// costOf goes by the example. A huge number still takes only a few bytes to write; a huge length does not.
func costOf(op *operation, w *Witness) policy.Cost {
	cost := policy.Cheap
	if op.latest == nil {
		return cost
	}
	for i, input := range op.latest.Inputs {
		switch {
		case input.BitLen() < 31:
		case op.latest.Leaves[i].IsLength() || w.Failure == site.CounterWraps:
			return policy.Gigabytes
		default:
			cost = policy.Billions
		}
	}
	return cost
}

func effectOf(op *operation) policy.Effect {
	n := op.Node
	computes := func(u graph.Use) bool { return use.Offsetting(u) || use.FloatConversion(u) || u.User.Op == graph.Arith }
	decides := func(u graph.Use) bool { return use.Position(u) || use.Required(u) || use.Ordering(u) }
	switch {
	case n.Op != graph.Convert && n.Op != graph.Arith, op.Kind == site.Division, op.Reaches(n, computes, decides):
		return policy.Breaks
	case op.OnlyReaches(n, computes, func(u graph.Use) bool { return isFormatted(op, u) }):
		return policy.Printed
	}
	return policy.WrongValue
}

// isFormatted recognises an argument of a variadic function like Printf, which go/ssa boxes and stores in an array.
func isFormatted(op *operation, u graph.Use) bool {
	return u.User.Op == graph.Boxed && op.OnlyReaches(u.User, use.Directly, func(stored graph.Use) bool {
		slot := stored.User.Args[0]
		return stored.User.Op == graph.Store && slot.Op == graph.ElemAddr && slot.Args[0].Op == graph.Alloc
	})
}

// isUsedOnlyAfterTest reports whether each use of the result lies behind a later branch on one of the numbers, as opposed to on the result.
func isUsedOnlyAfterTest(op *operation, leaves []Leaf) bool {
	here := op.State.Block()
	testsLeaf := func(b *graph.Block) bool {
		return b.Cond != nil && slices.ContainsFunc(leaves, func(leaf Leaf) bool { return slices.Contains(b.Cond.Args, leaf.Atom.Node) })
	}
	return op.Node.Op != graph.Call && op.OnlyReaches(op.Node, use.Offsetting, func(u graph.Use) bool {
		for b := stepBlock(op, u.User); b != nil && b != here; b = b.Idom {
			if len(b.Preds) == 1 && here.Dominates(b.Idom) && testsLeaf(b.Idom) {
				return true
			}
		}
		return false
	})
}

// stepBlock returns the first block that executes a node, which can be later than the one in which it is available.
func stepBlock(op *operation, n *graph.Node) *graph.Block {
	for _, b := range op.Func.Graph.Blocks[op.State.Block().Index:] {
		if slices.ContainsFunc(b.Steps, func(step graph.Step) bool { return step.Node == n }) {
			return b
		}
	}
	return nil
}

func isScaledByConstant(n *graph.Node) bool {
	return n.Is(token.MUL) && n.Class.Word.Bits == 64 && slices.ContainsFunc(n.Args, (*graph.Node).IsConst)
}
