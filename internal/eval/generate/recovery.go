package generate

import "fmt"

// refuser writes a function that always panics, and that a deferred call may bring back.
// It becomes one of the ways in which a guard refuses.
func (g *generator) refuser() {
	name, imported := g.exportable("refuse")
	settle, rescuer := g.global("settle"), g.global("rescuer")
	// Only a function that is itself deferred can recover.
	rescue := func() string {
		return choose(g, "_ = recover()", "_ = recover()", "if n <= 0 { _ = recover() }", "func() { _ = recover() }()", "") +
			choose(g, "", "; if n > 0 { "+name+"(n - 1) }")
	}
	g.line("type %s struct{ hash.Hash; n int }", rescuer)
	var deferred string
	switch g.IntN(4) {
	case 0:
		deferred = fmt.Sprintf(choose(g, "func() { %s }()", "same(func() { %s })()", "run(func() { %s })"), rescue())
	case 1:
		g.line("func %s(n int) { %s }", settle, rescue())
		deferred = fmt.Sprintf(choose(g, "%s(n)", "%s(n)", "same(%s)(n)"), settle)
	default:
		m := choose(g, modelledMethods...)
		g.line("func (r %s) %s { n := r.n; _ = n; %s; return }", rescuer, m.declaration, rescue())
		receiver := fmt.Sprintf(choose(g, "%[1]s(%[2]s{n: n})", "%[1]s(&%[2]s{n: n})", "(%[2]s{n: n})"), m.owner, rescuer)
		deferred = receiver + "." + m.call
	}
	g.line("func %s(n int) {", name)
	g.line(choose(g, "defer %s", "defer %s", "if n < 2 { defer %s }", "for range 2 { defer %s }"), deferred)
	g.line("%s\n}", choose(g, `panic("refused")`, `panic("refused")`, "var none []int; _ = none[n]"))
	g.refusals = append(g.refusals, fmt.Sprintf("%s(%d)", name, g.IntN(3)))
	if imported != "" {
		g.exported.refusals = append(g.exported.refusals, fmt.Sprintf("%s(%d)", imported, g.IntN(3)))
	}
}

// modelledMethods belong to interfaces of which the analysis has a model. Zero results keep their contracts.
var modelledMethods = []struct{ owner, declaration, call string }{
	{"io.Reader", "Read([]byte) (_ int, _ error)", "Read(nil)"},
	{"io.Writer", "Write([]byte) (_ int, _ error)", "Write(nil)"},
	{"io.ByteReader", "ReadByte() (_ byte, _ error)", "ReadByte()"},
	{"hash.Hash", "Size() (_ int)", "Size()"},
	{"interface{ Len() int }", "Len() (_ int)", "Len()"},
}

// readMethod makes the unit's struct an io.Reader that keeps the contract, whatever else it does.
func (g *generator) readMethod() {
	g.addObject("s")
	g.function = function{result: plainInt, leave: "return 0, nil", budget: 2}
	g.line("func (s *%s) Read(into []byte) (int, error) {", g.global("S"))
	g.line(choose(g, "", "_ = recover()", "defer func() { _ = recover() }()"))
	g.disturb()
	g.statements(g.IntN(2))
	g.line("return min(max(%s, 0), len(into)), %s\n}", g.operand(plainInt, 0), choose(g, "nil", "io.EOF"))
}

func (g *generator) read() {
	reader := "io.Reader(" + choose(g, append([]string{"new(" + g.global("S") + ")"}, g.objects...)...) + ")"
	buffer := sequence{text: g.bind("buf", fmt.Sprintf("make([]byte, %d)", g.IntN(5))), elem: byteType}
	if g.tries(recovery, 2) {
		g.line("defer %s.Read(%s)", reader, buffer.text)
		return
	}
	n := g.declare(plainInt, "0")
	g.line("%s, _ = %s.Read(%s)", n.text, reader, buffer.text)
	g.cutting(buffer, ":"+n.text).use()
}

// recovering stops a panic if the function was deferred, or panics itself.
func (g *generator) recovering() {
	if g.oneIn(2) {
		g.block("if recover() != nil", g.assign)
		return
	}
	g.line("if %s { %s }", g.spell(g.randomComparison(), true), choose(g, `panic("refused")`, recent(g, g.refusals)))
}
