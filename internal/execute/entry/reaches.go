package entry

import (
	"go/ast"
	"slices"

	"github.com/intlint/intlint/internal/execute"
)

// place gives each operation to the node of the declaration that it stands in.
func (g *graph) place(operations []*execute.Operation) {
	for _, op := range operations {
		for _, name := range declaring(op.File, op.Site.Node) {
			if object := op.Package.TypesInfo.Defs[name]; object != nil && name.Name != "_" {
				if n := g.declared[fullName(object)]; n != nil {
					n.operations = append(n.operations, op.ID)
				}
			}
		}
	}
}

func declaring(file *ast.File, inner ast.Node) []*ast.Ident {
	holds := func(outer ast.Node) bool { return outer.Pos() <= inner.Pos() && inner.Pos() < outer.End() }
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			if holds(decl) {
				return []*ast.Ident{decl.Name}
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				if spec, ok := spec.(*ast.ValueSpec); ok && holds(spec) {
					return spec.Names
				}
			}
		}
	}
	return nil
}

// reaches returns the operations that a call of point may run.
func (g *graph) reaches(point *node) []int {
	var queue []*node
	seen := make([]bool, len(g.all))
	push := func(nodes ...*node) {
		for _, n := range nodes {
			if !seen[n.index] {
				seen[n.index], queue = true, append(queue, n)
			}
		}
	}
	push(point)
	var operations []int
	sent := map[*dispatch]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		operations = append(operations, n.operations...)
		if n.namesake != nil {
			operations = append(operations, n.namesake.operations...)
		}
		for _, c := range n.boxes {
			push(c.reflected...)
		}
		for _, e := range n.edges {
			if e.to != nil {
				push(e.to)
			} else if !sent[e.dispatch] {
				sent[e.dispatch] = true
				for _, target := range g.targets(e.dispatch) {
					if target.of.isOwn {
						push(target.node)
					}
				}
			}
		}
	}
	slices.Sort(operations)
	return slices.Compact(operations)
}
