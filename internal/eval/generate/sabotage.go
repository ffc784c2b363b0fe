package generate

import (
	"fmt"
	"slices"
	"strings"
)

// A target is a place or a sequence, with its type and something to store in it.
type target struct{ text, typ, value string }

// subjectOf picks something that a guard checks.
func (g *generator) subjectOf(guard []comparison) (target, bool) {
	var subjects []target
	for _, p := range g.places {
		if g.isAddressable(p.text) && slices.ContainsFunc(guard, func(c comparison) bool { return c.left == p.text || c.right == p.text }) {
			subjects = append(subjects, target{p.text, p.typ.name, p.typ.name + "(" + g.operand(p.typ, 0) + ")"})
		}
	}
	for _, s := range g.sequences {
		if g.isSlice(s) && slices.ContainsFunc(guard, func(c comparison) bool { return strings.Contains(c.left+c.right, lengthOf(s)) }) {
			subjects = append(subjects, target{s.text, "[]" + s.elem.name, g.anySlice().text + "[:0]"})
		}
	}
	if len(subjects) == 0 {
		return target{}, false
	}
	return choose(g, subjects...), true
}

// sabotage prepares an indirect way of changing what a guard checks, and returns the statement that uses it.
func (g *generator) sabotage(guard []comparison) string {
	t, ok := g.subjectOf(guard)
	if !ok {
		return ""
	}
	if g.tries(channels, 2) {
		return g.concurrently(t.text + " = " + t.value)
	}
	switch g.IntN(4) {
	case 0:
		body := choose(g, "%s", "defer func() { %s }()", `defer func() { _ = recover() }(); %s; panic("undone")`, "for range 2 { %s }")
		f := g.bind("f", "func() { "+fmt.Sprintf(body, t.text+" = "+t.value)+" }")
		return fmt.Sprintf(choose(g, "%s()", "%s()", "same(%s)()", "run(%s)"), f)
	case 1:
		for _, object := range g.objects {
			if field, ok := strings.CutPrefix(t.text, object+"."); ok {
				return g.bind("o", "same("+object+")") + "." + field + " = " + t.value
			}
		}
	}
	p := g.bind("p", fmt.Sprintf(choose(g, "&%[1]s", "same(&%[1]s)", "[]*%[2]s{&%[1]s}[0]", "any(&%[1]s).(*%[2]s)", "struct{ to *%[2]s }{&%[1]s}.to"), t.text, t.typ))
	return fmt.Sprintf(choose(g, "*%[1]s = %[2]s", "*%[1]s = %[2]s", "set(%[1]s, %[2]s)", "func(to *%[3]s) { *to = %[2]s }(%[1]s)"), p, t.value, t.typ)
}
