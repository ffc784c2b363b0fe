package driver

import (
	"context"
	"maps"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
	"golang.org/x/tools/go/packages"

	"github.com/intlint/intlint/internal/finding"
)

// A node is one package in a run.
type node struct {
	*packages.Package
	root      bool
	sources   sourceSummary
	imports   map[string]*node // by the path written in the source
	importers []*node

	// See foresee.
	isExpected func() bool
	callees    func() []*node

	// These are set before the node's importers start: exports or else blame.
	key     digest // of its outline
	unsaved bool   // it or a dependency has text that is not on disk
	exports *exports
	blame   *node // the package whose errors keep this one from being analysed; may be itself

	// These are read when all nodes are done.
	functions []byte // see encodeFunctions
	found     *finding.Package
	problems  []string
}

// A graph lists packages with each after all that it imports.
type graph []*node

// buildGraph returns the roots and all their dependencies, with their sources summarised.
func (l *loader) buildGraph(ctx context.Context, roots []*packages.Package) (graph, error) {
	byID := make(map[string]*node)
	l.addNodes(byID, roots)
	if missing := missingCgoImports(byID); len(missing) > 0 {
		implied, err := l.loadImplied(ctx, missing)
		if err != nil {
			return nil, err
		}
		l.addNodes(byID, implied)
	}

	var g graph
	done := make(map[*node]bool)
	var link func(n *node)
	link = func(n *node) {
		if n.imports != nil {
			return
		}
		n.imports = make(map[string]*node)
		imports := impliedImports(n, byID)
		for path, pkg := range n.Imports {
			imports[path] = byID[pkg.ID]
		}
		for _, path := range slices.Sorted(maps.Keys(imports)) {
			imported := imports[path]
			link(imported)
			if done[imported] { // an implied import may close a cycle, as of runtime/cgo on itself
				n.imports[path] = imported
				imported.importers = append(imported.importers, n)
			}
		}
		done[n] = true
		g = append(g, n)
	}
	for _, pkg := range roots {
		byID[pkg.ID].root = true
		link(byID[pkg.ID])
	}
	return g, nil
}

// addNodes makes a node for each of pkgs and their dependencies that lacks one.
func (l *loader) addNodes(byID map[string]*node, pkgs []*packages.Package) {
	var readers errgroup.Group
	readers.SetLimit(runtime.GOMAXPROCS(0))
	for pkg := range packages.Postorder(pkgs) {
		if byID[pkg.ID] != nil {
			continue
		}
		n := &node{Package: pkg}
		byID[pkg.ID] = n
		readers.Go(func() error {
			n.sources = l.summarise(pkg)
			return nil
		})
	}
	_ = readers.Wait() // a file that cannot be read is an error of its package alone
}

// visible returns the packages whose objects n can reach, by import path: its
// imports, and those that their exported declarations mention.
func (n *node) visible() map[string]*exports {
	visible := make(map[string]*exports)
	for _, imported := range n.imports {
		for _, e := range imported.exports.mentioned {
			visible[e.path] = e
		}
	}
	for _, imported := range n.imports {
		visible[imported.PkgPath] = imported.exports
	}
	return visible
}
