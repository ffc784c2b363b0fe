package entry

import (
	"go/ast"
	"go/types"
	"slices"
)

// conversions calls box with the type of each value that syntax itself turns into an interface.
func conversions(info *types.Info, syntax ast.Node, stack []ast.Node, box func(types.Type)) {
	// assign gives the ith of values, or of the results of a single call, to a variable of type target(i).
	assign := func(values []ast.Expr, target func(int) types.Type) {
		var sources []types.Type
		for _, value := range values {
			if tuple, ok := info.TypeOf(value).(*types.Tuple); ok {
				for v := range tuple.Variables() {
					sources = append(sources, v.Type())
				}
			} else {
				sources = append(sources, info.TypeOf(value))
			}
		}
		for i, source := range sources {
			if t := target(i); t != nil && types.IsInterface(t) {
				box(source)
			}
		}
	}
	assignTo := func(t types.Type, values ...ast.Expr) { assign(values, func(int) types.Type { return t }) }

	switch syntax := syntax.(type) {
	case *ast.AssignStmt:
		assign(syntax.Rhs, func(i int) types.Type { return info.TypeOf(syntax.Lhs[min(i, len(syntax.Lhs)-1)]) })
	case *ast.ValueSpec:
		// var _ I = T{} only asserts.
		if syntax.Type != nil && syntax.Names[0].Name != "_" {
			assignTo(info.TypeOf(syntax.Type), syntax.Values...)
		}
	case *ast.SendStmt:
		if channel, ok := underlying(info, syntax.Chan).(*types.Chan); ok {
			assignTo(channel.Elem(), syntax.Value)
		}
	case *ast.IndexExpr:
		if m, ok := underlying(info, syntax.X).(*types.Map); ok {
			assignTo(m.Key(), syntax.Index)
		}
	case *ast.ReturnStmt:
		if signature := enclosing(info, stack); signature != nil {
			assign(syntax.Results, func(i int) types.Type { return typeAt(signature.Results(), i) })
		}
	case *ast.CallExpr:
		if fun := info.Types[syntax.Fun]; fun.IsType() {
			assignTo(fun.Type, syntax.Args...)
		} else if signature, ok := underlying(info, syntax.Fun).(*types.Signature); ok {
			assign(syntax.Args, func(i int) types.Type { return parameterType(signature, i) })
		}
	case *ast.CompositeLit:
		t := underlying(info, syntax)
		if pointer, ok := t.(*types.Pointer); ok {
			t = pointer.Elem().Underlying()
		}
		targets := parts(t)
		_, isStruct := t.(*types.Struct)
		for i, element := range syntax.Elts {
			pair, isKeyed := element.(*ast.KeyValueExpr)
			switch {
			case len(targets) == 0:
			case isKeyed && isStruct:
				assignTo(info.TypeOf(pair.Key), pair.Value)
			case isKeyed:
				assignTo(targets[0], pair.Key)
				assignTo(targets[len(targets)-1], pair.Value)
			default:
				assignTo(targets[min(i, len(targets)-1)], element)
			}
		}
	}
}

func underlying(info *types.Info, x ast.Expr) types.Type {
	if t := info.TypeOf(x); t != nil {
		return t.Underlying()
	}
	return nil
}

func enclosing(info *types.Info, stack []ast.Node) *types.Signature {
	for _, outer := range slices.Backward(stack) {
		var t types.Type
		switch outer := outer.(type) {
		case *ast.FuncLit:
			t = info.TypeOf(outer)
		case *ast.FuncDecl:
			t = info.TypeOf(outer.Name)
		default:
			continue
		}
		signature, _ := t.(*types.Signature)
		return signature
	}
	return nil
}

func parameterType(signature *types.Signature, i int) types.Type {
	if last := signature.Params().Len() - 1; signature.Variadic() && i >= last {
		if slice, ok := signature.Params().At(last).Type().Underlying().(*types.Slice); ok {
			return slice.Elem()
		}
	}
	return typeAt(signature.Params(), i)
}

func typeAt(tuple *types.Tuple, i int) types.Type {
	if i < tuple.Len() {
		return tuple.At(i).Type()
	}
	return nil
}
