package ranges

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// invariants holds what is believed of a function's loops from one walk to the next.
type invariants struct {
	loops     map[*graph.Block]*beliefs
	broken    bool // a belief failed in this walk
	confirmed bool
	abandoned bool
}

// beliefs are those about one loop.
type beliefs struct {
	bounds  []bound // for each cell
	guesses []guess
	entry   *Choice
}

// A bound is the range and stride believed of a cell.
type bound struct {
	within interval.Range
	stride interval.Stride
	seen   interval.Range // on all edges in this walk
}

func (inv *invariants) begin(abandon bool) { inv.broken, inv.abandoned = false, abandon }

// end reports whether the walk confirmed every belief. What arrived under true
// beliefs is true as well, and may be narrower, so later walks start from that.
func (inv *invariants) end() bool {
	if inv.broken {
		return false
	}
	if inv.abandoned {
		inv.loops = nil
		return true
	}
	for _, loop := range inv.loops {
		for i := range loop.bounds {
			if b := &loop.bounds[i]; !inv.confirmed && !b.seen.IsEmpty() {
				b.within = b.within.Meet(b.seen)
			}
		}
	}
	inv.confirmed = true
	return true
}

// forgetEntries drops what is made of one walk's atoms.
func (inv *invariants) forgetEntries() {
	for _, loop := range inv.loops {
		loop.entry = nil
	}
}

func (s *State) enterLoop(header *graph.Block, edges []edge) {
	inv := s.invariants
	if inv.abandoned {
		return
	}
	cells := s.cells(header)
	loop := inv.loops[header]
	if loop == nil {
		if inv.confirmed {
			return // the confirming walk found the loop unreachable
		}
		loop = s.guessBeliefs(header, cells, edges)
		if inv.loops == nil {
			inv.loops = map[*graph.Block]*beliefs{}
		}
		inv.loops[header] = loop
	}
	if !inv.confirmed {
		// Nothing has been built on a guess that fails on entry, so it costs no further walk.
		loop.guesses = slices.DeleteFunc(loop.guesses, func(g guess) bool {
			return slices.ContainsFunc(edges, func(e edge) bool {
				defer s.Undo(s.Mark())
				s.assumeAll(e.facts)
				return !s.holdsOnEdge(g, header, e.pred, 1)
			})
		})
	}
	if len(edges) == 1 {
		s.assumeAll(edges[0].facts)
	}
	first := &Alternative{From: header.Preds[edges[0].pred]}
	loop.entry = &Choice{Kind: FirstPass, alts: []*Alternative{first}}
	for i, c := range cells {
		if c.node.Class.Sort == graph.Float {
			continue
		}
		b, arriving := &loop.bounds[i], merged(edges, i)
		if !inv.confirmed {
			b.within, b.stride, b.seen = b.within.Join(arriving.within), b.stride.Join(arriving.stride), arriving.within
		}
		a := s.phiAtom(c, arrival{within: b.within, stride: b.stride})
		first.Bindings = append(first.Bindings, Binding{a, s.Measure(c.node.Args[edges[0].pred], c.measure)})
	}
	for _, g := range loop.guesses {
		if sum, ok := s.sumOf(g, func(n *graph.Node) *graph.Node { return n }); ok {
			s.assumeThat(sum, spec.AtLeast, Invariant, nil)
		}
	}
}

func (s *State) sumOf(g guess, resolve func(*graph.Node) *graph.Node) (Linear, bool) {
	sum, ok := Number(g.constant), true
	for _, t := range g.terms {
		if sum, ok = sum.AddTimes(t.coef, s.Measure(resolve(t.node), t.measure)); !ok {
			break
		}
	}
	return sum, ok
}

func (s *State) holdsOnEdge(g guess, header *graph.Block, pred, splits int) bool {
	sum, ok := s.sumOf(g, func(n *graph.Node) *graph.Node {
		if n.Op == graph.Phi && n.Block == header {
			return n.Args[pred]
		}
		return n
	})
	return ok && s.proveWith(sum, splits)
}

// checkInvariants weakens the beliefs that a back edge does not restore.
func (s *State) checkInvariants(header *graph.Block, pred int) {
	inv := s.invariants
	loop := inv.loops[header]
	if loop == nil || inv.confirmed || inv.abandoned {
		return
	}
	loop.guesses = slices.DeleteFunc(loop.guesses, func(g guess) bool {
		holds := s.holdsOnEdge(g, header, pred, casesPerProof)
		inv.broken = inv.broken || !holds
		return !holds
	})
	for i, c := range s.cells(header) {
		if c.node.Class.Sort == graph.Float {
			continue
		}
		b, limits := &loop.bounds[i], c.node.Class.Limits(c.measure)
		next := s.Measure(c.node.Args[pred], c.measure)
		r := s.Range(next).Meet(limits)
		if r.Lo.Less(b.within.Lo) && !s.Prove(next.Sub(Number(b.within.Lo))) {
			b.within.Lo, inv.broken = lowerThreshold(r.Lo, limits.Lo), true
		}
		if b.within.Hi.Less(r.Hi) && !s.Prove(Number(b.within.Hi).Sub(next)) {
			b.within.Hi, inv.broken = limits.Hi, true
		}
		if stride := b.stride.Join(s.strideOf(next)); stride != b.stride {
			b.stride, inv.broken = stride, true
		}
		b.seen = b.seen.Join(r)
	}
}

// lowerThreshold widens a lower bound to the next of 0, -1 and the type's minimum.
func lowerThreshold(seen, least interval.Int) interval.Int {
	switch {
	case seen.Sign() >= 0:
		return interval.Int{}
	case seen == interval.Of(-1):
		return seen
	}
	return least
}

// firstPass returns the entry of the loop that an atom is carried around, or nil.
func (s *State) firstPass(a *Atom) *Choice {
	if before := a.Node.Before; before != nil {
		return &Choice{Kind: FirstPass, Node: a.Node.Write.Node, alts: []*Alternative{{Bindings: []Binding{{a, s.Measure(before, a.Measure)}}}}}
	}
	if a.Node.Op == graph.Phi && !s.invariants.abandoned {
		if loop := s.invariants.loops[a.Node.Block]; loop != nil {
			return loop.entry
		}
	}
	return nil
}
