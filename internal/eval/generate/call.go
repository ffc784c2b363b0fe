package generate

import (
	"fmt"
	"slices"
	"strings"
)

// call calls the library, a closure or a helper, directly or in a way that hides the callee.
func (g *generator) call() {
	switch {
	case g.tries(library, 2):
		g.libraryCall().use()
		return
	case g.hasReader[g.pkg] && g.oneIn(3):
		g.read()
		return
	case len(g.helpers)+len(g.closures) == 0:
		g.assign()
		return
	}
	c := recent(g, slices.Concat(g.helpers, g.closures))
	args := g.arguments(c)
	call := g.callOf(c, args)
	switch {
	case g.tries(recovery, 3):
		g.line("defer %s", call)
	case !c.fallible && (g.oneIn(8) || g.tries(typeSets|channels, 2)):
		// A check of one result says nothing of the next, if the state or the instance differs.
		first := g.declare(c.result, call)
		g.block("if "+g.spell(comparison{c.result, first.text, choose(g, operators...), g.constant(c.result)}, true), func() {
			if g.oneIn(2) {
				g.change()
			}
			g.receive(c, g.callOf(c, args))
		})
	default:
		g.receive(c, call)
	}
}

// arguments sets the arguments aside, because the callee may change what they read.
func (g *generator) arguments(c callee) string {
	constants := c.isAccessor && !g.oneIn(4)
	first, second := g.operand(c.param, 1), g.operand(c.param, 0)
	if constants {
		first, second = g.edgeConstant(c.param), g.edgeConstant(c.param)
	}
	if c.contract != nil {
		first = g.meeting(c.contract, c.param)
	}
	x, y := g.fresh("arg"), g.fresh("arg")
	g.line("var %s, %s %s = %s, %s", x, y, c.param.name, first, second)
	args := []string{x, y}
	if c.takesRest {
		slice := g.anySlice().text
		if constants {
			slice = fmt.Sprintf("[]%s{%s}", g.elem.name, strings.Repeat("1, ", g.IntN(6)))
		}
		args = append(args, slice, g.address())
	}
	for range 2 {
		if c.takesFlags && (constants || g.oneIn(3)) {
			args = append(args, fmt.Sprint(g.oneIn(2)))
		} else if c.takesFlags {
			args = append(args, g.bind("arg", g.spell(g.randomComparison(), true)))
		}
	}
	return strings.Join(args, ", ")
}

// edgeConstant is often an end of the type, where a small step wraps.
func (g *generator) edgeConstant(t intType) string {
	return choose(g, g.constant(t), g.constant(t), literal(t, t.Hi), literal(t, t.Lo))
}

// callOf spells a call. That of a generic function takes any of its instances.
func (g *generator) callOf(c callee, args string) string {
	target := c.name
	if c.set != nil {
		m := choose(g, c.set.members...)
		if target += "[" + m.typ + "]"; c.contract == nil && g.oneIn(3) {
			target = g.bind("f", target)
		}
		return target + "(" + args + ", " + g.genericArguments(m) + ")"
	}
	mayHide := c.contract == nil // hiding such a callee breaks its contract
	if c.isMethod {
		receiver := choose(g, append([]string{"new(" + g.global("S") + ")"}, g.objects...)...)
		if mayHide && g.oneIn(8) {
			receiver = fmt.Sprintf("interface{ %s%s }(%s)", c.name, g.signature(c), receiver)
		}
		target = receiver + "." + c.name
	}
	if mayHide && g.oneIn(12) {
		target = fmt.Sprintf("[]func%s{%s}[0]", g.signature(c), target)
	}
	return target + "(" + args + ")"
}

func (g *generator) receive(c callee, call string) {
	if !c.fallible {
		g.observe(g.declare(c.result, call))
		return
	}
	result, ok := place{g.fresh("v"), c.result}, g.fresh("ok")
	g.line("%s, %s := %s", result.text, ok, call)
	g.places = append(g.places, result)
	g.block("if "+choose(g, ok, ok, "!"+ok), func() {
		g.observe(result)
		g.observe(g.anyPlace())
		if c.takesRest {
			g.access(g.anySlice(), result.text)
		}
	})
}
