package contract

import (
	"go/ast"
	"slices"

	"golang.org/x/tools/go/ast/astutil"
	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/summary"
)

// contractSyntax finds the expression or statement by which a value is handed over.
func (c *Checker) contractSyntax(f *summary.Function, step graph.Step, arg int) ast.Node {
	n := step.Node
	if call, ok := c.syntax.NodeOf(step.Instr).(*ast.CallExpr); ok && (n.Op == graph.Convert || n.Op == graph.Call) {
		if spelt := c.syntax.Operands(call, n); n.Op == graph.Call && len(spelt) == len(n.Args) {
			return spelt[arg]
		}
		return call
	}
	pos := step.Instr.Pos()
	instrs := step.Instr.Block().Instrs
	for _, next := range instrs[max(slices.Index(instrs, step.Instr), 0):] {
		// An implicit step has the position of the next explicit one.
		if _, debug := next.(*ssa.DebugRef); !pos.IsValid() && !debug {
			pos = next.Pos()
		}
	}
	if !pos.IsValid() {
		pos = f.SSA.Pos()
	}
	file := c.syntax.FileOf(pos)
	if file == nil {
		return nil
	}
	path, _ := astutil.PathEnclosingInterval(file, pos, pos+1)
	for i, node := range path {
		switch node := node.(type) {
		case *ast.ReturnStmt:
			if n.Op == graph.Return && len(node.Results) == len(n.Args) {
				return node.Results[arg]
			}
			return node
		case *ast.CompositeLit:
			return path[max(i-1, 0)]
		case *ast.BlockStmt, *ast.FuncDecl:
			return path[0]
		case ast.Stmt, *ast.ValueSpec:
			return node
		}
	}
	return path[0]
}
