// Package guards finds early exits that protect an operation, and disables them.
// It looks at syntax and types only, never at what the analysis knows.
package guards

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"
)

// A Kind is what a guard tests.
type Kind string

const (
	NotFound Kind = "a search result is negative"
	Empty    Kind = "a length is zero, before len(x)-1"
	Order    Kind = "a < b, before an unsigned a-b"
)

// A Guard is a condition on which an if statement leaves early, alone or as one side of an ||.
type Guard struct {
	Kind Kind
	Test *ast.BinaryExpr
	Uses []ast.Node // what it protects: the later uses of the search's result, or the subtractions
}

// Find lists the guards of a function in source order.
func Find(info *types.Info, decl *ast.FuncDecl) []Guard {
	var found []Guard
	for node := range ast.Preorder(decl) {
		list := statementsOf(node)
		for i, stmt := range list {
			branch, ok := stmt.(*ast.IfStmt)
			if !ok || !leaves(branch.Body) {
				continue
			}
			around := surroundings{info, slices.Concat(list[:i], []ast.Stmt{branch.Init}), slices.Concat([]ast.Stmt{branch.Else}, list[i+1:])}
			for _, test := range alternatives(branch.Cond) {
				if kind, uses := around.classify(test); len(uses) > 0 {
					found = append(found, Guard{kind, test, uses})
				}
			}
		}
	}
	slices.SortFunc(found, func(a, b Guard) int { return int(a.Test.Pos() - b.Test.Pos()) })
	return found
}

// Disable returns the source of a file with the guards, which are in source
// order, made dead. Their variables stay in use and no line moves.
func Disable(file *ast.File, source []byte, guards []Guard) []byte {
	source = slices.Clone(source)
	for _, guard := range slices.Backward(guards) {
		source = slices.Insert(source, int(guard.Test.Pos()-file.FileStart), []byte("false && ")...)
	}
	return source
}

func statementsOf(node ast.Node) []ast.Stmt {
	switch node := node.(type) {
	case *ast.BlockStmt:
		return node.List
	case *ast.CaseClause:
		return node.Body
	}
	return nil
}

func leaves(body *ast.BlockStmt) bool {
	if len(body.List) == 0 {
		return false
	}
	switch last := body.List[len(body.List)-1].(type) {
	case *ast.ReturnStmt, *ast.BranchStmt:
		return true
	case *ast.ExprStmt:
		call, ok := last.X.(*ast.CallExpr)
		return ok && text(call.Fun) == "panic"
	}
	return false
}

func alternatives(cond ast.Expr) []*ast.BinaryExpr {
	binary, ok := ast.Unparen(cond).(*ast.BinaryExpr)
	switch {
	case !ok:
		return nil
	case binary.Op == token.LOR:
		return append(alternatives(binary.X), alternatives(binary.Y)...)
	}
	return []*ast.BinaryExpr{binary}
}

func text(expr ast.Expr) string { return types.ExprString(ast.Unparen(expr)) }

// surroundings are the statements on either side of an if's condition. Some may be nil.
type surroundings struct {
	info          *types.Info
	before, after []ast.Stmt
}

func (s surroundings) classify(test *ast.BinaryExpr) (Kind, []ast.Node) {
	left, op, right := test.X, test.Op, test.Y
	switch op {
	case token.GTR:
		left, op, right = right, token.LSS, left
	case token.GEQ:
		left, op, right = right, token.LEQ, left
	}
	below := op == token.LSS || op == token.LEQ
	x, against := text(left), op.String()+" "+text(right)
	switch {
	case (against == "< 0" || against == "== -1" || against == "<= 0") && s.isSearchResult(x):
		return NotFound, s.later(func(node ast.Node) bool {
			name, ok := node.(*ast.Ident)
			return ok && name.Name == x
		})
	case (against == "== 0" || below && s.info.Types[right].Value != nil) && s.isLength(left):
		return Empty, s.later(subtracts(x, "1"))
	case against == `== ""`:
		return Empty, s.later(subtracts("len("+x+")", "1"))
	case against == "== 0" && isUnsigned(s.info.TypeOf(left)): // The usual spelling of a < 1.
		return Order, s.later(subtracts(x, "1"))
	case below && isUnsigned(s.info.TypeOf(left)):
		return Order, s.later(subtracts(x, text(right)))
	}
	return "", nil
}

func isUnsigned(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsUnsigned != 0
}

// lastCall returns the function whose result was last assigned to a variable, or nil.
func (s surroundings) lastCall(variable string) types.Object {
	for _, stmt := range slices.Backward(s.before) {
		if assign, ok := stmt.(*ast.AssignStmt); ok && len(assign.Lhs) == 1 && text(assign.Lhs[0]) == variable {
			return s.callee(assign.Rhs[0])
		}
	}
	return nil
}

func (s surroundings) callee(expr ast.Expr) types.Object {
	if call, ok := ast.Unparen(expr).(*ast.CallExpr); ok {
		return typeutil.Callee(s.info, call)
	}
	return nil
}

func (s surroundings) isSearchResult(variable string) bool {
	function := s.lastCall(variable)
	return function != nil && strings.Contains(strings.ToLower(function.Name()), "index")
}

func (s surroundings) isLength(expr ast.Expr) bool {
	builtin := types.Universe.Lookup("len")
	return s.callee(expr) == builtin || s.lastCall(text(expr)) == builtin
}

func (s surroundings) later(match func(ast.Node) bool) []ast.Node {
	var found []ast.Node
	for _, stmt := range s.after {
		if stmt == nil {
			continue
		}
		for node := range ast.Preorder(stmt) {
			if match(node) {
				found = append(found, node)
			}
		}
	}
	return found
}

func subtracts(x, y string) func(ast.Node) bool {
	return func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.BinaryExpr:
			return node.Op == token.SUB && text(node.X) == x && text(node.Y) == y
		case *ast.IncDecStmt:
			return node.Tok == token.DEC && text(node.X) == x && y == "1"
		case *ast.AssignStmt:
			return node.Tok == token.SUB_ASSIGN && text(node.Lhs[0]) == x && text(node.Rhs[0]) == y
		}
		return false
	}
}
