package graph

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

func (b *builder) lowerBlock(block *Block) {
	b.block = block
	block.Steps = make([]Step, 0, block.end)
	writes, isTables := block.writes, b.holdsTables(block)
	for i, instr := range block.SSA.Instrs[:block.end] {
		b.noteMentions(instr)
		if isTables && fillsTable(instr) {
			if len(writes) > 0 && writes[0].index == i {
				writes = writes[1:] // it stays a write, of a value that is not known
			}
			continue
		}
		operation, value := b.lower(instr, point{block, i})
		if v, ok := instr.(ssa.Value); ok {
			if value == nil {
				value = b.add(Node{Class: b.classOf(v), Block: block})
			}
			if value.Value == nil && value.Op != Const {
				value.Value = v
			}
			b.values[v] = value
		}
		if len(writes) > 0 && writes[0].index == i {
			writes[0].Node, writes = operation, writes[1:]
		}
		if operation == nil {
			continue
		}
		if evaluated := b.skipped.at(PosOf(instr)); evaluated != never {
			block.Steps = append(block.Steps, Step{instr, operation, evaluated == perhaps || differsByInstance(instr, operation)})
		}
	}
}

// PosOf gives the position of an instruction's operator. go/ssa gives that of some conversions to the next instruction.
func PosOf(instr ssa.Instruction) token.Pos {
	if instr.Pos().IsValid() {
		return instr.Pos()
	}
	switch instr := instr.(type) {
	case *ssa.SliceToArrayPointer:
		return (*instr.Referrers())[0].Pos()
	case *ssa.MultiConvert:
		for _, use := range *instr.Referrers() {
			if ref, ok := use.(*ssa.DebugRef); ok {
				if call, ok := ast.Unparen(ref.Expr).(*ast.CallExpr); ok {
					return call.Lparen
				}
			}
		}
	}
	return token.NoPos
}

// differsByInstance reports whether an operation goes wrong for some members of a type set and not, or in another way, for others.
func differsByInstance(instr ssa.Instruction, n *Node) bool {
	switch n.Op {
	case ToArray:
		needed, _ := lengthNeeded(*instr.Operands(nil)[0], instr.(ssa.Value))
		return !needed.IsPoint()
	case Arith, Convert, Negate:
		return n.Class.MixesKinds || n.Args[0].Class.MixesKinds
	}
	return false
}

// lengthNeeded gives the lengths, over all instances, that a conversion needs of a slice to make an array of it.
func lengthNeeded(from, to ssa.Value) (needed interval.Range, converts bool) {
	needed = interval.Nothing
	target := to.Type()
	if pointer, ok := target.(*types.Pointer); ok && ArrayIn(pointer) == nil {
		target = pointer.Elem() // go/ssa goes by way of a pointer to the type parameter
	}
	for _, source := range Members(from.Type()) {
		for _, member := range Members(target) {
			var length int64
			if _, isSlice := source.(*types.Slice); isSlice && ArrayIn(member) != nil {
				length, converts = ArrayIn(member).Len(), true
			}
			needed = needed.Join(interval.Between(length, length))
		}
	}
	return needed, converts
}

func both(n *Node) (operation, value *Node) { return n, n }

