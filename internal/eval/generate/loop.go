package generate

import "fmt"

// Loops need not end: the probes abandon a run that goes on too long.

// loop writes a loop of some kind around body, and looks at what it may have changed.
func (g *generator) loop(body func()) {
	choose(g, g.countUp, g.countUp, g.countDown, g.rangeOverSequence, g.rangeOverInt, g.rangeOverFunc, g.consume, g.converge, g.jumpBack)(body)
	g.observe(g.anyPlace())
}

// counted writes a loop whose header declares a counter that suits the sequence.
func (g *generator) counted(header string, counter place, s sequence, body func()) {
	g.block(header, func() {
		g.inLoop = true
		g.places = append(g.places, counter)
		g.observe(counter)
		if g.oneIn(4) {
			g.disturb()
		}
		if !g.oneIn(4) {
			g.access(s, counter.text+choose(g, "", "", "", "", "+1", "-1"))
		}
		body()
	})
}

func (g *generator) counter() (place, sequence, string) {
	t, s := choose(g, plainInt, plainInt, g.anyPlace().typ), g.anyIndexable()
	limit := convert(t, plainInt, lengthOf(s))
	if g.oneIn(4) {
		limit = g.term(t)
	}
	return place{g.fresh("i"), t}, s, limit
}

func (g *generator) countUp(body func()) {
	i, s, limit := g.counter()
	test := []comparison{{i.typ, i.text + choose(g, "", "", "", "+1"), choose(g, "<", "<", "<", "<", "!="), limit}}
	g.spoil(test)
	start := choose(g, "0", "0", "1", g.variable(i.typ))
	step := choose(g, "++", "++", "++", " += 2", " += 3", " *= 2", " += "+g.variable(i.typ))
	g.counted(fmt.Sprintf("for %s := %s(%s); %s; %[1]s%[5]s", i.text, i.typ.name, start, g.condition(test, true), step), i, s, body)
}

func (g *generator) countDown(body func()) {
	i, s, limit := g.counter()
	header := fmt.Sprintf("for %s := %s%s; %[1]s %[4]s 0; %[1]s%[5]s",
		i.text, limit, choose(g, "-1", "-1", ""), choose(g, ">=", ">=", ">", "!="), choose(g, "--", "--", " -= 2", " /= 2"))
	g.counted(header, i, s, body)
}

func (g *generator) rangeOverSequence(body func()) {
	i, s := place{g.fresh("i"), plainInt}, g.anySequence()
	if s.mayBeBytes {
		s = g.anySlice()
	}
	element := place{g.fresh("e"), s.elem}
	if s.isString {
		element.typ = machine("int32", 32, true)
	}
	over := s.text
	if g.isSlice(s) && g.oneIn(4) {
		over = recent(g, g.arrays).text
	}
	g.counted(fmt.Sprintf("for %s, %s := range %s", i.text, element.text, over), i, s, func() {
		g.places = append(g.places, element)
		g.observe(element)
		body()
	})
}

func (g *generator) rangeOverInt(body func()) {
	i, s, limit := g.counter()
	if i.typ == typeParam { // Go does not range over a type parameter with several underlying types.
		i.typ, limit = plainInt, lengthOf(s)
	}
	g.counted(fmt.Sprintf("for %s := range %s", i.text, limit), i, s, body)
}

func (g *generator) rangeOverFunc(body func()) {
	i, s := place{g.fresh("i"), plainInt}, g.anySequence()
	g.counted(fmt.Sprintf("for %s := range %s(%s)", i.text, g.global("upTo"), lengthOf(s)), i, s, body)
}

// consume takes a sequence apart from the front, counting as it goes.
func (g *generator) consume(body func()) {
	s, step, taken := g.anySequence(), 1+g.IntN(3), g.declare(g.anyPlace().typ, "0")
	test := []comparison{{plainInt, lengthOf(s), ">=", fmt.Sprint(step)}}
	g.spoil(test)
	g.block("for "+g.condition(test, true), func() {
		g.inLoop = true
		g.access(s, fmt.Sprint(step-1))
		body()
		g.line("%s = %[1]s[%d:]; %s += %[2]d", s.text, step, taken.text)
	})
}

// converge moves two indexes towards each other, as a reversal or a binary search does.
func (g *generator) converge(body func()) {
	s := g.anySequence()
	low, high := g.declare(plainInt, "0").text, g.declare(plainInt, lengthOf(s)+choose(g, "", "-1")).text
	g.block(fmt.Sprint("for ", low, choose(g, " < ", " < ", " <= "), high), func() {
		g.inLoop = true
		middle := g.declare(plainInt, fmt.Sprintf(choose(g, "%[1]s", "%[2]s", "(%s+%s)/2", "%s+(%s-%[1]s)/2", "int(uint(%s+%s)>>1)"), low, high)).text
		g.access(s, middle)
		body()
		g.line("if %s { %s = %s+1 } else { %s = %[3]s%[5]s }", g.spell(g.randomComparison(), true), low, middle, high, choose(g, "", "-1"))
	})
}

// jumpBack makes a loop of gotos, sometimes with a second way in.
func (g *generator) jumpBack(body func()) {
	i := g.declare(g.anyPlace().typ, "0")
	top, middle := g.fresh("top"), g.fresh("middle")
	g.line("if %s { goto %s }", g.spell(g.randomComparison(), true), choose(g, top, middle))
	g.line("%s:", top)
	g.block("", body)
	g.line("goto %s\n%[1]s:\n%s += %d", middle, i.text, g.small())
	g.line("if %s < %s { goto %s }", i.text, g.operand(i.typ, 0), top)
}
