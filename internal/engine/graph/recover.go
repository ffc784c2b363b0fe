package graph

import (
	"slices"

	"golang.org/x/tools/go/ssa"
)

// callsRecover reports whether a function calls recover or defers it. Either stops a panic if the function is itself deferred.
func callsRecover(fn *ssa.Function) bool {
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if call, ok := instr.(ssa.CallInstruction); ok {
				if builtin, ok := call.Common().Value.(*ssa.Builtin); ok && builtin.Name() == "recover" {
					return true
				}
			}
		}
	}
	return false
}

// mayStopPanic reports whether a deferred call can recover. Behind an interface may stand any method, whatever its model says.
func (p *Package) mayStopPanic(deferred *ssa.Defer) bool {
	return deferred.Call.IsInvoke() || p.callEffects(&deferred.Call).Recovers
}

// MayRecover reports whether the function can return by recovering from a panic.
func (p *Package) MayRecover(fn *ssa.Function) bool {
	if fn.Recover == nil {
		return false
	}
	if defersInLoopBody(fn) {
		return true
	}
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if deferred, ok := instr.(*ssa.Defer); ok && p.mayStopPanic(deferred) {
				return true
			}
		}
	}
	return false
}

// defersInLoopBody reports whether the body of a range over a function defers a call.
// The body is a closure, yet the call runs when fn ends, and may recover or set its results.
func defersInLoopBody(fn *ssa.Function) bool {
	return fn.Recover != nil && slices.ContainsFunc(fn.AnonFuncs, defersForParent)
}

func defersForParent(closure *ssa.Function) bool {
	if closure.Synthetic == "" {
		return false
	}
	for _, b := range closure.Blocks {
		for _, instr := range b.Instrs {
			if _, ok := instr.(*ssa.Defer); ok {
				return true
			}
		}
	}
	return slices.ContainsFunc(closure.AnonFuncs, defersForParent)
}

// DefersRecover reports whether the function defers one that is seen to recover.
func (p *Package) DefersRecover(fn *ssa.Function) bool {
	return fn.Recover != nil && slices.ContainsFunc(fn.Blocks, func(b *ssa.BasicBlock) bool {
		return slices.ContainsFunc(b.Instrs, func(instr ssa.Instruction) bool {
			deferred, ok := instr.(*ssa.Defer)
			return ok && p.callEffects(&deferred.Call) != anyEffects && p.callEffects(&deferred.Call).Recovers
		})
	})
}
