package rule

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"github.com/intlint/intlint/internal/finding"
)

// An outline digests the syntax of one declaration in a single pass, and notes what it refers to.
type outline struct {
	info *types.Info

	whole        finding.Digest
	statements   []finding.Digest
	uses, stores []types.Object
	places       map[ast.Node]*place // to be filled in
	stack        []frame
}

// A place is what tells an operation from others in its declaration.
type place struct {
	text      finding.Digest
	statement *statement
}

type statement struct{ text, enclosing, previous finding.Digest }

// A frame is a node whose children are being digested.
type frame struct {
	node      ast.Node
	text      finding.Digest // leaves out blocks, so that a statement is known by its head
	statement *statement     // the innermost
	last      finding.Digest // of the latest child that is a statement
}

// mix is a step of FNV-1a over words, with a shift so that high bits count too.
func mix(d finding.Digest, word uint64) finding.Digest {
	d = (d ^ finding.Digest(word)) * 0x100000001b3
	return d ^ d>>29
}

func mixText(d finding.Digest, text string) finding.Digest {
	for _, b := range []byte(text) {
		d = mix(d, uint64(b))
	}
	return mix(d, 0)
}

// label digests what a node holds besides its children.
func label(node ast.Node) finding.Digest {
	d := mixText(1, reflect.TypeOf(node).String())
	switch node := node.(type) {
	case *ast.Ident:
		return mixText(d, node.Name)
	case *ast.BasicLit:
		return mixText(d, node.Value)
	case *ast.BinaryExpr:
		return mixText(d, node.Op.String())
	case *ast.UnaryExpr:
		return mixText(d, node.Op.String())
	case *ast.AssignStmt:
		return mixText(d, node.Tok.String())
	case *ast.IncDecStmt:
		return mixText(d, node.Tok.String())
	case *ast.BranchStmt:
		return mixText(d, node.Tok.String())
	case *ast.SliceExpr:
		if node.Low == nil {
			return mixText(d, ":")
		}
	case *ast.CallExpr:
		if node.Ellipsis.IsValid() {
			return mixText(d, "...")
		}
	}
	return d
}

// add digests one part of the declaration, which counts as a statement.
func (o *outline) add(root ast.Node) {
	o.stack = []frame{{statement: new(statement)}}
	ast.Inspect(root, func(node ast.Node) bool {
		switch node.(type) {
		case nil:
			o.leave()
		case *ast.CommentGroup:
			return false
		default:
			o.enter(node)
		}
		return true
	})
}

func (o *outline) enter(node ast.Node) {
	parent := o.stack[len(o.stack)-1]
	f := frame{node: node, text: label(node), statement: parent.statement}
	o.whole = mix(o.whole, uint64(f.text))
	if _, isBlock := node.(*ast.BlockStmt); isBlock {
		// By now the parent's text is that of its head.
		f.statement = &statement{enclosing: mix(parent.statement.enclosing, uint64(parent.text))}
	} else if isListed(node, parent.node) {
		f.statement = &statement{enclosing: parent.statement.enclosing, previous: parent.last}
		if _, inBlock := parent.node.(*ast.BlockStmt); !inBlock {
			f.statement.enclosing = mix(f.statement.enclosing, uint64(parent.text))
		}
	}
	o.stack = append(o.stack, f)
	o.noteReferences(node)
}

// isListed reports whether a node is a statement in a list, or a root.
func isListed(node, parent ast.Node) bool {
	switch parent.(type) {
	case nil:
		return true
	case *ast.BlockStmt, *ast.CaseClause, *ast.CommClause:
		_, is := node.(ast.Stmt)
		return is
	}
	return false
}

func (o *outline) leave() {
	f := o.stack[len(o.stack)-1]
	o.stack = o.stack[:len(o.stack)-1]
	parent := &o.stack[len(o.stack)-1]
	o.whole = mix(o.whole, 0)
	if p := o.places[f.node]; p != nil {
		*p = place{f.text, f.statement}
	}
	switch _, isBlock := f.node.(*ast.BlockStmt); {
	case isBlock:
	case isListed(f.node, parent.node):
		f.statement.text, parent.last = f.text, f.text
		o.statements = append(o.statements, f.text)
	default:
		parent.text = mix(parent.text, uint64(f.text))
	}
}

func (o *outline) noteReferences(node ast.Node) {
	switch node := node.(type) {
	case *ast.Ident:
		if object := o.info.Uses[node]; object != nil && isDeclared(object) {
			o.uses = append(o.uses, object)
		}
	case *ast.AssignStmt:
		o.noteStores(node.Lhs...)
	case *ast.IncDecStmt:
		o.noteStores(node.X)
	case *ast.KeyValueExpr:
		o.noteStores(node.Key)
	case *ast.UnaryExpr:
		if node.Op == token.AND {
			o.noteStores(node.X)
		}
	case *ast.CompositeLit:
		if t := o.info.TypeOf(node); t != nil && len(node.Elts) > 0 {
			_, isKeyed := node.Elts[0].(*ast.KeyValueExpr)
			if fields, ok := t.Underlying().(*types.Struct); ok && !isKeyed {
				for field := range fields.Fields() {
					o.stores = append(o.stores, field)
				}
			}
		}
	}
}

func (o *outline) noteStores(targets ...ast.Expr) {
	for _, target := range targets {
		switch target := ast.Unparen(target).(type) {
		case *ast.IndexExpr:
			o.noteStores(target.X)
		case *ast.SelectorExpr:
			o.noteStores(target.Sel)
		case *ast.Ident:
			if v, ok := o.info.Uses[target].(*types.Var); ok && (v.IsField() || isDeclared(v)) && !slices.Contains(o.stores, types.Object(v)) {
				o.stores = append(o.stores, v)
			}
		}
	}
}

// isDeclared reports whether an object is a method, or is declared at the top of a package.
func isDeclared(object types.Object) bool {
	_, isFunc := object.(*types.Func)
	return object.Pkg() != nil && (isFunc || object.Parent() == object.Pkg().Scope())
}

func symbolOf(object types.Object) finding.Symbol {
	if object == nil || object.Pkg() == nil {
		return finding.Symbol{}
	}
	name := object.Name()
	switch object := object.(type) {
	case *types.Var:
		if object.IsField() {
			name = "." + name
		}
	case *types.Func:
		if recv := object.Signature().Recv(); recv != nil {
			t := types.Unalias(recv.Type())
			if pointer, ok := t.(*types.Pointer); ok {
				t = types.Unalias(pointer.Elem())
			}
			if named, ok := t.(*types.Named); ok {
				name = named.Obj().Name() + "." + name
			}
		}
	}
	return finding.Symbol{Package: object.Pkg().Path(), Name: name}
}
