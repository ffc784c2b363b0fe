package graph

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// A variable is what the uses of a local variable's address reveal.
type variable struct {
	escapes       bool
	overlaid      bool // it is seen through an unsafe pointer, as some other type
	closuresWrite bool
	stores        int
	storedAtBirth bool // its one store follows its allocation before anything can read it
	allocatedBy   *ssa.Function
}

func (v *variable) isFrozen() bool {
	return !v.escapes && !v.closuresWrite && (v.stores == 0 || v.stores == 1 && v.storedAtBirth)
}

func (v *variable) privacyIn(fn *ssa.Function) privacy {
	switch {
	case v.escapes:
		return shared
	case fn == v.allocatedBy && !v.closuresWrite:
		return private
	case v.isFrozen():
		return frozen
	}
	return captured
}

func (p *Package) variable(alloc *ssa.Alloc) *variable {
	v := p.variables[alloc]
	if v == nil {
		v = &variable{allocatedBy: alloc.Parent()}
		v.follow(alloc, alloc)
		p.variables[alloc] = v
	}
	return v
}

func (v *variable) follow(alloc *ssa.Alloc, address ssa.Value) {
	for _, use := range *address.Referrers() {
		switch use := use.(type) {
		case *ssa.UnOp, *ssa.DebugRef:
		case *ssa.FieldAddr:
			v.follow(alloc, use)
		case *ssa.IndexAddr:
			// The element of a type parameter is not known to lie within the variable.
			v.escapes = v.escapes || ArrayIn(address.Type().Underlying()) == nil
			v.follow(alloc, use)
		case *ssa.Store:
			v.stores++
			v.escapes = v.escapes || use.Val == address
			v.closuresWrite = v.closuresWrite || use.Parent() != v.allocatedBy
			v.storedAtBirth = v.stores == 1 && use.Block() == alloc.Block() && !capturedBefore(alloc, use)
		case *ssa.MakeClosure:
			for i, binding := range use.Bindings {
				if closure := use.Fn.(*ssa.Function); binding == address && closure.Parent() != nil {
					v.follow(alloc, closure.FreeVars[i])
				} else if binding == address {
					v.escapes = true // as the receiver of a method value
				}
			}
		case *ssa.Convert:
			v.escapes, v.overlaid = true, true
		default:
			v.escapes = true
		}
	}
}

// capturedBefore reports whether a closure captures the variable earlier in the block of its store.
func capturedBefore(alloc *ssa.Alloc, store *ssa.Store) bool {
	for _, use := range *alloc.Referrers() {
		if _, ok := use.(*ssa.MakeClosure); ok && use.Block() == store.Block() {
			instrs := store.Block().Instrs
			return slices.Index(instrs, use) < slices.Index(instrs, ssa.Instruction(store))
		}
	}
	return false
}

// BoundTo returns the variable that a closure's free variable refers to.
func BoundTo(free *ssa.FreeVar) *ssa.Alloc {
	closure := free.Parent()
	if closure.Referrers() == nil {
		return nil
	}
	index := slices.Index(closure.FreeVars, free)
	for _, use := range *closure.Referrers() {
		if made, ok := use.(*ssa.MakeClosure); ok && made.Fn == closure && index >= 0 {
			switch outer := made.Bindings[index].(type) {
			case *ssa.Alloc:
				return outer
			case *ssa.FreeVar:
				return BoundTo(outer)
			}
		}
	}
	return nil
}

// An access is the most that is done through an address.
type access uint8

const (
	reads access = iota
	writes
	leaks
)

// accessBy says what an instruction does through an address that it uses.
func accessBy(use ssa.Instruction, address ssa.Value) access {
	switch use := use.(type) {
	case *ssa.UnOp, *ssa.DebugRef:
		return reads
	case *ssa.Store:
		if use.Val != address {
			return writes
		}
	case *ssa.FieldAddr:
		return accessThrough(use)
	case *ssa.IndexAddr:
		return accessThrough(use)
	case *ssa.Call:
		if builtin, ok := use.Call.Value.(*ssa.Builtin); ok && (builtin.Name() == "len" || builtin.Name() == "cap") {
			return reads
		}
	}
	return leaks
}

func accessThrough(address ssa.Value) access {
	most := reads
	for _, use := range *address.Referrers() {
		most = max(most, accessBy(use, address))
	}
	return most
}

// NoteAddresses records which fields and package variables an instruction writes or takes the address of.
func (p *Package) NoteAddresses(instr ssa.Instruction, operands []*ssa.Value) {
	if field, ok := instr.(*ssa.FieldAddr); ok && accessThrough(field) == leaks {
		p.addressed[p.FieldKey(StructOf(field.X.Type()), field.Field)] = true
	}
	for _, operand := range operands {
		global, ok := (*operand).(*ssa.Global)
		if !ok {
			continue
		}
		if load, ok := instr.(*ssa.UnOp); ok && slices.ContainsFunc(*load.Referrers(), testsForNil) {
			p.testedForNil[global] = true
		}
		switch accessBy(instr, global) {
		case leaks:
			p.addressed[globalKey(global)] = true
			p.reassigned[global] = true
		case writes:
			if instr.Parent() != p.Init || global.Pkg != p.SSA {
				p.reassigned[global] = true
			}
		}
		if load, ok := instr.(*ssa.UnOp); ok && p.Classes.Of(load.Type()).Sort == List && accessThrough(load) != reads {
			p.elementsChange[global] = true
		}
	}
}

func testsForNil(use ssa.Instruction) bool {
	isNil := func(v ssa.Value) bool {
		c, ok := v.(*ssa.Const)
		return ok && c.IsNil()
	}
	test, ok := use.(*ssa.BinOp)
	return ok && (isNil(test.X) || isNil(test.Y))
}

// ExpectsNil reports whether the package compares a variable, its own or another's, with nil.
func (p *Package) ExpectsNil(global *ssa.Global) bool { return p.testedForNil[global] }

func (p *Package) isFrozen(global *ssa.Global) bool {
	return global.Pkg == p.SSA && !token.IsExported(global.Name()) && !p.reassigned[global]
}

// Reassigned reports whether the package may change a variable, its own or another's, once that is initialised.
func (p *Package) Reassigned(global *ssa.Global) bool { return p.reassigned[global] }

// IsTable reports whether neither a package variable nor its elements change after initialisation.
func (p *Package) IsTable(global *ssa.Global) bool {
	return p.isFrozen(global) && !p.elementsChange[global]
}

// Addressed reports whether the package lets a pointer to the field with this key escape.
func (p *Package) Addressed(key string) bool { return p.addressed[key] }
