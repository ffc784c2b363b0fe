package graph

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// A point is the moment before an instruction runs.
type point struct {
	block *Block
	index int
}

func endOf(b *Block) point { return point{b, b.end} }

// Limits on how far a load is traced back. Past them it is merely unknown.
const (
	maxWritesSkipped = 24
	maxJoinsCrossed  = 12
)

type placeAt struct {
	place *place
	block *Block
}

type cellAt struct {
	address *Node
	write   *Write
}

// listWrites finds the instructions of each block that may change memory.
func (b *builder) listWrites() {
	for _, block := range b.Blocks {
		for i, instr := range block.SSA.Instrs[:block.end] {
			switch instr := instr.(type) {
			case *ssa.Store:
				block.writes = append(block.writes, &Write{Instr: instr, Block: block, index: i, target: b.pkg.placeOf(instr.Addr), stored: instr.Val.Type()})
			case *ssa.Alloc:
				block.writes = append(block.writes, &Write{Instr: instr, Block: block, index: i, target: place{root: instr}})
			default:
				if effects := b.pkg.effectsOf(instr); !effects.WritesNothing() {
					block.writes = append(block.writes, &Write{Instr: instr, Block: block, index: i, effects: effects})
				}
			}
		}
	}
}

func (b *builder) intern(pl place) *place {
	interned := b.places[pl]
	if interned == nil {
		interned = new(pl)
		b.places[pl] = interned
	}
	return interned
}

// maxWritesScanned keeps a long straight block linear: the write beyond it is taken to change the place.
const maxWritesScanned = 256

// lastWrite returns the latest write before a point that may change the place, or nil.
func (b *builder) lastWrite(pl *place, at point) *Write {
	if pl.privacy == frozen && b.SSA != b.pkg.Init {
		return nil
	}
	writes := at.block.writes
	before, _ := slices.BinarySearchFunc(writes, at.index, func(w *Write, index int) int { return w.index - index })
	for i, w := range slices.Backward(writes[:before]) {
		if before-i > maxWritesScanned || b.pkg.mayChange(w, pl) {
			return w
		}
	}
	key := placeAt{pl, at.block}
	w, known := b.onEntry[key]
	if !known {
		w = b.lastWriteOnEntry(pl, at.block)
		b.onEntry[key] = w
	}
	return w
}

func (b *builder) lastWriteOnEntry(pl *place, block *Block) *Write {
	if len(block.Preds) == 0 {
		return nil
	}
	b.work--
	if b.work < 0 || block.Loop != nil && b.loopMayChange(block.Loop, pl) {
		return b.joinOf(block)
	}
	var common *Write
	first := true
	for _, pred := range block.Preds {
		if block.IsBackEdge(pred) {
			continue
		}
		w := b.lastWrite(pl, endOf(pred))
		if !first && w != common {
			return b.joinOf(block)
		}
		common, first = w, false
	}
	return common
}

func (b *builder) joinOf(block *Block) *Write {
	if b.joins[block.Index] == nil {
		b.joins[block.Index] = &Write{Block: block, index: -1}
	}
	return b.joins[block.Index]
}

func (b *builder) loopMayChange(loop *Loop, pl *place) bool {
	for _, block := range loop.Blocks {
		b.work--
		for _, w := range block.writes {
			if b.pkg.mayChange(w, pl) {
				return true
			}
		}
	}
	return len(loop.Blocks) == 0
}

