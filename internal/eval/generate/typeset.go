package generate

import (
	"fmt"
	"strings"
)

// A typeSet is the constraint of a type parameter M whose members are of different kinds.
type typeSet struct {
	members []member
	enter   func(name string) // brings a variable of type M into scope
	isLocal bool              // another package cannot spell its members
}

// A member is a type in a set, and a way to make a value of it from what is in scope.
type member struct {
	typ   string
	value func() string
}

// mixedNumber is M when it may be an integer or a float. No place has it, since most operators need an integer.
var mixedNumber = intType{"M", typeParam.Range}

const genericParameters = "z, w M, pz *M"

func (s *typeSet) declaration() string {
	var terms []string
	for _, m := range s.members {
		terms = append(terms, m.typ)
	}
	return "[M " + strings.Join(terms, " | ") + ",]"
}

func (g *generator) typeSet() *typeSet {
	return choose(g, g.integerOrFloat, g.integerOrFloat, g.stringOrBytes, g.arrayOrSlice, g.sliceMapOrChannel, g.integerOrStruct)()
}

// genericParameters brings the parameters of type M into scope and returns their declarations.
func (g *generator) genericParameters(set *typeSet) string {
	g.isGeneric = true
	for _, name := range []string{"(*new(M))", "w", "z"}[min(g.IntN(3), 1):] {
		set.enter(name)
	}
	g.measures = append(g.measures, place{"unsafe.Sizeof(z)", intTypeNamed("uintptr")})
	g.changes = append(g.changes, "*pz = z", choose(g, "z = w", "z = *pz", "z = *new(M)"))
	return genericParameters
}

func (g *generator) genericArguments(m member) string {
	z := g.bind("arg", "("+m.typ+")("+m.value()+")")
	pointer := "&" + z
	switch {
	case m.typ == g.elem.name:
		pointer = g.address()
	case m.typ == g.global("S") && len(g.objects) > 0:
		pointer = recent(g, g.objects)
	}
	return z + ", " + g.bind("arg", "("+m.typ+")("+m.value()+")") + ", " + pointer
}

func (g *generator) someOf(members ...member) []member {
	g.Shuffle(len(members), func(i, j int) { members[i], members[j] = members[j], members[i] })
	return members[:2+g.IntN(len(members)-1)]
}

func (g *generator) integerMember(t intType) member {
	return member{t.name, func() string { return g.operand(t, 0) }}
}

func (g *generator) sliceMember() member {
	return member{"[]" + g.elem.name, func() string { return g.anySlice().text }}
}

func (g *generator) integerOrFloat() *typeSet {
	float := member{choose(g, "float64", "float32"), func() string { return choose(g, "0", "0.5", "float64("+g.variable(plainInt)+") / 2") }}
	return &typeSet{
		members: g.someOf(g.integerMember(choose(g, g.palette...)), float),
		enter:   func(name string) { g.numbers = append(g.numbers, name) },
	}
}

func (g *generator) stringOrBytes() *typeSet {
	value := func() string { return g.text() }
	return &typeSet{
		members: g.someOf(member{"string", value}, member{"[]byte", value}),
		enter: func(name string) {
			g.sequences = append(g.sequences, sequence{text: name, elem: byteType, isString: true, mayBeBytes: true})
		},
	}
}

// arrayOrSlice has arrays that are longer than any constant index.
func (g *generator) arrayOrSlice() *typeSet {
	array := func(length int) member {
		typ := fmt.Sprintf("[%d]%s", length, g.elem.name)
		return member{typ, func() string { return typ + "{" + g.operand(g.elem, 0) + "}" }}
	}
	pointer := func(length int) member {
		to := array(length)
		return member{"*" + to.typ, func() string { return choose(g, "nil", "&"+to.value()) }}
	}
	return &typeSet{
		members: g.someOf(array(5), array(8), pointer(5), pointer(7), g.sliceMember()),
		enter: func(name string) {
			g.indexables = append(g.indexables, sequence{text: name, elem: g.elem})
			g.measures = append(g.measures, place{"len(" + name + ")", plainInt})
		},
	}
}

func (g *generator) sliceMapOrChannel() *typeSet {
	channel, table := "chan "+g.elem.name, "map[int]"+g.elem.name
	return &typeSet{
		members: g.someOf(g.sliceMember(),
			member{channel, func() string { return choose(g, append([]string{"make(" + channel + ", 3)"}, g.channels...)...) }},
			member{table, func() string { return choose(g, append([]string{table + "{1: 1}"}, g.maps...)...) }}),
		enter: func(name string) {
			g.measures = append(g.measures, place{"len(" + name + ")", plainInt})
			g.changes = append(g.changes, fmt.Sprintf(
				"switch c := any(%s).(type) { case %s: select { case c <- 1: default: }; case %s: c[len(c)&7] = 1 }", name, channel, table))
		},
	}
}

func (g *generator) integerOrStruct() *typeSet {
	object := member{g.global("S"), func() string {
		return fmt.Sprintf("%s{n: %s, a: %s}", g.global("S"), g.operand(plainInt, 0), g.operand(g.elem, 0))
	}}
	return &typeSet{
		members: g.someOf(g.integerMember(g.elem), object),
		enter:   func(name string) { g.changes = append(g.changes, "*pz = "+name) },
		isLocal: true,
	}
}

// number is a value that may be an integer or a float.
func (g *generator) number() string {
	x := recent(g, g.numbers)
	switch g.IntN(8) {
	case 0:
		return fmt.Sprintf("(%s %s %d)", x, choose(g, "+", "-", "*", "/"), g.small())
	case 1:
		return g.variable(mixedNumber)
	}
	return x
}

func (g *generator) numberComparison() comparison {
	return comparison{mixedNumber, g.number(), choose(g, operators...), choose(g, "0", "1", "2", g.number())}
}

func (g *generator) mixedArithmetic() risk {
	x, y := g.number(), g.number()
	computing := func(value string, guard ...comparison) risk {
		return risk{guard, value, func() {
			g.numbers = append(g.numbers, g.bind("z", value))
			g.observe(place{g.numbers[len(g.numbers)-1], mixedNumber})
		}}
	}
	switch k := g.IntN(3); g.IntN(4) {
	case 0:
		return computing(x+" / "+y, comparison{mixedNumber, y, choose(g, operators...), "0"})
	case 1:
		return computing(x+choose(g, " - ", " + ", " * ")+y, comparison{mixedNumber, x, ">=", y})
	case 2:
		// Only a float lies between two neighbours, or fails both of two opposite tests.
		inner := g.risk()
		inner.guard = []comparison{{mixedNumber, x, ">", fmt.Sprint(k)}, {mixedNumber, x, "<", fmt.Sprint(k + 1 + g.IntN(2))}}
		return inner
	}
	to := choose(g, g.palette...)
	return g.computing(to, to.name+"("+x+")", comparison{mixedNumber, x, choose(g, ">", ">="), "0"}, comparison{mixedNumber, x, "<", fmt.Sprint(g.small())})
}
