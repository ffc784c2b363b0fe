package probe

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/astutil"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/eval/watch"
	"github.com/intlint/intlint/internal/execute/instrument"
	"github.com/intlint/intlint/internal/hazard/site"
)

// checkedCall rewrites a call of a function that requires something of its
// arguments. A call without results must be a statement, and is given as one.
func (r *rewriter) checkedCall(node *ast.CallExpr, isStatement bool) string {
	results := 1
	if tuple, ok := r.pkg.TypesInfo.TypeOf(node).(*types.Tuple); ok {
		results = tuple.Len()
	}
	if results > 2 || (results == 0) != isStatement || isStatement && r.recovers(node) {
		return ""
	}
	id := r.register(node)
	r.build.Probes[id].callee = typeutil.Callee(r.pkg.TypesInfo, node)
	text, from := r.Checked(node.Fun), node.Fun.End()
	for slot, arg := range node.Args {
		text += r.Between(from, arg.Pos()) + r.argument(id, node, slot)
		from = arg.End()
	}
	text += r.Between(from, node.End())
	enter := call("Enter", id)
	switch results {
	case 0:
		return fmt.Sprintf("func(_call %sCall) { %s; %[1]sLeave(_call) }(%[3]s)", qualifier, text, enter)
	case 1:
		return fmt.Sprintf("%sLeaveWith(%s, %s)", qualifier, enter, text)
	}
	return fmt.Sprintf("%sLeaveWithBoth(%s, %[1]sBoth(%[3]s))", qualifier, enter, text)
}

// recovers reports whether an expression calls recover, which would do nothing if moved into a function literal.
func (r *rewriter) recovers(expr ast.Expr) bool {
	for node := range ast.Preorder(expr) {
		if inner, ok := node.(*ast.CallExpr); ok && r.CallsBuiltin(inner, "recover") {
			return true
		}
	}
	return false
}

// argument checks an argument, or its length, against what was predicted of it.
func (r *rewriter) argument(id int, node *ast.CallExpr, slot int) string {
	arg := node.Args[slot]
	text, operands := r.Checked(arg), r.build.Probes[id].Site.Operands
	if slot >= watch.Slots || r.isGathered(node, slot) || r.TakesTypeFromContext(arg) || r.pkg.TypesInfo.Types[arg].IsNil() {
		return text
	}
	length := "len(" + types.ExprString(ast.Unparen(arg)) + ")"
	if i := slices.IndexFunc(operands, func(o site.Operand) bool { return o.Expr == arg }); i >= 0 && r.Is(arg, instrument.Integers) {
		r.build.Probes[id].predicted[slot] = &operands[i]
		return call("Argument", id, fmt.Sprint(slot), text)
	}
	if _, isName := arg.(*ast.Ident); isName {
		if i := slices.IndexFunc(operands, func(o site.Operand) bool { return o.Expr == nil && o.Text == length }); i >= 0 {
			r.build.Probes[id].predicted[slot] = &operands[i]
			return call("Measured", id, fmt.Sprint(slot), text, length)
		}
	}
	return text
}

// isGathered reports whether an argument goes into the slice of a variadic parameter, which is then what the analysis describes.
func (r *rewriter) isGathered(call *ast.CallExpr, slot int) bool {
	signature, ok := r.pkg.TypesInfo.TypeOf(call.Fun).Underlying().(*types.Signature)
	return ok && signature.Variadic() && !call.Ellipsis.IsValid() && slot >= signature.Params().Len()-1
}

// arithmetic lists the assignments whose right side is not the value that they store.
var arithmetic = []token.Token{
	token.ADD_ASSIGN, token.SUB_ASSIGN, token.MUL_ASSIGN, token.QUO_ASSIGN, token.REM_ASSIGN, token.SHL_ASSIGN, token.SHR_ASSIGN,
}

// contractedValue returns the expression whose value a contract finding is about, or nil.
func (r *rewriter) contractedValue(at site.Site) ast.Expr {
	value, _ := at.Node.(ast.Expr)
	switch node := at.Node.(type) {
	case *ast.AssignStmt:
		if len(node.Lhs) == 1 && !slices.Contains(arithmetic, node.Tok) {
			value = node.Rhs[0]
		}
	case *ast.CallExpr:
		if r.pkg.TypesInfo.Types[node.Fun].IsType() && r.Is(node.Args[0], instrument.Integers) && r.declaresRange(node) {
			value = node.Args[0]
		}
	}
	if value == nil || !r.pkg.TypesInfo.Types[value].IsValue() || !r.Is(value, instrument.Integers) || r.isReturnedBeforeDefers(value) {
		return nil
	}
	return value
}

// isReturnedBeforeDefers reports whether a deferred call may still replace a returned value.
// The finding is then about what the caller receives, which no expression stands for.
func (r *rewriter) isReturnedBeforeDefers(value ast.Expr) bool {
	path, _ := astutil.PathEnclosingInterval(r.pkg.FileOf(value.Pos()), value.Pos(), value.End())
	if _, isReturned := path[1].(*ast.ReturnStmt); !isReturned {
		return false
	}
	for node := range ast.Preorder(path[len(path)-2]) {
		if _, ok := node.(*ast.DeferStmt); ok {
			return true
		}
	}
	return false
}

// declaresRange reports whether the contract at a conversion belongs to the type that it converts to.
func (r *rewriter) declaresRange(conversion *ast.CallExpr) bool {
	named, ok := r.pkg.TypesInfo.TypeOf(conversion).(*types.Named)
	return ok && named.Obj().Name() == r.findings[conversion].Faults[0].Callee
}

// meets checks a value, given as text, against the range that a finding says it may break.
func (r *rewriter) meets(at site.Site, value ast.Expr, text string) string {
	low, high, isRange := strings.Cut(at.Faults[0].Limit, "..")
	if !isRange {
		high = low
	}
	declared := &site.Operand{Text: r.Original(value), Lo: orInfinite(low, -1), Hi: orInfinite(high, 1)}
	p := Probe{Site: at, Position: r.pkg.Position(at.Node.Pos()), Text: r.Original(at.Node)}
	p.predicted[0] = declared
	r.build.Probes = append(r.build.Probes, p)
	function := "Meets"
	if r.TakesTypeFromContext(value) {
		function += "[" + r.spell(r.pkg.TypesInfo.TypeOf(value)) + "]"
	}
	return call(function, len(r.build.Probes)-1, text)
}

func orInfinite(bound string, sign int) string {
	switch {
	case bound != "":
		return bound
	case sign < 0:
		return interval.NegInf.String()
	}
	return interval.PosInf.String()
}

// spell writes a type for a file that imports its package under the package's own name.
func (r *rewriter) spell(t types.Type) string {
	return types.TypeString(types.Default(t), func(pkg *types.Package) string {
		if pkg == r.pkg.Types {
			return ""
		}
		return pkg.Name()
	})
}
