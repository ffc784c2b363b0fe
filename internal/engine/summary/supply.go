package summary

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/model"
)

// A Supply says who decides what a value holds. It is a set, since a value can come by several ways.
type Supply uint8

const (
	FromCaller Supply = 1 << iota // whoever uses the package
	FromSender                    // whoever wrote the bytes that the program reads
	FromSystem                    // the kernel, or a program that this one runs

	// AnyLength marks a text or list whose length the sender decides, and that no function on its way here has looked at.
	AnyLength

	suppliers = FromCaller | FromSender | FromSystem
)

// A route is a place by which values pass between functions: an input, a result or a field.
type route struct {
	fn    *Function
	index int // of the input; a result's is negative
	field *types.Var
}

func resultRoute(f *Function, index int) route { return route{fn: f, index: -1 - index} }

// supplies follows input through a whole package, in whatever order its functions run.
// It proves nothing, so it may miss a way or merge two.
type supplies struct {
	pkg    *Package
	routes map[route]Supply
	nodes  map[*Function][]Supply

	// A function is spread again only if something that it reads has changed.
	readers map[route][]*Function
	stale   map[*Function]bool

	streams map[*graph.Class]bool // see isStream
}

// maxSupplyRounds limits how many functions a value is followed through against the order of the source.
const maxSupplyRounds = 8

// SupplyOf says who decides what a value of the function holds.
func (f *Function) SupplyOf(n *graph.Node) Supply {
	if of := f.pkg.supplies().nodes[f]; of != nil {
		return of[n.ID]
	}
	return 0
}

func (p *Package) supplies() *supplies {
	if p.supplied != nil {
		return p.supplied
	}
	s := &supplies{
		pkg: p, routes: map[route]Supply{}, nodes: map[*Function][]Supply{},
		readers: map[route][]*Function{}, stale: map[*Function]bool{}, streams: map[*graph.Class]bool{},
	}
	p.supplied = s
	funcs := slices.DeleteFunc(slices.Clone(p.Funcs), func(f *Function) bool { return f.tracer == nil || !f.informsPackage() })
	for _, f := range funcs {
		s.nodes[f], s.stale[f] = make([]Supply, len(f.Graph.Nodes)), true
		if f.isRoot() {
			s.enter(f)
		}
	}
	for round := range maxSupplyRounds {
		for _, f := range funcs {
			if s.stale[f] {
				s.stale[f] = false
				(&spreader{supplies: s, f: f, of: s.nodes[f], isFirst: round == 0}).spread()
			}
		}
	}
	return s
}

// enter supplies the parameters of a function that anyone may call.
// One that takes text and can return an error has promised to refuse bad text, not to panic on it.
func (s *supplies) enter(f *Function) {
	documented := f.documentedParameters()
	for i, input := range f.Graph.Inputs[:len(f.SSA.Params)] {
		switch r := (route{fn: f, index: i}); {
		case i == 0 && f.SSA.Signature.Recv() != nil:
		case input.IsText() && f.returnsError() && !slices.Contains(documented, i):
			s.send(r, FromSender|AnyLength)
		default:
			s.send(r, FromCaller)
		}
	}
}

func (s *supplies) send(r route, supply Supply) {
	if supply&^s.routes[r] != 0 {
		s.routes[r] |= supply
		for _, reader := range s.readers[r] {
			s.stale[reader] = true
		}
	}
}

// A spreader works out the supply of each node of one function, and sends it on along the routes.
type spreader struct {
	*supplies
	f  *Function
	of []Supply

	isFirst bool // the function's readings are yet to be noted
	changed bool
}

// read gives the supply of a route. Which routes a function reads does not depend on their supplies.
func (s *spreader) read(r route) Supply {
	if s.isFirst {
		if readers := s.readers[r]; len(readers) == 0 || readers[len(readers)-1] != s.f {
			s.readers[r] = append(readers, s.f)
		}
	}
	return s.routes[r]
}

func (s *spreader) add(n *graph.Node, supply Supply) {
	if n != nil && supply&^s.of[n.ID] != 0 {
		s.of[n.ID], s.changed = s.of[n.ID]|supply, true
	}
}

func (s *spreader) union(nodes ...*graph.Node) (supply Supply) {
	for _, n := range nodes {
		if n != nil {
			supply |= s.of[n.ID]
		}
	}
	return supply
}

