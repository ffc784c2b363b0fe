package hazard

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/graph"
	"github.com/intlint/intlint/internal/interval"
	"github.com/intlint/intlint/internal/verdict"
)

// zeroValues finds the places that make a zero where a contract excludes it.
func (c *court) zeroValues() []Site {
	info := c.pkg.Pass.TypesInfo
	var sites []Site
	check := func(node ast.Node, broken contract, found bool) {
		if found {
			fault := Fault{Rule: ContractRule, Verdict: verdict.Certain, Failure: OutsideContract, Evidence: Constant, Limit: broken.within.String(), Callee: broken.owner, Subject: "the zero value", Value: "0", When: "it is left at zero"}
			sites = append(sites, Site{Kind: Contract, Node: node, Verdict: verdict.Certain, Faults: []Fault{fault}, Reason: "the zero value is outside the declared range " + fault.Limit})
		}
	}
	excludes := map[types.Type]contract{}
	checkType := func(node ast.Node, t types.Type) {
		broken, known := excludes[t]
		if !known {
			broken, _ = c.excludesZero(t)
			excludes[t] = broken
		}
		check(node, broken, broken.owner != "")
	}
	for _, node := range c.syntax.makers {
		switch node := node.(type) {
		case *ast.ValueSpec:
			for _, name := range node.Names {
				if variable, ok := info.Defs[name].(*types.Var); ok {
					checkType(name, variable.Type())
				}
			}
		case *ast.CallExpr:
			switch made := info.Types[node.Args[0]]; {
			case !made.IsType():
			case len(node.Args) == 1 && ast.Unparen(node.Fun).(*ast.Ident).Name == "new":
				checkType(node, made.Type)
			case len(node.Args) > 1 && c.pkg.Graphs.Classes.Of(made.Type).Sort == graph.List && (info.Types[node.Args[1]].Value == nil || info.Types[node.Args[1]].Value.String() != "0"):
				checkType(node, c.pkg.Graphs.Classes.Of(made.Type).Elem)
			}
		case *ast.CompositeLit:
			switch t := graph.Pointee(info.TypeOf(node)).Underlying().(type) {
			case *types.Array:
				if int64(len(node.Elts)) < t.Len() {
					checkType(node, t.Elem())
				}
			case *types.Struct:
				for field := range t.Fields() {
					if len(node.Elts) < t.NumFields() && !setsField(node, field) {
						broken, found := c.fieldExcludesZero(field)
						check(node, broken, found)
					}
				}
			}
		}
	}
	return sites
}

func setsField(literal *ast.CompositeLit, field *types.Var) bool {
	return slices.ContainsFunc(literal.Elts, func(element ast.Expr) bool {
		keyed, ok := element.(*ast.KeyValueExpr)
		return ok && keyed.Key.(*ast.Ident).Name == field.Name()
	})
}

func (c *court) excludesZero(t types.Type) (contract, bool) {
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

func (c *court) fieldExcludesZero(field *types.Var) (contract, bool) {
	if c.pkg.Graphs.Classes.Of(field.Type()).Sort == graph.Integer {
		if r, declared := c.pkg.FieldRange(field); declared && !r.Has(interval.Int{}) {
			return contract{r, field.Name()}, true
		}
	}
	return c.excludesZero(field.Type())
}
