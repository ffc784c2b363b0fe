package generate

import (
	"fmt"
	"slices"
	"strings"
)

// disturb changes something that a guard may have checked, often by another name.
func (g *generator) disturb() {
	if len(g.changes) > 0 && g.oneIn(3) {
		g.change()
		return
	}
	s := g.anySlice()
	switch choice := g.IntN(13); {
	case choice < 3:
		g.call()
	case choice == 3:
		g.line("%s = %s", s.text, choose(g, "nil", g.anySlice().text, s.text+"[:len("+s.text+")/2]", recent(g, g.arrays).text+"[:]"))
	case choice == 4:
		g.line("%s = append(%s, %s)", s.text, choose(g, s.text, s.text+"[:0]", g.anySlice().text), g.operand(g.elem, 1))
	case choice == 5:
		g.line(choose(g, "copy(%s, %s)", "clear(%s); _ = %s"), s.text, g.anySlice().text)
	case choice == 6 && len(g.objects) > 0:
		g.replaceObject()
	case choice == 7 && len(g.pointers) > 0:
		g.line("*%s = %s", recent(g, g.pointers), g.operand(g.elem, 1))
	case choice == 8 && len(g.pointers) > 0:
		g.line("%s = %s", recent(g, g.pointers), g.address())
	case choice == 9 && len(g.maps) > 0:
		g.line(choose(g, "delete(%s, %s)", "%s[%s]++", "clear(%s); _ = %s"), recent(g, g.maps), g.operand(plainInt, 0))
	default:
		g.assign()
	}
}

// change alters something that is not an integer variable, if it can.
func (g *generator) change() {
	if len(g.changes) == 0 {
		g.assign()
		return
	}
	g.line("%s", choose(g, g.changes...))
}

func (g *generator) replaceObject() {
	object, other := recent(g, g.objects), choose(g, g.objects...)
	literal := fmt.Sprintf("%s{n: %s, a: %s}", g.global("S"), g.operand(plainInt, 0), g.operand(g.elem, 0))
	g.line(choose(g, "*%[1]s = *%[2]s", "%[1]s = %[2]s", "%[1]s.next = %[2]s", "%[1]s.in = %[2]s.in", "*%[1]s = %[3]s", "%[1]s = &%[3]s"), object, other, literal)
}

// address returns a pointer to a place of the element type.
func (g *generator) address() string {
	for {
		if p, _ := g.placeOf(g.elem); g.isAddressable(p.text) {
			return "&" + p.text
		}
	}
}

func (g *generator) isAddressable(place string) bool {
	return !slices.ContainsFunc(g.maps, func(m string) bool { return strings.HasPrefix(place, m+"[") })
}

// bind declares a variable that is not an integer.
func (g *generator) bind(prefix, value string) string {
	name := g.fresh(prefix)
	g.line("%s := %s; _ = %[1]s", name, value)
	return name
}

// derive brings another kind of storage into scope, or another name for some that is there, and puts it to use.
func (g *generator) derive() {
	choose(g, g.derivePointer, g.deriveSequence, g.deriveArray, g.deriveStruct, g.deriveMap, g.deriveElements, g.deriveCount)()
	g.statement()
}

func (g *generator) derivePointer() { g.addPointer(g.bind("p", g.address())) }

func (g *generator) deriveSequence() {
	s := g.anySequence()
	switch {
	case g.oneIn(4):
		s.text = "(*" + g.bind("p", "&"+s.text) + ")"
		g.sequences = append(g.sequences, s)
	case s.mayBeBytes:
		g.declareSequence(s, "M("+choose(g, "string", "[]byte")+"("+s.text+"))")
	case s.isString:
		g.declareSequence(s, fmt.Sprintf(choose(g, `%s + "é"`, "string([]byte(%s))", "string([]rune(%s))"), s.text))
	case !g.isSlice(s):
		g.declareSequence(s, "append("+s.text+", 1)")
	case g.oneIn(2):
		g.declareSequence(s, fmt.Sprintf("[]%s{%s, %s}", g.elem.name, g.operand(g.elem, 1), g.constant(g.elem)))
	default:
		// One side is short, or a loop could double a slice until memory runs out.
		joined := choose(g, "append(%s[:0:0], %s...)", "append(%s, %s[:min(len(%[2]s), 3)]...)")
		g.declareSequence(s, fmt.Sprintf(joined, s.text, g.anySlice().text))
	}
}

func (g *generator) deriveArray() {
	a := recent(g, g.arrays)
	switch g.IntN(3) {
	case 0:
		a.length = 2 + g.IntN(7)
		a.text = g.bind("a", fmt.Sprintf("[%d]%s{%s}", a.length, g.elem.name, g.constant(g.elem)))
	case 1:
		a.text = g.bind("a", a.text)
	case 2:
		a.text = "(*" + g.bind("p", "&"+a.text) + ")"
	}
	g.arrays = append(g.arrays, a)
	g.addElements(a.text)
}

func (g *generator) addElements(of string) {
	for _, index := range []string{"0", "1", g.variable(plainInt) + "&1"} {
		g.places = append(g.places, place{of + "[" + index + "]", g.elem})
	}
}

func (g *generator) deriveStruct() {
	object := choose(g, append([]string{"new(" + g.global("S") + ")"}, g.objects...)...)
	switch g.IntN(3) {
	case 0:
		g.block("if "+object+".next != nil", func() {
			g.addObject(object + ".next")
			g.statement()
		})
	case 1:
		copied := g.bind("c", "*"+object)
		if g.oneIn(2) {
			g.addObject(g.bind("o", "&"+copied))
		}
		g.addFields(copied)
	case 2:
		pair := g.bind("c", fmt.Sprintf("[%s]%s{*%s, {}}", choose(g, "", "2"), g.global("S"), object))
		g.addObject(g.bind("o", fmt.Sprintf("&%s[%s&1]", pair, g.variable(plainInt))))
		g.addFields(pair + "[0]")
	}
}

func (g *generator) deriveMap() {
	m := g.bind("m", choose(g, append([]string{fmt.Sprintf("map[int]%s{0: %s}", g.elem.name, g.constant(g.elem))}, g.maps...)...))
	g.maps = append(g.maps, m)
	g.addElements(m)
}

func (g *generator) deriveElements() {
	s := g.anySlice()
	g.block("if len("+s.text+") > 1", func() {
		g.addElements(s.text)
		g.statement()
	})
}

// deriveCount slices by a count that a builtin or the library returns.
func (g *generator) deriveCount() {
	s, n := g.anySequence(), g.declare(plainInt, "0")
	if !g.isSlice(s) {
		g.line("_, %s = utf8.DecodeRuneInString(string(%s))", n.text, s.text)
	} else {
		g.line("%s = copy(%s, %s)", n.text, s.text, g.anySlice().text)
	}
	g.cutting(g.anySequence(), n.text+":").use()
}
