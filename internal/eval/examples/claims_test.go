package examples

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/eval/exercise"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
)

// maxLength is the longest argument that is worth allocating thousands of times.
const maxLength = 1 << 10

var clausePattern = regexp.MustCompile(`^(len\()?(\w+)\)? is (-?\d+)$`)

// argumentsOf reads the example in a finding's message. It keeps what is said of parameters, as they were passed.
func argumentsOf(pkg analysed.Package, fn *ast.FuncDecl, at site.Site) []exercise.Argument {
	var args []exercise.Argument
	params := slices.Collect(pkg.TypesInfo.Defs[fn.Name].(*types.Func).Signature().Params().Variables())
	condition := rule.Case{Fault: at.Faults[0], Expr: text(pkg, at.Node)}.Condition()
	for clause := range strings.SplitSeq(strings.TrimPrefix(condition, " when "), " and ") {
		match := clausePattern.FindStringSubmatch(clause)
		if match == nil {
			continue
		}
		isLength, name, value := match[1] != "", match[2], match[3]
		_, meant := pkg.Types.Scope().Innermost(at.Node.Pos()).LookupParent(name, at.Node.Pos())
		index := slices.IndexFunc(params, func(param *types.Var) bool { return param == meant })
		length, err := strconv.Atoi(value)
		if index < 0 || mayChange(pkg.TypesInfo, fn, params[index], at.Node) {
			continue
		}
		if isLength && (err != nil || length > maxLength) {
			return nil
		}
		if basic, ok := params[index].Type().(*types.Basic); ok && basic.Info()&types.IsFloat != 0 {
			return nil
		}
		args = append(args, exercise.Argument{Index: index, Value: value})
	}
	return args
}

// mayChange reports whether a parameter may be assigned to before an operation runs.
func mayChange(info *types.Info, fn *ast.FuncDecl, param *types.Var, operation ast.Node) bool {
	horizon := operation.Pos()
	for node := range ast.Preorder(fn.Body) {
		switch node.(type) {
		case *ast.ForStmt, *ast.RangeStmt:
			if node.Pos() <= operation.Pos() && operation.End() <= node.End() {
				horizon = max(horizon, node.End())
			}
		case *ast.FuncLit, *ast.LabeledStmt:
			if node.Pos() <= operation.Pos() {
				horizon = fn.End()
			}
		}
	}
	isParam := func(e ast.Expr) bool {
		name, ok := e.(*ast.Ident)
		return ok && info.Uses[name] == param
	}
	for node := range ast.Preorder(fn.Body) {
		var targets []ast.Expr
		switch node := node.(type) {
		case *ast.AssignStmt:
			targets = node.Lhs
		case *ast.IncDecStmt:
			targets = []ast.Expr{node.X}
		case *ast.RangeStmt:
			targets = []ast.Expr{node.Key, node.Value}
		case *ast.UnaryExpr:
			if node.Op == token.AND {
				targets = []ast.Expr{node.X}
			}
		}
		if node.Pos() < horizon && slices.ContainsFunc(targets, isParam) {
			return true
		}
	}
	return false
}

func text(pkg analysed.Package, node ast.Node) string {
	file := pkg.FileOf(node.Pos())
	_, source, _ := pkg.Source(file) // Generated sources are in memory.
	return string(source[node.Pos()-file.FileStart : node.End()-file.FileStart])
}
