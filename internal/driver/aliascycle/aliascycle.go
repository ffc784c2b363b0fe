// Package aliascycle lets a package with a cyclic generic alias be imported.
//
//	type List[T any] = []Node[T]
//	type Node[T any] struct{ Children List[T] }
//
// The export data reader of x/tools declares an alias only after it has read the
// right-hand side. If that leads back to the alias it is read again, which fails
// for a generic one. Every such cycle passes through a defined type, so it is
// enough that no defined type mentions the package's aliases.
//
// Under go vet it is x/tools that exports the package, so a copy would not do.
// The types are edited in place, each into one that is identical to it.
package aliascycle

import (
	"bytes"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/gcexportdata"
)

// Break spells out the aliases in the defined types of pkg, if it could not be
// imported otherwise. Nothing else may be using pkg meanwhile.
func Break(pkg *types.Package) {
	var defined []*types.Named
	hasGenericAlias := false
	for _, name := range pkg.Scope().Names() {
		if object, ok := pkg.Scope().Lookup(name).(*types.TypeName); ok {
			switch t := object.Type().(type) {
			case *types.Named:
				defined = append(defined, t)
			case *types.Alias:
				hasGenericAlias = hasGenericAlias || t.TypeParams().Len() > 0
			}
		}
	}
	if !hasGenericAlias || isImportable(pkg) {
		return
	}
	e := expander{pkg}
	for _, t := range defined {
		e.constraints(t.TypeParams())
		e.expand(t.Underlying())
		for method := range t.Methods() {
			e.constraints(method.Signature().RecvTypeParams())
			e.variable(method.Signature().Recv())
			e.expand(method.Signature())
		}
	}
}

func isImportable(pkg *types.Package) bool {
	var data bytes.Buffer
	if gcexportdata.Write(&data, nil, pkg) != nil {
		return false
	}
	_, err := gcexportdata.Read(&data, token.NewFileSet(), make(map[string]*types.Package), pkg.Path())
	return err == nil
}

// An expander writes only to types that mention an alias of its package. Those
// of other packages, which other goroutines may be reading, mention none.
type expander struct{ pkg *types.Package }

// expand gives t without the package's aliases. It edits a type literal, and returns another type for a name.
func (e expander) expand(t types.Type) types.Type {
	switch t := t.(type) {
	case *types.Alias:
		if t.Obj().Pkg() == e.pkg {
			return e.expand(t.Rhs())
		}
		return e.instance(t, t.Origin(), t.TypeArgs())
	case *types.Named:
		return e.instance(t, t.Origin(), t.TypeArgs())
	case *types.Pointer:
		e.replace(t.Elem(), func(elem types.Type) { *t = *types.NewPointer(elem) })
	case *types.Slice:
		e.replace(t.Elem(), func(elem types.Type) { *t = *types.NewSlice(elem) })
	case *types.Array:
		e.replace(t.Elem(), func(elem types.Type) { *t = *types.NewArray(elem, t.Len()) })
	case *types.Chan:
		e.replace(t.Elem(), func(elem types.Type) { *t = *types.NewChan(t.Dir(), elem) })
	case *types.Map:
		e.replace(t.Key(), func(key types.Type) { *t = *types.NewMap(key, t.Elem()) })
		e.replace(t.Elem(), func(elem types.Type) { *t = *types.NewMap(t.Key(), elem) })
	case *types.Struct:
		for field := range t.Fields() {
			e.variable(field)
		}
	case *types.Signature:
		e.constraints(t.TypeParams())
		for _, v := range slices.AppendSeq(slices.Collect(t.Params().Variables()), t.Results().Variables()) {
			e.variable(v)
		}
	case *types.Union:
		for term := range t.Terms() {
			e.replace(term.Type(), func(member types.Type) { *term = *types.NewTerm(term.Tilde(), member) })
		}
	case *types.Interface:
		e.iface(t)
	}
	return t
}

// replace calls set if t has to give way to another type.
func (e expander) replace(t types.Type, set func(types.Type)) {
	if expanded := e.expand(t); expanded != t {
		set(expanded)
	}
}

func (e expander) each(list []types.Type) (changed bool) {
	for i, t := range list {
		e.replace(t, func(expanded types.Type) { list[i], changed = expanded, true })
	}
	return changed
}

func (e expander) instance(t, origin types.Type, list *types.TypeList) types.Type {
	if args := slices.Collect(list.Types()); e.each(args) {
		t, _ = types.Instantiate(nil, origin, args, false) // only validation can fail
	}
	return t
}

func (e expander) iface(t *types.Interface) {
	methods := slices.Collect(t.ExplicitMethods())
	for _, method := range methods {
		e.expand(method.Signature())
	}
	if embedded := slices.Collect(t.EmbeddedTypes()); e.each(embedded) {
		expanded := types.NewInterfaceType(methods, embedded).Complete()
		if t.IsImplicit() {
			expanded.MarkImplicit()
		}
		*t = *expanded
	}
}

func (e expander) constraints(params *types.TypeParamList) {
	for param := range params.TypeParams() {
		e.replace(param.Constraint(), param.SetConstraint)
	}
}

// variable keeps the address of v, by which the syntax and the facts know it.
func (e expander) variable(v *types.Var) {
	e.replace(v.Type(), func(t types.Type) {
		if v.IsField() {
			*v = *types.NewField(v.Pos(), v.Pkg(), v.Name(), t, v.Embedded())
			return
		}
		kind := v.Kind()
		*v = *types.NewVar(v.Pos(), v.Pkg(), v.Name(), t)
		v.SetKind(kind)
	})
}
