package negindex

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/rewrite"
)

// suggestFix adds the missing half to a check that only bounds an index from
// above. A negative index then goes where one that is too large already goes.
func suggestFix(pass *analysis.Pass, at site.Site, fault site.Fault) []analysis.SuggestedFix {
	element, ok := at.Node.(*ast.IndexExpr)
	if !ok || fault.Failure != site.NegativeIndex || fault.Evidence != evidence.HalfGuard {
		return nil
	}
	index, ok := variableOf(pass.TypesInfo, element.Index)
	if integer, _ := rewrite.IntegerOf(pass, element.Index); !ok || !integer.Signed {
		return nil
	}

	editor := rewrite.At(pass, element)
	var checks []rangeCheck
	for _, g := range guardsOf(pass.TypesInfo, element, editor.Around(element)) {
		checks = append(checks, index.checksIn(g, g.condition, g.holds)...)
	}
	check, ok := boundsCheck(checks, element)
	if !ok || !index.alwaysPanics(check, element, editor.Around(element)) || index.isComputedWithIn(check.otherwise) {
		return nil
	}

	if check.passes {
		editor.Insert(check.comparison.Pos(), index.text+" >= 0 && ")
	} else {
		editor.Insert(check.comparison.Pos(), index.text+" < 0 || ")
	}
	return editor.Fix(check.comparison, "also check that "+index.text+" is not negative")
}

// A rangeCheck is a comparison, within a guard, that keeps the index on one side of a limit.
type rangeCheck struct {
	guard
	comparison *ast.BinaryExpr
	limit      ast.Expr
	upper      bool
	passes     bool // the comparison's value on the way to the element
}

// boundsCheck picks the check that is there for the element's sake: the nearest
// against the length of what is indexed, or else the only one. Beside a lower
// check there is none: that check is wrong, not missing.
func boundsCheck(checks []rangeCheck, element *ast.IndexExpr) (rangeCheck, bool) {
	if slices.ContainsFunc(checks, func(check rangeCheck) bool { return !check.upper }) {
		return rangeCheck{}, false
	}
	length := "len(" + types.ExprString(element.X) + ")"
	for _, check := range checks {
		for node := range ast.Preorder(check.limit) {
			if call, ok := node.(*ast.CallExpr); ok && types.ExprString(call) == length {
				return check, true
			}
		}
	}
	if len(checks) != 1 {
		return rangeCheck{}, false
	}
	return checks[0], true
}

// A variable is a name, or a chain of fields that starts at one.
type variable struct {
	info *types.Info
	root types.Object
	text string
}

func variableOf(info *types.Info, expr ast.Expr) (variable, bool) {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.Ident:
		root, ok := info.Uses[expr].(*types.Var)
		return variable{info, root, expr.Name}, ok
	case *ast.SelectorExpr:
		v, ok := variableOf(info, expr.X)
		v.text += "." + expr.Sel.Name
		return v, ok
	default:
		return variable{}, false
	}
}

// is reports whether expr reads v, perhaps through a conversion.
func (v variable) is(expr ast.Expr) bool {
	if call, ok := rewrite.Conversion(v.info, ast.Unparen(expr)); ok {
		expr = call.Args[0]
	}
	other, ok := variableOf(v.info, expr)
	return ok && other == v
}

// checksIn finds the checks on v that have passed if condition has the given value.
func (v variable) checksIn(g guard, condition ast.Expr, value bool) []rangeCheck {
	switch condition := ast.Unparen(condition).(type) {
	case *ast.UnaryExpr:
		if condition.Op == token.NOT {
			return v.checksIn(g, condition.X, !value)
		}
	case *ast.BinaryExpr:
		if value && condition.Op == token.LAND || !value && condition.Op == token.LOR {
			return slices.Concat(v.checksIn(g, condition.Y, value), v.checksIn(g, condition.X, value))
		}
		op, limit, ok := rewrite.Ordering(condition, v.is)
		upper := (op == token.LSS || op == token.LEQ) == value
		// A test for being negative is no bounds check.
		if c := v.info.Types[limit].Value; ok && (!upper || c == nil || constant.Sign(c) > 0) {
			return []rangeCheck{{g, condition, limit, upper, value}}
		}
	}
	return nil
}

// changesIn reports whether nodes may assign to v, or to a struct that holds it.
func (v variable) changesIn(nodes []ast.Node) bool {
	holds := func(target ast.Expr) bool {
		other, ok := variableOf(v.info, target)
		return ok && other.root == v.root && strings.HasPrefix(v.text+".", other.text+".")
	}
	return anyWithin(nodes, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.AssignStmt:
			return slices.ContainsFunc(node.Lhs, holds)
		case *ast.IncDecStmt:
			return holds(node.X)
		case *ast.RangeStmt:
			return holds(node.Key) || holds(node.Value)
		case *ast.UnaryExpr:
			return node.Op == token.AND && holds(node.X)
		default:
			return false
		}
	})
}

// isComputedWithIn reports whether nodes use v as a position or in arithmetic.
// Such code takes v for large, as in rest[i-len(first)], and is no place to send a negative one.
func (v variable) isComputedWithIn(nodes []ast.Node) bool {
	return anyWithin(nodes, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.IndexExpr:
			return v.is(node.Index)
		case *ast.SliceExpr:
			return v.is(node.Low) || v.is(node.High) || v.is(node.Max)
		case *ast.BinaryExpr:
			return node.Op.Precedence() > token.EQL.Precedence() && (v.is(node.X) || v.is(node.Y))
		default:
			return false
		}
	}) || v.changesIn(nodes)
}

func anyWithin(nodes []ast.Node, matches func(ast.Node) bool) bool {
	for _, root := range nodes {
		for node := range ast.Preorder(root) {
			if matches(node) {
				return true
			}
		}
	}
	return false
}
