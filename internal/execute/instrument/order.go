package instrument

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// DropDisturbing removes the sites at which a check could change what the program does.
func (r *Rewriter) DropDisturbing() {
	r.shared = r.sharedVariables()
	ast.PreorderStack(r.Syntax, nil, func(node ast.Node, stack []ast.Node) bool {
		if _, ok := r.Sites[node]; !ok {
			return true
		}
		readsEarly := r.precedesCall(node, stack) && r.readsShared(node, r.shared)
		if readsEarly || r.holdsAddress(node) || r.isUnevaluated(node, stack) || mustNotGrowStack(stack) {
			delete(r.Sites, node)
		}
		return true
	})
}

// precedesCall reports whether the compiler makes a call that is written after node before it evaluates node.
// It does the calls of a statement first, so in xs[p.n] + p.next() a check, being a call too, would see an older p.n.
func (f File) precedesCall(node ast.Node, stack []ast.Node) bool {
	for _, outer := range slices.Backward(stack) {
		switch outer := outer.(type) {
		case *ast.BinaryExpr:
			if outer.Op == token.LAND || outer.Op == token.LOR {
				return false
			}
		case *ast.CallExpr:
			if !f.isConversion(outer) {
				return f.callsAfter(outer, node.End())
			}
		case *ast.AssignStmt, *ast.ReturnStmt, *ast.SendStmt, *ast.ValueSpec:
			return f.callsAfter(outer, node.End())
		}
		if _, isExpr := outer.(ast.Expr); !isExpr {
			return false
		}
		if f.callsAfter(outer, node.End()) {
			return true
		}
	}
	return false
}

func (f File) callsAfter(root ast.Node, pos token.Pos) (found bool) {
	ast.Inspect(root, func(node ast.Node) bool {
		if found || node == nil || node.End() <= pos {
			return false
		}
		switch node := node.(type) {
		case *ast.FuncLit:
			return false
		case *ast.UnaryExpr:
			found = node.Pos() >= pos && node.Op == token.ARROW
		case *ast.CallExpr:
			found = node != root && node.Lparen >= pos && !f.isPure(node)
		}
		return true
	})
	return found
}

// readsShared reports whether the check of an operation reads something that a call could change, or may itself panic.
func (f File) readsShared(operation ast.Node, shared map[types.Object]bool) (found bool) {
	ast.Inspect(operation, func(node ast.Node) bool {
		if expr, ok := node.(ast.Expr); found || ok && f.IsConstant(expr) {
			return false
		}
		switch node := node.(type) {
		case *ast.CallExpr:
			return node == operation || f.isConversion(node) // Any other is done in its turn, with its operands.
		case *ast.StarExpr:
			found = true
		case *ast.IndexExpr:
			found = node != operation || !f.Repeatable(node.X)
		case *ast.SliceExpr:
			found = node != operation || !f.Repeatable(node.X, node.Low)
		case *ast.SelectorExpr:
			selection := f.Info.Selections[node]
			found = selection != nil && selection.Indirect()
		case *ast.Ident:
			variable, ok := f.Info.Uses[node].(*types.Var)
			found = ok && (variable.Kind() == types.PackageVar || shared[variable])
		}
		return !found
	})
	return found
}

// sharedVariables finds the local variables that a call may change: those whose address is taken, and those that a closure assigns.
func (f File) sharedVariables() map[types.Object]bool {
	shared := map[types.Object]bool{}
	ast.PreorderStack(f.Syntax, nil, func(node ast.Node, stack []ast.Node) bool {
		var assigned []ast.Expr
		switch node := node.(type) {
		case *ast.UnaryExpr:
			if node.Op == token.AND {
				shared[f.baseOf(node.X)] = true
			}
		case *ast.SelectorExpr:
			if selection := f.Info.Selections[node]; selection != nil && selection.Kind() == types.MethodVal {
				shared[f.baseOf(node.X)] = true
			}
		case *ast.AssignStmt:
			assigned = node.Lhs
		case *ast.IncDecStmt:
			assigned = []ast.Expr{node.X}
		case *ast.RangeStmt:
			assigned = []ast.Expr{node.Key, node.Value}
		}
		for _, target := range assigned {
			variable := f.baseOf(target)
			captures := func(outer ast.Node) bool { return f.captures(outer, variable) }
			if variable != nil && slices.ContainsFunc(stack, captures) {
				shared[variable] = true
			}
		}
		return true
	})
	return shared
}

func (f File) captures(node ast.Node, variable types.Object) bool {
	literal, ok := node.(*ast.FuncLit)
	return ok && (variable.Pos() < literal.Pos() || variable.Pos() >= literal.End())
}

// baseOf gives the variable that x is, or is a field of, or nil.
func (f File) baseOf(x ast.Expr) types.Object {
	switch x := ast.Unparen(x).(type) {
	case *ast.Ident:
		return f.Info.Uses[x]
	case *ast.SelectorExpr:
		return f.baseOf(x.X)
	}
	return nil
}

// holdsAddress recognises arithmetic on a pointer, which the collector follows only within one expression without calls.
func (f File) holdsAddress(operation ast.Node) bool {
	for node := range ast.Preorder(operation) {
		if call, ok := node.(*ast.CallExpr); ok && f.underlying(call) == types.Typ[types.Uintptr] {
			fromPointer := f.isConversion(call) && f.underlying(call.Args[0]) == types.Typ[types.UnsafePointer]
			mayReturnAddress := !f.isConversion(call) && !f.IsConstant(call) // as reflect.Value.Pointer does
			if fromPointer || mayReturnAddress {
				return true
			}
		}
	}
	return false
}

func (f File) isUnevaluated(node ast.Node, stack []ast.Node) bool {
	return slices.ContainsFunc(stack, func(outer ast.Node) bool {
		loop, ok := outer.(*ast.RangeStmt)
		return ok && loop.X.Pos() <= node.Pos() && node.End() <= loop.X.End() && f.SkipsOperand(loop)
	})
}

// SkipsOperand reports whether Go may leave the operand of a range unevaluated: it has at most one
// variable, and the operand's length is constant. A check within it would be a call, and Go would then evaluate it.
func (f File) SkipsOperand(loop *ast.RangeStmt) bool {
	if name, ok := loop.Value.(*ast.Ident); loop.Value != nil && (!ok || name.Name != "_") {
		return false
	}
	return arrayOf(f.underlying(loop.X)) != nil && !f.callsOrReceives(loop.X)
}

func (f File) callsOrReceives(expr ast.Expr) (found bool) {
	ast.Inspect(expr, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncLit:
			return false
		case *ast.UnaryExpr:
			found = found || node.Op == token.ARROW
		case *ast.CallExpr:
			if f.IsConstant(node) {
				return false
			}
			found = found || !f.isConversion(node)
		}
		return !found
	})
	return found
}

func mustNotGrowStack(stack []ast.Node) bool {
	isNosplit := func(c *ast.Comment) bool { return c.Text == "//go:nosplit" }
	return slices.ContainsFunc(stack, func(outer ast.Node) bool {
		decl, ok := outer.(*ast.FuncDecl)
		return ok && decl.Doc != nil && slices.ContainsFunc(decl.Doc.List, isNosplit)
	})
}