// leaving is the supply of a value as a step hands it over. Any look at it on the way may have settled its length.
func (s *spreader) leaving(value, step *graph.Node) Supply {
	supply := s.union(value)
	if supply&AnyLength != 0 && s.f.tracer.IsLookedAt(value, step) {
		supply &^= AnyLength
	}
	return supply
}

func (s *spreader) spread() {
	for _, n := range s.f.Graph.Nodes {
		switch n.Op {
		case graph.Const:
			if n.Class.Sort != graph.String || !s.isFirst {
				continue
			}
			if text, _ := n.Text(); model.IsKernelPath(text) {
				s.add(n, FromSystem)
			}
		case graph.Input:
			s.add(n, s.read(route{fn: s.f, index: n.Index}))
		case graph.Field, graph.FieldAddr:
			s.add(n, s.field(n))
		case graph.Slice:
			s.add(n, s.part(n))
		case graph.Element, graph.ElemAddr, graph.MapSlot:
			s.add(n, s.of[n.Args[0].ID]&suppliers)
		case graph.MakeSlice:
			if s.f.tracer.DataDecides(n.Args[0]) {
				s.add(n, AnyLength)
			}
		case graph.Append:
			if s.add(n, s.union(n.Args...)&suppliers); len(n.Args) == 2 && flow.IsEmptied(n.Args[0]) {
				s.add(n, s.leaving(n.Args[1], n))
			}
		case graph.Store:
			s.fill(n.Args[0], s.leaving(n.Args[1], n))
		case graph.Copy:
			s.fill(n.Args[0], s.of[n.Args[1].ID]&suppliers)
		case graph.Return:
			for i, result := range n.Args {
				s.send(resultRoute(s.f, i), s.leaving(result, n))
			}
		case graph.Closure:
			if closure := s.pkg.bySSA[n.Closure()]; closure != nil {
				for i, captured := range n.Args {
					s.send(route{fn: closure, index: len(closure.SSA.Params) + i}, s.leaving(captured, n))
				}
			}
		case graph.Call:
			s.call(n)
		case graph.Result:
			if n.Call() == nil {
				s.add(n, s.of[n.Args[0].ID])
			}
		case graph.Phi, graph.Load, graph.Snapshot, graph.Recode, graph.Boxed, graph.Opaque:
			s.add(n, s.union(n.Args...))
		case graph.MakeOther, graph.Compare:
		default:
			s.add(n, s.union(n.Args...)&suppliers)
		}
	}
	if s.changed {
		s.stale[s.f] = true
	}
}

// field gives a field what the package stores in it, and an exported one the suppliers of its struct.
func (s *spreader) field(n *graph.Node) Supply {
	field, holder := n.Var.Origin(), s.of[n.Args[0].ID]
	supply := s.read(route{field: field})
	if field.Exported() {
		supply |= holder & suppliers
	}
	switch known := s.pkg.fields[field]; {
	case field.Pkg() != s.pkg.Pass.Pkg:
		supply = supply&suppliers | s.pkg.foreignVar(field).Supply // its own package may keep its length
	case known != nil && known.isSet && (!field.Exported() || known.stores > maxOtherStores):
		supply &^= AnyLength // an object keeps its own state in step with it
	}
	return supply
}

// part gives a slice the suppliers of the whole. Its length is anything if it is the rest
// of such a text, or if a number or a separator in the input says where it ends.
func (s *spreader) part(n *graph.Node) Supply {
	whole, low, high := s.of[n.Args[0].ID], n.Args[1], n.Args[2]
	if high == nil {
		return whole
	}
	if high.Is(token.ADD) && slices.Contains(high.Args, low) {
		high = high.Args[1-slices.Index(high.Args, low)]
	}
	if whole&FromSender != 0 && s.f.tracer.DataDecides(high) {
		return whole | AnyLength
	}
	return whole &^ AnyLength
}

// fill passes on what is written through a pointer or into a slice, to whatever that was taken from.
func (s *spreader) fill(target *graph.Node, supply Supply) {
	for n := target; supply != 0; n = n.Args[0] {
		field, _ := n.FieldRead()
		if n.Op == graph.FieldAddr {
			field = n.Var
		}
		if s.add(n, supply); field != nil {
			s.send(route{field: field.Origin()}, supply)
			return
		}
		if n.Op != graph.Slice && n.Op != graph.Boxed && n.Op != graph.ElemAddr && n.Op != graph.MapSlot {
			return
		}
		supply &= suppliers
	}
}
