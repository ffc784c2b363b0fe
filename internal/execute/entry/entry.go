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
	"context"
	"go/ast"
	"go/types"
	"strings"

	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/rule"
)

// A Point is an exported function, or an exported method, of a root.
type Point struct {
	Func    *types.Func // of the root's own pkg.Pkg
	Reaches []int       // the IDs of the plan's operations, in any root, that a call may run; sorted
	Effect  string      // why it must not be called, e.g. "it can write files: Save calls os.Create"; empty if it may be
}

// Find lists the points of each root, in source order.
func Find(ctx context.Context, plan *execute.Plan) (map[*execute.Package][]Point, error) {
	found := map[*execute.Package][]Point{}
	if len(plan.Packages) == 0 {
		return found, nil
	}
	g, err := load(ctx, plan)
	if err != nil {
		return nil, err
	}
	g.place(plan.Operations)
	for _, pkg := range plan.Packages {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		found[pkg] = g.points(pkg)
	}
	return found, nil
}

func (g *graph) points(pkg *execute.Package) []Point {
	var points []Point
	var nodes []*node
	for _, fn := range exported(pkg) {
		if n := g.declared[fullName(fn)]; n != nil {
			nodes = append(nodes, n)
		}
		points = append(points, Point{Func: fn})
	}
	startUp := g.startUpEffect(g.units[pkg.Path])
	effects := g.callEffects(nodes)
	for i := range points {
		p := &points[i]
		n := g.declared[fullName(p.Func)]
		if n == nil {
			p.Effect = "its effects are unknown: its source could not be loaded"
			continue
		}
		p.Reaches, p.Effect = g.reaches(n), effects[n]
		if startUp != "" {
			p.Effect = startUp
		}
	}
	return points
}

func exported(pkg *execute.Package) []*types.Func {
	var funcs []*types.Func
	for _, file := range pkg.Files {
		if name, _ := rule.WrittenName(pkg.Fset, file); strings.HasSuffix(name, "_test.go") {
			continue
		}
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok && decl.Name.IsExported() {
				if fn, ok := pkg.TypesInfo.Defs[decl.Name].(*types.Func); ok {
					funcs = append(funcs, fn)
				}
			}
		}
	}
	return funcs
}
