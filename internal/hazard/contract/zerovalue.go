package contract

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/astutil"
	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// zeroValues finds the places that make a zero where a contract excludes it.
func (c *Checker) zeroValues(decl ast.Node) []site.Site {
	info := c.pkg.Pass.TypesInfo
	var sites []site.Site
	report := func(node ast.Node, broken contract) {
		sites = append(sites, brokenAt(node, broken, verdict.Certain, "the zero value", "0", "it is left at zero"))
	}
	check := func(node ast.Node, t types.Type) {
		if broken, found := c.excludesZero(t); found {
			report(node, broken)
		}
	}
	for node := range ast.Preorder(decl) {
		switch node := node.(type) {
		case *ast.ValueSpec:
			for _, name := range node.Names {
				if variable, ok := info.Defs[name].(*types.Var); ok && node.Values == nil && name.Name != "_" {
					check(name, variable.Type())
				}
			}
		case *ast.FuncDecl:
			for _, name := range c.unsetResults(node.Type, node.Body) {
				check(name, info.TypeOf(name))
			}
		case *ast.FuncLit:
			for _, name := range c.unsetResults(node.Type, node.Body) {
				check(name, info.TypeOf(name))
			}
		case *ast.RangeStmt:
			if t := info.TypeOf(node.X); node.Key != nil && c.pkg.Graphs.Classes.Of(t).Sort == graph.Integer {
				check(node.Key, t)
			}
		case *ast.CallExpr:
			if t := c.zeroedBy(node); t != nil {
				check(node, t)
			}
		case *ast.CompositeLit:
			switch t := graph.Pointee(info.TypeOf(node)).Underlying().(type) {
			case *types.Array:
				if int64(len(node.Elts)) < t.Len() {
					check(node, t.Elem())
				}
			case *types.Slice:
				if slices.ContainsFunc(node.Elts, func(e ast.Expr) bool { return c.keyOf(e) >= int64(len(node.Elts)) }) {
					check(node, t.Elem())
				}
			case *types.Struct:
				for field := range t.Fields() {
					if len(node.Elts) < t.NumFields() && !setsField(node, field) {
						if broken, found := c.fieldExcludesZero(field); found {
							report(node, broken)
						}
					}
				}
			}
		}
	}
	return sites
}

// zeroedBy returns the type whose zero value a call of a built-in function makes, or nil.
func (c *Checker) zeroedBy(call *ast.CallExpr) types.Type {
	info := c.pkg.Pass.TypesInfo
	builtin, ok := typeutil.Callee(info, call).(*types.Builtin)
	if !ok || len(call.Args) == 0 {
		return nil
	}
	first := info.Types[call.Args[0]]
	switch name := builtin.Name(); {
	case name == "new" && first.IsType():
		return first.Type
	case name == "clear", name == "make" && len(call.Args) > 1 && !isZero(info.Types[call.Args[1]].Value):
		if class := c.pkg.Graphs.Classes.Of(first.Type); class.Sort == graph.List {
			return class.Elem
		}
	}
	return nil
}

func isZero(v constant.Value) bool { return v != nil && constant.Sign(v) == 0 }

// keyOf returns the index that an element of a slice literal is given, or -1.
func (c *Checker) keyOf(element ast.Expr) int64 {
	if keyed, ok := element.(*ast.KeyValueExpr); ok {
		key, _ := constant.Int64Val(constant.ToInt(c.pkg.Pass.TypesInfo.Types[keyed.Key].Value))
		return key
	}
	return -1
}

// unsetResults lists the named structs and arrays that a function uses or returns and never assigns whole.
// An integer is followed to the return instead.
func (c *Checker) unsetResults(signature *ast.FuncType, body *ast.BlockStmt) []*ast.Ident {
	if signature.Results == nil || body == nil {
		return nil
	}
	info := c.pkg.Pass.TypesInfo
	var unset []*ast.Ident
	for _, field := range signature.Results.List {
		t := info.TypeOf(field.Type)
		if _, found := c.excludesZero(t); !found || c.pkg.Graphs.Classes.Of(t).Sort == graph.Integer {
			continue
		}
		for _, name := range field.Names {
			isResult := func(e ast.Expr) bool {
				ident, ok := e.(*ast.Ident)
				return ok && info.Uses[ident] == info.Defs[name]
			}
			used, assigned := false, false
			for node := range ast.Preorder(body) {
				switch node := node.(type) {
				case *ast.ReturnStmt:
					used = used || node.Results == nil
				case *ast.Ident:
					used = used || isResult(node)
				case *ast.AssignStmt:
					assigned = assigned || slices.ContainsFunc(node.Lhs, isResult)
				}
			}
			if used && !assigned {
				unset = append(unset, name)
			}
		}
	}
	return unset
}

