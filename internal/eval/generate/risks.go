package generate

import (
	"fmt"

	"github.com/intlint/intlint/internal/engine/interval"
)

// A risk is an operation that can go wrong, and a guard that a careful author might give it.
type risk struct {
	guard []comparison
	value string // the operation, if it is an expression
	use   func()
}

var risks = []func(*generator) risk{
	(*generator).index, (*generator).index, (*generator).constantIndex, (*generator).arrayIndex, (*generator).reducedIndex,
	(*generator).window, (*generator).span, (*generator).allocation,
	(*generator).difference, (*generator).sum, (*generator).product, (*generator).quotient, (*generator).shift, (*generator).negation,
	(*generator).conversion, (*generator).conversion, (*generator).floatConversion,
}

// risk draws one of the risks that the unit's features allow.
func (g *generator) risk() risk {
	switch {
	case len(g.numbers) > 0 && g.oneIn(2):
		return g.mixedArithmetic()
	case g.tries(library, 3):
		return g.libraryCall()
	case g.tries(contracts, 3):
		return g.contractedWrite()
	case g.tries(arrayConversions, 3), len(g.indexables) > 0 && g.oneIn(5):
		return g.arrayConversion()
	case g.tries(unevaluated, 6):
		return g.rowIndex()
	}
	return choose(g, risks...)(g)
}

// computing is the risk of declaring a variable with the given value.
func (g *generator) computing(t intType, value string, guard ...comparison) risk {
	return risk{guard, value, func() { g.observe(g.declare(t, value)) }}
}

// access reads or writes an element.
func (g *generator) access(s sequence, index string) {
	if s.isString || !g.oneIn(4) {
		g.declare(s.elem, s.text+"["+index+"]")
		return
	}
	g.line("%s[%s] %s %s", s.text, index, choose(g, "=", "=", "+=", "-="), g.variable(s.elem))
}

func (g *generator) accessing(s sequence, index string, guard ...comparison) risk {
	return risk{guard, s.text + "[" + index + "]", func() { g.access(s, index) }}
}

func lengthOf(s sequence) string { return "len(" + s.text + ")" }

func natural(t intType, x string) comparison { return comparison{t, x, ">=", "0"} }

func (g *generator) index() risk {
	s, t := g.anyIndexable(), choose(g, plainInt, g.anyPlace().typ)
	i, k, n := g.term(t), g.small(), convert(t, plainInt, g.size(s))
	switch g.IntN(6) {
	case 0:
		return g.accessing(s, fmt.Sprint(i, "+", k), natural(t, i), comparison{t, fmt.Sprint(i, "+", k), "<", n})
	case 1:
		return g.accessing(s, fmt.Sprint(i, "+", k), natural(t, i), comparison{t, i, "<", fmt.Sprint(n, "-", k)})
	case 2:
		return g.accessing(s, n+"-"+i, comparison{t, i, ">", "0"}, comparison{t, i, "<=", n})
	case 3:
		unsigned := choose(g, intTypes[7:10]...)
		return g.accessing(s, i, comparison{unsigned, convert(unsigned, t, i), "<", convert(unsigned, plainInt, lengthOf(s))})
	}
	return g.accessing(s, i, natural(t, i), comparison{t, i, "<", n})
}

func (g *generator) constantIndex() risk {
	s, k := g.anyIndexable(), g.IntN(5)
	long := comparison{plainInt, g.size(s), ">", fmt.Sprint(k)}
	if g.oneIn(4) {
		other := lengthOf(g.anySequence())
		return g.accessing(s, fmt.Sprint(k), comparison{plainInt, other, ">", fmt.Sprint(k)}, comparison{plainInt, lengthOf(s), choose(g, "==", ">="), other})
	}
	return g.accessing(s, choose(g, fmt.Sprint(k), fmt.Sprint(lengthOf(s), "-", k+1), lengthOf(s)+"/2"), long)
}

func (g *generator) arrayIndex() risk {
	a, t := recent(g, g.arrays), g.anyPlace().typ
	i := g.term(t)
	return g.accessing(sequence{text: a.text, elem: g.elem}, i, natural(t, i), comparison{t, i, "<", fmt.Sprint(a.length)})
}

func (g *generator) reducedIndex() risk {
	s, t := g.anyIndexable(), choose(g, plainInt, g.anyPlace().typ)
	i, n := g.term(t), convert(t, plainInt, lengthOf(s))
	index := fmt.Sprintf(choose(g, "%s %% %s", "%s & (%s-1)", "min(%s, %s-1)", "(%s + %s) / 2", "(%s %% %s + %[2]s) %% %[2]s"), i, n)
	return g.accessing(s, index, comparison{t, n, ">", "0"}, natural(t, i))
}

// cutting is the risk of slicing s, into a new variable or in place.
func (g *generator) cutting(s sequence, bounds string, guard ...comparison) risk {
	return risk{guard, s.text + "[" + bounds + "]", func() {
		if g.oneIn(3) {
			g.line("%s = %[1]s[%s]", s.text, bounds)
			return
		}
		g.declareSequence(s, s.text+"["+bounds+"]")
	}}
}

func (g *generator) declareSequence(like sequence, value string) {
	like.text = g.bind("xs", value)
	g.sequences = append(g.sequences, like)
	g.observe(place{g.size(like), plainInt})
}