// lower returns the operation that an instruction performs, if it is of
// interest, and the value that it yields, if anything is known of that.
func (b *builder) lower(instr ssa.Instruction, at point) (operation, value *Node) {
	here := Node{Block: at.block}
	switch v := instr.(type) {
	case *ssa.FieldAddr, *ssa.IndexAddr:
		// go/ssa makes a new pointer type for each address, and each would get a class of its own.
	case *ssa.Alloc:
		here.Class = b.pkg.pointerTo(Pointee(v.Type()))
	case ssa.Value:
		here.Class = b.classOf(v)
	}
	with := func(op Op) Node {
		here.Op = op
		return here
	}
	switch instr := instr.(type) {
	case *ssa.Phi:
		return nil, b.lowerPhi(instr, with(Phi))
	case *ssa.BinOp:
		return b.lowerBinary(instr, here)
	case *ssa.UnOp:
		return b.lowerUnary(instr, here, at)
	case *ssa.Convert:
		return b.lowerConversion(b.node(instr.X), here)
	case *ssa.MultiConvert:
		if needed, converts := lengthNeeded(instr.X, instr); converts {
			here.Int = needed.Hi
			return both(b.add(with(ToArray), b.node(instr.X)))
		}
		return b.lowerConversion(b.node(instr.X), here)
	case *ssa.ChangeType:
		x := b.node(instr.X)
		if here.Class.Sort == Integer {
			return b.add(with(Convert), x), x
		}
		if here.Class.Sort == x.Class.Sort {
			return nil, x
		}
	case *ssa.ChangeInterface:
		return nil, b.node(instr.X)
	case *ssa.MakeInterface:
		return both(b.add(with(Boxed), b.node(instr.X)))
	case *ssa.Alloc:
		here.place = b.intern(b.pkg.placeOf(instr))
		return both(b.add(with(Alloc)))
	case *ssa.FieldAddr:
		return nil, b.fieldAddr(b.node(instr.X), StructOf(instr.X.Type()), instr.Field)
	case *ssa.Field:
		return nil, b.field(b.node(instr.X), instr.Field)
	case *ssa.IndexAddr:
		base := b.node(instr.X)
		if !base.Class.HasLength() {
			// The variable of a type parameter may hold another slice at each use.
			base = b.add(Node{Class: base.Class, Value: base.Value, Block: at.block})
		}
		return both(b.elemAddr(base, b.node(instr.Index), Pointee(instr.Type())))
	case *ssa.Index:
		x, index := b.node(instr.X), b.node(instr.Index)
		value := b.element(x, index, here.Class)
		if value.Op == Element && value.Args[0] == x {
			return both(value)
		}
		return b.add(with(Element), x, index), value
	case *ssa.Lookup:
		if !instr.CommaOk && here.Class.Sort != Struct && here.Class.Sort != Array {
			return nil, b.readMap(MapSlot, instr.Type(), at, b.node(instr.X), b.node(instr.Index))
		}
		return nil, b.add(here, b.node(instr.X), b.node(instr.Index))
	case *ssa.Slice:
		slice := b.floating(with(Slice), b.node(instr.X), b.node(instr.Low), b.node(instr.High), b.node(instr.Max))
		slice.place = slice.Args[0].place
		return both(slice)
	case *ssa.SliceToArrayPointer:
		needed, _ := lengthNeeded(instr.X, instr)
		here.Int = needed.Hi
		return both(b.add(with(ToArray), b.node(instr.X)))
	case *ssa.MakeSlice:
		here.place = b.intern(place{root: instr})
		return both(b.add(with(MakeSlice), b.node(instr.Len), b.node(instr.Cap)))
	case *ssa.MakeMap:
		return both(b.add(with(MakeOther)))
	case *ssa.MakeChan:
		return both(b.add(with(MakeOther), b.node(instr.Size)))
	case *ssa.MakeClosure:
		return both(b.add(with(Closure), b.captures(instr, at)...))
	case *ssa.Range:
		return nil, b.add(here, b.node(instr.X))
	case *ssa.Next:
		return nil, b.add(here, b.node(instr.Iter).Args[0])
	case *ssa.TypeAssert:
		return nil, b.add(here, b.node(instr.X))
	case *ssa.Extract:
		return b.lowerExtract(instr, here)
	case ssa.CallInstruction:
		return b.lowerCall(instr, here, at)
	case *ssa.Store:
		return b.effect(Store, b.node(instr.Addr), b.node(instr.Val)), nil
	case *ssa.MapUpdate:
		return b.effect(Escape, b.node(instr.Key), b.node(instr.Value)), nil
	case *ssa.Send:
		return b.effect(Escape, b.node(instr.X)), nil
	case *ssa.Return:
		return b.effect(Return, b.nodes(instr.Results)...), nil
	case *ssa.If:
		if len(at.block.Succs) == 2 {
			at.block.Cond = b.node(instr.Cond)
		}
	}
	return nil, nil
}

var noValue = &Class{Type: types.NewTuple()}

func (b *builder) effect(op Op, args ...*Node) *Node {
	return b.add(Node{Op: op, Class: noValue, Block: b.block}, args...)
}

func (b *builder) lowerPhi(instr *ssa.Phi, phi Node) *Node {
	if len(b.block.Preds) == 1 {
		return b.node(instr.Edges[b.block.ssaEdges[0]])
	}
	node := b.add(phi)
	b.block.Phis = append(b.block.Phis, node)
	b.unfinished = append(b.unfinished, node)
	return node
}

