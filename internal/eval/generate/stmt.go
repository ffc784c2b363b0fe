package generate

import (
	"fmt"
)

const maxDepth = 4

func (g *generator) block(header string, body func()) {
	g.line("%s {", header)
	g.nested(body)
	g.line("}")
}

// observe makes a site of a value, so that its predicted range is checked.
func (g *generator) observe(p place) {
	if g.oneIn(2) {
		g.line("_ = %s - 1", p.text)
	} else {
		g.line("_ = %s(%s)", choose(g, intTypes...).name, p.text)
	}
}

func (g *generator) statements(n int) {
	for range n {
		g.statement()
	}
}

func (g *generator) statement() {
	if g.budget--; g.budget < 0 || g.depth > maxDepth {
		g.assign()
		return
	}
	switch {
	case g.tries(channels, 5):
		g.communicate()
	case g.tries(recovery, 8):
		g.recovering()
	case len(g.helpers) > 0 && g.tries(accessors|packages|typeSets|contracts, 4):
		g.call()
	case len(g.changes) > 0 && g.tries(packages, 8):
		g.change()
	default:
		g.coreStatement()
	}
}

func (g *generator) coreStatement() {
	switch g.IntN(22) {
	case 0:
		t := choose(g, g.palette...)
		g.observe(g.declare(t, g.operand(t, 3)))
	case 1, 2:
		g.disturb()
		g.observe(g.anyPlace())
	case 3, 4, 5:
		g.loop(func() { g.statements(1 + g.IntN(2)) })
	case 6:
		g.branch()
	case 7:
		g.switchOnValue()
	case 8:
		g.closure()
	case 9, 10:
		g.call()
	case 11, 12, 13:
		g.derive()
	default:
		g.guarded()
	}
}

func (g *generator) assign() {
	p := g.anyPlace()
	switch g.IntN(6) {
	case 0:
		g.line("%s%s", p.text, choose(g, "++", "--"))
	case 1:
		g.line("%s %s= %d", p.text, choose(g, "+", "-", "*", "/", "%", ">>", "<<"), g.small())
	case 2:
		g.line("%s %s= %s", p.text, g.totalOperator(), g.variable(p.typ))
	default:
		g.line("%s = %s", p.text, g.operand(p.typ, 2))
	}
}

func (g *generator) branch() {
	p := g.anyPlace()
	arm := func() {
		g.line("%s = %s", p.text, g.operand(p.typ, 1))
		g.statements(g.IntN(2))
	}
	g.line("if %s {", g.condition([]comparison{g.randomComparison(), g.randomComparison()}[g.IntN(2):], g.oneIn(2)))
	g.nested(arm)
	if g.oneIn(2) {
		g.line("} else {")
		g.nested(arm)
	}
	g.line("}")
	g.observe(p)
}

func (g *generator) switchOnValue() {
	p, labels := g.anyPlace(), g.Perm(6)
	g.line("switch %s {", fmt.Sprintf(choose(g, "%s", "%s", "%s %% 4", "%s & 3"), p.text))
	for _, clause := range []string{fmt.Sprint("case ", labels[0]), fmt.Sprint("case ", labels[1], ", ", labels[2]), "default"} {
		g.line("%s:", clause)
		g.nested(func() {
			g.observe(p)
			g.statements(g.IntN(2))
			if clause != "default" && g.oneIn(5) {
				g.line("fallthrough")
			}
		})
	}
	g.line("}")
}

// closure declares a function literal over the variables in scope, to be called later or deferred.
func (g *generator) closure() {
	c := callee{name: g.fresh("f"), param: choose(g, g.palette...), result: choose(g, g.palette...)}
	x, y := place{g.fresh("x"), c.param}, place{g.fresh("y"), c.param}
	g.line("%s := func(%s, %s %s) %s {", c.name, x.text, y.text, c.param.name, c.result.name)
	outer := g.function
	g.nested(func() {
		g.inLoop, g.result, g.leave = false, c.result, "return 0"
		g.places = append(g.places, x, y)
		g.disturb()
		g.statements(g.IntN(2))
		g.line("return %s", g.operand(c.result, 1))
	})
	g.result, g.leave = outer.result, outer.leave
	g.line("}")
	if g.oneIn(4) {
		g.line("defer %s(%s, %s)", c.name, g.operand(c.param, 0), g.operand(c.param, 0))
	}
	g.line("_ = %s", c.name)
	g.closures = append(g.closures, c)
}
