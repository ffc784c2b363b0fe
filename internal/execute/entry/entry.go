// Package entry finds the functions that a harness could call, what each may run, and which must not be called.
//
// The roots and their dependencies are type-checked from source, and each declaration becomes a node of
// one graph. The standard library and golang.org/x/sys are leaves, described by a table. The graph is
// searched in two ways. For effects, an interface call goes only to the types that the code in reach
// puts into an interface, or else every user of io.Writer would seem to use the network. For operations,
// it goes to every implementation in the module, since too many cost only time.
//
// This is caution, not a sandbox: assembly, go:linkname and methods that reflection finds by name are not seen.
package entry

import (
	"cmp"
	"context"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/rule"
)

// A Point is an exported function, method or variable of a root.
type Point struct {
	Package *execute.Package
	Object  types.Object // of Package.Pkg; a variable serves only as an argument or a receiver
	Reaches []int        // the IDs of the plan's operations, in any root, that a call may run; sorted
	Effect  string       // why it must not be called, e.g. "it can write files: Save calls os.Create"; empty if it may be

	// Openings must be blanked before it is called.
	Openings []Opening
}

// Points are those that the harness of one root has.
type Points struct {
	Own []Point // in source order

	// These are of the roots that it imports, and have no effects. Hosts run the package's code as a plug-in.
	Hosts, Borrowed []Point
}

// Find lists the points of each root.
func Find(ctx context.Context, plan *execute.Plan) (map[*execute.Package]Points, error) {
	found := map[*execute.Package]Points{}
	if len(plan.Packages) == 0 {
		return found, nil
	}
	g, err := load(ctx, plan)
	if err != nil {
		return nil, err
	}
	g.place(plan.Operations)
	// This settles which openings start-up code needs, and so it comes first.
	for _, pkg := range plan.Packages {
		g.startUpEffect(g.units[pkg.Path])
	}
	points, callable := map[*node]Point{}, map[string][]*node{}
	for _, pkg := range plan.Packages {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		found[pkg] = Points{Own: g.points(pkg)}
		for _, p := range found[pkg].Own {
			if n := g.nodeOf(p); p.Effect == "" {
				points[n], callable[pkg.Path] = p, append(callable[pkg.Path], n)
			}
		}
	}
	for _, pkg := range plan.Packages {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var imported []*node
		for _, other := range pkg.Pkg.Imports() {
			imported = append(imported, callable[other.Path()]...)
		}
		isHost := func(n *node) bool {
			return slices.ContainsFunc(points[n].Reaches, func(id int) bool { return plan.Operations[id].Package == pkg })
		}
		all := found[pkg]
		for _, n := range g.borrow(callable[pkg.Path], imported, isHost) {
			if isHost(n) {
				all.Hosts = append(all.Hosts, points[n])
			} else {
				all.Borrowed = append(all.Borrowed, points[n])
			}
		}
		for _, list := range [][]Point{all.Own, all.Hosts, all.Borrowed} {
			for i, p := range list {
				list[i].Openings = g.openings[g.nodeOf(p)]
			}
		}
		found[pkg] = all
	}
	return found, nil
}

// nodeOf gives nil if the source could not be loaded.
func (g *graph) nodeOf(p Point) *node { return g.declared[fullName(p.Object)] }

func (g *graph) points(pkg *execute.Package) []Point {
	var points []Point
	var nodes []*node
	for _, object := range g.exported(pkg) {
		p := Point{Package: pkg, Object: object}
		if points = append(points, p); g.nodeOf(p) != nil {
			nodes = append(nodes, g.nodeOf(p))
		}
	}
	startUp := g.startUpEffect(g.units[pkg.Path])
	effects := g.callEffects(nodes)
	for i := range points {
		p := &points[i]
		n := g.nodeOf(*p)
		if n == nil {
			p.Effect = "its effects are unknown: its source could not be loaded"
			continue
		}
		if p.Effect = cmp.Or(startUp, effects[n]); !n.isVariable() {
			p.Reaches = g.reaches(n)
		}
	}
	return points
}

func (g *graph) exported(pkg *execute.Package) []types.Object {
	var objects []types.Object
	for _, file := range pkg.Files {
		if name, _ := rule.WrittenName(pkg.Fset, file); strings.HasSuffix(name, "_test.go") {
			continue
		}
		for _, decl := range file.Decls {
			switch decl := decl.(type) {
			case *ast.FuncDecl:
				if fn, ok := pkg.TypesInfo.Defs[decl.Name].(*types.Func); ok && fn.Exported() {
					objects = append(objects, fn)
				}
			case *ast.GenDecl:
				objects = append(objects, g.readyMade(pkg.TypesInfo, decl)...)
			}
		}
	}
	return objects
}

// readyMade lists the exported variables that are declared with a value for callers to pass, such as an encoding or an extension.
func (g *graph) readyMade(info *types.Info, decl *ast.GenDecl) []types.Object {
	var variables []types.Object
	for _, spec := range decl.Specs {
		spec, ok := spec.(*ast.ValueSpec)
		if !ok || len(spec.Values) == 0 {
			continue
		}
		for _, name := range spec.Names {
			v, ok := info.Defs[name].(*types.Var)
			if !ok || !v.Exported() {
				continue
			}
			asError, _, _ := types.LookupFieldOrMethod(v.Type(), true, nil, "Error")
			if named := namedOf(v.Type()); named != nil && asError == nil && !g.isLeaf(named.Obj().Pkg()) {
				variables = append(variables, v)
			}
		}
	}
	return variables
}
