package summary

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ssa"
)

// Only debug information ties a conversion between type parameters to its syntax. go/ssa gives
// that for a whole package or not at all, and it is nearly half of the instructions.

func convertsTypeParameters(pass *analysis.Pass) bool {
	isParam := func(e ast.Expr) bool {
		_, ok := types.Unalias(pass.TypesInfo.TypeOf(e)).(*types.TypeParam)
		return ok
	}
	for _, file := range pass.Files {
		for _, decl := range file.Decls {
			decl, ok := decl.(*ast.FuncDecl)
			if !ok {
				continue
			}
			if sig := pass.TypesInfo.Defs[decl.Name].(*types.Func).Signature(); sig.TypeParams().Len()+sig.RecvTypeParams().Len() == 0 {
				continue
			}
			for node := range ast.Preorder(decl) {
				call, ok := node.(*ast.CallExpr)
				if ok && len(call.Args) == 1 && pass.TypesInfo.Types[call.Fun].IsType() && (isParam(call) || isParam(call.Args[0]) && !types.IsInterface(pass.TypesInfo.TypeOf(call))) {
					return true
				}
			}
		}
	}
	return false
}

// removeDebugRefs leaves only those of such conversions.
func removeDebugRefs(fn *ssa.Function) {
	cleared := map[ssa.Value]bool{}
	for _, block := range fn.Blocks {
		for _, instr := range block.Instrs {
			if ref, ok := instr.(*ssa.DebugRef); ok && !cleared[ref.X] && ref.X.Referrers() != nil {
				uses := ref.X.Referrers()
				*uses, cleared[ref.X] = slices.DeleteFunc(*uses, isSpareDebugRef), true
			}
		}
		block.Instrs = slices.DeleteFunc(block.Instrs, isSpareDebugRef)
	}
}

func isSpareDebugRef(instr ssa.Instruction) bool {
	ref, ok := instr.(*ssa.DebugRef)
	if !ok {
		return false
	}
	_, isNeeded := ref.X.(*ssa.MultiConvert)
	return !isNeeded
}
