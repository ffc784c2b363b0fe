// Package model describes functions of the standard library whose behaviour
// matters to the analysis and cannot be read off their code: because it is
// assembly, an interface's contract, or a matter of what the input means.
package model

import (
	"go/types"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

type compiled struct {
	*entry
	narrow, wide func() *spec.Func // where int has 32 bits, and 64
}

// byPackage maps a package path, then a name within it, to its model.
var byPackage = sync.OnceValue(func() map[string]map[string]compiled {
	index := map[string]map[string]compiled{}
	for i := range table {
		e := &table[i]
		path, names, _ := strings.Cut(e.names, " ")
		if index[path] == nil {
			index[path] = map[string]compiled{}
		}
		model := compiled{
			entry:  e,
			narrow: sync.OnceValue(func() *spec.Func { return e.compile(math.MaxInt32) }),
			wide:   sync.OnceValue(func() *spec.Func { return e.compile(math.MaxInt64) }),
		}
		for name := range strings.FieldsSeq(names) {
			index[path][name] = model
		}
	}
	return index
})

func find(fn *types.Func) (compiled, bool) {
	if fn.Pkg() == nil {
		return compiled{}, false
	}
	names := byPackage()[fn.Pkg().Path()]
	if names == nil {
		return compiled{}, false
	}
	model, ok := names[Name(fn)]
	return model, ok
}

// Name gives a function's name within its package: "Index" or "Buffer.Grow".
func Name(fn *types.Func) string {
	recv := fn.Signature().Recv()
	if recv == nil {
		return fn.Name()
	}
	t := types.Unalias(recv.Type())
	if pointer, ok := t.(*types.Pointer); ok {
		t = types.Unalias(pointer.Elem())
	}
	if named, ok := t.(*types.Named); ok {
		return named.Obj().Name() + "." + fn.Name()
	}
	return "interface." + fn.Name()
}

// Has reports whether a function has a model. Its name is as Name gives it.
func Has(path, name string) bool { return byPackage()[path][name].entry != nil }

// Of returns the model of a function that holds for either size of int, or nil. It must not be changed.
func Of(fn *types.Func) *spec.Func {
	if model, ok := find(fn); ok {
		return model.narrow()
	}
	return nil
}

// OfCall is Of for one call, of whose arguments constant gives those that are known.
func OfCall(fn *types.Func, wordBits int, constant func(arg int) (int64, bool)) *spec.Func {
	model, ok := find(fn)
	if !ok {
		return nil
	}
	described := model.wide
	if wordBits < 64 {
		described = model.narrow
	}
	if model.bitSize == 0 {
		return described()
	}
	sized := *described()
	bits, known := constant(model.bitSize)
	if known && bits == 0 {
		bits = int64(wordBits)
	}
	if !known || bits < 2 || bits > 64 {
		sized.Cases = nil
		return &sized
	}
	signed := fn.Signature().Results().At(0).Type().Underlying().(*types.Basic).Info()&types.IsUnsigned == 0
	limits := interval.Type{Bits: uint8(bits), Signed: signed}.Range()
	sized.Cases = slices.Clone(sized.Cases)
	sized.Cases[0].Holds = spec.Within(spec.Var{Result: true}, limits, interval.Everything)
	return &sized
}

// HasPureAssembly reports whether the functions that a standard package leaves to assembly only compute.
func HasPureAssembly(pkg *types.Package) bool {
	return pkg != nil && (pkg.Path() == "math" || pkg.Path() == "internal/bytealg")
}
