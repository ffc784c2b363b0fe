// Package generate writes seeded random Go programs for testing the analysis.
//
// Purely random code is seldom proven safe, and so tests few proofs. These
// programs mostly pair a risky operation with its proper guard, and then spoil
// the guard a little or change a value between the two.
package generate

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A Unit is a few functions, with the type and the variables that only they use.
type Unit struct {
	Seed      int
	Source    string
	Functions int
	Entries   []string // expressions for its exported functions, within its package
}

// File joins units into a source file of the named package.
func File(pkg string, units []Unit) []byte {
	source := []byte("package " + pkg + "\n\n" + prelude)
	for _, unit := range units {
		source = append(source, unit.Source...)
	}
	return source
}

// New returns the unit of a seed. Units of different seeds can share a package.
func New(seed int) Unit {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), id: seed}
	g.elem = choose(g, plainInt, choose(g, intTypes...), choose(g, intTypes...))
	g.palette = []intType{plainInt, g.elem, choose(g, intTypes...)}
	g.declarations()
	for range g.IntN(3) {
		g.nested(g.helper)
	}
	unit := Unit{Seed: seed, Functions: len(g.helpers)}
	for range 1 + g.IntN(3) {
		g.nested(func() { unit.Entries = append(unit.Entries, g.entry()...) })
		unit.Functions++
	}
	unit.Source = g.out.String()
	return unit
}

func (g *generator) declarations() {
	g.table = array{g.global("table"), choose(g, 2, 4, 8)}
	var values []string
	for range g.table.length - g.IntN(2) {
		values = append(values, g.constant(g.elem))
	}
	total, list := place{g.global("total"), g.elem}, sequence{text: g.global("list"), elem: g.elem}
	g.line("type %s struct { n int; a, Open %s; buf []%[2]s; in struct{ x %s }; next *%[1]s }", g.global("S"), g.elem.name, g.palette[2].name)
	g.line("var %s = [%d]%s{%s}", g.table.text, g.table.length, g.elem.name, strings.Join(values, ", "))
	g.line("var %s = []%s{%s}", list.text, g.elem.name, strings.Join(values[g.IntN(len(values)):], ", "))
	g.line("var %s %s = %s", total.text, g.elem.name, g.constant(g.elem))
	g.line("func %s(n int) func(func(int) bool) {", g.global("upTo"))
	g.line("return func(yield func(int) bool) { for i := 0; i %s n && yield(i); i++ {} } }", choose(g, "<", "<", "<="))
	g.places, g.sequences, g.arrays = []place{total}, []sequence{list}, []array{g.table}
}

func (g *generator) signature(c callee) string {
	params, results := "x, y "+c.param.name, "r "+c.result.name
	if c.takesRest {
		params += fmt.Sprintf(", xs []%s, p *%[1]s", g.elem.name)
	}
	if c.fallible {
		results += ", ok bool"
	}
	return "(" + params + ") (" + results + ")"
}

// helper writes an unexported function or method, whose callers the analysis can know.
func (g *generator) helper() {
	c := callee{name: g.fresh(g.global("help") + "_"), param: choose(g, g.palette...), isMethod: g.oneIn(2), takesRest: g.oneIn(2), fallible: g.oneIn(3)}
	c.result = choose(g, c.param, c.param, choose(g, g.palette...))
	receiver := ""
	if c.isMethod {
		receiver = "(s *" + g.global("S") + ") "
		g.addObject("s")
	}
	if c.takesRest {
		g.addPointer("p")
		g.sequences = append(g.sequences, sequence{text: "xs", elem: g.elem})
	}
	g.places = append(g.places, place{"r", c.result}, place{"x", c.param}, place{"y", c.param})
	g.function = function{result: c.result, leave: "return", budget: 2}
	g.line("func %s%s%s {", receiver, c.name, g.signature(c))
	g.observe(place{"x", c.param})
	g.body(g.IntN(3))
	if c.fallible {
		check := choose(g, risks...)(g).guard
		g.spoil(check)
		g.line("return %s, %s\n}", g.operand(c.result, g.IntN(2)), g.condition(check, true))
	} else {
		g.line("return %s\n}", g.operand(c.result, g.IntN(3)))
	}
	g.helpers = append(g.helpers, c)
}

// entry writes an exported function and returns the ways to name it.
func (g *generator) entry() []string {
	name, typeParams := g.fresh(g.global("F")+"_"), ""
	entries := []string{name}
	param := choose(g, g.palette...)
	if g.oneIn(8) {
		first, second := g.IntN(5), 5+g.IntN(6) // one signed type and one unsigned
		param, typeParams = typeParam, fmt.Sprintf("[T ~%s | ~%s]", intTypes[first].name, intTypes[second].name)
		entries = []string{name + "[" + intTypes[first].name + "]", name + "[" + intTypes[second].name + "]"}
	}
	params := g.parameters()
	g.places = append(g.places, place{"r", g.elem}, place{"n", plainInt}, place{"x", param}, place{"y", param})
	g.function = function{result: g.elem, leave: "return", budget: 6}
	g.line("func %s%s(%sn int, x, y %s) (r %s) {", name, typeParams, params, param.name, g.elem.name)
	g.body(1 + g.IntN(4))
	g.line("return\n}")
	return entries
}

// parameters brings a choice of parameters into scope and returns their declarations.
func (g *generator) parameters() string {
	var list strings.Builder
	for _, name := range []string{"s", "t"}[g.IntN(3):] {
		fmt.Fprintf(&list, "%s *%s, ", name, g.global("S"))
		g.addObject(name)
	}
	for _, name := range []string{"p", "q"}[min(g.IntN(4), 2):] {
		fmt.Fprintf(&list, "%s *%s, ", name, g.elem.name)
		g.addPointer(name)
	}
	if g.oneIn(3) {
		list.WriteString("text string, f float64, ")
		g.sequences = append(g.sequences, sequence{"text", byteType, true})
		g.floats = append(g.floats, "f")
	}
	for _, name := range []string{"xs", "ys"}[g.IntN(2):] {
		fmt.Fprintf(&list, "%s []%s, ", name, g.elem.name)
		g.sequences = append(g.sequences, sequence{text: name, elem: g.elem})
	}
	return list.String()
}

func (g *generator) body(statements int) {
	if g.oneIn(8) {
		g.line("defer func() {")
		g.line(choose(g, "_ = recover()", "if recover() == nil { return }", ""))
		g.observe(place{"r", g.result})
		g.assign()
		g.line("}()")
	}
	g.statements(statements)
}
