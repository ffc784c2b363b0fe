package graph

import (
	"go/constant"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// A Loop is the set of blocks from which a back edge leads to Header.
type Loop struct {
	Header *Block
	Blocks []*Block // in order; empty if the loop is entered from the side
	Outer  *Loop
}

// Contains reports whether the block is part of the loop.
func (l *Loop) Contains(b *Block) bool {
	_, found := slices.BinarySearchFunc(l.Blocks, b, byIndex)
	return found
}

func byIndex(a, b *Block) int { return a.Index - b.Index }

// liveEnd says how many instructions of a block can run, and which successors
// can follow, given calls that do not return and constant conditions.
func liveEnd(b *ssa.BasicBlock, noReturn func(*ssa.CallCommon) bool) (int, []*ssa.BasicBlock) {
	for i, instr := range b.Instrs {
		switch instr := instr.(type) {
		case *ssa.Call:
			if noReturn(&instr.Call) {
				return i + 1, nil
			}
		case *ssa.If:
			if c, ok := instr.Cond.(*ssa.Const); ok && c.Value != nil {
				if constant.BoolVal(c.Value) {
					return i + 1, b.Succs[:1]
				}
				return i + 1, b.Succs[1:]
			}
		}
	}
	return len(b.Instrs), b.Succs
}

// buildFlow makes the blocks, their dominator tree and their loops.
func (f *Func) buildFlow(noReturn func(*ssa.CallCommon) bool) {
	all := make([]Block, len(f.SSA.Blocks))
	postorder := make([]*Block, 0, len(all))
	var visit func(*ssa.BasicBlock) *Block
	visit = func(source *ssa.BasicBlock) *Block {
		b := &all[source.Index]
		if b.SSA == nil {
			b.SSA = source
			var succs []*ssa.BasicBlock
			b.end, succs = liveEnd(source, noReturn)
			b.Succs = make([]*Block, len(succs))
			for i, succ := range slices.Backward(succs) {
				b.Succs[i] = visit(succ)
			}
			postorder = append(postorder, b)
		}
		return b
	}
	entry := visit(f.SSA.Blocks[0])
	slices.Reverse(postorder)
	for i, b := range postorder {
		b.rpo = i
		for edge, source := range b.SSA.Preds {
			if pred := &all[source.Index]; slices.Contains(pred.Succs, b) {
				// When both branches lead here, the true one is listed first.
				succ := slices.Index(pred.Succs, b)
				if len(b.Preds) > 0 && b.Preds[len(b.Preds)-1] == pred {
					succ = len(pred.Succs) - 1
				}
				pred.edgeIndex[succ] = len(b.Preds)
				b.Preds = append(b.Preds, pred)
				b.ssaEdges = append(b.ssaEdges, edge)
			}
		}
	}
	findDominators(postorder)
	f.Blocks = make([]*Block, 0, len(postorder))
	f.number(entry)
	f.findLoops()
}

// findDominators is the iteration of Cooper, Harvey and Kennedy over blocks in reverse postorder.
func findDominators(blocks []*Block) {
	entry := blocks[0]
	entry.Idom = entry
	for changed := true; changed; {
		changed = false
		for _, b := range blocks[1:] {
			var idom *Block
			// Deepest first keeps the join after a long switch linear.
			for _, pred := range slices.Backward(b.Preds) {
				if pred.Idom != nil {
					idom = commonDominator(idom, pred)
				}
			}
			if b.Idom != idom {
				b.Idom, changed = idom, true
			}
		}
	}
	entry.Idom = nil
	for _, b := range blocks[1:] {
		b.Idom.Dominees = append(b.Idom.Dominees, b)
	}
}

func commonDominator(a, b *Block) *Block {
	for a != nil && a != b {
		if a.rpo > b.rpo {
			a = a.Idom
		} else {
			b = b.Idom
		}
	}
	return b
}

func (f *Func) number(b *Block) {
	b.Index = len(f.Blocks)
	f.Blocks = append(f.Blocks, b)
	for _, dominee := range b.Dominees {
		f.number(dominee)
	}
	b.lastBelow = len(f.Blocks) - 1
}

// loopWorkPerBlock limits the total size of all loop bodies, which deep nesting makes quadratic.
const loopWorkPerBlock = 32

func (f *Func) findLoops() {
	work := loopWorkPerBlock * len(f.Blocks)
	var seen []*Loop
	for _, header := range f.Blocks {
		var pending []*Block
		natural := true
		for _, pred := range header.Preds {
			if header.IsBackEdge(pred) {
				pending = append(pending, pred)
				natural = natural && header.Dominates(pred)
			}
		}
		if pending == nil {
			continue
		}
		loop := &Loop{Header: header, Outer: header.Innermost}
		header.Loop, f.HasLoops = loop, true
		f.TooLarge = f.TooLarge || work < 0
		if !natural || f.TooLarge {
			continue
		}
		if seen == nil {
			seen = make([]*Loop, len(f.Blocks))
		}
		seen[header.Index], loop.Blocks = loop, []*Block{header}
		for len(pending) > 0 {
			b := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if seen[b.Index] != loop {
				seen[b.Index] = loop
				loop.Blocks = append(loop.Blocks, b)
				pending = append(pending, b.Preds...)
			}
		}
		slices.SortFunc(loop.Blocks, byIndex)
		for _, b := range loop.Blocks {
			b.Innermost = loop
		}
		work -= len(loop.Blocks)
	}
}

// PredIndex returns the place of b among the predecessors of its successor number succ.
func (b *Block) PredIndex(succ int) int { return b.edgeIndex[succ] }

// EndsLoop reports whether the block's condition is that of a for statement.
func (b *Block) EndsLoop() bool {
	loop := b.Innermost
	if loop == nil || b.Cond == nil || loop.Contains(b.Succs[0]) == loop.Contains(b.Succs[1]) {
		return false
	}
	return b == loop.Header || b.Succs[0] == loop.Header || b.SSA.Comment == "cond.true" && b.Idom.EndsLoop()
}

// MakesInstead reports whether the other branch of a block's condition makes a slice of a length,
// so that the condition only decides whether to grow.
func (f *Func) MakesInstead(b *Block, length *Node) bool {
	return length != nil && slices.ContainsFunc(f.Uses(length), func(u Use) bool {
		return u.User.Op == MakeSlice && u.User.Block != b && u.User.Block.Idom == b.Idom
	})
}
