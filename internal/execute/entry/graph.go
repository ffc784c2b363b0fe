package entry

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// A graph is what each declaration of a program refers to.
type graph struct {
	units    map[string]*unit // by import path
	nodes    map[types.Object]*node
	declared map[string]*node // by fullName, which is all that the plan's objects share with the graph's
	all      []*node

	concretes   typeutil.Map           // of *concrete
	methods     map[string][]method    // of all concretes, by name
	dispatches  map[selector]*dispatch // one for all the calls of a method through an interface
	codeHolders typeutil.Map           // of bool

	alone    map[*node]outcome   // of each point, without what others make for it
	openings map[*node][]Opening // that each point comes to
}

func newGraph() *graph {
	return &graph{
		units:      map[string]*unit{},
		nodes:      map[types.Object]*node{},
		declared:   map[string]*node{},
		methods:    map[string][]method{},
		dispatches: map[selector]*dispatch{},
		alone:      map[*node]outcome{},
		openings:   map[*node][]Opening{},
	}
}

// A node is a function with its closures, a package's variable with its initialiser, or a field that holds a function.
type node struct {
	index  int
	object types.Object // nil for C
	name   string       // as a message gives it
	effect effect       // from the table

	opening *Opening // if it is one call that opens a file, and can be blanked

	edges      []edge
	boxes      []*concrete // the types that it puts into interfaces
	stores     []*node     // the variables and fields that it may put code into
	operations []int
	namesake   *node // the package's first init, which holds the operations of all
}

func (n *node) add(e edge) {
	if !slices.Contains(n.edges, e) {
		n.edges = append(n.edges, e)
	}
}

func (n *node) isVariable() bool {
	_, ok := n.object.(*types.Var)
	return ok
}

func (n *node) isField() bool {
	v, ok := n.object.(*types.Var)
	return ok && v.IsField()
}

// An edge is a reference to a node, or a call through an interface.
type edge struct {
	to       *node
	dispatch *dispatch

	arguments     origin
	isLater       bool // it is in a function value, which need not run when the code around it does
	isConditional bool
	isCall        bool // it leads to a variable, whose value is called
	needsOption   bool // it is in code that runs only if a functional option was given
	isEnabled     bool // it leads from such an option into that code
}

// node returns the node of a function or variable, which need not have been declared yet.
func (g *graph) node(object types.Object) *node {
	switch o := object.(type) {
	case *types.Func:
		object = o.Origin()
	case *types.Var:
		object = o.Origin()
	}
	n := g.nodes[object]
	if n == nil {
		n = g.newNode(localName(object), effectOf(object))
		n.object = object
		g.nodes[object] = n
	}
	return n
}

func (g *graph) newNode(name string, e effect) *node {
	n := &node{index: len(g.all), name: name, effect: e}
	g.all = append(g.all, n)
	return n
}

func (g *graph) isLeaf(pkg *types.Package) bool {
	return pkg == nil || g.units[pkg.Path()] == nil || g.units[pkg.Path()].isLeaf
}

// linkCalledVariables makes a call of f, after var f = g, a call of g. Start-up code runs no other function value.
func (g *graph) linkCalledVariables() {
	for _, n := range g.all {
		for _, call := range n.edges {
			if !call.isCall || call.isLater {
				continue
			}
			for _, e := range call.to.edges {
				if e.isLater {
					e.isLater, e.isConditional = false, e.isConditional || call.isConditional
					e.needsOption = e.needsOption || call.needsOption
					n.add(e)
				}
			}
		}
	}
}

// linkStores leads from each variable to the code that fills it. An initialiser
// also fills what the functions that it calls do, which is how registries are made.
func (g *graph) linkStores() {
	link := func(variables []*node, source *node) {
		for _, v := range variables {
			v.edges = append(v.edges, edge{to: source})
		}
	}
	for _, n := range g.all {
		link(n.stores, n)
		if !n.isVariable() && n.name != "init" {
			continue
		}
		seen := map[*node]bool{n: true}
		for queue := []*node{n}; len(queue) > 0; queue = queue[1:] {
			for _, e := range queue[0].edges {
				if e.to != nil && !e.isLater && !e.to.isVariable() && !seen[e.to] {
					seen[e.to], queue = true, append(queue, e.to)
					link(e.to.stores, n)
				}
			}
		}
	}
}

// localName is Name, or Type.Name for a method.
func localName(object types.Object) string {
	if fn, ok := object.(*types.Func); ok && fn.Signature().Recv() != nil {
		if named := namedOf(fn.Signature().Recv().Type()); named != nil {
			return named.Obj().Name() + "." + fn.Name()
		}
	}
	return object.Name()
}

func fullName(object types.Object) string { return object.Pkg().Path() + " " + localName(object) }

// namedOf returns T for T and *T, or nil.
func namedOf(t types.Type) *types.Named {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	return named
}
