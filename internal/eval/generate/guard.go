package generate

import (
	"fmt"
	"strings"
)

// A comparison is one part of a guard.
type comparison struct {
	typ             intType
	left, op, right string
}

var (
	operators = []string{"<", "<=", ">", ">=", "==", "!="}
	negated   = map[string]string{"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
	mirrored  = map[string]string{"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
	offByOne  = map[string]string{"<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": ">=", "!=": ">="}
)

func (g *generator) randomComparison() comparison {
	t := g.anyPlace().typ
	return comparison{t, g.term(t), choose(g, operators...), g.operand(t, g.IntN(2))}
}

// spoil turns some parts of a guard into near misses. The left side of each is never constant.
func (g *generator) spoil(guard []comparison) {
	for i := range guard {
		switch c := &guard[i]; g.IntN(28) {
		case 0, 1, 2:
			c.op = offByOne[c.op]
		case 3:
			c.op = choose(g, operators...)
		case 4:
			c.left = g.variable(c.typ)
		case 5:
			c.left = fmt.Sprintf("(%s %s 1)", c.left, choose(g, "+", "-"))
		case 6:
			c.left = fmt.Sprintf("%s(%s(%s))", c.typ.name, choose(g, intTypes...).name, c.left)
		case 7:
			*c = g.randomComparison()
		}
	}
}

// spell writes a comparison, or its opposite, in one of the ways that mean the same.
func (g *generator) spell(c comparison, holds bool) string {
	if g.oneIn(8) {
		return "!(" + g.spell(c, !holds) + ")"
	}
	if !holds {
		c.op = negated[c.op]
	}
	if g.oneIn(4) {
		return c.right + " " + mirrored[c.op] + " " + c.left
	}
	return c.left + " " + c.op + " " + c.right
}

// condition is true when the whole guard holds, or when it does not.
func (g *generator) condition(guard []comparison, holds bool) string {
	var parts []string
	for _, c := range guard {
		parts = append(parts, g.spell(c, holds))
	}
	if holds == g.oneIn(25) { // Now and then it is the wrong connective.
		return strings.Join(parts, " || ")
	}
	return strings.Join(parts, " && ")
}

// guarded writes a risky operation under its guard, often with something between them that may undo it.
func (g *generator) guarded() {
	risk := choose(g, risks...)(g)
	g.spoil(risk.guard)
	var undo string
	if g.oneIn(5) {
		undo = g.sabotage(risk.guard)
	}
	use := func() {
		if undo != "" {
			g.line("%s", undo)
		} else if g.oneIn(4) {
			g.disturb()
		}
		risk.use()
	}
	switch g.IntN(10) {
	case 0, 1:
		g.line("if %s { %s }", g.condition(risk.guard, false), g.exit())
		use()
	case 2:
		ok := g.fresh("ok")
		g.line("%s := %s", ok, g.condition(risk.guard, true))
		if g.oneIn(3) {
			g.disturb()
		}
		if g.oneIn(4) {
			g.line("if %s { %s = %v }", g.spell(g.randomComparison(), true), ok, g.oneIn(2))
		}
		g.block("if "+ok, use)
	case 3:
		g.line("switch {")
		for _, c := range risk.guard {
			g.line("case %s:", g.spell(c, false))
			if g.oneIn(10) {
				g.line("fallthrough")
			}
		}
		g.line("default:")
		g.nested(use)
		g.line("}")
	case 4:
		skip := g.fresh("skip")
		g.line("if %s { goto %s }", g.condition(risk.guard, false), skip)
		g.block("", use)
		g.line("%s:", skip)
		g.assign()
	case 5:
		g.repair(risk.guard)
		g.block("if "+g.spell(g.randomComparison(), true), use)
	case 6:
		g.block("if "+g.condition(risk.guard, true), func() { g.loop(use) })
	default:
		g.block("if "+g.condition(risk.guard, true), func() {
			use()
			g.statements(g.IntN(2))
		})
	}
}

// repair meets a guard by assignment where it can, as a clamp or a swap does.
func (g *generator) repair(guard []comparison) {
	for _, c := range guard {
		fix := g.exit()
		switch {
		case g.isPlace(c.left) && g.isPlace(c.right) && g.oneIn(2):
			fix = fmt.Sprintf("%s, %s = %[2]s, %[1]s", c.left, c.right)
		case g.isPlace(c.left):
			fix = c.left + " = " + c.right
			if step, strict := map[string]string{"<": "--", ">": "++", "!=": "++"}[c.op]; strict {
				fix += "; " + c.left + step
			}
		}
		g.line("if %s { %s }", g.spell(c, false), fix)
	}
}

func (g *generator) isPlace(text string) bool {
	for _, p := range g.places {
		if p.text == text {
			return true
		}
	}
	return false
}

func (g *generator) exit() string {
	switch {
	case g.inLoop && !g.oneIn(3):
		return choose(g, "break", "continue")
	case g.oneIn(10):
		return `panic("refused")`
	}
	return g.leave
}
