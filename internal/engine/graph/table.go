package graph

import (
	"go/types"

	"golang.org/x/tools/go/ssa"
)

// minTableInstructions is the length from which a block of the initialiser is mostly data.
const minTableInstructions = 2000

// TableEnd is how many of a table's last elements give the same graph as all of them. Their two
// instructions each make the block one of data, and are more writes than a load is traced past.
const TableEnd = minTableInstructions/2 + 1

func (b *builder) holdsTables(block *Block) bool {
	return b.SSA == b.pkg.Init && block.end > minTableInstructions
}

// fillsTable recognises the two instructions that put a constant in an array,
// further from its end than a load is traced back. They need no nodes: they
// cannot fail, and the contents of tables are read from their syntax.
func fillsTable(instr ssa.Instruction) bool {
	if store, ok := instr.(*ssa.Store); ok {
		instr, _ = store.Addr.(ssa.Instruction)
	}
	element, ok := instr.(*ssa.IndexAddr)
	if !ok || len(*element.Referrers()) != 1 {
		return false
	}
	store, isStored := (*element.Referrers())[0].(*ssa.Store)
	pointer, isPointer := element.X.Type().Underlying().(*types.Pointer)
	index, isFixed := element.Index.(*ssa.Const)
	if !isStored || !isPointer || !isFixed {
		return false
	}
	array, isArray := pointer.Elem().Underlying().(*types.Array)
	_, isConstant := store.Val.(*ssa.Const)
	return isArray && isConstant && index.Int64() < array.Len()-maxWritesSkipped
}