func (b *builder) lowerBinary(instr *ssa.BinOp, n Node) (operation, value *Node) {
	x, y := b.node(instr.X), b.node(instr.Y)
	n.Token = instr.Op
	switch {
	case n.Class.Sort == Bool:
		n.Op, n.Class = Compare, b.pkg.Classes.Of(types.Typ[types.Bool])
		return both(b.floating(n, x, y))
	case n.Class.Sort == String:
		n.Op = Concat
		return nil, b.floating(n, x, y)
	}
	n.Op = Arith
	switch instr.Op {
	case token.ADD, token.MUL, token.AND, token.OR, token.XOR:
		// Either order of the operands is the same value, but a site wants them as written.
		if swapped := b.numbered[keyOf(&n, []*Node{y, x})]; x != y && swapped != nil && swapped.Block.Dominates(b.block) {
			return b.add(n, x, y), swapped
		}
	}
	return both(b.scoped(n, x, y))
}

func (b *builder) lowerUnary(instr *ssa.UnOp, n Node, at point) (operation, value *Node) {
	x := b.node(instr.X)
	switch instr.Op {
	case token.MUL:
		return nil, b.read(x, instr.Type(), at)
	case token.NOT:
		n.Op = Not
		return nil, b.floating(n, x)
	case token.SUB:
		n.Op = Negate
	case token.XOR:
		n.Op = Complement
	default:
		return nil, nil
	}
	return both(b.scoped(n, x))
}

func (b *builder) lowerConversion(x *Node, n Node) (operation, value *Node) {
	isNumber := func(c *Class) bool { return c.Sort == Integer || c.Sort == Float }
	isText := func(c *Class) bool { return c.Sort == String || c.Sort == List }
	switch {
	case isNumber(x.Class) && isNumber(n.Class):
		n.Op = Convert
		return both(b.scoped(n, x))
	case isText(x.Class) && isText(n.Class):
		n.Op = Recode
		return both(b.add(n, x))
	}
	return nil, b.add(n, x)
}

func (b *builder) lowerExtract(instr *ssa.Extract, n Node) (operation, value *Node) {
	tuple := b.node(instr.Tuple)
	n.Op, n.Index = Result, instr.Index
	if tuple.Op == Call {
		return nil, tuple.Callee.Results[instr.Index]
	}
	if next, ok := instr.Tuple.(*ssa.Next); ok && next.IsString && instr.Index > 0 {
		n.Op = RangeIndex
		if instr.Index == 2 {
			n.Op = RangeRune
		}
		return both(b.add(n, tuple.Args[0], tuple))
	}
	return nil, b.add(n, tuple)
}

// captures gives the value of each captured variable that never changes.
func (b *builder) captures(closure *ssa.MakeClosure, at point) []*Node {
	values := make([]*Node, len(closure.Bindings))
	for i, binding := range closure.Bindings {
		if alloc, ok := b.pkg.ownerOf(binding).root.(*ssa.Alloc); ok && b.pkg.variable(alloc).isFrozen() {
			values[i] = b.read(b.node(binding), Pointee(binding.Type()), at)
		}
	}
	return values
}

func (b *builder) readMap(op Op, t types.Type, at point, args ...*Node) *Node {
	address := b.floating(Node{Op: op, Class: noValue, place: b.intern(place{step: inMap})}, args...)
	return b.read(address, t, at)
}

