package summary

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// The order of initialisation follows the references of functions to variables,
// but not calls through an interface. A method that is called that way can
// read a variable before its initialiser has run, or while it is running.

// mayCallUnseen reports whether an initialiser can run code of this package that its references do not show.
func (p *Package) mayCallUnseen(value ast.Expr) bool {
	info, found := p.Pass.TypesInfo, false
	ast.Inspect(value, func(node ast.Node) bool {
		if call, ok := node.(*ast.CallExpr); ok && info.Types[call.Fun].IsValue() && !info.Types[call.Fun].IsBuiltin() {
			found = found || !p.staysInSight(call)
		}
		_, isLiteral := node.(*ast.FuncLit)
		return !found && !isLiteral
	})
	return found
}

func (p *Package) staysInSight(call *ast.CallExpr) bool {
	callee := typeutil.StaticCallee(p.Pass.TypesInfo, call)
	switch {
	case callee == nil:
		return false
	case callee.Pkg() == p.Pass.Pkg:
		// A call through an interface may write anything, so a function that does less makes none.
		return !p.Graphs.Effects(p.SSA.Prog.FuncValue(callee.Origin())).Anything
	}
	// Another package knows nothing of this one but the values and the type arguments that it is given.
	return callee.Signature().Recv() == nil && callee.Signature().TypeParams().Len() == 0 && !slices.ContainsFunc(call.Args, func(arg ast.Expr) bool {
		_, plain := types.Unalias(p.Pass.TypesInfo.TypeOf(arg)).(*types.Basic)
		return !plain
	})
}

// isStatic reports whether the compiler lays a value out in the program's data, so that it is there before any code runs.
func (p *Package) isStatic(value ast.Expr) bool {
	info, static := p.Pass.TypesInfo, true
	ast.Inspect(value, func(node ast.Node) bool {
		if call, ok := node.(*ast.CallExpr); ok && info.Types[call].Value == nil {
			static = static && info.Types[call.Fun].IsType()
		}
		_, isLiteral := node.(*ast.FuncLit)
		return static && !isLiteral
	})
	return static
}
