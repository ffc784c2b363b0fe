package negindex

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// A guard is a condition in the source that decides whether some code runs.
type guard struct {
	condition ast.Expr
	holds     bool       // the value for which the code runs
	reach     []ast.Node // what may run after the condition, up to and including the code
	otherwise []ast.Node // what runs in its place
}

// guardsOf lists the guards of node within its function, the nearest first.
// Around is the nodes around it, innermost first.
func guardsOf(info *types.Info, node ast.Node, around []ast.Node) []guard {
	var guards []guard
	for i, outer := range around {
		switch outer := outer.(type) {
		case *ast.FuncLit:
			return guards // it may run long after the conditions around it
		case *ast.BinaryExpr:
			if node == outer.Y && (outer.Op == token.LAND || outer.Op == token.LOR) {
				guards = append(guards, guard{condition: outer.X, holds: outer.Op == token.LAND, reach: []ast.Node{node}})
			}
		case *ast.IfStmt:
			if node == outer.Body || node == outer.Else {
				guards = append(guards, branch(info, outer, node, around[i+1]))
			}
		case *ast.BlockStmt:
			guards = append(guards, earlyExits(info, outer.List, node)...)
		case *ast.CaseClause:
			guards = append(guards, earlyExits(info, outer.Body, node)...)
		case *ast.CommClause:
			guards = append(guards, earlyExits(info, outer.Body, node)...)
		}
		node = outer
	}
	return guards
}

// branch is the guard of taken, one of the branches of stmt, which lies in block.
func branch(info *types.Info, stmt *ast.IfStmt, taken, block ast.Node) guard {
	g := guard{condition: stmt.Cond, holds: taken == stmt.Body, reach: []ast.Node{taken}}
	switch {
	case !g.holds:
		g.otherwise = []ast.Node{stmt.Body}
	case stmt.Else != nil:
		g.otherwise = []ast.Node{stmt.Else}
	case leaves(info, stmt.Body):
		g.otherwise = statementsAfter(block, stmt)
	}
	return g
}

// earlyExits lists the if statements before inner that leave the list.
func earlyExits(info *types.Info, list []ast.Stmt, inner ast.Node) []guard {
	var guards []guard
	var reach []ast.Node
	for _, stmt := range slices.Backward(list) {
		if exit, ok := stmt.(*ast.IfStmt); ok && len(reach) > 0 && exit.Else == nil && leaves(info, exit.Body) {
			guards = append(guards, guard{condition: exit.Cond, reach: reach, otherwise: []ast.Node{exit.Body}})
		}
		if len(reach) > 0 || stmt == inner {
			reach = append(reach, stmt)
		}
	}
	return guards
}

// statementsAfter lists what follows stmt in the block outer.
func statementsAfter(outer, stmt ast.Node) []ast.Node {
	var after []ast.Node
	ast.Inspect(outer, func(node ast.Node) bool {
		if node != nil && node.Pos() >= stmt.End() {
			after = append(after, node)
		}
		return node == outer
	})
	return after
}

// leaves reports whether control never gets past the end of block.
func leaves(info *types.Info, block *ast.BlockStmt) bool {
	if len(block.List) == 0 {
		return false
	}
	switch last := block.List[len(block.List)-1].(type) {
	case *ast.ReturnStmt:
		return true
	case *ast.BranchStmt:
		return last.Tok != token.GOTO // which may lead to the guarded code after all
	case *ast.ExprStmt:
		call, ok := last.X.(*ast.CallExpr)
		return ok && typeutil.Callee(info, call) == types.Universe.Lookup("panic")
	default:
		return false
	}
}