func (b *builder) lowerCall(instr ssa.CallInstruction, n Node, at point) (operation, value *Node) {
	call := instr.Common()
	args := b.nodes(call.Args)
	if builtin, ok := call.Value.(*ssa.Builtin); ok {
		if n.Class == nil {
			return nil, nil
		}
		return b.lowerBuiltin(builtin.Name(), args, n, at)
	}
	if call.IsInvoke() {
		args = slices.Insert(args, 0, b.node(call.Value))
	}
	callee := &Callee{Spec: b.describe(call)}
	callee.Func, callee.Object = Target(call)
	if callee.Object == nil {
		callee.Value = b.node(call.Value)
	}
	n.Op, n.Callee = Call, callee
	immediate := n.Class != nil
	if !immediate {
		// Under go or defer the call runs later, in another state of memory.
		n.Class = noValue
	}
	if callee.Spec != nil {
		callee.Inputs = make([]*Node, len(callee.Spec.Inputs))
		inputs := args
		if closure, ok := call.Value.(*ssa.MakeClosure); ok && callee.Object == nil {
			inputs = slices.Concat(args, b.node(closure).Args)
		}
		for i, input := range callee.Spec.Inputs {
			if input.Param < len(inputs) && inputs[input.Param] != nil && (immediate || len(input.Path) == 0) {
				callee.Inputs[i] = b.follow(inputs[input.Param], input.Path, at)
			}
		}
	}
	node := b.add(n, args...)
	if !immediate {
		return node, nil
	}
	if earlier := b.sameCall(node, call.StaticCallee(), at); earlier != nil {
		return node, earlier
	}
	callee.Results = []*Node{node}
	if tuple, ok := n.Class.Type.(*types.Tuple); ok {
		callee.Results = make([]*Node, tuple.Len())
		for i := range callee.Results {
			callee.Results[i] = b.add(Node{Op: Result, Index: i, Class: b.pkg.Classes.Of(tuple.At(i).Type()), Block: b.block}, node)
		}
	}
	return both(node)
}

// sameCall finds a dominating call that must have given the same number:
// of the same function without effects, with the same arguments, in the same state of memory.
func (b *builder) sameCall(call *Node, instance *ssa.Function, at point) *Node {
	callee := call.Callee
	// Without the instance, which a variable hides, the type arguments may differ.
	if callee.Object == nil || instance == nil && callee.Func != nil || callee.Spec == nil || !callee.Spec.Effects.WritesNothing() || callee.Spec.Effects.Varies ||
		len(call.Args) > len(nodeKey{}.args) || call.Class.Sort != Integer && call.Class.Sort != Bool {
		return nil
	}
	key := callKey{callee.Object, instance, keyOf(call, call.Args), nil}
	for i, arg := range call.Args {
		if arg.Class.Sort == Struct && StructOf(arg.Class.Type).NumFields() == 0 {
			key.node.args[i] = nil
		}
	}
	key.state = b.lastWrite(b.intern(place{step: everything}), at)
	if earlier := b.calls[key]; earlier != nil && earlier.Block.Dominates(b.block) {
		return earlier
	}
	if b.calls == nil {
		b.calls = map[callKey]*Node{}
	}
	b.calls[key] = call
	return nil
}

type callKey struct {
	callee   *types.Func
	instance *ssa.Function // tells the type arguments apart
	node     nodeKey
	state    *Write
}

func (b *builder) lowerBuiltin(name string, args []*Node, n Node, at point) (operation, value *Node) {
	switch name {
	case "len", "cap":
		if n.Op = Len; name == "cap" {
			n.Op, b.UsesCap = Cap, true
		}
		if args[0].Class.Sort == Map {
			return nil, b.readMap(MapLen, n.Class.Type, at, args[0])
		}
		if args[0].Class.HasLength() {
			return nil, b.floating(n, args[0])
		}
		n.Op = Count
		return nil, b.add(n, args[0])
	case "min", "max":
		if n.Op = Min; name == "max" {
			n.Op = Max
		}
		value = args[0]
		for _, arg := range args[1:] {
			value = b.scoped(n, value, arg)
			b.block.Steps = append(b.block.Steps, Step{Node: value})
		}
		return nil, value
	case "append":
		n.Op = Append
		return both(b.add(n, args...))
	case "Slice", "String":
		n.Op = View
		return both(b.add(n, args[1]))
	case "copy":
		n.Op = Copy
		return both(b.add(n, args...))
	}
	return nil, b.add(n, args...)
}

// Measures lists the numbers that describe a value of the class.
func (c *Class) Measures() []spec.Measure {
	switch c.Sort {
	case Integer, Bool, Reference:
		return valueOnly
	case String, List:
		return lengthOnly
	}
	return nil
}

var (
	valueOnly  = []spec.Measure{spec.Value}
	lengthOnly = []spec.Measure{spec.Len}
	zeroOrOne  = interval.Between(0, 1)
)

// Limits is the range of a measure of the class.
func (c *Class) Limits(measure spec.Measure) interval.Range {
	switch {
	case measure == spec.Value && c.Sort != Integer:
		return zeroOrOne
	case measure != spec.Value && !c.HasLength():
		return interval.Between(0, 1<<63-1)
	}
	return c.Range
}