func (g *generator) window() risk {
	s, t := g.anySequence(), choose(g, plainInt, g.anyPlace().typ)
	start, size, n := g.variable(t), g.term(t), convert(t, plainInt, g.size(s))
	fits := choose(g, comparison{t, start + "+" + size, "<=", n}, comparison{t, size, "<=", n + "-" + start})
	return g.cutting(s, start+":"+start+"+"+size, natural(t, start), natural(t, size), fits)
}

func (g *generator) span() risk {
	s := g.anySequence()
	low, high := g.term(plainInt), g.term(plainInt)
	within := comparison{plainInt, high, "<=", g.size(s)}
	if g.oneIn(2) {
		return g.cutting(s, choose(g, high+":", ":"+high), natural(plainInt, high), within)
	}
	bounds := low + ":" + high
	if !s.isString && g.oneIn(4) {
		bounds += ":" + choose(g, high, g.size(s))
	}
	return g.cutting(s, bounds, natural(plainInt, low), comparison{plainInt, low, "<=", high}, within)
}

func (g *generator) allocation() risk {
	t := choose(g, plainInt, g.anyPlace().typ)
	length, capacity := g.term(t), g.term(t)
	guard, sizes := []comparison{natural(t, length), {t, length, "<", "100"}}, length
	if g.oneIn(3) {
		guard[1], sizes = comparison{t, length, "<=", capacity}, length+", "+capacity
	}
	return risk{guard: guard, use: func() {
		g.declareSequence(sequence{elem: g.elem}, fmt.Sprintf("make([]%s, %s)", g.elem.name, sizes))
	}}
}

func (g *generator) difference() risk {
	t := g.anyPlace().typ
	x, y := g.term(t), g.operand(t, 0)
	if z := g.variable(t); g.oneIn(4) {
		return g.computing(t, x+" - "+y, comparison{t, x, ">=", z}, comparison{t, z, ">=", y})
	}
	return g.computing(t, x+" - "+y, comparison{t, x, ">=", y})
}

func (g *generator) sum() risk {
	t := g.anyPlace().typ
	x, y := g.term(t), g.variable(t)
	switch g.IntN(3) {
	case 0:
		return g.computing(t, x+" + 1", comparison{t, x, "<", y})
	case 1:
		return g.computing(t, x+" + "+y, comparison{t, x + " + " + y, ">=", x})
	}
	return g.computing(t, x+" + "+y, natural(t, y), comparison{t, x, "<=", literal(t, t.Hi) + " - " + y})
}

func (g *generator) product() risk {
	t := g.anyPlace().typ
	x, y, k := g.term(t), g.variable(t), int64(g.small())
	if g.oneIn(2) {
		return g.computing(t, x+" * "+y, natural(t, x), comparison{t, y, ">", "0"}, comparison{t, x, "<=", literal(t, t.Hi) + " / " + y})
	}
	return g.computing(t, fmt.Sprint(x, " * ", k),
		comparison{t, x, ">=", literal(t, t.Lo.CeilDiv(k))}, comparison{t, x, "<=", literal(t, t.Hi.FloorDiv(k))})
}

func (g *generator) quotient() risk {
	t := g.anyPlace().typ
	y := g.term(t)
	return g.computing(t, g.operand(t, 1)+choose(g, " / ", " % ")+y, comparison{t, y, choose(g, "!=", "!=", ">", "<"), "0"})
}

func (g *generator) shift() risk {
	t, countType := g.anyPlace().typ, g.anyPlace().typ
	x, n := choose(g, g.term(t), t.name+"(1)"), g.term(countType)
	limit := fmt.Sprint(choose(g, t.Hi.BitLen(), g.small()))
	return g.computing(t, x+choose(g, " << ", " >> ")+n, natural(countType, n), comparison{countType, n, "<", limit})
}

func (g *generator) negation() risk {
	t := g.anyPlace().typ
	x := g.term(t)
	return g.computing(t, "-"+x, comparison{t, x, choose(g, "!=", ">"), literal(t, t.Lo)})
}

func (g *generator) conversion() risk {
	from, to := g.anyPlace().typ, choose(g, choose(g, intTypes...), choose(g, g.palette...))
	x := g.term(from)
	converted := to.name + "(" + x + ")"
	if g.oneIn(5) {
		return g.computing(to, converted, comparison{from, from.name + "(" + converted + ")", "==", x})
	}
	return g.computing(to, converted, comparison{from, x, ">=", literal(from, to.Lo)}, comparison{from, x, "<=", literal(from, to.Hi)})
}

func (g *generator) floatConversion() risk {
	t := choose(g, intTypes...)
	x := choose(g, append([]string{"float64(" + g.term(g.elem) + ")"}, g.floats...)...)
	x = fmt.Sprintf(choose(g, "%s", "%s", "(%s * 2.5)", "(%s / 3)", "(%s - 0.5)", "math.Abs(%s)", "math.Round(%s)", "float64(float32(%s))", "min(%s, 100)"), x)
	// A guard that is spelled by its opposite lets NaN through.
	guard := fmt.Sprintf(choose(g, "%s >= %s && %[1]s <= %[3]s", "!(%s < %s || %[1]s > %[3]s)", "%s > %s-1 && %[1]s < %[3]s+1"),
		x, literal(t, t.Lo), literal(t, choose(g, t.Hi, interval.Of(100))))
	return risk{guard: []comparison{g.randomComparison()}, use: func() {
		g.block("if "+guard, func() { g.observe(g.declare(t, t.name+"("+x+")")) })
	}}
}
