package entry

import (
	"go/types"
	"slices"
)

// borrow chooses what the harness of a package may use of the callable points of the roots that it imports.
// Values from one package then meet the code of another, so all are judged again together.
func (g *graph) borrow(own, imported []*node, isHost func(*node) bool) []*node {
	m := &makers{graph: g, callable: slices.Concat(own, imported)}
	var hosts []*node
	for _, point := range imported {
		if isHost(point) && slices.ContainsFunc(m.behind(point), func(maker *node) bool { return slices.Contains(own, maker) }) {
			hosts = append(hosts, point)
		}
	}
	isUseful := map[*node]bool{}
	for _, point := range slices.Concat(hosts, m.behind(slices.Concat(own, hosts)...), m.methodsOfResults(own)) {
		isUseful[point] = true
	}
	useful := slices.DeleteFunc(slices.Clone(imported), func(n *node) bool { return !isUseful[n] })
	methods := slices.DeleteFunc(slices.Clone(useful), func(n *node) bool { return signatureOf(n).Recv() == nil })
	for _, borrowed := range [][]*node{useful, methods} {
		if len(borrowed) == 0 {
			break
		}
		// What is borrowed must not cost the package an entry point of its own.
		effects := g.callEffects(slices.Concat(own, borrowed))
		hasEffect := func(n *node) bool { return effects[n] != "" }
		if !slices.ContainsFunc(own, hasEffect) {
			return slices.DeleteFunc(borrowed, hasEffect)
		}
	}
	return nil
}

// methodsOfResults lists the methods that may be called on what some points return.
func (m *makers) methodsOfResults(points []*node) []*node {
	var methods []*node
	seen := map[*types.Named]bool{}
	for _, point := range points {
		for result := range signatureOf(point).Results().Variables() {
			named := namedOf(result.Type())
			if named == nil || seen[named] || m.isLeaf(named.Obj().Pkg()) {
				continue
			}
			seen[named] = true
			for _, n := range m.of(named.Origin()) {
				if signatureOf(n).Recv() != nil {
					methods = append(methods, n)
				}
			}
		}
	}
	return methods
}
