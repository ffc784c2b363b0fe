package instrument

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// IsConstant reports whether the type checker knows the value of expr.
func (f File) IsConstant(expr ast.Expr) bool { return f.Info.Types[expr].Value != nil }

// Repeatable reports whether evaluating the expressions a second time changes nothing.
func (f File) Repeatable(exprs ...ast.Expr) bool {
	for _, expr := range exprs {
		if expr == nil {
			continue
		}
		for node := range ast.Preorder(expr) {
			switch node := node.(type) {
			case *ast.UnaryExpr:
				if node.Op == token.ARROW {
					return false
				}
			case *ast.CallExpr:
				if !f.isPure(node) {
					return false
				}
			}
		}
	}
	return true
}

func (f File) isPure(call *ast.CallExpr) bool {
	if callee := typeutil.StaticCallee(f.Info, call); callee != nil && callee.Pkg() != nil {
		return callee.Pkg().Path() == "math" || callee.Pkg().Path() == "math/bits"
	}
	if builtin, ok := typeutil.Callee(f.Info, call).(*types.Builtin); ok && builtin.Pkg() == types.Unsafe {
		return true
	}
	return f.isConversion(call) || f.CallsBuiltin(call, "len", "cap", "min", "max") ||
		f.CallsBuiltin(call, "new") && f.Info.Types[call.Args[0]].IsType()
}

func (f File) isConversion(call *ast.CallExpr) bool { return f.Info.Types[call.Fun].IsType() }

// CallsBuiltin reports whether call calls one of the named predeclared functions.
func (f File) CallsBuiltin(call *ast.CallExpr, names ...string) bool {
	id, ok := ast.Unparen(call.Fun).(*ast.Ident)
	return ok && slices.Contains(names, id.Name) && f.Info.Uses[id] == types.Universe.Lookup(id.Name)
}

// TakesTypeFromContext reports whether an expression such as 1<<n may change its type when moved into a call.
func (f File) TakesTypeFromContext(expr ast.Expr) bool {
	if call, ok := ast.Unparen(expr).(*ast.CallExpr); ok && f.isConversion(call) {
		return false
	}
	if f.IsConstant(expr) {
		return true
	}
	switch expr := ast.Unparen(expr).(type) {
	case *ast.UnaryExpr:
		return f.TakesTypeFromContext(expr.X)
	case *ast.BinaryExpr:
		isShift := expr.Op == token.SHL || expr.Op == token.SHR
		return f.TakesTypeFromContext(expr.X) && (isShift || f.TakesTypeFromContext(expr.Y))
	}
	return false
}

// Classes of types, as constraints, so that they apply to type parameters too.
var (
	Integers = constraintOf(types.IsInteger)

	numbers         = constraintOf(types.IsInteger | types.IsFloat)
	texts           = constraintOf(types.IsString)
	stringsAndBytes = types.NewInterfaceType(nil, []types.Type{types.NewUnion([]*types.Term{
		types.NewTerm(true, types.Typ[types.String]), types.NewTerm(true, types.NewSlice(types.Typ[types.Byte])),
	})}).Complete()
)

func constraintOf(class types.BasicInfo) *types.Interface {
	var terms []*types.Term
	for _, basic := range types.Typ {
		if basic.Info()&class != 0 && basic.Info()&types.IsUntyped == 0 {
			terms = append(terms, types.NewTerm(true, basic))
		}
	}
	return types.NewInterfaceType(nil, []types.Type{types.NewUnion(terms)}).Complete()
}

// Is reports whether the type of expr belongs to a class.
func (f File) Is(expr ast.Expr, class *types.Interface) bool {
	t := f.Info.TypeOf(expr)
	return t != nil && types.Satisfies(types.Default(t), class)
}

// underlying is never nil, though an expression that names something of C may have no type.
func (f File) underlying(expr ast.Expr) types.Type {
	if t := f.Info.TypeOf(expr); t != nil {
		return t.Underlying()
	}
	return types.Typ[types.Invalid]
}

func (f File) isSlice(expr ast.Expr) bool {
	_, ok := f.underlying(expr).(*types.Slice)
	return ok
}

// arrayOf gives the array that t is or points to, or nil.
func arrayOf(t types.Type) *types.Array {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	array, _ := t.Underlying().(*types.Array)
	return array
}

// isPredeclared reports whether a name such as len or int still has its usual meaning around a node.
func (r *Rewriter) isPredeclared(name string, node ast.Node) bool {
	i := slices.IndexFunc(r.Syntax.Decls, func(decl ast.Decl) bool { return node.Pos() < decl.End() })
	if i < 0 || r.Types.Scope().Lookup(name) != nil {
		return false
	}
	decl := r.Syntax.Decls[i]
	if r.redeclared == nil {
		r.redeclared = map[ast.Decl]map[string]bool{}
	}
	if r.redeclared[decl] == nil {
		r.redeclared[decl] = map[string]bool{}
		for inner := range ast.Preorder(decl) {
			// The variable of a type switch is among the definitions, without an object.
			if id, ok := inner.(*ast.Ident); ok && types.Universe.Lookup(id.Name) != nil {
				_, defines := r.Info.Defs[id]
				r.redeclared[decl][id.Name] = r.redeclared[decl][id.Name] || defines
			}
		}
	}
	return !r.redeclared[decl][name]
}
