package entry

import (
	"go/ast"
	"go/token"
	"go/types"
)

// declare adds the declarations of a file.
func (g *graph) declare(u *unit, file *ast.File, info *types.Info, settings *settings, openings map[*ast.CallExpr]*Opening) {
	read := func(name *ast.Ident, syntax ast.Node) {
		object := info.Defs[name]
		if object == nil {
			return
		}
		n := g.node(object)
		if first := g.declared[fullName(object)]; first != nil && n.name == "init" {
			n.namesake = first
		} else {
			g.declared[fullName(object)] = n
		}
		if n.isVariable() || n.name == "init" {
			u.initialisers = append(u.initialisers, n)
		}
		r := &reader{graph: g, info: info, settings: settings, from: n, openings: openings, called: map[ast.Expr]origin{}, opens: map[ast.Expr]*node{}}
		r.origins = newOrigins(info, settings, syntax)
		ast.PreorderStack(syntax, nil, r.visit)
	}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			read(decl.Name, decl)
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					if object := info.Defs[spec.Name]; object != nil && u.isOwn {
						g.concrete(object.Type())
					}
				case *ast.ValueSpec:
					for _, name := range spec.Names {
						if decl.Tok == token.VAR {
							read(name, spec)
						}
					}
				}
			}
		}
	}
}
