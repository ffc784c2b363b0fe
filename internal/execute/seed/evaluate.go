package seed

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"strings"
)

// A constantValue is a string, a run of bytes or an integer. The zero value is unknown.
type constantValue struct {
	text             string // cut to maxValueSize
	number           int64
	isText, isNumber bool
}

// maxValueSize leaves room for the encoded form of the longest text.
const maxValueSize = 4 * maxTextSize

func textValue(text string) constantValue {
	return constantValue{text: text[:min(len(text), maxValueSize)], isText: true}
}

func valueOf(c constant.Value) constantValue {
	switch c.Kind() {
	case constant.String:
		return textValue(constant.StringVal(c))
	case constant.Int:
		n, ok := constant.Int64Val(c)
		return constantValue{number: n, isNumber: ok}
	}
	return constantValue{}
}

// An evaluator works out the expressions of test files from their syntax.
type evaluator struct {
	suite   *suite
	globals map[*declaration]constantValue
	locals  map[string]constantValue // the latest assignment in the order of the source
}

func (e *evaluator) eval(expr ast.Expr) constantValue {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.BasicLit:
		return valueOf(constant.MakeFromLiteral(expr.Value, expr.Kind, 0))
	case *ast.Ident:
		return e.lookup(expr.Name)
	case *ast.BinaryExpr:
		// The right operand goes first, so that a long chain of unknowns is not walked once for each link.
		if y := e.eval(expr.Y); y.isText || y.isNumber {
			return binary(e.eval(expr.X), expr.Op, y)
		}
	case *ast.CompositeLit:
		return e.literal(expr, expr.Type)
	case *ast.CallExpr:
		return e.result(expr)
	}
	return constantValue{}
}

func (e *evaluator) lookup(name string) constantValue {
	if v, ok := e.locals[name]; ok {
		return v
	}
	for _, d := range e.suite.byName[name] {
		if expr, ok := d.node.(ast.Expr); ok {
			if _, ok := e.globals[d]; !ok {
				e.globals[d] = constantValue{} // ends a cycle
				e.globals[d] = (&evaluator{suite: e.suite, globals: e.globals}).eval(expr)
			}
			return e.globals[d]
		}
	}
	if c, ok := e.suite.pkg.Pkg.Scope().Lookup(name).(*types.Const); ok && e.suite.isOwn {
		return valueOf(c.Val())
	}
	return constantValue{}
}

func binary(x constantValue, op token.Token, y constantValue) constantValue {
	a, b := constant.MakeInt64(x.number), constant.MakeInt64(y.number)
	switch {
	case x.isText && y.isText && op == token.ADD:
		return textValue(x.text + y.text)
	case !x.isNumber || !y.isNumber:
	case op == token.ADD, op == token.SUB, op == token.MUL, op == token.OR, op == token.AND:
		return valueOf(constant.BinaryOp(a, op, b))
	case (op == token.SHL || op == token.SHR) && 0 <= y.number && y.number < 64:
		return valueOf(constant.Shift(a, op, uint(y.number)))
	}
	return constantValue{}
}

func isByte(typ ast.Expr) bool { return lastName(typ) == "byte" || lastName(typ) == "uint8" }

func isBytes(typ ast.Expr) bool {
	array, ok := typ.(*ast.ArrayType)
	return ok && isByte(array.Elt)
}

func (e *evaluator) literal(lit *ast.CompositeLit, typ ast.Expr) constantValue {
	if !isBytes(typ) {
		return constantValue{}
	}
	return textValue(layOut(lit.Elts, func(expr ast.Expr) int64 { return e.eval(expr).number }))
}

// layOut gives the bytes of a literal's elements. One that is unknown is zero, which keeps the others in place.
func layOut(elements []ast.Expr, number func(ast.Expr) int64) string {
	var data []byte
	var at int64
	for _, element := range elements {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			at, element = number(pair.Key), pair.Value
		}
		if at < 0 || at >= maxTextSize {
			break
		}
		for int64(len(data)) <= at {
			data = append(data, 0)
		}
		data[at] = byte(number(element) & 0xff)
		at++
	}
	return string(data)
}

func (e *evaluator) result(call *ast.CallExpr) constantValue {
	if len(call.Args) == 0 {
		return constantValue{}
	}
	switch name := lastName(call.Fun); {
	case isBytes(call.Fun), isByte(call.Fun), name == "string":
		return e.eval(call.Args[0])
	case name == "append":
		return e.appended(call)
	case name == "Repeat" && len(call.Args) == 2:
		if v, n := e.eval(call.Args[0]), e.eval(call.Args[1]); v.text != "" && n.number > 0 {
			return textValue(strings.Repeat(v.text, int(min(n.number, int64(maxValueSize/len(v.text)+1)))))
		}
	case name == "Join" && len(call.Args) == 2:
		return e.joined(call.Args[0], e.eval(call.Args[1]))
	default:
		// The package's own decoder wants its argument as it is written.
		if decode := decoderOf(call.Fun); decode != nil && !e.suite.exported[name] {
			if decoded, ok := decode(e.eval(call.Args[len(call.Args)-1]).text); ok {
				return textValue(decoded)
			}
		}
	}
	return constantValue{}
}

func (e *evaluator) appended(call *ast.CallExpr) constantValue {
	whole := e.eval(call.Args[0])
	if !whole.isText {
		return constantValue{}
	}
	if !call.Ellipsis.IsValid() {
		return textValue(whole.text + layOut(call.Args[1:], func(expr ast.Expr) int64 { return e.eval(expr).number }))
	}
	return binary(whole, token.ADD, e.eval(call.Args[len(call.Args)-1]))
}

func (e *evaluator) joined(list ast.Expr, separator constantValue) constantValue {
	lit, ok := list.(*ast.CompositeLit)
	if !ok || !separator.isText {
		return constantValue{}
	}
	var parts []string
	for _, element := range lit.Elts {
		v := e.eval(element)
		if !v.isText {
			return constantValue{}
		}
		parts = append(parts, v.text)
	}
	return textValue(strings.Join(parts, separator.text))
}
