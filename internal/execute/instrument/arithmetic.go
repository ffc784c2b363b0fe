package instrument

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/intlint/intlint/internal/hazard/site"
)

// standIns names the function of package check for each operator.
var standIns = map[token.Token]string{
	token.ADD: "Add", token.ADD_ASSIGN: "Add", token.INC: "Add",
	token.SUB: "Sub", token.SUB_ASSIGN: "Sub", token.DEC: "Sub",
	token.MUL: "Mul", token.MUL_ASSIGN: "Mul",
	token.SHL: "Shl", token.SHL_ASSIGN: "Shl",
}

// rightChecks names the function for the operators of which only the right operand can be wrong.
var rightChecks = map[token.Token]string{
	token.QUO: "Divisor", token.QUO_ASSIGN: "Divisor",
	token.REM: "Divisor", token.REM_ASSIGN: "Divisor",
	token.SHR: "Count", token.SHR_ASSIGN: "Count",
}

// operation returns the text of a site with its check, or "" if it cannot have one.
func (r *Rewriter) operation(at ast.Node) string {
	kind := r.Sites[at].Kind
	if kind == site.Comparison || kind == site.Contract {
		return ""
	}
	switch node := at.(type) {
	case *ast.BinaryExpr:
		if function := rightChecks[node.Op]; function != "" {
			return r.rightOperand(node, function, node.X, node.Y)
		}
		if function, ok := r.Instance(r.standIn(node, node.Op), node.X, node); ok {
			return call(function, r.Number(node, node.X, node.Y), r.Checked(node.X), r.second(node, node.Op, node.Y))
		}
	case *ast.UnaryExpr:
		if function, ok := r.Instance("Neg", node.X, node); ok && node.Op == token.SUB {
			return call(function, r.Number(node, node.X), r.operand(node, node.X))
		}
	case *ast.AssignStmt:
		if function := rightChecks[node.Tok]; function != "" {
			return r.rightOperand(node, function, node.Lhs[0], node.Rhs[0])
		}
		return r.update(node, node.Tok, node.Lhs[0], node.Rhs[0])
	case *ast.IncDecStmt:
		return r.update(node, node.Tok, node.X, nil)
	case *ast.IndexExpr:
		return r.index(node)
	case *ast.SliceExpr:
		return r.slice(node)
	case *ast.CallExpr:
		switch {
		case kind == site.Call:
			return r.libraryCall(node)
		case r.CallsBuiltin(node, "make"):
			return r.makeCall(node)
		case r.IsArrayConversion(node):
			return r.arrayConversion(node)
		}
		return r.conversion(node)
	}
	return ""
}

func call(function string, id int, args ...string) string {
	return fmt.Sprintf("%s%s(%d, %s)", Qualifier, function, id, strings.Join(args, ", "))
}

func (r *Rewriter) standIn(node ast.Node, op token.Token) string {
	if standIns[op] == "Shl" && r.DropsBits != nil && r.DropsBits(node) {
		return "ShlBits"
	}
	return standIns[op]
}

// operand returns a part of node with its checks, on the line that it had.
func (r *Rewriter) operand(node ast.Node, part ast.Expr) string {
	return r.realign(node, part.Pos()) + r.Checked(part)
}

// integer is operand for an index, size or count. There, a constant such as 1e3 is an int, but not as the argument of a check.
func (r *Rewriter) integer(node ast.Node, part ast.Expr) string {
	if r.TakesTypeFromContext(part) {
		return Qualifier + "Int(" + r.operand(node, part) + ")"
	}
	return r.operand(node, part)
}

func (r *Rewriter) second(node ast.Node, op token.Token, y ast.Expr) string {
	switch {
	case y == nil:
		return "1"
	case standIns[op] == "Shl":
		return r.integer(node, y)
	}
	return r.operand(node, y)
}

// Instance spells a generic function for the type of operand, in a form that compiles in place of whole.
func (r *Rewriter) Instance(function string, operand, whole ast.Expr) (string, bool) {
	if function == "" || !r.Is(operand, numbers) {
		return "", false
	}
	if !r.TakesTypeFromContext(whole) {
		return function, true
	}
	basic, ok := types.Default(r.Info.TypeOf(operand)).(*types.Basic)
	if !ok || !r.isPredeclared(basic.Name(), whole) {
		return "", false
	}
	return function + "[" + basic.Name() + "]", true
}

// rightOperand leaves the operator in place, so that a panic comes from its own line.
func (r *Rewriter) rightOperand(node ast.Node, function string, x, y ast.Expr) string {
	function, ok := r.Instance(function, y, y)
	if !ok {
		return ""
	}
	id := r.Number(node, x, y)
	return r.Splice(node, node.Pos(), y.Pos()) + call(function, id, r.Checked(y))
}

// update rewrites x op= y, or x++ and x-- when y is nil.
func (r *Rewriter) update(node ast.Stmt, op token.Token, x, y ast.Expr) string {
	function, ok := r.Instance(r.standIn(node, op), x, x)
	if !ok || !r.Repeatable(x) {
		return ""
	}
	return r.Checked(x) + " = " + call(function, r.Number(node, x, y), r.Original(x), r.second(node, op, y))
}

func (r *Rewriter) conversion(node *ast.CallExpr) string {
	function, ok := r.converter(node)
	if !ok {
		return ""
	}
	return call(function, r.Number(node, node.Args[0]), r.operand(node, node.Args[0]))
}

func (f File) converter(node *ast.CallExpr) (string, bool) {
	isNumeric := f.isConversion(node) && f.Is(node, numbers) && f.Is(node.Args[0], numbers)
	if !isNumeric || f.TakesTypeFromContext(node.Args[0]) {
		return "", false
	}
	if f.Is(node.Args[0], Integers) {
		return "Convert[" + f.Original(node.Fun) + "]", true
	}
	return "Truncate[" + f.Original(node.Fun) + "]", true
}
