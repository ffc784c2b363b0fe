package generate

import "fmt"

// bounds is a declared range that suits every integer type.
type bounds struct{ lo, hi int }

func (b *bounds) String() string { return fmt.Sprint(b.lo, "..", b.hi) }

func (g *generator) bounds(lo int) *bounds { return &bounds{lo, lo + g.small()} }

// meeting returns a value that mostly meets the bounds.
func (g *generator) meeting(b *bounds, t intType) string {
	x := g.term(t)
	switch g.IntN(8) {
	case 0:
		return x
	case 1:
		return fmt.Sprintf("(%s %% %d + %d)", x, b.hi-b.lo+1+g.IntN(2), b.lo)
	case 2:
		return fmt.Sprint(b.lo + g.IntN(b.hi-b.lo+2))
	}
	return fmt.Sprintf("min(max(%s, %d), %d)", x, b.lo, b.hi)
}

// The ranges of the field and the type include zero, since structs are made everywhere.

func (g *generator) contractedField() {
	g.fieldBounds = g.bounds(0)
	g.line("level %s //intlint:range %s", g.elem.name, g.fieldBounds)
}

func (g *generator) contractedType() {
	name, imported := g.exportable("grade")
	typ := grade{name, g.bounds(0)}
	g.line("//intlint:range %s\ntype %s %s", typ.bounds, name, g.elem.name)
	variable, _ := g.exportable("mark")
	g.line("var %s %s", variable, name)
	g.measures = append(g.measures, place{g.elem.name + "(" + variable + ")", g.elem})
	g.graded = append(g.graded, gradedVariable{variable, typ})
	if imported != "" && variable != g.global("mark") {
		variable = Packages[0] + "." + variable
		g.exported.measures = append(g.exported.measures, place{g.elem.name + "(" + variable + ")", g.elem})
		g.exported.graded = append(g.exported.graded, gradedVariable{variable, grade{imported, typ.bounds}})
	}
}

// A grade is a named type with a declared range.
type grade struct {
	name   string
	bounds *bounds
}

type gradedVariable struct {
	text string
	typ  grade
}

// resultContract sometimes declares the range of a helper's result, which includes the zero of an early return.
func (g *generator) resultContract(c callee) *bounds {
	if c.fallible || !g.tries(contracts, 3) {
		return nil
	}
	b := g.bounds(0)
	g.line("//intlint:range r %s", b)
	g.leave = "return 0"
	return b
}

// contractedWrite is the risk of storing a value where a range is declared.
func (g *generator) contractedWrite() risk {
	x := g.term(g.elem)
	within := func(b *bounds) []comparison {
		return []comparison{natural(g.elem, x), {g.elem, x, "<=", fmt.Sprint(b.hi)}}
	}
	if len(g.objects) > 0 && g.oneIn(2) {
		field := place{recent(g, g.objects) + ".level", g.elem}
		return risk{guard: within(g.fieldBounds), use: func() {
			g.line("%s = %s", field.text, x)
			g.observe(field)
		}}
	}
	v := recent(g, g.graded)
	return risk{guard: within(v.typ.bounds), use: func() {
		g.line("%s = %s(%s)", v.text, v.typ.name, x)
		// Arithmetic on such a type need not stay within its range.
		g.observe(g.declare(g.elem, fmt.Sprintf("%s(%s %s %d)", g.elem.name, v.text, choose(g, "+", "-", "*"), g.small())))
	}}
}
