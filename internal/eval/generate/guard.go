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

// isTest reports whether c compares something other than numbers, for equality.
func (c comparison) isTest() bool { return c.typ == intType{} }

func (g *generator) randomComparison() comparison {
	switch {
	case len(g.tests) > 0 && g.oneIn(2):
		test := recent(g, g.tests)
		test.op = choose(g, "==", "!=")
		return test
	case len(g.numbers) > 0 && g.oneIn(2):
		return g.numberComparison()
	}
	t := g.anyPlace().typ
	return comparison{t, g.term(t), choose(g, operators...), g.operand(t, g.IntN(2))}
}

// spoil turns some parts of a guard into near misses. The left side of each is never constant.
func (g *generator) spoil(guard []comparison) {
	for i := range guard {
		if guard[i].isTest() {
			continue
		}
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
	if c.right == "true" && !g.oneIn(4) {
		return map[string]string{"!=": "!"}[c.op] + c.left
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
	risk := g.risk()
	g.spoil(risk.guard)
	var undo string
	if g.oneIn(5) || g.tries(channels, 4) {
		undo = g.sabotage(risk.guard)
	}
	use := func() {
		if undo != "" {
			g.line("%s", undo)
		} else if g.oneIn(4) {
			g.disturb()
		} else if len(g.changes) > 0 && g.oneIn(4) {
			g.change()
		}
		risk.use()
	}
	if g.checkIndirectly(risk) {
		use()
		return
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

// checkIndirectly sometimes writes a check that holds only if some feature does what it seems to, and reports whether it did.
func (g *generator) checkIndirectly(r risk) bool {
	switch {
	case r.value != "" && g.tries(unevaluated, 2):
		g.mention(r.value)
	case len(g.references) > 0 && g.oneIn(4):
		g.signalled(r.guard)
	case len(g.refusals) > 0 && g.oneIn(3):
		g.line("if %s { %s }", g.condition(r.guard, false), recent(g, g.refusals))
	case g.tries(library, 8):
		g.block("if "+g.condition(r.guard, false), func() { g.libraryCall().use() })
	case len(g.tests) > 0 && g.oneIn(5):
		// The guard is made only in one mode, which the use may or may not share.
		mode := recent(g, g.tests)
		g.line("if %s && (%s) { %s }", g.spell(mode, true), g.condition(r.guard, false), g.exit())
		if g.oneIn(4) {
			g.change()
		}
		g.line("if %s { %s }", g.spell(mode, g.oneIn(5)), g.exit())
	default:
		return false
	}
	return true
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
