// Package generate writes seeded random Go programs for testing the analysis.
//
// Purely random code is seldom proven safe, and so tests few proofs. These
// programs mostly pair a risky operation with its proper guard, and then spoil
// the guard a little or change a value between the two.
//
// An optional feature mostly adds to the scope: numbers to read, conditions to
// test, statements that change them, and ways to refuse. The guards and risks
// draw on the scope, so each feature meets all of them.
package generate

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A Unit is a few functions, with the types and the variables that only they use.
type Unit struct {
	Seed      int
	Features  Features
	Sources   [len(Packages)]string // declarations for each package
	Functions int
	Entries   []string // expressions for its exported functions, in a package that imports both
}

// New returns the unit of a seed. Units of different seeds can share a package.
func New(seed int) Unit {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), id: seed}
	g.drawFeatures()
	g.elem = choose(g, plainInt, choose(g, intTypes...), choose(g, intTypes...))
	g.palette = []intType{plainInt, g.elem, choose(g, intTypes...)}
	unit := Unit{Seed: seed, Features: g.features}
	g.writePackage(&unit)
	if g.has(packages) {
		g.pkg++
		g.scope, g.helpers = g.exported.scope, g.exported.helpers
		g.writePackage(&unit)
	}
	return unit
}

func (g *generator) writePackage(unit *Unit) {
	g.out.Reset()
	g.declarations()
	unit.Functions += g.writeHelpers()
	if g.has(initialisation) {
		g.nested(g.earlyMethod)
		unit.Functions++
	}
	for range 1 + g.IntN(3) {
		g.nested(func() { unit.Entries = append(unit.Entries, g.entry()...) })
		unit.Functions++
	}
	unit.Sources[g.pkg] = g.out.String()
}

// entry writes an exported function and returns the ways to name it.
func (g *generator) entry() []string {
	name, typeParams := g.fresh(g.global("F")+"_"), ""
	qualifier := Packages[g.pkg] + "."
	entries := []string{qualifier + name}
	param, params := choose(g, g.palette...), g.parameters()
	if g.tries(typeSets, 2) {
		set := g.typeSet()
		typeParams, params, entries = set.declaration(), params+g.genericParameters(set)+", ", nil
		for _, m := range set.members {
			entries = append(entries, qualifier+name+"["+strings.ReplaceAll(m.typ, g.global("S"), qualifier+g.global("S"))+"]")
		}
	} else if g.oneIn(8) {
		first, second := g.IntN(5), 5+g.IntN(6) // one signed type and one unsigned
		param, typeParams = typeParam, fmt.Sprintf("[T ~%s | ~%s]", intTypes[first].name, intTypes[second].name)
		entries = []string{entries[0] + "[" + intTypes[first].name + "]", entries[0] + "[" + intTypes[second].name + "]"}
	}
	g.places = append(g.places, place{"r", g.elem}, place{"n", plainInt}, place{"x", param}, place{"y", param})
	g.function = function{result: g.elem, leave: "return", budget: 5}
	g.line("func %s%s(%sn int, x, y %s) (r %s) {", name, typeParams, params, param.name, g.elem.name)
	g.body(1 + g.IntN(3))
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
	if g.oneIn(3) || g.has(library) {
		list.WriteString("text string, f float64, ")
		g.sequences = append(g.sequences, sequence{text: "text", elem: byteType, isString: true})
		g.floats = append(g.floats, "f")
	}
	if g.has(library) {
		list.WriteString("data []byte, ")
		g.sequences = append(g.sequences, sequence{text: "data", elem: byteType})
	}
	if g.has(booleans) {
		list.WriteString(g.flagParameters() + ", ")
	}
	if g.has(channels) {
		fmt.Fprintf(&list, "ch chan %s, ", g.elem.name)
		g.addChannel("ch")
	}
	for _, name := range []string{"xs", "ys"}[g.IntN(2):] {
		fmt.Fprintf(&list, "%s []%s, ", name, g.elem.name)
		g.sequences = append(g.sequences, sequence{text: name, elem: g.elem})
	}
	return list.String()
}

func (g *generator) flagParameters() string {
	for _, name := range []string{"on", "off"} {
		g.addTest(name, "true")
		g.changes = append(g.changes, name+" = "+choose(g, "!on", "!off", "true", "on && off"))
	}
	return "on, off bool"
}

func (g *generator) body(statements int) {
	if g.oneIn(8) || g.tries(recovery, 3) {
		g.line("defer func() {")
		g.line(choose(g, "_ = recover()", "if recover() == nil { return }", ""))
		g.observe(place{"r", g.result})
		g.assign()
		g.line("}()")
	}
	g.statements(statements)
}
