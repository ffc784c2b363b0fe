package model

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

var (
	sources = map[string]spec.Source{
		"decoded": spec.Decoded, "parsed": spec.Parsed, "hashed": spec.Hashed,
		"sentinel": spec.Sentinel, "pieces": spec.Pieces, "conventional": spec.Reinterpretable,
	}
	needs = map[string]spec.Need{"index": spec.IndexNotNegative, "within": spec.WithinLength, "ordered": spec.BoundsInOrder, "size": spec.SizeNotNegative}
)

// maxArguments is the most that a model refers to.
const maxArguments = 4

// compile turns an entry into a description. It panics on a malformed entry, which the tests would show.
func (e *entry) compile(maxInt int64) *spec.Func {
	f := &spec.Func{Fills: e.fills, Float: e.float, Callback: e.calls, Explained: ^uint64(0), Approximate: !e.exact, Settled: e.settled}
	f.Complete = e.requires != "" && e.panics == onlyThen
	provided := strings.ReplaceAll(e.provided, "maxInt", strconv.FormatInt(maxInt, 10))
	for _, part := range operands(parse(provided), token.LAND) {
		f.Provided = append(f.Provided, relation(part))
	}
	if e.validates || strings.Contains(e.ensures, "parsed(") {
		f.Explained = 0
	}
	for param := range maxArguments {
		f.Inputs = append(f.Inputs, spec.Input{Param: param})
	}
	switch e.writes {
	case nothingButVaries:
		f.Effects.Varies = true
	case elements:
		f.Effects.Elements = spec.AllShapes
	case anything, neverReturns:
		f.Effects = spec.Effects{Anything: true, Varies: true, NoReturn: e.writes == neverReturns}
	}
	alternatives := operands(parse(e.ensures), token.LOR)
	for _, alternative := range alternatives {
		var c spec.Case
		for _, part := range operands(alternative, token.LAND) {
			if marker, ok := part.(*ast.CallExpr); ok {
				origin := spec.Origin{Source: sources[marker.Fun.(*ast.Ident).Name]}
				c.Origins = append(c.Origins, spec.ResultOrigin{Var: variable(marker.Args[0]), Origin: origin})
			} else {
				c.Holds = append(c.Holds, relation(part))
			}
		}
		// With several ways to return, what each says of the arguments is a test of them.
		for i := range c.Holds {
			c.Holds[i].Checked = !c.Holds[i].HasResult() && len(alternatives) > 1
		}
		f.Cases = append(f.Cases, c)
	}
	for _, part := range operands(parse(e.requires), token.LAND) {
		marker := part.(*ast.CallExpr)
		r := spec.Requirement{Need: needs[marker.Fun.(*ast.Ident).Name], Holds: relation(marker.Args[0]), Customary: e.panics == byCustom}
		add(&r.Subject, marker.Args[0].(*ast.BinaryExpr).X, 1)
		f.Requires = append(f.Requires, r)
	}
	return f
}

func parse(text string) ast.Expr {
	if text == "" {
		return nil
	}
	expr, err := parser.ParseExpr(text)
	if err != nil {
		panic(fmt.Sprintf("model %q: %v", text, err))
	}
	return expr
}

func operands(expr ast.Expr, op token.Token) []ast.Expr {
	if binary, ok := expr.(*ast.BinaryExpr); ok && binary.Op == op {
		return slices.Concat(operands(binary.X, op), operands(binary.Y, op))
	}
	if expr == nil {
		return nil
	}
	return []ast.Expr{expr}
}

func relation(expr ast.Expr) spec.Relation {
	comparison := expr.(*ast.BinaryExpr)
	var r spec.Relation
	sign := int64(1)
	if comparison.Op == token.LSS || comparison.Op == token.LEQ {
		sign = -1
	}
	add(&r, comparison.X, sign)
	add(&r, comparison.Y, -sign)
	switch comparison.Op {
	case token.EQL:
		r.Is = spec.Equal
	case token.LSS, token.GTR:
		r.Const = r.Const.Plus(-1)
	}
	return r
}

func add(r *spec.Relation, expr ast.Expr, coef int64) {
	switch expr := expr.(type) {
	case *ast.BasicLit:
		r.Const = r.Const.Add(interval.Of(number(expr)).Times(coef))
	case *ast.UnaryExpr:
		add(r, expr.X, -coef)
	case *ast.BinaryExpr:
		switch expr.Op {
		case token.MUL:
			add(r, expr.Y, coef*number(expr.X))
		case token.SUB:
			add(r, expr.X, coef)
			add(r, expr.Y, -coef)
		default:
			add(r, expr.X, coef)
			add(r, expr.Y, coef)
		}
	default:
		r.Terms = append(r.Terms, spec.Term{Var: variable(expr), Coef: coef})
	}
}

func number(expr ast.Expr) int64 {
	n, err := strconv.ParseInt(expr.(*ast.BasicLit).Value, 0, 64)
	if err != nil {
		panic(err)
	}
	return n
}

func variable(expr ast.Expr) spec.Var {
	if call, ok := expr.(*ast.CallExpr); ok {
		v := variable(call.Args[0])
		if v.Measure = spec.Len; call.Fun.(*ast.Ident).Name == "cap" {
			v.Measure = spec.Cap
		}
		return v
	}
	name := expr.(*ast.Ident).Name
	return spec.Var{Result: name[0] == 'r', Index: int(name[1] - '0')}
}
