package entry

import (
	"go/types"
	"slices"
)

// makers finds the points that a harness may call to make or change the arguments of another.
type makers struct {
	*graph
	callable []*node
	byType   map[*types.TypeName][]*node
}

// behind returns the makers of the receiver and the arguments of some points, and those of theirs in turn.
func (m *makers) behind(points ...*node) []*node {
	var found []*node
	isFound := map[*node]bool{}
	isNeeded := map[*types.TypeName]bool{}
	need := func(t types.Type) {
		named, ok := types.Unalias(t).(*types.Named)
		// For the standard interfaces, the harness has values of its own.
		if !ok || isNeeded[named.Obj()] || m.isLeaf(named.Obj().Pkg()) {
			return
		}
		isNeeded[named.Obj()] = true
		for _, maker := range m.of(named.Origin()) {
			if !isFound[maker] {
				isFound[maker], found = true, append(found, maker)
			}
		}
	}
	needInputs := func(n *node) {
		signature := signatureOf(n)
		if recv := signature.Recv(); recv != nil {
			settable(recv.Type(), need)
		}
		for parameter := range signature.Params().Variables() {
			settable(parameter.Type(), need)
		}
	}
	for _, point := range points {
		needInputs(point)
	}
	for i := 0; i < len(found); i++ {
		needInputs(found[i])
	}
	return found
}

// of returns the points that return a value for t, and its methods.
func (m *makers) of(t *types.Named) []*node {
	if found, ok := m.byType[t.Obj()]; ok {
		return found
	}
	iface, _ := t.Underlying().(*types.Interface)
	fits := func(v *types.Var) bool {
		if v == nil {
			return false
		}
		named := namedOf(v.Type())
		if named == nil {
			return false
		}
		// The constructor of an unexported type returns it as an interface.
		front, _ := named.Underlying().(*types.Interface)
		hides := front != nil && !front.Empty() && !t.Obj().Exported() && mayImplement(t, front)
		return named.Origin() == t || hides || iface != nil && !iface.Empty() && (named.Underlying() == iface || mayImplement(named, iface))
	}
	var found []*node
	for _, point := range m.callable {
		signature := signatureOf(point)
		if fits(signature.Recv()) || slices.ContainsFunc(slices.Collect(signature.Results().Variables()), fits) {
			found = append(found, point)
		}
	}
	if m.byType == nil {
		m.byType = map[*types.TypeName][]*node{}
	}
	m.byType[t.Obj()] = found
	return found
}

// settable calls visit for t and for the types within it that another package can set.
func settable(t types.Type, visit func(types.Type)) {
	seen := map[types.Type]bool{}
	var walk func(types.Type)
	walk = func(t types.Type) {
		if seen[t] {
			return
		}
		seen[t] = true
		visit(t)
		switch t := t.Underlying().(type) {
		case *types.Struct:
			for field := range t.Fields() {
				if field.Exported() {
					walk(field.Type())
				}
			}
		case interface{ Elem() types.Type }:
			walk(t.Elem())
		}
	}
	walk(t)
}
