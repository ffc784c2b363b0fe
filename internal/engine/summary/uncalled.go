package summary

import (
	"go/ast"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Of a function that is set aside, the rest of the package needs only the survey. Where the syntax
// shows that one will be, its SSA form is built for the survey and dropped, a few functions at a
// time. That halves the memory for a package that is mostly generated.

// findUncalled lists the generated functions that only each other can call by name, in source order.
func (src *Source) findUncalled() []*ast.FuncDecl {
	candidates := map[types.Object]*ast.FuncDecl{}
	var listed []*ast.FuncDecl
	var pending []ast.Decl
	for _, file := range src.Pass.Files {
		kind := src.kindAt(file.Package)
		for _, decl := range file.Decls {
			if fn, ok := decl.(*ast.FuncDecl); ok && kind.isGenerated && !kind.isTest && isPlainHelper(fn) {
				candidates[src.Pass.TypesInfo.Defs[fn.Name]], listed = fn, append(listed, fn)
			} else {
				pending = append(pending, decl)
			}
		}
	}
	for i := 0; i < len(pending) && len(candidates) > 0; i++ {
		ast.PreorderStack(pending[i], nil, func(node ast.Node, around []ast.Node) bool {
			name, ok := node.(*ast.Ident)
			if !ok || name.IsExported() || isStoredAway(name, around[len(around)-1]) {
				return true
			}
			if object := src.Pass.TypesInfo.Uses[name]; candidates[object] != nil {
				pending = append(pending, candidates[object])
				delete(candidates, object)
			}
			return true
		})
	}
	return slices.DeleteFunc(listed, func(fn *ast.FuncDecl) bool { return candidates[src.Pass.TypesInfo.Defs[fn.Name]] == nil })
}

// isPlainHelper recognises an unexported function of which others ask nothing but what it refers to.
// They do ask whether a caller recovers, and which of its closures is the caller.
func isPlainHelper(fn *ast.FuncDecl) bool {
	if fn.Recv != nil || fn.Body == nil || fn.Type.TypeParams != nil || fn.Name.IsExported() || slices.Contains([]string{"init", "_"}, fn.Name.Name) {
		return false
	}
	for node := range ast.Preorder(fn.Body) {
		switch node.(type) {
		case *ast.DeferStmt, *ast.FuncLit:
			return false
		}
	}
	return true
}

// isStoredAway reports whether a name is only put in a table or a field, through which no call is followed.
func isStoredAway(name *ast.Ident, parent ast.Node) bool {
	switch parent := parent.(type) {
	case *ast.CompositeLit, *ast.KeyValueExpr:
		return true
	case *ast.AssignStmt:
		_, toField := parent.Lhs[0].(*ast.SelectorExpr)
		return toField && len(parent.Rhs) == 1 && parent.Rhs[0] == name
	}
	return false
}

// withoutBodiesOf returns files in which some functions, given in source order, have no body.
func withoutBodiesOf(funcs []*ast.FuncDecl, files []*ast.File) []*ast.File {
	files = slices.Clone(files)
	for i, file := range files {
		for j, decl := range file.Decls {
			if len(funcs) == 0 || decl != funcs[0] {
				continue
			}
			if files[i] == file {
				files[i] = new(*file)
				files[i].Decls = slices.Clone(file.Decls)
			}
			bodiless := *funcs[0]
			bodiless.Body = nil
			files[i].Decls[j], funcs = &bodiless, funcs[1:]
		}
	}
	return files
}

// functionsPerBatch spreads the cost of an ssa.Package.
const functionsPerBatch = 16

// uncalledCode yields the code of each function that was left unbuilt, which is valid only until the next.
//
// go/ssa builds whole packages, so the functions are declared again in a package of their own. Their
// names still mean the objects of the real one, and with that its variables and functions.
func (p *Package) uncalledCode() iter.Seq2[*Function, *ssa.Function] {
	return func(yield func(*Function, *ssa.Function) bool) {
		annex := types.NewPackage(p.Pass.Pkg.Path(), p.Pass.Pkg.Name())
		for batch := range slices.Chunk(p.unbuilt, functionsPerBatch) {
			files := make([]*ast.File, len(batch))
			for i, decl := range batch {
				files[i] = &ast.File{Package: decl.Pos(), Decls: []ast.Decl{decl}}
			}
			info := p.infoFor(files)
			info.InitOrder = nil
			built := p.SSA.Prog.CreatePackage(annex, files, info, false) // and the program forgets the last batch
			built.Build()
			for _, decl := range batch {
				for code := range withClosures(built.Func(decl.Name.Name)) {
					if !yield(p.bySSA[p.function(decl)], code) {
						return
					}
				}
			}
		}
	}
}
