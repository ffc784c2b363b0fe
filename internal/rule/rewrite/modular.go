package rewrite

import (
	"go/ast"
	"go/constant"
	"go/token"

	"golang.org/x/tools/go/analysis"
)

// MayStandForNegative reports whether the unsigned expr may hold a negative
// number that has wrapped. A sum with such a term is right only because it wraps
// back, as in a + (b-c), and a fix that takes the terms apart would break it.
func MayStandForNegative(pass *analysis.Pass, expr ast.Expr) bool {
	integer, ok := IntegerOf(pass, expr)
	if !ok || integer.Signed {
		return false
	}
	if value := pass.TypesInfo.Types[expr].Value; value != nil {
		return int64(constant.BitLen(constant.ToInt(value))) == integer.Bits
	}
	switch expr := ast.Unparen(expr).(type) {
	case *ast.UnaryExpr:
		return expr.Op == token.SUB || expr.Op == token.XOR
	case *ast.BinaryExpr:
		switch expr.Op {
		case token.SUB:
			return true
		case token.SHL:
			return MayStandForNegative(pass, expr.X)
		case token.ADD, token.MUL, token.OR, token.XOR:
			return MayStandForNegative(pass, expr.X) || MayStandForNegative(pass, expr.Y)
		}
	case *ast.CallExpr:
		if _, ok := Conversion(pass.TypesInfo, expr); ok && !isLength(pass.TypesInfo, expr.Args[0]) {
			from, ok := IntegerOf(pass, expr.Args[0])
			return !ok || from.Signed || from.Bits >= integer.Bits && MayStandForNegative(pass, expr.Args[0])
		}
	}
	return false
}

// reliesOnWrapping reports whether operation has a form that gives its right result only in the narrow type.
func (w *widener) reliesOnWrapping(operation *ast.BinaryExpr) bool {
	switch operation.Op {
	case token.ADD:
		return MayStandForNegative(w.pass, operation) || isRotation(operation)
	case token.OR:
		return isRotation(operation)
	case token.SHL:
		return w.fillsSignBit(operation)
	case token.SHR: // (x<<k + y) >> k drops the high bits of x on purpose
		return w.shiftsLeft(operation.X)
	default:
		return false
	}
}

// isRotation recognises x<<k | x>>j.
func isRotation(operation *ast.BinaryExpr) bool {
	x, y := operatorOf(operation.X), operatorOf(operation.Y)
	return x == token.SHL && y == token.SHR || x == token.SHR && y == token.SHL
}

// fillsSignBit recognises int16(b)<<8, which makes the top bit of a byte the sign.
func (w *widener) fillsSignBit(shift *ast.BinaryExpr) bool {
	call, isConversion := Conversion(w.pass.TypesInfo, ast.Unparen(shift.X))
	count, isConstant := w.constant(shift.Y)
	if !w.narrow.Signed || !isConversion || !isConstant {
		return false
	}
	from, ok := IntegerOf(w.pass, call.Args[0])
	return ok && !from.Signed && count.IsInt64() && count.Int64() == w.narrow.Bits-from.Bits
}

// shiftsLeft reports whether widening expr would widen a left shift of something that varies.
func (w *widener) shiftsLeft(expr ast.Expr) bool {
	if !w.outgrows(expr) {
		return false
	}
	operation := ast.Unparen(expr).(*ast.BinaryExpr)
	if operation.Op == token.SHL {
		_, isConstant := w.constant(operation.X)
		return !isConstant
	}
	return w.shiftsLeft(operation.X) || w.shiftsLeft(operation.Y)
}

func operatorOf(expr ast.Expr) token.Token {
	if operation, ok := ast.Unparen(expr).(*ast.BinaryExpr); ok {
		return operation.Op
	}
	return token.ILLEGAL
}
