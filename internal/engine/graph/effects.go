package graph

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/model"
	"github.com/intlint/intlint/internal/engine/spec"
)

var (
	anyEffects = &spec.Effects{Anything: true, Varies: true, Recovers: true}
	mapEffects = &spec.Effects{Maps: true}
	noEffects  = &spec.Effects{}
)

// Effects says what a function of the package may write.
func (p *Package) Effects(fn *ssa.Function) *spec.Effects {
	if effects := p.effects[fn]; effects != nil {
		return effects
	}
	return anyEffects
}

// FindEffects unites each function's own writes with its callees' until nothing changes.
func (p *Package) FindEffects(funcs []*ssa.Function) {
	p.effects = make(map[*ssa.Function]*spec.Effects, len(funcs))
	var described []*ssa.Function
	for _, fn := range funcs {
		if object, ok := fn.Object().(*types.Func); ok {
			if modelled := p.External(object); modelled != nil {
				p.effects[fn] = &modelled.Effects
				continue
			}
		}
		if p.HasBody(fn) {
			p.effects[fn] = &spec.Effects{Recovers: callsRecover(fn)}
			described = append(described, fn)
		} else if model.HasPureAssembly(p.SSA.Pkg) {
			p.effects[fn] = noEffects
		}
	}
	visited := make(map[*ssa.Function]bool, len(described))
	for _, fn := range described {
		visited[fn] = false
	}
	callees := make(map[*ssa.Function][]*spec.Effects, len(described))
	var order []*ssa.Function
	var visit func(*ssa.Function)
	visit = func(fn *ssa.Function) {
		if done, ours := visited[fn]; ours && !done {
			visited[fn] = true
			callees[fn] = p.ownEffects(fn, visit)
			order = append(order, fn)
		}
	}
	for _, fn := range described {
		visit(fn)
	}
	// A callee that has not changed since it was included has nothing to add.
	changedIn := make(map[*spec.Effects]int, len(order))
	for round, changed := 1, true; changed; round++ {
		changed = false
		for _, fn := range order {
			own := p.effects[fn]
			for _, callee := range callees[fn] {
				if callee != own && changedIn[callee] >= round-1 && own.Include(callee) {
					changed, changedIn[own] = true, round
				}
			}
		}
	}
}

// ownEffects records the writes of a function's reachable blocks and returns those of its callees.
// It calls prepare on each callee first, so that it is known whether the callee returns.
func (p *Package) ownEffects(fn *ssa.Function, prepare func(*ssa.Function)) (callees []*spec.Effects) {
	own := p.effects[fn]
	noReturn := func(call *ssa.CallCommon) bool {
		if target, _ := Target(call); target != nil {
			prepare(target)
		}
		return p.neverReturns(call)
	}
	// What is written on the way to a panic is left out below,
	// which is sound because whoever resumes may write anything.
	own.Anything = own.Recovers
	returns := false
	seen := make([]bool, len(fn.Blocks))
	pending := []*ssa.BasicBlock{fn.Blocks[0]}
	for len(pending) > 0 {
		b := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if seen[b.Index] {
			continue
		}
		seen[b.Index] = true
		end, succs := liveEnd(b, noReturn)
		pending = append(pending, succs...)
		_, ends := b.Instrs[end-1].(*ssa.Return)
		returns = returns || ends
		for _, instr := range b.Instrs[:end] {
			if deferred, ok := instr.(*ssa.Defer); ok {
				// A deferred call may recover, and then the function returns after all.
				if noReturn(&deferred.Call); p.mayStopPanic(deferred) {
					returns, own.Anything = true, true
				}
			}
			if ends || len(succs) > 0 {
				if callee := p.addEffects(own, instr); callee != nil {
					callees = append(callees, callee)
				}
			}
		}
	}
	if defersInLoopBody(fn) {
		returns, own.Anything = true, true
	}
	own.NoReturn = !returns
	return callees
}

func (p *Package) neverReturns(call *ssa.CallCommon) bool {
	return p.callEffects(call).NoReturn && p.Skipped.at(call.Pos()) == always
}

// addEffects records an instruction's own writes, or returns those that it delegates.
func (p *Package) addEffects(own *spec.Effects, instr ssa.Instruction) *spec.Effects {
	switch instr := instr.(type) {
	case *ssa.Store:
		if target := p.placeOf(instr.Addr); !isFresh(target.root, instr.Parent()) {
			p.addStore(own, target, instr.Val.Type())
			own.Anything = own.Anything || isReinterpreted(instr.Addr)
		}
		return nil
	case *ssa.Range:
		own.Varies = own.Varies || p.Classes.Of(instr.X.Type()).Sort != String
	case *ssa.Convert:
		// An address, seen as a number, differs from one allocation to the next.
		own.Varies = own.Varies || p.Classes.Of(instr.X.Type()).Sort == Reference
	case *ssa.Defer:
		return p.callEffects(&instr.Call)
	case *ssa.RunDefers:
		return nil
	case *ssa.Call:
		if builtin, ok := instr.Call.Value.(*ssa.Builtin); ok && len(instr.Call.Args) > 0 {
			if mayBeChannel(instr.Call.Args[0].Type()) {
				own.Varies = true
			} else if builtin.Name() != "len" && isFresh(p.ownerOf(instr.Call.Args[0]).root, instr.Parent()) {
				return nil
			}
		}
	}
	if effects := p.effectsOf(instr); effects != noEffects {
		return effects
	}
	return nil
}

