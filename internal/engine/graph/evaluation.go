package graph

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// An evaluation says whether a program computes an operand. go/ssa computes
// some that Go does not, and those neither panic nor show that they did not.
type evaluation uint8

const (
	always  evaluation = iota
	perhaps            // the compiler may need the operand's type alone
	never
)

// Skipped lists the operands of a package that Go need not evaluate, in source order.
type Skipped []skippedOperand

type skippedOperand struct {
	pos, end  token.Pos
	evaluated evaluation
}

// FindSkipped finds the operands of which only the type counts.
func FindSkipped(files []*ast.File, info *types.Info) Skipped {
	var found Skipped
	add := func(operand ast.Expr, evaluated evaluation) {
		found = append(found, skippedOperand{operand.Pos(), operand.End(), evaluated})
	}
	mayBeArray := func(operand ast.Expr) bool {
		return slices.ContainsFunc(Members(info.TypeOf(operand)), func(member types.Type) bool { return ArrayIn(member) != nil })
	}
	for _, file := range files {
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.RangeStmt:
				switch value, named := node.Value.(*ast.Ident); {
				case !mayBeArray(node.X):
				case node.Value == nil:
					add(node.X, evaluationOfArray(node.X, info))
				case named && value.Name == "_":
					// The specification ignores a blank second variable, but the compiler evaluates the operand for it.
					add(node.X, perhaps)
				}
			case *ast.CallExpr:
				// A constant leaves no instructions.
				switch name := measuringBuiltin(node, info); {
				case name == "" || info.Types[node].Value != nil:
				case name == "Sizeof" || name == "Alignof" || name == "Offsetof":
					add(node.Args[0], never)
				case (name == "len" || name == "cap") && mayBeArray(node.Args[0]):
					add(node.Args[0], perhaps)
				}
			}
			return true
		})
	}
	return found
}

// measuringBuiltin gives the name of the builtin that a call is of, if that measures its operand.
func measuringBuiltin(call *ast.CallExpr, info *types.Info) string {
	name, _ := ast.Unparen(call.Fun).(*ast.Ident)
	if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
		name = selector.Sel
	}
	// Few calls have such a name, which is cheaper to see than what it means.
	if name != nil && slices.Contains([]string{"len", "cap", "Sizeof", "Alignof", "Offsetof"}, name.Name) {
		if builtin, ok := info.Uses[name].(*types.Builtin); ok {
			return builtin.Name()
		}
	}
	return ""
}

// evaluationOfArray applies the rule for a constant length: the type is no
// type parameter, and the operand has no call and no receive.
func evaluationOfArray(operand ast.Expr, info *types.Info) evaluation {
	if ArrayIn(info.TypeOf(operand).Underlying()) == nil {
		return perhaps
	}
	for node := range ast.Preorder(operand) {
		switch node := node.(type) {
		case *ast.CallExpr:
			if info.Types[node].Value == nil && !info.Types[node.Fun].IsType() {
				return perhaps
			}
		case *ast.UnaryExpr:
			if node.Op == token.ARROW {
				return perhaps
			}
		}
	}
	return never
}

// within keeps the operands that lie in the syntax of a function. The initialiser of a package has none, and keeps all.
func (s Skipped) within(function ast.Node) Skipped {
	if function == nil {
		return s
	}
	var inside Skipped
	for _, operand := range s {
		if function.Pos() <= operand.pos && operand.end <= function.End() {
			inside = append(inside, operand)
		}
	}
	return inside
}

func (s Skipped) at(pos token.Pos) evaluation {
	least := always
	for _, operand := range s {
		if operand.pos <= pos && pos < operand.end {
			least = max(least, operand.evaluated)
		}
	}
	return least
}
