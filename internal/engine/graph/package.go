package graph

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/spec"
)

// A Package holds what the graphs of one package's functions share.
type Package struct {
	SSA     *ssa.Package
	Init    *ssa.Function // the initialisers of the package's variables
	Classes *Classes

	Surroundings

	effects        map[*ssa.Function]*spec.Effects
	variables      map[*ssa.Alloc]*variable
	pointers       map[types.Type]*Class
	fieldKeys      map[*types.Var]string
	addressed      map[string]bool
	reassigned     map[*ssa.Global]bool
	elementsChange map[*ssa.Global]bool
	testedForNil   map[*ssa.Global]bool
	spareTables    []*tables
}

// Surroundings is what the SSA form of a package does not say.
type Surroundings struct {
	// External describes a function without regard to its code: by a model or by an imported fact.
	External func(*types.Func) *spec.Func

	// HasBody reports whether a function's blocks are what runs when it is called.
	HasBody func(*ssa.Function) bool

	Skipped Skipped

	Spellings Spellings // nil unless the values of expressions are asked for
}

// NewPackage begins the study of a package's memory use. NoteAddresses and then FindEffects complete it.
func NewPackage(pkg *ssa.Package, classes *Classes, around Surroundings) *Package {
	return &Package{
		SSA: pkg, Init: pkg.Func("init"), Classes: classes, Surroundings: around,
		variables:      map[*ssa.Alloc]*variable{},
		pointers:       map[types.Type]*Class{},
		fieldKeys:      map[*types.Var]string{},
		addressed:      map[string]bool{},
		reassigned:     map[*ssa.Global]bool{},
		elementsChange: map[*ssa.Global]bool{},
		testedForNil:   map[*ssa.Global]bool{},
	}
}

// Target returns the function that a call is known to reach, and its declared object.
// For a call through an interface there is only the object.
func Target(call *ssa.CallCommon) (*ssa.Function, *types.Func) {
	if call.IsInvoke() {
		return nil, call.Method.Origin()
	}
	fn := call.StaticCallee()
	if fn == nil {
		fn = closureIn(call.Value)
	}
	if fn == nil {
		return nil, nil
	}
	if origin := fn.Origin(); origin != nil {
		fn = origin
	}
	object, _ := fn.Object().(*types.Func)
	if object == nil {
		return fn, nil
	}
	// A method value, a method expression or a promoted method goes through a
	// wrapper whose parameters are not those of the declared method.
	if (len(fn.FreeVars) > 0 || fn.Blocks != nil && fn.Syntax() == nil) && fn.Prog.FuncValue(object.Origin()) != fn {
		return nil, nil
	}
	return fn, object.Origin()
}

// closureIn sees through a variable that is given one closure and is only ever read afterwards.
func closureIn(v ssa.Value) *ssa.Function {
	load, ok := v.(*ssa.UnOp)
	if !ok {
		return nil
	}
	alloc, _ := load.X.(*ssa.Alloc)
	if free, ok := load.X.(*ssa.FreeVar); ok {
		alloc = BoundTo(free)
	}
	if alloc == nil {
		return nil
	}
	uses := variable{allocatedBy: alloc.Parent()}
	if uses.follow(alloc, alloc); uses.escapes || uses.stores != 1 {
		return nil
	}
	for _, use := range *alloc.Referrers() {
		if store, ok := use.(*ssa.Store); ok {
			return (&ssa.CallCommon{Value: store.Val}).StaticCallee()
		}
	}
	return nil
}
