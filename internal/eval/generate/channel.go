package generate

import "fmt"

// No operation on a channel blocks for good, and a goroutine runs only while its parent waits for it.

func (g *generator) addChannel(name string) {
	g.channels = append(g.channels, name)
	g.measures = append(g.measures, place{"cap(" + name + ")", plainInt}, place{"len(" + name + ")", plainInt})
	g.changes = append(g.changes, fmt.Sprintf("select { case %s <- %s: default: }", name, g.constant(g.elem)), "select { case <-"+name+": default: }")
}

func (g *generator) communicate() {
	if len(g.channels) == 0 || g.oneIn(5) {
		g.addChannel(g.bind("ch", fmt.Sprintf("make(chan %s, min(%s, 9))", g.elem.name, g.term(plainInt))))
	}
	ch := recent(g, g.channels)
	received, _ := g.placeOf(g.elem)
	switch g.IntN(6) {
	case 0:
		g.line("if len(%s) < cap(%[1]s) { %[1]s <- %s }", ch, g.operand(g.elem, 1))
	case 1:
		g.line("if len(%s) > 0 { %s = <-%[1]s }", ch, received.text)
	case 2:
		element := place{g.fresh("e"), g.elem}
		g.line("close(%s)", ch)
		g.block("for "+element.text+" := range "+ch, func() {
			g.inLoop = true
			g.places = append(g.places, element)
			g.observe(element)
			g.statement()
		})
	default:
		g.selection(ch, received)
	}
	g.observe(received)
	g.observe(place{"len(" + ch + ")", plainInt})
}

// selection has at most one case ready, so that a seed repeats its run.
func (g *generator) selection(ch string, received place) {
	send, receive := "case %s <- "+g.constant(g.elem), "case "+received.text+choose(g, "", ", _")+" = <-%s"
	never := "(chan " + g.elem.name + ")(nil)"
	clauses := choose(g, []string{fmt.Sprintf(send, ch), fmt.Sprintf(receive, never)}, []string{fmt.Sprintf(send, never), fmt.Sprintf(receive, ch)})
	g.line("select {")
	for _, clause := range append(clauses, "default") {
		g.line("%s:", clause)
		g.nested(func() { g.statements(g.IntN(2)) })
	}
	g.line("}")
}

// concurrently starts a goroutine that waits to run a statement, and returns the code that lets it.
func (g *generator) concurrently(statement string) string {
	start, done := g.bind("start", "make(chan bool)"), g.bind("done", "make(chan bool)")
	g.line("go func() { defer func() { _ = recover(); close(%s) }(); <-%s; %s }()", done, start, statement)
	return fmt.Sprintf(choose(g, "close(%s); <-%s", "close(%s); for range %s {}", "close(%s); select { case <-%s: case <-(chan int)(nil): }"), start, done)
}
