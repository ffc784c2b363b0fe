package graph

import (
	"go/constant"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// memoryWorkPerBlock limits the search for the writes behind loads.
const memoryWorkPerBlock = 200

type builder struct {
	*Func
	pkg      *Package
	describe func(*ssa.CallCommon) *spec.Func
	skipped  Skipped
	block    *Block
	calls    map[callKey]*Node
	spare    []Node
	spareArg []*Node
	*tables

	joins        []*Write
	unfinished   []*Node
	joinsCrossed int
	work         int
}

// tables are a builder's maps. Those of a small function are used again, as most functions are small.
type tables struct {
	values   map[ssa.Value]*Node
	numbered map[nodeKey]*Node
	consts   map[constKey]*Node
	places   map[place]*place
	onEntry  map[placeAt]*Write
	cells    map[cellAt]*Node
}

// maxReusedSize is the number of instructions up to which a function takes used tables. Clearing larger ones would cost more than it saves.
const maxReusedSize = 200

func (p *Package) takeTables(size int) *tables {
	if last := len(p.spareTables) - 1; last >= 0 && size <= maxReusedSize {
		t := p.spareTables[last]
		p.spareTables = p.spareTables[:last]
		return t
	}
	return &tables{
		values: make(map[ssa.Value]*Node, size*3/4), numbered: make(map[nodeKey]*Node, size/3), consts: map[constKey]*Node{},
		places: map[place]*place{}, onEntry: map[placeAt]*Write{}, cells: map[cellAt]*Node{},
	}
}

func (p *Package) returnTables(t *tables, size int) {
	if size <= maxReusedSize {
		clear(t.values)
		clear(t.numbered)
		clear(t.consts)
		clear(t.places)
		clear(t.onEntry)
		clear(t.cells)
		p.spareTables = append(p.spareTables, t)
	}
}

type nodeKey struct {
	op    Op
	token token.Token
	index int
	class *Class
	args  [4]*Node
}

type constKey struct {
	class *Class
	value interval.Int
	text  string
}

// Build makes the graph of a function. describe gives what is known of the target of a call, or nil.
func (p *Package) Build(fn *ssa.Function, describe func(*ssa.CallCommon) *spec.Func) *Func {
	f := &Func{SSA: fn}
	f.buildFlow(p.neverReturns)
	size := 0
	for _, block := range f.Blocks {
		size += block.end
	}
	b := &builder{
		Func: f, pkg: p, describe: describe, block: f.Blocks[0], skipped: p.Skipped.within(fn.Syntax()),
		tables: p.takeTables(size),
		joins:  make([]*Write, len(f.Blocks)),
		work:   memoryWorkPerBlock * (len(f.Blocks) + 10),
	}
	f.Nodes = make([]*Node, 0, size+8)
	b.listWrites()
	b.declareInputs()
	for _, block := range f.Blocks {
		b.lowerBlock(block)
	}
	for i := 0; i < len(b.unfinished); i++ {
		b.finishPhi(b.unfinished[i])
	}
	p.returnTables(b.tables, size)
	return f
}

func (b *builder) declareInputs() {
	for i, param := range b.SSA.Params {
		input := b.add(Node{Op: Input, Index: i, Class: b.classOf(param), Value: param, Block: b.block})
		b.values[param] = input
		b.Inputs = append(b.Inputs, input)
	}
	for _, free := range b.SSA.FreeVars {
		cell := b.add(Node{Op: Global, Class: b.classOf(free), Value: free, Block: b.block, place: b.intern(b.pkg.placeOf(free))})
		b.values[free] = cell
		var input *Node
		if class := b.pkg.Classes.Of(Pointee(free.Type())); cell.place.privacy == frozen && class.Sort != Struct && class.Sort != Array {
			input = b.add(Node{Op: Input, Index: len(b.Inputs), Class: class, Value: free, Block: b.block})
			b.cells[cellAt{cell, nil}] = input
		}
		b.Inputs = append(b.Inputs, input)
	}
}

func (b *builder) finishPhi(phi *Node) {
	b.block = phi.Block
	if phi.Cell != nil {
		phi.Args = b.readOnEdges(phi.Cell, phi.Class, phi.Block)
		return
	}
	phi.Args = make([]*Node, len(phi.Block.Preds))
	for i, edge := range phi.Block.ssaEdges {
		phi.Args[i] = b.node(phi.Value.(*ssa.Phi).Edges[edge])
	}
}

func (b *builder) classOf(v ssa.Value) *Class {
	class := b.pkg.Classes.Of(v.Type())
	b.MixesKinds = b.MixesKinds || class.MixesKinds
	return class
}

// add makes a node that is equal to no other.
func (b *builder) add(n Node, args ...*Node) *Node {
	if len(b.spare) == 0 {
		// What is expected yet is taken in halves, so that little is left over.
		b.spare = make([]Node, min(max((cap(b.Nodes)-len(b.Nodes)-8)/2, 4), 64))
	}
	if len(b.spareArg) < len(args) {
		b.spareArg = make([]*Node, len(args)+min(max(cap(b.Nodes)-len(b.Nodes), 8), 64))
	}
	node := &b.spare[0]
	*node, b.spare = n, b.spare[1:]
	node.ID = len(b.Nodes)
	node.Args, b.spareArg = b.spareArg[:len(args):len(args)], b.spareArg[len(args):]
	copy(node.Args, args)
	b.Nodes = append(b.Nodes, node)
	return node
}

func keyOf(n *Node, args []*Node) nodeKey {
	key := nodeKey{op: n.Op, token: n.Token, index: n.Index, class: n.Class}
	copy(key.args[:], args)
	return key
}

// floating returns the node for a value that depends on its arguments alone,
// wherever in the function it is computed.
func (b *builder) floating(n Node, args ...*Node) *Node {
	key := keyOf(&n, args)
	node := b.numbered[key]
	if node == nil {
		n.Block = b.Blocks[0]
		for _, arg := range args {
			if arg != nil {
				n.Block = later(n.Block, arg.Block)
			}
		}
		node = b.add(n, args...)
		b.numbered[key] = node
	}
	return node
}

// later picks the deeper of two blocks of which one dominates the other.
func later(a, b *Block) *Block {
	if a.Index > b.Index {
		return a
	}
	return b
}

// scoped returns the node for arithmetic. What is proven of it depends on the
// guards in force, so only a computation that dominates this one is reused.
func (b *builder) scoped(n Node, args ...*Node) *Node {
	n.Block = b.block
	if len(args) > len(nodeKey{}.args) {
		return b.add(n, args...)
	}
	key := keyOf(&n, args)
	node := b.numbered[key]
	if node == nil || !node.Block.Dominates(b.block) {
		node = b.add(n, args...)
		b.numbered[key] = node
	}
	return node
}

// node returns the node of an operand.
func (b *builder) node(v ssa.Value) *Node {
	switch v := v.(type) {
	case nil:
		return nil
	case *ssa.Const:
		return b.constant(v)
	}
	node := b.values[v]
	if node == nil {
		node = b.add(Node{Class: b.classOf(v), Value: v, Block: b.Blocks[0]})
		if global, ok := v.(*ssa.Global); ok {
			node.Op, node.place = Global, b.intern(b.pkg.placeOf(global))
			node.Var, _ = global.Object().(*types.Var)
		}
		b.values[v] = node
	}
	return node
}

func (b *builder) nodes(values []ssa.Value) []*Node {
	nodes := make([]*Node, len(values))
	for i, v := range values {
		nodes[i] = b.node(v)
	}
	return nodes
}

func (b *builder) constant(c *ssa.Const) *Node {
	key := constKey{class: b.classOf(c)}
	switch {
	case c.Value == nil:
		return b.zero(key.class)
	case key.class.Sort == Integer:
		value, ok := IntOf(c.Value)
		if !ok || !key.class.Fit.Has(value) {
			// Only a type parameter or a pretended word size leaves a constant outside its type.
			return b.add(Node{Class: key.class, Value: c, Block: b.Blocks[0]})
		}
		key.value = value
	case c.Value.Kind() == constant.Bool:
		if constant.BoolVal(c.Value) {
			key.value = interval.Of(1)
		}
	case c.Value.Kind() == constant.String:
		key.text = constant.StringVal(c.Value)
		key.value = interval.Of(int64(len(key.text)))
	default:
		key.text = c.Value.ExactString()
	}
	return b.constNode(key, c)
}

func (b *builder) constNode(key constKey, value ssa.Value) *Node {
	node := b.consts[key]
	if node == nil {
		node = b.add(Node{Op: Const, Class: key.class, Int: key.value, Value: value, Block: b.Blocks[0]})
		b.consts[key] = node
	}
	return node
}

func (b *builder) zero(class *Class) *Node {
	node := b.constNode(constKey{class: class}, nil)
	if class.Sort == Struct || class.Sort == Array || class.Sort == Other {
		node.Op = Zero
	}
	return node
}

// IntOf returns the value of a constant that is a whole number.
func IntOf(value constant.Value) (interval.Int, bool) {
	value = constant.ToInt(value)
	if value.Kind() != constant.Int {
		return interval.Int{}, false
	}
	if small, exact := constant.Int64Val(value); exact {
		return interval.Of(small), true
	}
	return interval.Parse(value.ExactString())
}
