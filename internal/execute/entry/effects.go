package entry

import (
	"go/types"
	"slices"
)

// An outcome is what the search from one point came to.
type outcome struct {
	effect string
	boxes  []*concrete
}

// callEffects says why each of the points of one harness must not be called, if so.
func (g *graph) callEffects(points []*node) map[*node]string {
	effects := map[*node]string{}
	var callable []*node
	for _, point := range points {
		if _, known := g.alone[point]; !known {
			g.alone[point] = g.try(point, nil)
		}
		if effects[point] = g.alone[point].effect; effects[point] == "" {
			callable = append(callable, point)
		}
	}
	// A constructor that only keeps a value in an interface has no effect, but the method that then calls it has.
	m := &makers{graph: g, callable: callable}
	for _, point := range callable {
		var given []*concrete
		for _, maker := range m.behind(point) {
			given = append(given, g.alone[maker].boxes...)
			for result := range signatureOf(maker).Results().Variables() {
				given = append(given, g.concrete(result.Type()))
			}
		}
		if len(given) > 0 {
			effects[point] = g.try(point, given).effect
		}
	}
	return effects
}

// try searches from a point, with some types in interfaces already. It notes the openings that it passes over.
func (g *graph) try(point *node, given []*concrete) outcome {
	counts := func(at *step) bool {
		// A function that always opens a file is of no use without it.
		if o := at.node.opening; o != nil && at.mode == fuzzed && at.isConditional {
			if !slices.Contains(g.openings[point], *o) {
				g.openings[point] = append(g.openings[point], *o)
			}
			return false
		}
		return at.mode == fuzzed || at.mode > past && !at.node.effect.needsArgument()
	}
	// Whoever puts a function into a field answers for it.
	s := g.newSearch(func(e edge) bool { return e.to == nil || !e.to.isField() }, counts)
	for _, c := range given {
		s.box(c)
	}
	first := &step{node: point, mode: fuzzed}
	if point.isVariable() {
		first.mode = past
	}
	s.push(first)
	if last := s.run(); last != nil {
		return outcome{effect: "it can " + last.explain(point.object.Pkg())}
	}
	return outcome{boxes: s.boxes}
}

// startUpEffect says why a package must not even be imported, if so.
func (g *graph) startUpEffect(u *unit) string {
	if u == nil || u.isLeaf {
		return ""
	}
	if u.startUp == nil {
		u.startUp = new(g.initialiserEffect(u))
		for _, imported := range u.imports {
			if *u.startUp == "" {
				*u.startUp = g.startUpEffect(imported)
			}
		}
	}
	return *u.startUp
}

func (g *graph) initialiserEffect(u *unit) string {
	find := func(follows func(edge) bool, effects ...effect) *step {
		counts := func(at *step) bool {
			at.node.opening = nil // Start-up code must find its files.
			return at.mode > past && slices.Contains(effects, at.node.effect)
		}
		s := g.newSearch(follows, counts)
		for _, n := range u.initialisers {
			s.push(&step{node: n, mode: fuzzed})
		}
		return s.run()
	}
	runs := func(e edge) bool { return !e.isLater }
	last := find(runs, writesFiles, startsProcess, usesNetwork)
	if last == nil {
		// An exit on a condition is how start-up code asserts.
		last = find(func(e edge) bool { return runs(e) && !e.isConditional }, exits)
	}
	if last == nil {
		return ""
	}
	return "the initialisation of " + u.types.Path() + " can " + last.explain(u.types)
}

// signatureOf takes a variable for a function that returns it.
func signatureOf(n *node) *types.Signature {
	if v, ok := n.object.(*types.Var); ok {
		return types.NewSignatureType(nil, nil, nil, nil, types.NewTuple(v), false)
	}
	return n.object.Type().(*types.Signature)
}
