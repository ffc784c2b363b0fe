package trace

import "go/ast"

// DeclName names a function declaration within its package: "Parse" or "Reader.Next".
func DeclName(decl *ast.FuncDecl) string {
	if decl.Recv == nil || len(decl.Recv.List) == 0 {
		return decl.Name.Name
	}
	// The first identifier of a receiver's type is the type's name, whatever
	// stars, parentheses and type parameters surround it.
	for node := range ast.Preorder(decl.Recv.List[0].Type) {
		if name, ok := node.(*ast.Ident); ok {
			return name.Name + "." + decl.Name.Name
		}
	}
	return decl.Name.Name
}
