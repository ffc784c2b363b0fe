package generate

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var placeholder = regexp.MustCompile(`\$\*?\w+`)

// text returns a string, or something that converts to one.
func (g *generator) text() string {
	if s := g.anySequence(); s.elem == byteType && !g.oneIn(4) {
		return "string(" + s.text + ")"
	}
	return choose(g, `""`, `"\x01"`, `"\x00\x01"`, `"12"`, `"-7"`, `"é, İ"`, `"\xff"`, `" a b "`)
}

// A libraryArguments is the variables that were set aside for one call.
type libraryArguments struct {
	integers  []place
	sequences []sequence
}

// libraryArgument sets aside a value of a kind that libraryCalls names, and returns its variable.
func (g *generator) libraryArgument(kind string, args *libraryArguments) string {
	s := sequence{elem: byteType}
	switch kind {
	case "float":
		return g.bind("arg", choose(g, append([]string{"float64(" + g.variable(plainInt) + ")"}, g.floats...)...))
	case "test":
		return g.bind("arg", g.spell(g.randomComparison(), true))
	case "effect":
		p := g.anyPlace()
		return p.text + " = " + g.constant(p.typ)
	case "string":
		s.text, s.isString = g.bind("arg", g.text()), true
	case "bytes":
		value := "[]byte(" + g.text() + ")"
		if other := g.anySequence(); other.elem == byteType && !other.isString {
			value = other.text
		}
		s.text = g.bind("arg", value)
	case "slice":
		s = sequence{text: g.bind("arg", g.anySlice().text), elem: g.elem}
	default:
		return g.integerArgument(kind, args)
	}
	args.sequences = append(args.sequences, s)
	return s.text
}

func (g *generator) integerArgument(kind string, args *libraryArguments) string {
	if name, isPointer := strings.CutPrefix(kind, "*"); isPointer {
		p, ok := g.placeOf(intTypeNamed(name))
		if !ok || !g.isAddressable(p.text) {
			p = g.declare(intTypeNamed(name), g.operand(intTypeNamed(name), 0))
		}
		return g.bind("arg", "&"+p.text)
	}
	t, format := plainInt, "min(%s, 9)" // a count, which must not exhaust memory
	if kind != "count" {
		t, format = g.typeNamed(kind), "%s"
	}
	arg := place{g.fresh("arg"), t}
	g.line("var %s %s = %s; _ = %[1]s", arg.text, t.name, fmt.Sprintf(format, g.operand(t, 0)))
	args.integers = append(args.integers, arg)
	return arg.text
}

func (g *generator) typeNamed(name string) intType {
	if name == "elem" {
		return g.elem
	}
	return intTypeNamed(name)
}

// libraryExpression sets aside the arguments of a random call, and returns it with the kinds of its results.
func (g *generator) libraryExpression() (call string, results []string, args libraryArguments) {
	row := choose(g, choose(g, libraryCalls...)...)
	call = placeholder.ReplaceAllStringFunc(row.arguments, func(kind string) string { return g.libraryArgument(kind[1:], &args) })
	names := strings.Fields(row.names)
	call = names[0] + "." + choose(g, names[1:]...) + "(" + strings.ReplaceAll(call, "ELEM", g.elem.name) + ")"
	return call, strings.Fields(row.results), args
}

// libraryCall is the risk of calling the standard library, with a guard of the sort that its functions need.
func (g *generator) libraryCall() risk {
	call, results, args := g.libraryExpression()
	var guard []comparison
	for _, n := range args.integers {
		guard = append(guard, comparison{n.typ, n.text, choose(g, ">=", ">=", ">"), "0"})
		if len(args.sequences) > 0 && n.typ == plainInt {
			guard = append(guard, comparison{plainInt, n.text, "<=", lengthOf(args.sequences[0])})
		}
	}
	if len(args.sequences) > 0 {
		guard = append(guard, comparison{plainInt, lengthOf(args.sequences[0]), ">=", fmt.Sprint(choose(g, 1, 2, 4, 8))})
	}
	if guard == nil {
		guard = []comparison{g.randomComparison()}
	}
	return risk{guard: guard, use: func() { g.libraryResults(call, results, args) }}
}

// libraryResults makes a call, and looks at its results and at what they say of its arguments.
func (g *generator) libraryResults(call string, kinds []string, args libraryArguments) {
	var names []string
	for range kinds {
		names = append(names, g.fresh("v"))
	}
	if list := strings.Join(names, ", "); list == "" {
		g.line("%s", call)
	} else {
		g.line("%s := %s", list, call)
		g.line("%s_ = %s", strings.Repeat("_, ", len(names)-1), list)
	}
	observed, tests := slices.Clone(args.integers), len(g.tests)
	for i, kind := range kinds {
		switch name := names[i]; kind {
		case "_":
		case "bool":
			g.addTest(name, "true")
		case "error":
			g.addTest(name, "nil")
		case "float":
			g.floats = append(g.floats, name)
		case "list":
			g.measures = append(g.measures, place{"len(" + name + ")", plainInt})
			observed = append(observed, place{"len(" + name + ")", plainInt})
		case "string", "bytes", "slice":
			s := sequence{text: name, elem: byteType, isString: kind == "string"}
			if kind == "slice" {
				s.elem = g.elem
			}
			g.sequences, args.sequences = append(g.sequences, s), append(args.sequences, s)
		default:
			result := place{name, g.typeNamed(kind)}
			g.places, observed = append(g.places, result), append(observed, result)
		}
	}
	look := func() { g.lookAt(observed, args.sequences) }
	if len(g.tests) > tests {
		g.block("if "+g.spell(g.tests[tests], g.oneIn(2)), look)
	} else {
		look()
	}
}

// lookAt checks the ranges of some numbers and lengths, and a relation between them.
func (g *generator) lookAt(numbers []place, sequences []sequence) {
	for _, s := range sequences {
		numbers = append(numbers, place{lengthOf(s), plainInt})
	}
	if len(numbers) == 0 {
		numbers = append(numbers, g.anyPlace())
	}
	for range 2 {
		g.observe(recent(g, numbers))
	}
	if n := choose(g, numbers...); len(sequences) > 0 {
		s := choose(g, sequences...)
		g.block("if "+n.text+" >= 0", choose(g, g.accessing(s, n.text), g.cutting(s, n.text+":")).use)
	}
}
