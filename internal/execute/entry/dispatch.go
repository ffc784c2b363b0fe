package entry

import (
	"go/types"
	"slices"
	"strings"
)

// A concrete is a type that an interface may hold. T stands for *T too, and a generic type for its instances.
type concrete struct {
	typ   types.Type
	isOwn bool

	reflected []*node // the methods that reflection calls, on it and on its parts
}

// A method is one of a concrete, perhaps by promotion.
type method struct {
	of   *concrete
	node *node
}

// A selector is a method of an interface.
type selector struct {
	iface *types.Interface
	name  string
}

// A dispatch is a call through an interface.
type dispatch struct {
	selector
	targets    []method
	isResolved bool
}

func (g *graph) dispatch(iface *types.Interface, name string) *dispatch {
	s := selector{iface, name}
	if g.dispatches[s] == nil {
		g.dispatches[s] = &dispatch{selector: s}
	}
	return g.dispatches[s]
}

// targets returns the methods that d may call. The graph must be complete.
func (g *graph) targets(d *dispatch) []method {
	if !d.isResolved {
		d.isResolved = true
		for _, m := range g.methods[d.name] {
			if mayImplement(m.of.typ, d.iface) {
				d.targets = append(d.targets, m)
			}
		}
	}
	return d.targets
}

// mayImplement compares names alone where a type parameter keeps signatures from being identical.
func mayImplement(t types.Type, iface *types.Interface) bool {
	pointer := types.NewPointer(t)
	for want := range iface.Methods() {
		object, _, _ := types.LookupFieldOrMethod(pointer, false, want.Pkg(), want.Name())
		have, ok := object.(*types.Func)
		if !ok {
			return false
		}
		if !types.Identical(have.Type(), want.Type()) && !isGeneric(have.Type()) && !isGeneric(want.Type()) {
			return false
		}
	}
	return true
}

func isGeneric(t types.Type) bool {
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		return true
	case *types.Named:
		return slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), isGeneric)
	}
	return slices.ContainsFunc(parts(t), isGeneric)
}

// parts returns the types that an unnamed type is made of.
func parts(t types.Type) []types.Type {
	var variables []*types.Var
	switch t := t.(type) {
	case *types.Map:
		return []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		return []types.Type{t.Elem()}
	case *types.Struct:
		variables = slices.Collect(t.Fields())
	case *types.Signature:
		variables = slices.AppendSeq(slices.Collect(t.Params().Variables()), t.Results().Variables())
	}
	var all []types.Type
	for _, v := range variables {
		all = append(all, v.Type())
	}
	return all
}

// contents calls visit for t and for the type of each value within one of t.
func contents(t types.Type, visit func(types.Type)) {
	seen := map[*types.TypeName]bool{}
	var walk func(types.Type)
	walk = func(t types.Type) {
		if named, ok := types.Unalias(t).(*types.Named); ok {
			for argument := range named.TypeArgs().Types() {
				walk(argument)
			}
			if seen[named.Obj()] {
				return
			}
			seen[named.Obj()] = true
		}
		visit(t)
		if _, isFunc := t.Underlying().(*types.Signature); !isFunc {
			for _, part := range parts(t.Underlying()) {
				walk(part)
			}
		}
	}
	walk(t)
}

// holdsCode reports whether a value of t can lead to a function.
func (g *graph) holdsCode(t types.Type) bool {
	holds, known := g.codeHolders.At(t).(bool)
	if !known {
		contents(t, func(t types.Type) {
			switch t.Underlying().(type) {
			case *types.Signature, *types.Interface:
				holds = true
			}
		})
		g.codeHolders.Set(t, holds)
	}
	return holds
}

// concrete returns nil for an interface, and for a type that cannot lead to a method.
func (g *graph) concrete(t types.Type) *concrete {
	if t == nil {
		return nil
	}
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if _, isBasic := types.Unalias(t).(*types.Basic); isBasic || types.IsInterface(t) {
		return nil
	}
	c := &concrete{typ: t}
	if named := namedOf(t); named != nil {
		u := g.units[named.Obj().Pkg().Path()]
		c.typ, c.isOwn = named.Origin(), u != nil && u.isOwn
	}
	if known, ok := g.concretes.At(c.typ).(*concrete); ok {
		return known
	}
	g.concretes.Set(c.typ, c)
	for selection := range types.NewMethodSet(types.NewPointer(c.typ)).Methods() {
		m := selection.Obj()
		g.methods[m.Name()] = append(g.methods[m.Name()], method{c, g.node(m)})
	}
	contents(c.typ, func(t types.Type) {
		if named, ok := types.Unalias(t).(*types.Named); ok {
			for m := range named.Origin().Methods() {
				if isReflected(m.Name()) && !g.isLeaf(m.Pkg()) {
					c.reflected = append(c.reflected, g.node(m))
				}
			}
		}
	})
	return c
}

// isReflected reports whether formatters and codecs look for a method of this name.
func isReflected(name string) bool {
	switch name {
	case "String", "GoString", "Error", "Format", "Scan", "GobEncode", "GobDecode", "LogValue":
		return true
	}
	return strings.HasPrefix(name, "Unmarshal") || strings.HasPrefix(name, "Marshal")
}
