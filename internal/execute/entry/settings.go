package entry

import (
	"go/ast"
	"go/token"
	"go/types"
)

// settings says where the variables and fields of one package are set to something other than an empty value.
type settings struct {
	info      *types.Info
	options   map[*types.Var][]*types.Func // the functional options that set each
	elsewhere map[*types.Var]bool          // other code does, a variable's own declaration aside
}

func newSettings(info *types.Info, files []*ast.File) *settings {
	s := &settings{info: info, options: map[*types.Var][]*types.Func{}, elsewhere: map[*types.Var]bool{}}
	for _, file := range files {
		ast.PreorderStack(file, nil, s.visit)
	}
	return s
}

func (s *settings) visit(syntax ast.Node, stack []ast.Node) bool {
	switch syntax := syntax.(type) {
	case *ast.AssignStmt:
		for _, target := range syntax.Lhs {
			s.set(s.variable(target), stack)
		}
	case *ast.IncDecStmt:
		s.set(s.variable(syntax.X), stack)
	case *ast.RangeStmt:
		s.set(s.variable(syntax.Key), stack)
		s.set(s.variable(syntax.Value), stack)
	case *ast.UnaryExpr:
		if syntax.Op == token.AND {
			s.set(s.variable(syntax.X), nil)
		}
	case *ast.SelectorExpr:
		if selection := s.info.Selections[syntax]; selection != nil && selection.Kind() == types.MethodVal {
			s.set(s.variable(syntax.X), nil) // The method may take its address.
		}
	case *ast.CompositeLit:
		fields, ok := underlying(s.info, syntax).(*types.Struct)
		if pointer, isElided := underlying(s.info, syntax).(*types.Pointer); isElided {
			fields, ok = pointer.Elem().Underlying().(*types.Struct)
		}
		for i, element := range syntax.Elts {
			pair, isKeyed := element.(*ast.KeyValueExpr)
			switch {
			case ok && isKeyed && !isEmptyLiteral(pair.Value):
				s.set(s.variable(pair.Key), stack)
			case ok && !isKeyed && i < fields.NumFields():
				s.set(fields.Field(i).Origin(), stack)
			}
		}
	}
	return true
}

func (s *settings) set(v *types.Var, stack []ast.Node) {
	if v == nil || !v.IsField() && !isGlobal(v) {
		return
	}
	if option := s.optionAround(stack); option != nil {
		s.options[v] = append(s.options[v], option)
	} else {
		s.elsewhere[v] = true
	}
}

// optionAround returns F within func F(…) Option { return func(…) { … } }, or nil.
func (s *settings) optionAround(stack []ast.Node) *types.Func {
	if len(stack) < 5 {
		return nil
	}
	decl, isFunc := stack[1].(*ast.FuncDecl)
	_, isReturned := stack[3].(*ast.ReturnStmt)
	_, isClosure := stack[4].(*ast.FuncLit)
	if !isFunc || !isReturned || !isClosure {
		return nil
	}
	option, _ := s.info.Defs[decl.Name].(*types.Func)
	return option
}

// variable returns the variable or field that x is, or is an element of, or nil.
func (s *settings) variable(x ast.Expr) *types.Var {
	switch x := ast.Unparen(x).(type) {
	case *ast.IndexExpr:
		return s.variable(x.X)
	case *ast.SelectorExpr:
		return s.variable(x.Sel)
	case *ast.Ident:
		if v, ok := s.info.Uses[x].(*types.Var); ok {
			return v.Origin()
		}
	}
	return nil
}

// isConstant reports whether a package's variable keeps the value that it is declared with.
func (s *settings) isConstant(v *types.Var) bool {
	_, isBasic := v.Type().Underlying().(*types.Basic)
	return isBasic && !v.Exported() && !s.elsewhere[v] && len(s.options[v]) == 0
}

// enablers returns the options of which one must have been given for the body of a statement to run, if there are such.
func (s *settings) enablers(statement ast.Node) []*types.Func {
	var tested ast.Expr
	switch statement := statement.(type) {
	case *ast.RangeStmt:
		if _, isSlice := underlying(s.info, statement.X).(*types.Slice); isSlice {
			tested = statement.X
		}
	case *ast.IfStmt:
		tested = statement.Cond
		if comparison, ok := tested.(*ast.BinaryExpr); ok && comparison.Op == token.NEQ && isEmptyLiteral(comparison.Y) {
			tested = comparison.X
		}
	}
	if selector, ok := tested.(*ast.SelectorExpr); ok {
		if v := s.variable(selector); v != nil && v.IsField() && !v.Exported() && !s.elsewhere[v] {
			return s.options[v]
		}
	}
	return nil
}

func isEmptyLiteral(x ast.Expr) bool {
	switch x := x.(type) {
	case *ast.CompositeLit:
		return len(x.Elts) == 0
	case *ast.BasicLit:
		return x.Value == `""` || x.Value == "0"
	case *ast.Ident:
		return x.Name == "nil" || x.Name == "false"
	}
	return false
}
