package contract

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// bypasses finds the ways round a contract in which no value is computed: constants,
// conversions of structs and pointers, and functions whose calls are lost from sight.
func (c *Checker) bypasses(decl ast.Node) []site.Site {
	info := c.pkg.Pass.TypesInfo
	var sites []site.Site
	ast.PreorderStack(decl, nil, func(node ast.Node, stack []ast.Node) bool {
		e, ok := node.(ast.Expr)
		if !ok {
			return true
		}
		if known := info.Types[e]; known.Value != nil {
			declared, ok := c.typeContract(known.Type)
			if value, _ := graph.IntOf(known.Value); ok && !declared.within.Has(value) && c.isWritten(e, stack) {
				sites = append(sites, brokenAt(e, declared, verdict.Certain, "the constant", value.String(), ""))
			}
			return false
		}
		switch e := e.(type) {
		case *ast.CallExpr:
			if info.Types[e.Fun].IsType() {
				if broken, found := c.loosened(info.TypeOf(e.Args[0]), info.TypeOf(e)); found {
					sites = append(sites, brokenAt(e, broken, verdict.Unproven, broken.owner, "", ""))
				}
			}
		case *ast.Ident:
			if fn, ok := info.Uses[e].(*types.Func); ok {
				if broken, found := c.parameterContract(fn); found && !c.isCalled(e, stack) {
					sites = append(sites, brokenAt(e, broken, verdict.Unproven, broken.owner, "", ""))
				}
			}
		}
		return true
	})
	return sites
}

// isWritten tells a constant that becomes a value of its type from a limit, an operand or a declaration.
func (c *Checker) isWritten(e ast.Expr, stack []ast.Node) bool {
	info := c.pkg.Pass.TypesInfo
	switch parent := stack[len(stack)-1].(type) {
	case *ast.BinaryExpr, *ast.CaseClause, *ast.RangeStmt, *ast.ArrayType, *ast.SliceExpr:
		return false
	case *ast.IndexExpr:
		return c.pkg.Graphs.Classes.Of(info.TypeOf(parent.X)).Sort == graph.Map
	case *ast.AssignStmt:
		return parent.Tok == token.ASSIGN || parent.Tok == token.DEFINE
	case *ast.ValueSpec:
		return stack[len(stack)-2].(*ast.GenDecl).Tok == token.VAR
	case *ast.CallExpr:
		name, _ := ast.Unparen(parent.Fun).(*ast.Ident)
		fun, stores := info.Types[parent.Fun], name != nil && (name.Name == "append" || name.Name == "new")
		return !fun.IsType() && (!fun.IsBuiltin() || stores)
	case *ast.KeyValueExpr:
		return parent.Value == e || c.pkg.Graphs.Classes.Of(info.TypeOf(stack[len(stack)-2].(ast.Expr))).Sort == graph.Map
	}
	return true
}

// isCalled reports whether the name of a function stands in the place of a callee.
func (c *Checker) isCalled(name *ast.Ident, stack []ast.Node) bool {
	for _, outer := range slices.Backward(stack) {
		switch outer := outer.(type) {
		case *ast.SelectorExpr:
			// A method expression is called through a wrapper, which hides the arguments.
			if c.pkg.Pass.TypesInfo.Types[outer.X].IsType() {
				return false
			}
		case *ast.ParenExpr, *ast.IndexExpr, *ast.IndexListExpr:
		case *ast.CallExpr:
			return name.Pos() < outer.Lparen
		default:
			return false
		}
	}
	return false
}

func (c *Checker) parameterContract(fn *types.Func) (contract, bool) {
	for _, promise := range c.pkg.Promises(fn) {
		if !promise.Result {
			return contract{promise.Range, promise.Name}, true
		}
	}
	return contract{}, false
}

// hiddenMethods finds the values that are put in an interface through which a method with a contract can be called.
func (c *Checker) hiddenMethods(f *summary.Function) []site.Site {
	var sites []site.Site
	for _, b := range f.Graph.Blocks {
		for _, step := range b.Steps {
			boxed, ok := step.Instr.(*ssa.MakeInterface)
			if !ok {
				continue
			}
			for wanted := range boxed.Type().Underlying().(*types.Interface).Methods() {
				object, _, _ := types.LookupFieldOrMethod(boxed.X.Type(), false, wanted.Pkg(), wanted.Name())
				if method, ok := object.(*types.Func); ok {
					if broken, found := c.parameterContract(method); found {
						if node := c.contractSyntax(f, step, 0); node != nil {
							sites = append(sites, brokenAt(node, broken, verdict.Unproven, broken.owner, "", ""))
						}
					}
				}
			}
		}
	}
	return sites
}

// loosened finds a contract that a conversion of a struct or pointer does not keep.
func (c *Checker) loosened(from, to types.Type) (contract, bool) {
	source, fromPointer := from.Underlying().(*types.Pointer)
	target, toPointer := to.Underlying().(*types.Pointer)
	switch {
	case fromPointer && toPointer:
		// Both names then refer to one variable, so each must keep the other's contract.
		if broken, found := c.stricter(source.Elem(), target.Elem()); found {
			return broken, true
		}
		return c.stricter(target.Elem(), source.Elem())
	case c.pkg.Graphs.Classes.Of(to).Sort == graph.Struct:
		return c.stricter(from, to)
	}
	return contract{}, false
}

// stricter finds a contract of one type that those of another with the same layout do not imply.
func (c *Checker) stricter(from, to types.Type) (contract, bool) {
	if needed, declared := c.typeContract(to); declared {
		return needed, !c.declaredRange(from).Within(needed.within)
	}
	source, _ := from.Underlying().(*types.Struct)
	target, _ := to.Underlying().(*types.Struct)
	if source == nil || target == nil || source == target {
		return contract{}, false
	}
	for i := range target.NumFields() {
		have, want := source.Field(i), target.Field(i)
		given := c.declaredRange(have.Type())
		if declared, ok := c.fieldContract(have); ok {
			given = given.Meet(declared.within)
		}
		if needed, declared := c.fieldContract(want); declared && !given.Within(needed.within) {
			return needed, true
		}
		if broken, found := c.stricter(have.Type(), want.Type()); found {
			return broken, true
		}
	}
	return contract{}, false
}

func (c *Checker) declaredRange(t types.Type) interval.Range {
	if declared, ok := c.typeContract(t); ok {
		return declared.within
	}
	return c.pkg.Graphs.Classes.Of(t).Range
}
