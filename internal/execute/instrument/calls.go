package instrument

import (
	"fmt"
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/intlint/intlint/internal/engine/model"
	"github.com/intlint/intlint/internal/engine/spec"
)

// libraryCall checks an argument that the model of a library function wants to be large or long
// enough, as those of Repeat and Uint32. Any other callee has to have checks of its own.
func (r *Rewriter) libraryCall(node *ast.CallExpr) string {
	callee, ok := typeutil.Callee(r.Info, node).(*types.Func)
	if !ok {
		return ""
	}
	described := model.Of(callee.Origin())
	if described == nil || len(described.Requires) == 0 || len(node.Args) < callee.Signature().Params().Len() {
		return ""
	}
	holds := described.Requires[0].Holds
	least, isSmall := holds.Const.Neg().Int64()
	isLowerBound := holds.Is == spec.AtLeast && len(holds.Terms) == 1 && holds.Terms[0].Coef == 1 && isSmall
	if !isLowerBound || len(described.Requires[0].When) > 0 {
		return ""
	}
	limited := holds.Terms[0].Var
	slot := described.Inputs[limited.Index].Param
	if selector, ok := ast.Unparen(node.Fun).(*ast.SelectorExpr); ok && r.Info.Selections[selector] != nil {
		if r.Info.Selections[selector].Kind() == types.MethodVal {
			slot--
		}
	} else if callee.Signature().Recv() != nil {
		return ""
	}
	if slot < 0 || slot >= len(node.Args) {
		return ""
	}
	arg, function := node.Args[slot], ""
	switch {
	case r.TakesTypeFromContext(arg) || r.callsAfter(node, arg.End()) && r.readsShared(arg, r.shared):
		return ""
	case limited.Measure == spec.Len && r.isSlice(arg):
		function = "Holds"
	case limited.Measure == spec.Value && r.Is(arg, Integers):
		function = "AtLeast"
	default:
		return ""
	}
	check := call(function, r.Number(node, arg), r.Checked(arg), fmt.Sprint(least))
	return r.Splice(node, node.Pos(), arg.Pos()) + check + r.Splice(node, arg.End(), node.End())
}
