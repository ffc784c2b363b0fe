package entry

import (
	"go/types"
	"slices"
)

// callEffects says why each of the points of one package must not be called, if so.
func (g *graph) callEffects(points []*node) map[*node]string {
	effects := map[*node]string{}
	boxes := map[*node][]*concrete{}
	try := func(point *node, given []*concrete) []*concrete {
		s := g.newSearch(
			// Whoever puts a function into a field answers for it.
			func(e edge) bool { return e.to == nil || !e.to.isField() },
			func(at *step) bool { return at.mode == fuzzed || at.mode > past && !at.node.effect.needsArgument() },
		)
		for _, c := range given {
			s.box(c)
		}
		s.push(&step{node: point, mode: fuzzed})
		if last := s.run(); last != nil {
			effects[point] = "it can " + last.explain(point.object.Pkg())
		}
		return s.boxes
	}
	var callable []*node
	for _, point := range points {
		if boxes[point] = try(point, nil); effects[point] == "" {
			callable = append(callable, point)
		}
	}
	// A constructor that only keeps a value in an interface has no effect, but the method that then calls it has.
	m := &makers{graph: g, callable: callable}
	for _, point := range callable {
		var given []*concrete
		for _, maker := range m.behind(point) {
			given = append(given, boxes[maker]...)
			for result := range signatureOf(maker).Results().Variables() {
				given = append(given, g.concrete(result.Type()))
			}
		}
		if len(given) > 0 {
			try(point, given)
		}
	}
	return effects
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
		counts := func(at *step) bool { return at.mode > past && slices.Contains(effects, at.node.effect) }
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

func signatureOf(n *node) *types.Signature { return n.object.Type().(*types.Signature) }