// missingValues finds the map reads, type assertions and receives whose zero for "nothing there" is used.
func (c *Checker) missingValues(f *summary.Function) []site.Site {
	var sites []site.Site
	for _, b := range f.SSA.Blocks {
		for _, instr := range b.Instrs {
			value, source, mayBeMissing := optional(instr)
			if !mayBeMissing {
				continue
			}
			if broken, found := c.excludesZero(value.Type()); found && !isUsedOnlyIfPresent(value, source) {
				if file := c.syntax.FileOf(source.Pos()); file != nil {
					path, _ := astutil.PathEnclosingInterval(file, source.Pos(), source.Pos()+1)
					sites = append(sites, brokenAt(path[0], broken, verdict.Unproven, "a missing value", "0", ""))
				}
			}
		}
	}
	return sites
}

// optional recognises a value that is zero when its source has nothing to give.
func optional(instr ssa.Instruction) (value, source ssa.Value, ok bool) {
	if value, ok = instr.(ssa.Value); !ok {
		return nil, nil, false
	}
	source = value
	if part, ok := instr.(*ssa.Extract); ok && part.Index == 0 {
		source = part.Tuple
	}
	switch from := source.(type) {
	case *ssa.Lookup:
		return value, source, true
	case *ssa.TypeAssert:
		return value, source, from.CommaOk
	case *ssa.UnOp:
		return value, source, from.Op == token.ARROW
	}
	return nil, nil, false
}

// isUsedOnlyIfPresent reports whether each use of a value comes after a test of the ok that its source gave.
func isUsedOnlyIfPresent(value, source ssa.Value) bool {
	var tests []*ssa.BasicBlock
	for _, use := range *source.Referrers() {
		if ok, isPart := use.(*ssa.Extract); isPart && ok.Index == 1 {
			for _, use := range *ok.Referrers() {
				if _, isTest := use.(*ssa.If); isTest {
					tests = append(tests, use.Block())
				}
			}
		}
	}
	isPresent := func(from, b *ssa.BasicBlock) bool {
		return slices.ContainsFunc(tests, func(test *ssa.BasicBlock) bool {
			present := test.Succs[0]
			return from == test && b == present || len(present.Preds) == 1 && present.Dominates(from)
		})
	}
	var isEarly func(v ssa.Value) bool
	isEarly = func(v ssa.Value) bool {
		return slices.ContainsFunc(*v.Referrers(), func(use ssa.Instruction) bool {
			switch use := use.(type) {
			case *ssa.DebugRef:
				return false
			case *ssa.Phi:
				for i, pred := range use.Block().Preds {
					if use.Edges[i] == v && !isPresent(pred, use.Block()) {
						return true
					}
				}
				return false
			case *ssa.Store:
				// A struct is put in its variable before ok is tested.
				if variable, ok := use.Addr.(*ssa.Alloc); ok && v == value {
					return isEarly(variable)
				} else if use.Addr == v {
					return false
				}
			case *ssa.BinOp:
				if use.Op == token.EQL || use.Op == token.NEQ {
					return false
				}
			}
			return !isPresent(use.Block(), nil)
		})
	}
	return !isEarly(value)
}

func setsField(literal *ast.CompositeLit, field *types.Var) bool {
	return slices.ContainsFunc(literal.Elts, func(element ast.Expr) bool {
		keyed, ok := element.(*ast.KeyValueExpr)
		return ok && keyed.Key.(*ast.Ident).Name == field.Name()
	})
}

func (c *Checker) excludesZero(t types.Type) (contract, bool) {
	broken, known := c.excludes[t]
	if !known {
		broken, _ = c.findExcludedZero(t)
		c.excludes[t] = broken
	}
	return broken, broken.owner != ""
}

func (c *Checker) findExcludedZero(t types.Type) (contract, bool) {
	switch u := t.Underlying().(type) {
	case *types.Basic:
		if declared, ok := c.typeContract(t); ok && !declared.within.Has(interval.Int{}) {
			return declared, true
		}
	case *types.Array:
		if u.Len() > 0 {
			return c.excludesZero(u.Elem())
		}
	case *types.Struct:
		for field := range u.Fields() {
			if broken, found := c.fieldExcludesZero(field); found {
				return broken, true
			}
		}
	}
	return contract{}, false
}

func (c *Checker) fieldExcludesZero(field *types.Var) (contract, bool) {
	if c.pkg.Graphs.Classes.Of(field.Type()).Sort == graph.Integer {
		if declared, ok := c.fieldContract(field); ok && !declared.within.Has(interval.Int{}) {
			return declared, true
		}
	}
	return c.excludesZero(field.Type())
}

// recoveredResults finds the unnamed results that are zero after a panic which the function recovers from.
func (c *Checker) recoveredResults(f *summary.Function) []site.Site {
	decl, ok := f.SSA.Syntax().(*ast.FuncDecl)
	if !ok || decl.Type.Results == nil || !c.pkg.Graphs.DefersRecover(f.SSA) {
		return nil
	}
	var sites []site.Site
	for _, result := range decl.Type.Results.List {
		if broken, found := c.excludesZero(c.pkg.Pass.TypesInfo.TypeOf(result.Type)); found && result.Names == nil {
			sites = append(sites, brokenAt(result, broken, verdict.Unproven, "the result of a recovered call", "0", ""))
		}
	}
	return sites
}
