// Package cgonames undoes cgo's rewriting in the text that a user reads. Every
// driver analyses what cgo wrote, where C.f(p) has become _Cfunc_f(p), or a
// function literal that checks p and then makes that call.
package cgonames

import (
	"go/ast"
	"go/parser"
	"go/printer"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"strings"

	"golang.org/x/tools/go/ast/astutil"
)

// The names that cgo makes of C.name, with what it puts around them. It adds
// parentheses to all but a type, which differ from a call's in what comes before.
var translations = []struct {
	from *regexp.Regexp
	to   string
}{
	{regexp.MustCompile(`\b_Cfunc__CMalloc\b`), "_Cfunc_malloc"},
	{regexp.MustCompile(`\b_Cgo_ptr\((_Cfpvar_\w+)\)`), "$1"},
	{regexp.MustCompile(`\b(_Cmacro_\w+)\(\)`), "$1"},
	{regexp.MustCompile(`(^|[^\w)\]])\*(_Cvar_)`), "$1$2"},
	{regexp.MustCompile(`(^|[^\w)\]])\((_C(?:2?func|var|fpvar|macro|[ifs]const)_\w+)\)`), "$1$2"},
	{regexp.MustCompile(`\b_C(?:type|2?func|var|fpvar_fp|macro|[ifs]const)_`), "C."},
}

// Text gives text with its C names as the author wrote them.
func Text(text string) string {
	if strings.Contains(text, "_C") {
		for _, translation := range translations {
			text = translation.from.ReplaceAllString(text, translation.to)
		}
	}
	return text
}

// Expr is types.ExprString for an expression of one of files, as the author wrote it.
func Expr(files []*ast.File, expr ast.Expr) string {
	return Text(types.ExprString(Unwrapped(files, expr).(ast.Expr)))
}

// Callee is Expr for the function that call calls.
func Callee(files []*ast.File, call *ast.CallExpr) string {
	if unwrapped, ok := Unwrapped(files, call).(*ast.CallExpr); ok {
		call = unwrapped
	}
	return Text(types.ExprString(call.Fun))
}

// Unwrapped gives an expression or statement of one of files without cgo's
// function literals and their variables. If it has none, that is node itself.
func Unwrapped(files []*ast.File, node ast.Node) ast.Node {
	if !mentionsTemporary(node) {
		return node
	}
	u := unwrapper{}
	for _, file := range files {
		if file.FileStart <= node.Pos() && node.End() <= file.FileEnd {
			path, _ := astutil.PathEnclosingInterval(file, node.Pos(), node.End())
			for i := len(path) - 1; i > 0; i-- {
				if literal, ok := path[i].(*ast.FuncLit); ok {
					u = u.within(literal)
				}
			}
		}
	}
	return u.unwrap(node)
}

func isTemporary(name *ast.Ident) bool { return strings.HasPrefix(name.Name, "_cgo") }

func mentionsTemporary(node ast.Node) bool {
	for inner := range ast.Preorder(node) {
		if name, ok := inner.(*ast.Ident); ok && isTemporary(name) {
			return true
		}
	}
	return false
}

// An unwrapper holds the values of cgo's variables, by name.
type unwrapper map[string]ast.Node

// within adds the variables that literal declares, if it is one of cgo's.
func (u unwrapper) within(literal *ast.FuncLit) unwrapper {
	inner := maps.Clone(u)
	for _, stmt := range literal.Body.List {
		if name, value := declared(stmt); name != nil && isTemporary(name) {
			inner[name.Name] = inner.unwrap(value)
		}
	}
	return inner
}

// declared takes apart "name := value" and "var name T = value".
func declared(stmt ast.Stmt) (*ast.Ident, ast.Expr) {
	switch stmt := stmt.(type) {
	case *ast.AssignStmt:
		name, _ := stmt.Lhs[0].(*ast.Ident)
		return name, stmt.Rhs[0]
	case *ast.DeclStmt:
		for _, spec := range stmt.Decl.(*ast.GenDecl).Specs {
			if spec, ok := spec.(*ast.ValueSpec); ok && len(spec.Values) > 0 {
				return spec.Names[0], spec.Values[0]
			}
		}
	}
	return nil, nil
}

func (u unwrapper) unwrap(node ast.Node) ast.Node {
	copied, ok := clone(node)
	if !ok {
		return node
	}
	return astutil.Apply(copied, func(cursor *astutil.Cursor) bool {
		original, ok := u.original(cursor.Node())
		if ok {
			cursor.Replace(original)
		}
		return !ok
	}, nil)
}

// original gives what the author wrote in the place of node, if cgo wrote node.
func (u unwrapper) original(node ast.Node) (ast.Node, bool) {
	switch node := node.(type) {
	case *ast.Ident:
		value, ok := u[node.Name]
		return value, ok
	case *ast.ParenExpr:
		if star, ok := node.X.(*ast.StarExpr); ok {
			return u.original(star)
		}
	case *ast.StarExpr: // *_cgoIndex0, after _cgoIndex0 := &xs
		value, _ := u.original(node.X)
		if address, ok := value.(*ast.UnaryExpr); ok && address.Op == token.AND {
			return address.X, true
		}
	case *ast.CallExpr:
		if literal, ok := node.Fun.(*ast.FuncLit); ok && len(literal.Body.List) > 0 {
			if name, _ := declared(literal.Body.List[0]); name != nil && isTemporary(name) {
				if call := finalCall(literal); call != nil {
					return u.within(literal).unwrap(call), true
				}
			}
		}
	}
	return nil, false
}

// finalCall finds the call of C with which literal ends. For a deferred call, it returns another literal that does.
func finalCall(literal *ast.FuncLit) *ast.CallExpr {
	var last ast.Expr
	for _, stmt := range literal.Body.List {
		switch stmt := stmt.(type) {
		case *ast.ExprStmt:
			last = stmt.X
		case *ast.ReturnStmt:
			if len(stmt.Results) == 1 {
				last = stmt.Results[0]
			}
		}
	}
	if deferred, ok := last.(*ast.FuncLit); ok {
		return finalCall(deferred)
	}
	call, _ := last.(*ast.CallExpr)
	return call
}

// clone copies node through its text, as the syntax is shared with other analyzers.
func clone(node ast.Node) (ast.Node, bool) {
	var text strings.Builder
	if printer.Fprint(&text, token.NewFileSet(), node) != nil {
		return nil, false
	}
	if _, ok := node.(ast.Expr); ok {
		expr, err := parser.ParseExpr(text.String())
		return expr, err == nil
	}
	function, err := parser.ParseExpr("func() {" + text.String() + "}")
	if err != nil {
		return nil, false
	}
	return function.(*ast.FuncLit).Body.List[0], true
}