func mayBeChannel(t types.Type) bool {
	return slices.ContainsFunc(Members(t), func(member types.Type) bool {
		_, ok := member.(*types.Chan)
		return ok
	})
}

// isReinterpreted reports whether an address comes from an unsafe pointer, as when reflect sets the length of a slice.
func isReinterpreted(address ssa.Value) bool {
	for {
		field, ok := address.(*ssa.FieldAddr)
		if !ok {
			_, converted := address.(*ssa.Convert)
			return converted
		}
		address = field.X
	}
}

// isFresh reports whether the function made the memory itself, so that its caller knew nothing of it.
func isFresh(root ssa.Value, fn *ssa.Function) bool { return root != nil && root.Parent() == fn }

func (p *Package) addStore(e *spec.Effects, target place, stored types.Type) {
	switch t := stored.Underlying().(type) {
	case *types.Struct:
		for i := range t.NumFields() {
			p.addStore(e, p.fieldPlace(t, i, target), t.Field(i).Type())
		}
	case *types.Array:
		p.addStore(e, place{step: inElement, shape: p.Classes.Of(t.Elem()).shape}, t.Elem())
	default:
		switch {
		case target.step == inElement:
			e.Elements |= target.shape
		case target.key == "" || target.shape == spec.AllShapes:
			e.Pointees |= target.shape
		default:
			e.AddField(target.key)
		}
	}
}

// effectsOf gives the writes of an instruction other than a store.
func (p *Package) effectsOf(instr ssa.Instruction) *spec.Effects {
	switch instr := instr.(type) {
	case *ssa.Call:
		return p.callEffects(&instr.Call)
	case *ssa.MapUpdate:
		return mapEffects
	case *ssa.UnOp:
		if instr.Op != token.ARROW {
			return noEffects
		}
	case *ssa.BinOp, *ssa.Phi, *ssa.If, *ssa.Jump, *ssa.Return, *ssa.Panic, *ssa.Defer, *ssa.DebugRef, *ssa.Extract,
		*ssa.Field, *ssa.FieldAddr, *ssa.Index, *ssa.IndexAddr, *ssa.Lookup, *ssa.Slice, *ssa.Range, *ssa.Next,
		*ssa.Convert, *ssa.MultiConvert, *ssa.ChangeType, *ssa.ChangeInterface, *ssa.SliceToArrayPointer, *ssa.TypeAssert,
		*ssa.Alloc, *ssa.MakeInterface, *ssa.MakeClosure, *ssa.MakeSlice, *ssa.MakeMap, *ssa.MakeChan:
		return noEffects
	}
	// Synchronisation lets the writes of other goroutines in without a race.
	return anyEffects
}

func (p *Package) callEffects(call *ssa.CallCommon) *spec.Effects {
	if builtin, ok := call.Value.(*ssa.Builtin); ok {
		return p.builtinEffects(builtin.Name(), call.Args)
	}
	if callback := p.soleCallback(call); callback != nil {
		return callback
	}
	fn, object := Target(call)
	if effects := p.effects[fn]; effects != nil {
		return effects
	}
	if object != nil {
		if described := p.External(object); described != nil {
			return &described.Effects
		}
	}
	return anyEffects
}

// soleCallback gives the effects of a call that does nothing but call a known function any number of times.
func (p *Package) soleCallback(call *ssa.CallCommon) *spec.Effects {
	maker, param := call, 0
	if iterator, ok := call.Value.(*ssa.Call); ok && !call.IsInvoke() {
		maker = &iterator.Call
	}
	_, object := Target(maker)
	if object == nil || p.External(object) == nil {
		return nil
	}
	described := p.External(object).Callback
	if described == nil || !described.Alone || (described.Param == spec.Yield) != (maker != call) {
		return nil
	}
	if maker == call {
		param = described.Param
	}
	callback, _ := Target(&ssa.CallCommon{Value: call.Args[param]})
	// One that never returns may never be called.
	if effects := p.effects[callback]; effects != nil && !effects.NoReturn {
		return effects
	}
	return nil
}

func (p *Package) builtinEffects(name string, args []ssa.Value) *spec.Effects {
	switch name {
	case "append", "copy", "clear", "delete":
		class := p.Classes.Of(args[0].Type())
		switch class.Sort {
		case Map:
			return mapEffects
		case List:
			effects := &spec.Effects{}
			p.addStore(effects, place{step: inElement, shape: p.Classes.Of(class.Elem).shape}, class.Elem)
			return effects
		}
	case "len", "cap", "min", "max", "real", "imag", "complex", "print", "println", "panic", "recover", "ssa:wrapnilchk", "ssa:deferstack",
		"Add", "Slice", "SliceData", "String", "StringData", "Sizeof", "Alignof", "Offsetof":
		return noEffects
	}
	return anyEffects
}
