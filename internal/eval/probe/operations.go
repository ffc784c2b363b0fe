package probe

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/intlint/intlint/internal/hazard/site"
)

// arithmetic names the function of package watch that stands in for an operator.
var arithmetic = map[token.Token]string{
	token.ADD: "Add", token.ADD_ASSIGN: "Add", token.INC: "Add",
	token.SUB: "Sub", token.SUB_ASSIGN: "Sub", token.DEC: "Sub",
	token.MUL: "Mul", token.MUL_ASSIGN: "Mul",
	token.QUO: "Quo", token.QUO_ASSIGN: "Quo",
	token.REM: "Rem", token.REM_ASSIGN: "Rem",
	token.SHL: "Shl", token.SHL_ASSIGN: "Shl",
	token.SHR: "Shr", token.SHR_ASSIGN: "Shr",
}

// operation returns the text of a site with its probe, or "" if it cannot have one.
func (r *rewriter) operation(at ast.Node) string {
	if r.sites[at].Kind == site.Comparison {
		return r.comparison(at)
	}
	switch node := at.(type) {
	case *ast.BinaryExpr:
		return r.binary(node)
	case *ast.UnaryExpr:
		if function, ok := r.instance("Neg", node.X, node); ok && node.Op == token.SUB {
			return call(function, r.register(node, node.X), r.probed(node.X))
		}
	case *ast.AssignStmt:
		return r.update(node, node.Tok, node.Lhs[0], node.Rhs[0])
	case *ast.IncDecStmt:
		return r.update(node, node.Tok, node.X, nil)
	case *ast.IndexExpr:
		if r.repeatable(node.X) {
			check := call("Index", r.register(node, node.Index), r.probed(node.Index), "len("+r.original(node.X)+")")
			return r.probed(node.X) + "[" + check + "]"
		}
	case *ast.SliceExpr:
		return r.slice(node)
	case *ast.CallExpr:
		switch {
		case r.sites[node].Kind == site.Call:
			return r.checkedCall(node, false)
		case r.callsBuiltin(node, "make"):
			return r.makeSlice(node)
		case isArrayConversion(r.pkg.TypesInfo, node):
			return r.arrayConversion(node)
		}
		return r.conversion(node)
	}
	return ""
}

func call(function string, id int, args ...string) string {
	return fmt.Sprintf("%s%s(%s)", qualifier, function, strings.Join(append([]string{fmt.Sprint(id)}, args...), ", "))
}

// instance spells a generic function for the type of operand, in a form that compiles within whole.
func (r *rewriter) instance(function string, operand, whole ast.Expr) (string, bool) {
	if function == "" || !r.is(operand, numbers) {
		return "", false
	}
	if basic, ok := r.pkg.TypesInfo.TypeOf(operand).(*types.Basic); ok {
		return fmt.Sprintf("%s[%s]", function, types.Default(basic)), true
	}
	return function, !r.takesTypeFromContext(whole)
}

func (r *rewriter) binary(node *ast.BinaryExpr) string {
	function, ok := r.instance(arithmetic[node.Op], node.X, node)
	if !ok {
		return ""
	}
	return call(function, r.register(node, node.X, node.Y), r.probed(node.X), r.probed(node.Y))
}

// comparison leaves out the one that a case of a switch stands for, which is not written.
func (r *rewriter) comparison(site ast.Node) string {
	node, ok := site.(*ast.BinaryExpr)
	if !ok || node.Op.Precedence() != token.EQL.Precedence() {
		return ""
	}
	function, ok := r.instance("Order", node.X, node)
	if !ok || !r.is(node.X, integers) || !r.is(node.Y, integers) {
		return ""
	}
	id := r.register(node, node.X, node.Y)
	held := call(function, id, r.probed(node.X), r.probed(node.Y)) + node.Op.String() + "0"
	// Like the original, a comparison is an untyped boolean.
	return "(" + call("Compared", id, held) + " == (0 == 0))"
}