// read gives the value that an address holds at a point.
func (b *builder) read(address *Node, t types.Type, at point) *Node {
	class := b.pkg.Classes.Of(t)
	if class.Sort == Struct || class.Sort == Array {
		snapshot := b.add(Node{Op: Snapshot, Class: class, Block: at.block, at: at}, address)
		return snapshot
	}
	if class.HasParts {
		// A store to one of its parts does not name it.
		return b.add(Node{Class: class, Block: at.block})
	}
	if address.place == nil {
		address.place = b.intern(place{shape: class.shape})
	}
	w := b.lastWrite(address.place, at)
	for skipped := 0; w != nil && w.Node != nil && skipped < maxWritesSkipped; skipped++ {
		if value := b.written(w, address, class); value != nil {
			return value
		}
		if w.Node.Op != Store || !distinct(w.Node.Args[0], address) {
			break
		}
		w = b.lastWrite(address.place, point{w.Block, w.index})
	}
	key := cellAt{address, w}
	value := b.cells[key]
	if value == nil {
		if w != nil && w.Instr == nil {
			value = b.merge(address, class, w)
		}
		if value == nil {
			value = b.add(Node{Op: Load, Class: class, Write: w, Block: address.Block}, address)
			if w != nil {
				value.Block = later(value.Block, w.Block)
			}
			if w != nil && w.Node != nil && address.Op == Alloc && w.Node.IsRangeOverFunc() {
				value.Before = b.read(address, t, point{w.Block, w.index})
			}
		}
		b.cells[key] = value
	}
	return value
}

// written returns what a store or allocation leaves at the address, if it certainly covers it.
func (b *builder) written(w *Write, address *Node, class *Class) *Node {
	switch {
	case w.Node.Op == Store && w.Node.Args[0] == address:
		return w.Node.Args[1]
	case w.Node.Op == Alloc && w.Node == address:
		return b.zero(class)
	case address.Op == FieldAddr:
		if whole := b.written(w, address.Args[0], b.pkg.Classes.Of(Pointee(address.Args[0].Class.Type))); whole != nil {
			return b.field(whole, address.Index)
		}
	case address.Op == ElemAddr && address.Args[0].Class.Sort == ArrayPointer && w.Node.Op == Store:
		if array := address.Args[0]; w.Node.Args[0] == array {
			return b.element(w.Node.Args[1], address.Args[1], class)
		}
	}
	return nil
}

// distinct reports whether two addresses certainly do not overlap.
func distinct(a, b *Node) bool {
	// The caller cannot have known an address that this call allocates.
	if x, y := baseOf(a), baseOf(b); x.Op == Alloc && y.Op == Input || x.Op == Input && y.Op == Alloc {
		return x.place == nil || y.place == nil || x.place.root != y.place.root
	}
	if a.Op != b.Op || a.Op != FieldAddr && a.Op != ElemAddr {
		return false
	}
	if a.Args[0] != b.Args[0] {
		// Different slices may share elements; different structs and arrays do not.
		inPlace := func(n *Node) bool { return n.Op == FieldAddr || n.Op == ElemAddr }
		return inPlace(a.Args[0]) && inPlace(b.Args[0]) && distinct(a.Args[0], b.Args[0])
	}
	if a.Op == FieldAddr {
		return a.Index != b.Index
	}
	return a.Args[1].IsConst() && b.Args[1].IsConst() && a.Args[1].Int != b.Args[1].Int
}

func baseOf(address *Node) *Node {
	for address.Op == FieldAddr || address.Op == ElemAddr {
		address = address.Args[0]
	}
	return address
}

// merge makes the phi for a location at a join, or returns nil if the value is better left unknown.
func (b *builder) merge(address *Node, class *Class, join *Write) *Node {
	block := join.Block
	tracked := class.Sort == Integer || class.Sort == Bool || class.Sort == String || class.Sort == List
	if !tracked || b.joinsCrossed >= maxJoinsCrossed || b.work < 0 || address.Op == MapSlot ||
		address.Block == block || !address.Block.Dominates(block) {
		return nil
	}
	b.work -= len(block.Preds)
	phi := Node{Op: Phi, Class: class, Block: block, Cell: address}
	if block.Loop != nil {
		// The stores of the loop's body may not have their nodes yet.
		node := b.add(phi)
		block.Phis = append(block.Phis, node)
		b.unfinished = append(b.unfinished, node)
		return node
	}
	b.joinsCrossed++
	args := b.readOnEdges(address, class, block)
	b.joinsCrossed--
	if !slices.ContainsFunc(args, func(arg *Node) bool { return arg != args[0] }) {
		return args[0]
	}
	node := b.add(phi, args...)
	block.Phis = append(block.Phis, node)
	return node
}

