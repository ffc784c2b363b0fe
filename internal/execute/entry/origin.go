package entry

import (
	"go/ast"
	"go/types"
)

// An origin says who can choose a value. It tells os.Open(name) from os.Open("/proc/cpuinfo").
type origin uint8

const (
	program    origin = iota // constants, the environment, and what is computed from them
	parameters               // whoever chooses the arguments of the enclosing function
	anywhere                 // a package's variable or a closure's parameter, which any call may have set
)

// origins holds those of the local variables of one declaration, without regard to the order of statements.
type origins struct {
	info     *types.Info
	settings *settings
	locals   map[types.Object]origin
}

func newOrigins(info *types.Info, settings *settings, declaration ast.Node) *origins {
	o := &origins{info: info, settings: settings, locals: map[types.Object]origin{}}
	for changed := true; changed; {
		changed = false
		raise := func(target ast.Node, to origin) {
			if target == nil || to == program {
				return
			}
			for syntax := range ast.Preorder(target) {
				if name, ok := syntax.(*ast.Ident); ok {
					if v, ok := info.ObjectOf(name).(*types.Var); ok && !v.IsField() && o.locals[v] < to {
						o.locals[v], changed = to, true
					}
				}
			}
		}
		for syntax := range ast.Preorder(declaration) {
			o.flow(syntax, raise)
		}
	}
	return o
}

// flow raises the variables that syntax itself sets.
func (o *origins) flow(syntax ast.Node, raise func(ast.Node, origin)) {
	switch syntax := syntax.(type) {
	case *ast.FuncDecl:
		raise(syntax.Type.Params, parameters)
		if syntax.Recv != nil {
			raise(syntax.Recv, parameters)
		}
	case *ast.FuncLit:
		raise(syntax.Type.Params, anywhere)
	case *ast.AssignStmt:
		for _, target := range syntax.Lhs {
			raise(target, o.of(syntax.Rhs...))
		}
	case *ast.ValueSpec:
		for _, name := range syntax.Names {
			raise(name, o.of(syntax.Values...))
		}
	case *ast.RangeStmt:
		raise(syntax.Key, o.of(syntax.X))
		raise(syntax.Value, o.of(syntax.X))
	case *ast.SendStmt:
		raise(syntax.Chan, o.of(syntax.Value))
	case *ast.CallExpr:
		// A call may copy one operand into another, as in json.Unmarshal(data, &v) and b.WriteString(s).
		from := o.ofCall(syntax)
		if method, ok := syntax.Fun.(*ast.SelectorExpr); ok {
			raise(method.X, from)
		}
		for _, argument := range syntax.Args {
			switch underlying(o.info, argument).(type) {
			case *types.Pointer, *types.Slice, *types.Map:
				raise(argument, from)
			}
		}
	}
}

func (o *origins) ofCall(call *ast.CallExpr) origin { return max(o.of(call.Fun), o.of(call.Args...)) }

func (o *origins) of(values ...ast.Expr) origin {
	from := program
	for _, value := range values {
		for syntax := range ast.Preorder(value) {
			name, ok := syntax.(*ast.Ident)
			if !ok {
				continue
			}
			v, ok := o.info.Uses[name].(*types.Var)
			switch {
			case !ok || v.IsField():
			case isGlobal(v):
				if !o.settings.isConstant(v) {
					return anywhere
				}
			case isSwitched(v):
				from = max(from, parameters)
			default:
				from = max(from, o.locals[v])
			}
		}
	}
	return from
}

// isSwitched reports whether a type switch declares v, which then has no identifier of its own to be raised by.
func isSwitched(v *types.Var) bool {
	return v.Parent() != nil && v.Kind() == types.LocalVar && v.Pos() < v.Parent().Pos()
}