// update rewrites x op= y, or x++ and x-- when y is nil.
func (r *rewriter) update(node ast.Stmt, op token.Token, x, y ast.Expr) string {
	function, ok := r.instance(arithmetic[op], x, x)
	if !ok || !r.repeatable(x) {
		return ""
	}
	operand := "1"
	if y != nil {
		operand = r.probed(y)
	}
	return r.probed(x) + " = " + call(function, r.register(node, x, y), r.original(x), operand)
}

func (r *rewriter) conversion(node *ast.CallExpr) string {
	if !r.pkg.TypesInfo.Types[node.Fun].IsType() {
		return ""
	}
	x := node.Args[0]
	if !r.is(node, numbers) || !r.is(x, numbers) || r.takesTypeFromContext(x) {
		return ""
	}
	return call("Convert["+r.original(node.Fun)+"]", r.register(node, x), r.probed(x))
}

// isArrayConversion recognises the conversion of a slice to an array, a pointer to one, or a type parameter that may be either.
func isArrayConversion(info *types.Info, node *ast.CallExpr) bool {
	if !info.Types[node.Fun].IsType() {
		return false
	}
	_, fromSlice := info.TypeOf(node.Args[0]).Underlying().(*types.Slice)
	switch target := info.TypeOf(node); target.Underlying().(type) {
	case *types.Array, *types.Pointer:
		return fromSlice
	case *types.Interface:
		_, isParameter := types.Unalias(target).(*types.TypeParam)
		return fromSlice && isParameter
	}
	return false
}

func (r *rewriter) arrayConversion(node *ast.CallExpr) string {
	target, x := r.original(node.Fun), node.Args[0]
	if !r.repeatable(x) {
		return ""
	}
	// Even a nil pointer to an array has the array's length.
	return target + "(" + call("ToArray", r.register(node), r.probed(x), "len("+r.original(x)+")", "len(*new("+target+"))") + ")"
}

// slice puts the probe in place of the last bound, so that an array stays addressable.
func (r *rewriter) slice(node *ast.SliceExpr) string {
	if node.Low == nil && node.High == nil || !r.repeatable(node.X, node.Low, node.High) {
		return ""
	}
	id, x := r.register(node, node.Low, node.High, node.Max), r.original(node.X)
	limit := "cap(" + x + ")"
	t := r.pkg.TypesInfo.TypeOf(node.X)
	_, isString := t.Underlying().(*types.Basic)
	_, isParameter := types.Unalias(t).(*types.TypeParam)
	switch {
	case isString || node.High == nil:
		limit = "len(" + x + ")"
	case isParameter && r.is(node.X, stringsAndBytes):
		limit = qualifier + "Capacity(" + x + ")"
	}
	low, probedLow := "0", "0"
	if node.Low != nil {
		low, probedLow = r.original(node.Low), r.probed(node.Low)
	}
	var bounds string
	switch {
	case node.High == nil:
		bounds = call("SliceFrom", id, limit, probedLow) + ":"
	case node.Max == nil:
		bounds = low + ":" + call("SliceTo", id, limit, probedLow, r.probed(node.High))
	default:
		bounds = low + ":" + r.original(node.High) + ":" + call("SliceCapped", id, limit, probedLow, r.probed(node.High), r.probed(node.Max))
	}
	return r.probed(node.X) + "[" + bounds + "]"
}

func (r *rewriter) makeSlice(node *ast.CallExpr) string {
	_, isSlice := r.pkg.TypesInfo.TypeOf(node).Underlying().(*types.Slice)
	if !isSlice || !r.repeatable(node.Args[1]) {
		return ""
	}
	start, length := "make("+r.original(node.Args[0])+", ", node.Args[1]
	if len(node.Args) == 2 {
		return start + call("Make", r.register(node, length), r.probed(length), r.original(length)) + ")"
	}
	capacity := node.Args[2]
	return start + r.original(length) + ", " + call("Make", r.register(node, length, capacity), r.probed(length), r.probed(capacity)) + ")"
}
