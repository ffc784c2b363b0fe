package generate

import (
	"fmt"
	"slices"
)

// A callee takes two integers, and perhaps more that the caller must have in scope.
type callee struct {
	name       string
	imported   string // the importer's name for it, if it has one
	param      intType
	result     intType
	isMethod   bool
	takesRest  bool // a slice and a pointer
	takesFlags bool
	fallible   bool // it also returns a bool
	isAccessor bool
	set        *typeSet // of its type parameter
	contract   *bounds  // on its first parameter
}

// writeHelpers writes functions and methods whose callers the analysis may know, and returns how many.
func (g *generator) writeHelpers() int {
	planned := make([]callee, g.IntN(3))
	if g.has(packages | typeSets | accessors | contracts) {
		planned = append(planned, callee{})
	}
	for i := range planned {
		planned[i] = g.planHelper()
	}
	known := slices.Clip(g.helpers)
	cyclic := g.oneIn(12) || g.tries(recovery, 2)
	for i, c := range planned {
		if g.helpers = append(known, planned[:i]...); cyclic {
			g.helpers = append(known, planned...)
		}
		g.nested(func() { g.helper(c) })
		if c.imported != "" {
			c.name, c.isMethod = c.imported, false
			g.exported.helpers = append(g.exported.helpers, c)
		}
	}
	g.helpers = append(known, planned...)
	if g.tries(recovery|library, 3) {
		g.nested(g.readMethod)
		g.hasReader[g.pkg] = true
		return len(planned) + 1
	}
	return len(planned)
}

func (g *generator) planHelper() callee {
	c := callee{param: choose(g, g.palette...), isMethod: g.oneIn(2), takesRest: g.oneIn(2), fallible: g.oneIn(3), takesFlags: g.has(booleans)}
	c.result = choose(g, c.param, c.param, choose(g, g.palette...))
	if g.has(accessors) && !g.oneIn(4) {
		c.isAccessor, c.takesRest, c.fallible, c.takesFlags = true, true, false, c.takesFlags || g.oneIn(2)
	}
	if g.has(typeSets) && !g.oneIn(4) {
		c.set, c.isMethod = g.typeSet(), false
	}
	if g.tries(contracts, 2) {
		c.contract = g.bounds(g.IntN(3))
	}
	suffix := g.fresh("_")
	name, imported := g.exportable("help")
	switch c.name = name + suffix; {
	case imported == "", c.set != nil && c.set.isLocal:
	case c.isMethod:
		c.imported = fmt.Sprintf("new(%s.%s).%s", Packages[0], g.global("S"), c.name)
	default:
		c.imported = imported + suffix
	}
	return c
}

func (g *generator) signature(c callee) string {
	params, results := "x, y "+c.param.name, "r "+c.result.name
	if c.takesRest {
		params += fmt.Sprintf(", xs []%s, p *%[1]s", g.elem.name)
	}
	if c.takesFlags {
		params += ", on, off bool"
	}
	if c.set != nil {
		params += ", " + genericParameters
	}
	if c.fallible {
		results += ", ok bool"
	}
	return "(" + params + ") (" + results + ")"
}

func (g *generator) helper(c callee) {
	if c.isAccessor {
		// With little else in scope, what it needs is a condition on its arguments.
		g.places, g.sequences = g.places[len(g.places)-1:], nil
	}
	receiver, typeParams := "", ""
	if c.isMethod {
		receiver = "(s *" + g.global("S") + ") "
		g.addObject("s")
	}
	if c.takesRest {
		g.addPointer("p")
		g.sequences = append(g.sequences, sequence{text: "xs", elem: g.elem})
	}
	if c.takesFlags {
		g.flagParameters()
	}
	if c.set != nil {
		typeParams = c.set.declaration()
		g.genericParameters(c.set)
	}
	g.places = append(g.places, place{"r", c.result}, place{"x", c.param}, place{"y", c.param})
	g.function = function{result: c.result, leave: "return", budget: 2}
	if c.contract != nil {
		g.line("//intlint:range x %s", c.contract)
	}
	promise := g.resultContract(c)
	g.line("func %s%s%s%s {", receiver, c.name, typeParams, g.signature(c))
	if c.isAccessor {
		g.places = append(g.places, place{"x", c.param}, place{"y", c.param}, place{"x", c.param})
		g.accessorBody()
	} else {
		g.observe(place{"x", c.param})
		g.body(g.IntN(3))
	}
	switch {
	case g.tries(recovery, 4):
		g.line(`panic("refused")`)
	case promise != nil:
		g.line("return %s", g.meeting(promise, c.result))
	case c.fallible:
		check := g.risk().guard
		g.spoil(check)
		g.line("return %s, %s", g.operand(c.result, g.IntN(2)), g.condition(check, true))
	default:
		g.line("return %s", g.operand(c.result, g.IntN(3)))
	}
	g.line("}")
}

// accessorBody leaves a risk to its callers, after some ways of returning early.
func (g *generator) accessorBody() {
	for range g.IntN(3) {
		g.earlyReturn(g.IntN(3))
	}
	choose(g, g.index, g.index, g.risk)().use()
}

func (g *generator) earlyReturn(nesting int) {
	guard := []comparison{g.randomComparison(), g.randomComparison()}[min(g.IntN(4), 1):]
	g.block("if "+g.condition(guard, g.oneIn(2)), func() {
		if nesting == 0 {
			g.line("%s", g.exit())
			return
		}
		g.earlyReturn(nesting - 1)
		if g.oneIn(2) {
			g.assign()
		}
	})
}
