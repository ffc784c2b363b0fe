package instrument

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"reflect"
)

// Written returns the file that cgo translated into f, and its node for each node of f that has one.
// An overlay replaces what cgo reads, while only what it writes can be type-checked.
func (f File) Written(name string, source []byte) (File, map[ast.Node]ast.Node, error) {
	syntax, err := parser.ParseFile(f.Fset, name, source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return File{}, nil, err
	}
	byAnchor := map[anchor]ast.Node{}
	for node := range ast.Preorder(syntax) {
		if at, ok := f.anchorOf(node); ok {
			byAnchor[at] = node
		}
	}
	info := &types.Info{
		Types:        map[ast.Expr]types.TypeAndValue{},
		Defs:         map[*ast.Ident]types.Object{},
		Uses:         map[*ast.Ident]types.Object{},
		Selections:   map[*ast.SelectorExpr]*types.Selection{},
		FileVersions: map[*ast.File]string{syntax: f.Info.FileVersions[f.Syntax]},
	}
	twins := map[ast.Node]ast.Node{}
	for node := range ast.Preorder(f.Syntax) {
		if at, ok := f.anchorOf(node); ok && byAnchor[at] != nil {
			twins[node] = byAnchor[at]
			copyInfo(info, byAnchor[at], f.Info, node)
		}
	}
	return File{f.Fset, syntax, source, f.Types, info}, twins, nil
}

func copyInfo(to *types.Info, twin ast.Node, from *types.Info, node ast.Node) {
	if expr, ok := node.(ast.Expr); ok && from.Types[expr].Type != nil {
		to.Types[twin.(ast.Expr)] = from.Types[expr]
	}
	switch node := node.(type) {
	case *ast.CallExpr:
		// C.int has become a name in parentheses.
		if fun := from.Types[node.Fun]; fun.Type != nil {
			to.Types[twin.(*ast.CallExpr).Fun] = fun
		}
	case *ast.SelectorExpr:
		if selection := from.Selections[node]; selection != nil {
			to.Selections[twin.(*ast.SelectorExpr)] = selection
		}
	case *ast.Ident:
		if object, ok := from.Defs[node]; ok {
			to.Defs[twin.(*ast.Ident)] = object
		}
		if object := from.Uses[node]; object != nil {
			to.Uses[twin.(*ast.Ident)] = object
		}
	}
}

// An anchor identifies a node by a token of its own, whose position cgo keeps with line directives.
type anchor struct {
	kind         reflect.Type
	name         string
	line, column int
}

func (f File) anchorOf(node ast.Node) (anchor, bool) {
	at := anchor{kind: reflect.TypeOf(node)}
	var pos token.Pos
	switch node := node.(type) {
	case *ast.Ident:
		pos, at.name = node.Pos(), node.Name
	case *ast.BasicLit, *ast.UnaryExpr, *ast.StarExpr, *ast.ParenExpr, *ast.ArrayType:
		pos = node.Pos()
	case *ast.SelectorExpr:
		pos = node.Sel.Pos()
	case *ast.BinaryExpr:
		pos = node.OpPos
	case *ast.CallExpr:
		pos = node.Lparen
	case *ast.IndexExpr:
		pos = node.Lbrack
	case *ast.SliceExpr:
		pos = node.Lbrack
	case *ast.CompositeLit:
		pos = node.Lbrace
	case *ast.TypeAssertExpr:
		pos = node.Lparen
	case *ast.AssignStmt:
		pos = node.TokPos
	case *ast.IncDecStmt:
		pos = node.TokPos
	default:
		return at, false
	}
	position := f.Fset.Position(pos)
	at.line, at.column = position.Line, position.Column
	return at, true
}
