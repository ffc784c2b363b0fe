package entry

import (
	"cmp"
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// A mode is how a search came to a node. Each finds all that the ones before it do.
type mode uint8

const (
	unseen  mode = iota
	past         // it has run before the call: only the code that it left in variables matters
	unasked      // it runs only with an option, which answers for the effects that need an argument
	fixed        // it runs, with arguments that the program chose
	fuzzed       // it runs, with arguments that the harness may choose
)

// A step is a node with the way to it.
type step struct {
	node *node
	mode mode
	from *step

	isConditional bool // somewhere on the way
}

// A search looks for the nearest effect, following interface calls to the types that it has seen boxed.
type search struct {
	*graph
	follows func(edge) bool
	counts  func(*step) bool

	queue   []*step
	modes   map[*node]mode
	boxed   map[*concrete]bool
	boxes   []*concrete // the keys of boxed, in order
	sent    map[*dispatch]mode
	waiting map[*concrete][]*step // the calls that are made if the type turns up
}

func (g *graph) newSearch(follows func(edge) bool, counts func(*step) bool) *search {
	return &search{
		graph: g, follows: follows, counts: counts,
		modes: map[*node]mode{}, boxed: map[*concrete]bool{}, sent: map[*dispatch]mode{}, waiting: map[*concrete][]*step{},
	}
}

func (s *search) push(next *step) {
	if s.modes[next.node] < next.mode {
		s.modes[next.node], s.queue = next.mode, append(s.queue, next)
	}
}

func (s *search) box(c *concrete) {
	if c == nil || s.boxed[c] {
		return
	}
	s.boxed[c], s.boxes = true, append(s.boxes, c)
	for _, next := range s.waiting[c] {
		s.push(next)
	}
}

// run returns the first step that counts, or nil. Reading and sleeping come last, as the weaker reasons.
func (s *search) run() *step {
	var weak *step
	for len(s.queue) > 0 {
		at := s.queue[0]
		s.queue = s.queue[1:]
		if at.node.effect != harmless && s.counts(at) {
			if !at.node.effect.needsArgument() {
				return at
			}
			weak = cmp.Or(weak, at)
		}
		for _, c := range at.node.boxes {
			s.box(c)
			for _, method := range c.reflected {
				if at.mode != past {
					s.push(&step{method, at.mode, at, true})
				}
			}
		}
		for _, e := range at.node.edges {
			if s.follows(e) {
				s.follow(at, e)
			}
		}
	}
	return weak
}

func (s *search) follow(at *step, e edge) {
	m := at.mode
	switch {
	case e.to != nil && e.to.isVariable() && e.to.effect == harmless:
		m = past
	case m == past && !e.isLater:
	case m == unasked || e.needsOption:
		m = unasked
	case e.arguments == program:
		m = fixed
	case e.arguments == anywhere || m == past:
		m = fuzzed
	}
	if e.to != nil {
		s.push(&step{e.to, m, at, at.isConditional || e.isConditional})
		return
	}
	if s.sent[e.dispatch] >= m {
		return
	}
	s.sent[e.dispatch] = m
	for _, target := range s.targets(e.dispatch) {
		if next := (&step{target.node, m, at, true}); s.boxed[target.of] {
			s.push(next)
		} else {
			s.waiting[target.of] = append(s.waiting[target.of], next)
		}
	}
}

// explain gives the effect and the way to it, for a reader of the package home.
func (last *step) explain(home *types.Package) string {
	var way []*node
	for at := last; at != nil; at = at.from {
		way = append(way, at.node)
	}
	slices.Reverse(way)
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s", last.node.effect, way[0].nameIn(home))
	const shown = 3 // of the last steps
	joint := ""
	for i := 1; i < len(way); i++ {
		verb := "calls"
		switch {
		case i < len(way)-shown:
			continue
		case i > 1 && i == len(way)-shown:
			verb = "leads to"
		case way[i].isVariable() || way[i].object == nil && way[i].effect == sleeps:
			verb = "uses"
		case way[i-1].enables(way[i]):
			verb = "turns on"
		case way[i-1].isVariable():
			verb = "comes from"
		}
		fmt.Fprintf(&text, "%s %s %s", joint, verb, way[i].nameIn(home))
		joint = ", which"
	}
	if len(way) == 1 {
		text.WriteString(" does so itself")
	}
	return text.String()
}

func (n *node) enables(to *node) bool {
	return slices.ContainsFunc(n.edges, func(e edge) bool { return e.to == to && e.isEnabled })
}

func (n *node) nameIn(home *types.Package) string {
	if n.object == nil || n.object.Pkg() == nil || n.object.Pkg() == home {
		return n.name
	}
	return n.object.Pkg().Name() + "." + n.name
}
