package generate

import "fmt"

// arrayConversion is the risk of converting a slice to an array, or to a pointer to one.
func (g *generator) arrayConversion() risk {
	s, length := g.anySlice(), 2+g.IntN(5)
	operand, guard := s.text, []comparison{{plainInt, g.size(s), ">=", fmt.Sprint(length)}}
	if g.oneIn(4) {
		start := g.variable(plainInt)
		operand, guard = s.text+"["+start+":]", []comparison{natural(plainInt, start), {plainInt, start, "<=", fmt.Sprint(lengthOf(s), "-", length)}}
	}
	if len(g.indexables) > 0 {
		value := "M(" + operand + ")"
		return risk{guard, value, func() {
			g.indexables = append(g.indexables, sequence{text: g.bind("z", value), elem: g.elem})
			g.observe(place{lengthOf(s), plainInt})
		}}
	}
	star := choose(g, "", "*")
	value := fmt.Sprintf("(%s[%d]%s)(%s)", star, length, g.elem.name, operand)
	return risk{guard, value, func() {
		a := array{"(" + star + g.bind("a", value) + ")", length}
		g.arrays = append(g.arrays, a)
		g.addElements(a.text)
		g.observe(place{lengthOf(s), plainInt})
	}}
}

// mention puts a risky value where Go may not evaluate it. If it does, that is as good as a guard.
func (g *generator) mention(value string) {
	operand := fmt.Sprintf(choose(g, "[1]any{%s}", "[2]any{%s}", "&[1]any{%s}", "[][2]any{{%s}}[0]", "[]any{%s}"), value)
	switch g.IntN(6) {
	case 0:
		g.line("_ = %s(%s)", choose(g, "len", "cap"), operand)
	case 1:
		if g.isGeneric { // A size that depends on M is no constant.
			value = "struct{ m M; a any }{a: " + value + "}"
		}
		g.line("_ = unsafe.%s(%s)", choose(g, "Sizeof", "Alignof"), value)
	default:
		g.rangeOverOperand("(" + operand + ")")
	}
}

// rangeOverOperand evaluates an array only if it has a variable for the elements, or the operand has a call.
func (g *generator) rangeOverOperand(operand string) {
	i := g.fresh("i")
	g.line(choose(g, "for range %[2]s {}", "for %s := range %s { _ = %[1]s }", "for %s, _ := range %s { _ = %[1]s }", "for _, %s := range %s { _ = %[1]s }"), i, operand)
}

// rowIndex is the risk of indexing a sequence after a range over a row of a grid that is as long.
func (g *generator) rowIndex() risk {
	s, i := g.anySequence(), g.term(plainInt)
	return risk{guard: []comparison{g.randomComparison()}, use: func() {
		star := choose(g, "", "*")
		grid := g.bind("grid", fmt.Sprintf("make([]%s[3]int, %s)", star, choose(g, lengthOf(s), lengthOf(s), "0")))
		g.rangeOverOperand(choose(g, "", star) + grid + "[" + i + "]")
		g.access(s, i)
	}}
}
