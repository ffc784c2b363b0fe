package fuzz

import (
	"go/types"
	"slices"
	"strings"
)

// A call is a function or method that a harness may call, or a variable that it may read.
type call struct {
	object        types.Object
	receiver      *types.TypeName // nil for a function
	typeArguments string          // of the function or its receiver, with their brackets

	// These are as in harness.Call.
	isConditional, isMeasured, isPredicted, isLarge bool
	tested                                          []int
	output                                          int
}

// newCall fails for generic code that it cannot instantiate.
func newCall(object types.Object) (c call, ok bool) {
	c.object = object
	fn, ok := object.(*types.Func)
	if !ok {
		return c, true
	}
	generic, params := fn.Type(), fn.Signature().TypeParams()
	if receiver := fn.Signature().Recv(); receiver != nil {
		t := types.Unalias(receiver.Type())
		if pointer, ok := t.(*types.Pointer); ok {
			t = types.Unalias(pointer.Elem())
		}
		named, ok := t.(*types.Named)
		if !ok {
			return c, false
		}
		if c.receiver = named.Obj(); params.Len() > 0 {
			return c, false
		}
		generic, params = named.Origin(), named.Origin().TypeParams()
	}
	if params.Len() == 0 {
		return c, true
	}
	var names []string
	for _, t := range satisfying(generic, nil, params.Len()) {
		names = append(names, t.String())
	}
	c.typeArguments = "[" + strings.Join(names, ", ") + "]"
	return c, names != nil
}

var plainTypes = []types.Type{
	types.NewSlice(types.Typ[types.Byte]), types.Typ[types.Int], types.Typ[types.Byte], types.Typ[types.String],
	types.Typ[types.Uint64], types.Typ[types.Int64], types.Typ[types.Uint32], types.Typ[types.Int32], types.Typ[types.Float64],
	types.NewMap(types.Typ[types.Int], types.Typ[types.Int]),
}

// maxTypeParameters bounds a search that tries every combination.
const maxTypeParameters = 3

// satisfying extends the chosen type arguments to n that meet the constraints, or gives nil.
func satisfying(generic types.Type, chosen []types.Type, n int) []types.Type {
	if n > maxTypeParameters {
		return nil
	}
	if len(chosen) == n {
		if _, err := types.Instantiate(nil, generic, chosen, true); err != nil {
			return nil
		}
		return chosen
	}
	for _, t := range plainTypes {
		if all := satisfying(generic, append(slices.Clone(chosen), t), n); all != nil {
			return all
		}
	}
	return nil
}

func (c call) isVariable() bool {
	_, ok := c.object.(*types.Var)
	return ok
}

// name is how a test outside the package writes it. A method has no qualifier.
func (c call) name() string {
	if c.receiver != nil {
		return c.object.Name()
	}
	return c.object.Pkg().Name() + "." + c.object.Name() + c.typeArguments
}

// label is the same as the harness's.
func (c call) label() string {
	if c.receiver != nil {
		return c.receiver.Name() + "." + c.object.Name()
	}
	return strings.ReplaceAll(c.name(), " ", "")
}