func (b *builder) readOnEdges(address *Node, class *Class, block *Block) []*Node {
	args := make([]*Node, len(block.Preds))
	for i, pred := range block.Preds {
		args[i] = b.read(address, class.Type, endOf(pred))
	}
	return args
}

func (b *builder) fieldAddr(base *Node, fields *types.Struct, index int) *Node {
	address := b.floating(Node{Op: FieldAddr, Index: index, Var: fields.Field(index)}, base)
	if address.place == nil {
		address.Class = b.pkg.pointerTo(address.Var.Type())
		var parent place
		if base.place != nil {
			parent = *base.place
		}
		address.place = b.intern(b.pkg.fieldPlace(fields, index, parent))
	}
	return address
}

func (b *builder) elemAddr(base, index *Node, elem types.Type) *Node {
	address := b.floating(Node{Op: ElemAddr}, base, index)
	if address.place == nil {
		address.Class = b.pkg.pointerTo(elem)
		pl := place{step: inElement, shape: b.pkg.Classes.Of(elem).shape}
		if base.place != nil {
			pl.root, pl.privacy = base.place.root, base.place.privacy
		}
		address.place = b.intern(pl)
	}
	return address
}

func (p *Package) pointerTo(t types.Type) *Class {
	class := p.pointers[t]
	if class == nil {
		class = p.Classes.Of(types.NewPointer(t))
		p.pointers[t] = class
	}
	return class
}

// field selects from a struct value.
func (b *builder) field(whole *Node, index int) *Node {
	fields := StructOf(whole.Class.Type)
	field := fields.Field(index)
	switch whole.Op {
	case Snapshot:
		return b.read(b.fieldAddr(whole.Args[0], fields, index), field.Type(), whole.at)
	case Zero:
		return b.zero(b.pkg.Classes.Of(field.Type()))
	}
	return b.floating(Node{Op: Field, Index: index, Var: field, Class: b.pkg.Classes.Of(field.Type())}, whole)
}

// element selects from a string or an array value.
func (b *builder) element(whole, index *Node, class *Class) *Node {
	if whole.Op == Snapshot {
		return b.read(b.elemAddr(whole.Args[0], index, class.Type), class.Type, whole.at)
	}
	if whole.Class.Sort != String && whole.Class.Sort != Array {
		// A type parameter that may be a slice: the element can change.
		return b.add(Node{Op: Element, Class: class, Block: b.block}, whole, index)
	}
	return b.floating(Node{Op: Element, Class: class}, whole, index)
}

// follow reads the field that a path of field indexes leads to, or returns nil.
func (b *builder) follow(value *Node, path []int, at point) *Node {
	for _, index := range path {
		fields := StructOf(value.Class.Type)
		if fields == nil || index >= fields.NumFields() {
			return nil
		}
		if value.Class.Sort == Struct {
			value = b.field(value, index)
		} else {
			value = b.read(b.fieldAddr(value, fields, index), fields.Field(index).Type(), at)
		}
	}
	return value
}

// InputPath says which field of which input a node is, as it was on entry.
func InputPath(n *Node) (input int, path []int, ok bool) {
	switch {
	case n.Op == Input:
		return n.Index, nil, true
	case n.Op == Load && n.Write == nil && n.Args[0].Op == FieldAddr:
		return InputPath(n.Args[0])
	case n.Op == Field || n.Op == FieldAddr:
		input, path, ok = InputPath(n.Args[0])
		return input, append(path, n.Index), ok
	}
	return 0, nil, false
}

// FieldRead returns the field that a value was read from, and its key, or nil.
func (n *Node) FieldRead() (*types.Var, string) {
	switch {
	case n.Op == Field:
		return n.Var, FieldKey(StructOf(n.Args[0].Class.Type), n.Index)
	case n.Op == Load || n.Op == Store:
		if address := n.Args[0]; address.Op == FieldAddr {
			return address.Var, address.place.key
		}
	case n.Cell != nil && n.Cell.Op == FieldAddr:
		return n.Cell.Var, n.Cell.place.key
	}
	return nil, ""
}
