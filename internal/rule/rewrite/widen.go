package rewrite

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math/big"
	"slices"

	"golang.org/x/tools/go/analysis"
)

// Widen moves the conversion around the arithmetic at node onto its operands:
// uint64(a*b + c) becomes uint64(a)*uint64(b) + uint64(c). It offers nothing
// unless the wide type has room for the result.
func Widen(pass *analysis.Pass, node ast.Node) []analysis.SuggestedFix {
	operation, ok := node.(*ast.BinaryExpr)
	if !ok {
		return nil
	}
	narrow, ok := IntegerOf(pass, operation)
	if !ok {
		return nil
	}
	w := widener{Editor: At(pass, node), narrow: narrow}

	outer := w.Parent(operation)
	for _, isBinary := outer.(*ast.BinaryExpr); isBinary; _, isBinary = outer.(*ast.BinaryExpr) {
		outer = w.Parent(outer)
	}
	call, ok := Conversion(pass.TypesInfo, outer)
	if !ok {
		return nil
	}
	wide, ok := IntegerOf(pass, call)
	if !ok || wide.Bits <= narrow.Bits || narrow.Signed && !wide.Signed {
		return nil
	}
	w.wideName = types.ExprString(call.Fun)

	arithmetic := ast.Unparen(call.Args[0]).(*ast.BinaryExpr)
	opening, closing := "", ""
	if w.NeedsParens(call, arithmetic.Op) {
		opening, closing = "(", ")"
	}
	w.Replace(call.Pos(), arithmetic.Pos(), opening)
	largest := w.widen(arithmetic)
	w.Replace(arithmetic.End(), call.End(), closing)

	if !slices.Contains(w.widened, operation) || largest.Cmp(wide.largest()) > 0 || slices.ContainsFunc(w.widened, w.reliesOnWrapping) {
		return nil
	}
	// The code may be built where int has 32 bits too.
	if w.hasLargeConstant && pass.TypesInfo.TypeOf(call).Underlying() == types.Typ[types.Int] {
		return nil
	}
	return w.Fix(call, "convert to "+w.wideName+" before the arithmetic")
}

type widener struct {
	*Editor
	narrow   Integer
	wideName string
	widened  []*ast.BinaryExpr // the operations that now take place in the wide type

	hasLargeConstant bool // an operand is a constant beyond int32
}

// widen makes expr an expression of the wide type, and bounds its magnitude by the types of its operands.
func (w *widener) widen(expr ast.Expr) *big.Int {
	if !w.outgrows(expr) {
		w.convert(expr)
		if value, ok := w.constant(expr); ok {
			w.hasLargeConstant = w.hasLargeConstant || value.BitLen() > 31
			return value.Abs(value)
		}
		return w.narrow.largest()
	}

	operation := ast.Unparen(expr).(*ast.BinaryExpr)
	w.widened = append(w.widened, operation)
	switch operation.Op {
	case token.SHL, token.SHR:
		return w.widenShift(operation)
	case token.MUL:
		return new(big.Int).Mul(w.widen(operation.X), w.widen(operation.Y))
	case token.QUO, token.REM:
		dividend := w.widen(operation.X)
		w.widen(operation.Y)
		return dividend
	default: // none of x+y, x-y and x|y exceeds |x|+|y|
		return new(big.Int).Add(w.widen(operation.X), w.widen(operation.Y))
	}
}

func (w *widener) widenShift(shift *ast.BinaryExpr) *big.Int {
	largest := new(big.Int)
	if value, ok := w.constant(shift.X); ok && w.isUntyped(shift.X) {
		// It takes its type from the context, which is about to change.
		w.wrap(shift.X)
		largest.Abs(value)
	} else {
		largest = w.widen(shift.X)
	}
	// No type has room for every count, so one that varies is the author's concern.
	if count, ok := w.constant(shift.Y); ok && shift.Op == token.SHL {
		const beyondEveryType = 128
		if count.Cmp(big.NewInt(beyondEveryType)) > 0 {
			count.SetInt64(beyondEveryType)
		}
		largest.Mul(largest, count.Exp(big.NewInt(2), count, nil))
	}
	return largest
}

// outgrows reports whether expr is arithmetic that needs the wide type and means the same in it.
func (w *widener) outgrows(expr ast.Expr) bool {
	operation, ok := ast.Unparen(expr).(*ast.BinaryExpr)
	if _, isConstant := w.constant(expr); !ok || isConstant {
		return false
	}
	switch operation.Op {
	case token.ADD, token.MUL, token.SHL:
		return true
	case token.SHR: // x<<k>>k drops the high bits on purpose
		left, ok := ast.Unparen(operation.X).(*ast.BinaryExpr)
		return ok && left.Op != token.SHL && w.outgrows(left)
	case token.SUB: // an unsigned difference would wrap to another value
		return w.narrow.Signed
	case token.OR: // a signed operand would spread its sign over the others
		return !w.narrow.Signed && (w.outgrows(operation.X) || w.outgrows(operation.Y))
	case token.QUO, token.REM:
		return w.outgrows(operation.X) || w.outgrows(operation.Y)
	default:
		return false
	}
}

// convert gives an operand the wide type.
func (w *widener) convert(operand ast.Expr) {
	if w.isUntyped(operand) {
		return
	}
	if call, ok := Conversion(w.pass.TypesInfo, operand); ok && w.isUntyped(call.Args[0]) {
		// Only a plain name: dropping pkg.T might leave the import unused.
		if name, ok := call.Fun.(*ast.Ident); ok {
			w.Replace(name.Pos(), name.End(), w.wideName)
			return
		}
	}
	w.wrap(operand)
}

func (w *widener) wrap(operand ast.Expr) {
	if _, ok := operand.(*ast.ParenExpr); ok {
		w.Replace(operand.Pos(), operand.Pos()+1, w.wideName+"(")
		return
	}
	w.Insert(operand.Pos(), w.wideName+"(")
	w.Insert(operand.End(), ")")
}

func (w *widener) constant(expr ast.Expr) (*big.Int, bool) {
	value := w.pass.TypesInfo.Types[expr].Value
	if value == nil {
		return nil, false
	}
	return new(big.Int).SetString(constant.ToInt(value).ExactString(), 10)
}

// isUntyped reports whether expr is an untyped constant. The type checker
// records only the type that such a constant ends up with.
func (w *widener) isUntyped(expr ast.Expr) bool {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.BasicLit:
		return true
	case *ast.Ident:
		object, ok := w.pass.TypesInfo.Uses[expr].(*types.Const)
		if !ok {
			return false
		}
		basic, ok := object.Type().(*types.Basic)
		return ok && basic.Info()&types.IsUntyped != 0
	case *ast.SelectorExpr:
		return w.isUntyped(expr.Sel)
	case *ast.UnaryExpr:
		return w.isUntyped(expr.X)
	case *ast.BinaryExpr:
		return w.isUntyped(expr.X) && w.isUntyped(expr.Y)
	default:
		return false
	}
}

// largest is the largest value of the type.
func (t Integer) largest() *big.Int {
	bits := t.Bits
	if t.Signed {
		bits--
	}
	limit := new(big.Int).Exp(big.NewInt(2), big.NewInt(bits), nil)
	return limit.Sub(limit, big.NewInt(1))
}
