package generate

import (
	"fmt"
	"strings"
)

// A reference is a package-level variable that starts as something other than nil.
type reference struct{ text, typ string }

// exports is what the first package shows to its importer.
type exports struct {
	scope
	helpers []callee
}

// exportable names a package-level declaration. If the importer can see it, it also returns the importer's name for it.
func (g *generator) exportable(prefix string) (name, imported string) {
	if g.pkg > 0 || !g.has(packages) || g.oneIn(4) {
		return g.global(prefix), ""
	}
	name = g.global(strings.ToUpper(prefix[:1]) + prefix[1:])
	return name, Packages[0] + "." + name
}

// declarations writes the unit's types and variables in the current package.
func (g *generator) declarations() {
	if g.has(initialisation) {
		g.earlyCall()
	}
	g.line("type %s struct { n int; a, Open %s; buf []%[2]s; in struct{ x %s }; next *%[1]s", g.global("S"), g.elem.name, g.palette[2].name)
	if g.has(contracts) {
		g.contractedField()
	}
	g.line("}")
	if g.has(contracts) {
		g.contractedType()
	}
	g.numericVariables()
	if g.has(packages | initialisation | accessors) {
		g.referenceVariables()
	}
	g.line("func %s(n int) func(func(int) bool) {", g.global("upTo"))
	g.line("return func(yield func(int) bool) { for i := 0; i %s n && yield(i); i++ {} } }", choose(g, "<", "<", "<="))
	if g.has(recovery) {
		g.refuser()
	}
}

func (g *generator) numericVariables() {
	name, imported := g.exportable("table")
	g.table = array{name, choose(g, 2, 4, 8)}
	var values []string
	for range g.table.length - g.IntN(2) {
		values = append(values, g.initialValue())
	}
	g.line("var %s = [%d]%s{%s}", name, g.table.length, g.elem.name, strings.Join(values, ", "))
	g.arrays = append(g.arrays, g.table)
	if imported != "" {
		g.exported.arrays = append(g.exported.arrays, array{imported, g.table.length})
		g.exported.changes = append(g.exported.changes, fmt.Sprintf("%s[%d] = %s", imported, g.IntN(2), g.constant(g.elem)))
	}

	name, imported = g.exportable("list")
	value := fmt.Sprintf("[]%s{%s}", g.elem.name, strings.Join(values[g.IntN(len(values)):], ", "))
	if g.oneIn(4) || g.tries(initialisation, 2) {
		capacity := "8"
		if g.tries(initialisation, 2) {
			capacity += " + " + g.hiddenStart()
		}
		value = fmt.Sprintf("make([]%s, %d, %s)", g.elem.name, 1+g.IntN(8), capacity)
	}
	g.line("var %s = %s", name, value)
	g.sequences = append(g.sequences, sequence{text: name, elem: g.elem})
	if imported != "" {
		g.exported.sequences = append(g.exported.sequences, sequence{text: imported, elem: g.elem})
		g.exported.changes = append(g.exported.changes, imported+" = nil")
	}

	name, imported = g.exportable("total")
	g.line("var %s %s = %s", name, g.elem.name, g.initialValue())
	g.places = append(g.places, place{name, g.elem})
	if imported != "" {
		g.exported.places = append(g.exported.places, place{imported, g.elem})
	}
}

// initialValue is sometimes a call, since the compiler puts a constant in place before any code runs.
func (g *generator) initialValue() string {
	if g.tries(initialisation, 4) {
		return fmt.Sprintf("same[%s](%s)", g.elem.name, g.constant(g.elem))
	}
	return g.constant(g.elem)
}

func (g *generator) referenceVariables() {
	kinds := []struct{ prefix, typ, value string }{
		{"err", "error", `errors.New("refused")`},
		{"hook", "func()", "func() {}"},
		{"box", "any", choose(g, "new(int)", g.global("S")+"{}")},
		{"cell", "*int", "new(int)"},
		{"index", "map[int]int", "map[int]int{1: 2}"},
	}
	for _, i := range g.Perm(len(kinds))[:2] {
		kind := kinds[i]
		name, imported := g.exportable(kind.prefix)
		g.line("var %s %s = %s", name, kind.typ, kind.value)
		g.references = append(g.references, reference{name, kind.typ})
		g.addTest(name, "nil")
		if g.oneIn(4) {
			g.changes = append(g.changes, name+" = nil")
		}
		if imported == "" {
			continue
		}
		g.exported.references = append(g.exported.references, reference{imported, kind.typ})
		g.exported.addTest(imported, "nil")
		if kind.typ != "error" { // Proofs assume that no importer clears an error variable.
			g.exported.changes = append(g.exported.changes, imported+" = nil")
		}
	}
}

// signalled records a broken guard in a variable that is otherwise nil, as code does with an error.
func (g *generator) signalled(guard []comparison) {
	signal, failure := recent(g, g.references), g.fresh("failure")
	g.line("var %s %s", failure, signal.typ)
	g.line("if %s { %s = %s }", g.condition(guard, false), failure, signal.text)
	g.line("if %s != nil { %s }", failure, g.exit())
}

// hiddenStart calls the early method in a way that the order of initialisation does not see through.
func (g *generator) hiddenStart() string {
	return fmt.Sprintf(choose(g, "starter(%s{}).start()", "same(starter(%s{}).start)()", "starter.start(%s{})", "startAny(%s{})"), g.global("early"))
}

// earlyCall runs the early method before, among or after the initialisers of the variables.
func (g *generator) earlyCall() {
	g.line("type %s struct{}", g.global("early"))
	call := choose(g, g.hiddenStart(), g.hiddenStart(), g.hiddenStart(), g.global("early")+"{}.start()")
	g.line(choose(g, "var _ = %s", "var _ = %s", "var _ = func() int { return %s }()", "func init() { %s }"), call)
}

// earlyMethod writes code that runs during initialisation, where a panic would end the program. It returns 0.
func (g *generator) earlyMethod() {
	g.function = function{result: plainInt, leave: "return 0", budget: 4}
	g.line("func (%s) start() int {\n%s()\ndefer func() { _ = recover(); %s() }()", g.global("early"), Begin, End)
	g.declare(plainInt, "same("+g.constant(plainInt)+")")
	g.observe(place{lengthOf(g.anySlice()), plainInt})
	g.statements(1 + g.IntN(3))
	g.line("return 0\n}")
}
