package summary

import (
	"go/ast"
	"go/token"
	"go/types"
)

// findWordSized marks the package's constants whose value depends on the size of int.
func (d *Declarations) findWordSized() {
	var specs []*ast.ValueSpec
	for _, file := range d.pass.Files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.GenDecl); ok && decl.Tok == token.CONST {
				for _, spec := range decl.Specs {
					specs = append(specs, spec.(*ast.ValueSpec))
				}
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for _, spec := range specs {
			for i, value := range spec.Values {
				if object := d.pass.TypesInfo.Defs[spec.Names[i]]; object != nil && !d.declared[object].WordSized && d.MentionsWordSize(value) {
					d.update(object, func(fact *DeclFact) { fact.WordSized = true })
					changed = true
				}
			}
		}
	}
}

// MentionsWordSize reports whether code uses a constant that differs where int has 32 bits.
func (d *Declarations) MentionsWordSize(code ast.Node) bool {
	info := d.pass.TypesInfo
	for node := range ast.Preorder(code) {
		switch node := node.(type) {
		case *ast.Ident:
			switch object := info.Uses[node].(type) {
			case *types.Const:
				if d.factOf(object).WordSized {
					return true
				}
			case *types.Builtin:
				if object.Name() == "Sizeof" {
					return true
				}
			}
		case *ast.UnaryExpr:
			// ^uint(0) is the root of all such constants.
			if operand := info.Types[node.X]; node.Op == token.XOR && operand.Value != nil {
				if class := d.classes.Of(operand.Type); class.WordSized && class.Unsigned() {
					return true
				}
			}
		}
	}
	return false
}
