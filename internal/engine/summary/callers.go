package summary

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/spec"
)

// callers is who can call a function.
type callers struct {
	// Callers are the functions outside tests that call it, or that make it as a closure.
	Callers []*Function

	called   bool
	escapes  bool // it may be called from where the package cannot see
	returned bool // it is a closure that its parent returns

	cycle *cycle // nil unless it is recursive

	walked   bool      // its own calls have been noted in their callees
	arrivals []arrival // at the calls of it that have been walked
}

// findEscapes marks the functions that can be called by name from where the package cannot see.
func (p *Package) findEscapes(throughInterface map[string]bool) {
	for _, f := range p.Funcs {
		if object := f.SSA.Object(); object != nil {
			isMethod := f.SSA.Signature.Recv() != nil
			f.escapes = f.escapes || object.Exported() || p.foreign.mayCall(object.Name()) || isMethod && throughInterface[object.Name()]
		}
	}
}

func (p *Package) noteReferences(f *Function, instr ssa.Instruction, operands []*ssa.Value, throughInterface map[string]bool) {
	counts := func(callee *Function) bool { return callee != nil && (!f.inTest || callee.inTest) }
	var direct *ssa.Value
	switch instr := instr.(type) {
	case *ssa.DebugRef:
		return
	case ssa.CallInstruction:
		call := instr.Common()
		target, object := graph.Target(call)
		if call.IsInvoke() && !f.inTest {
			throughInterface[object.Name()] = true
		} else if callee := p.bySSA[target]; counts(callee) {
			direct, callee.called = &call.Value, true
			callee.addCaller(f)
		}
	case *ssa.MakeClosure:
		if closure := p.bySSA[instr.Fn.(*ssa.Function)]; closure != nil {
			direct = &instr.Fn
			closure.addCaller(f)
		}
	case *ssa.MakeInterface:
		if named, ok := types.Unalias(graph.Pointee(instr.X.Type())).(*types.Named); ok && !f.inTest {
			p.boxed[named.Obj()] = true
		}
	case *ssa.Convert:
		for _, t := range []types.Type{instr.Type(), instr.X.Type()} {
			if !f.inTest && graph.Pointee(t) != t {
				p.forgetLayout(graph.Pointee(t))
			}
		}
	}
	for _, operand := range operands {
		value := *operand
		if closure, ok := value.(*ssa.MakeClosure); ok {
			value = closure.Fn
		}
		fn, ok := value.(*ssa.Function)
		if !ok || operand == direct {
			continue
		}
		if object, ok := fn.Object().(*types.Func); ok {
			// A method value or expression of an interface can reach any method of that name.
			if recv := object.Signature().Recv(); recv != nil && types.IsInterface(recv.Type()) {
				throughInterface[object.Name()] = true
			}
			fn = p.SSA.Prog.FuncValue(object.Origin())
		}
		if escapee := p.bySSA[fn]; counts(escapee) {
			escapee.escapes = true
			escapee.returned = escapee.returned || isReturned(instr)
		}
	}
}

func isReturned(use ssa.Instruction) bool {
	if renamed, ok := use.(*ssa.ChangeType); ok {
		return slices.ContainsFunc(*renamed.Referrers(), isReturned)
	}
	_, ok := use.(*ssa.Return)
	return ok
}

func (f *Function) addCaller(caller *Function) {
	if n := len(f.Callers); n == 0 || f.Callers[n-1] != caller {
		f.Callers = append(f.Callers, caller)
	}
}

// isRoot reports whether anyone may call the function with arguments of their choosing.
func (f *Function) isRoot() bool {
	if parent := f.SSA.Parent(); parent != nil {
		return f.returned && f.pkg.bySSA[parent] != nil && f.pkg.bySSA[parent].isRoot()
	}
	object := f.SSA.Object()
	if object == nil {
		return false
	}
	if object.Exported() && slices.Contains(strings.Split(f.pkg.Pass.Pkg.Path(), "/"), "internal") {
		return false // its callers are the module's own, and meet its requirements at their calls
	}
	if object.Exported() && f.pkg.Pass.Pkg.Name() != "main" {
		hidden := f.hiddenReceiver()
		return hidden == nil || !f.called || f.pkg.boxed[hidden]
	}
	if f.SSA.Signature.Recv() != nil {
		return false // a method that nothing calls is left over, or is there to satisfy an interface
	}
	// Assembly may be the caller that is not seen.
	return !f.called && !f.pkg.hasAssembly && (!f.escapes || object.Exported())
}

// rootOpenness says which inputs are open whatever the package's own calls pass.
func (f *Function) rootOpenness() []flow.Origin {
	inputs := make([]flow.Origin, len(f.Graph.Inputs))
	if !f.isRoot() {
		return inputs
	}
	for i := range f.SSA.Params {
		inputs[i].Source = spec.Open
	}
	for _, i := range f.documentedParameters() {
		inputs[i].Source = spec.Unknown
	}
	if f.hiddenReceiver() != nil && f.SSA.Object().Exported() {
		inputs[0].Source = spec.Unknown
	}
	if f.ServesInterface() {
		for i := range inputs {
			inputs[i].Indirect = true
		}
	}
	return inputs
}

// ServesInterface reports whether the function is a method that others can reach only through
// an interface, whose own terms then say what its arguments may be.
func (f *Function) ServesInterface() bool { return f.pkg.boxed[f.hiddenReceiver()] }

// hiddenReceiver returns the function's receiver type if it is unexported, so
// that others get a value of it only as the package made it.
func (f *Function) hiddenReceiver() *types.TypeName {
	if recv := f.SSA.Signature.Recv(); recv != nil {
		if named, ok := types.Unalias(graph.Pointee(recv.Type())).(*types.Named); ok && !named.Obj().Exported() {
			return named.Obj()
		}
	}
	return nil
}

// IsShielded reports whether every panic in the function is recovered on purpose, by itself or by its callers.
func (f *Function) IsShielded() bool { return f.isShielded(map[*Function]bool{}) }

func (f *Function) isShielded(visiting map[*Function]bool) bool {
	if visiting[f] {
		return true
	}
	visiting[f] = true
	if f.pkg.Graphs.DefersRecover(f.SSA) {
		return true
	}
	return f.called && !f.escapes && !slices.ContainsFunc(f.Callers, func(caller *Function) bool { return !caller.isShielded(visiting) })
}

// FacesInput reports whether the function is where bad input has to be dealt with:
// it can report failure, or it is given values that any caller may choose.
func (f *Function) FacesInput() bool {
	return f.returnsError() || f.returns(types.Typ[types.Bool]) || f.isRoot() || slices.ContainsFunc(f.tracer.Inputs, func(o flow.Origin) bool { return o.Source == spec.Open })
}

func (f *Function) returnsError() bool {
	return f.returns(types.Universe.Lookup("error").Type().Underlying())
}

func (f *Function) returns(underlying types.Type) bool {
	for result := range f.SSA.Signature.Results().Variables() {
		if types.Identical(result.Type().Underlying(), underlying) {
			return true
		}
	}
	return false
}

// IsDead reports whether the function is an unexported method that nothing reaches.
func (f *Function) IsDead() bool { return f.SSA.Signature.Recv() != nil && !f.called && !f.escapes }

// CanRefuse reports whether the function can return an error.
func (f *Function) CanRefuse() bool { return f.returnsError() }
