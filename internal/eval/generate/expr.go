package generate

import (
	"fmt"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/eval/exercise"
)

// Expressions have no side effects, because Go leaves the order of a call and a
// read open. No two constants meet in an operation: the compiler would refuse those that overflow.

// literal spells the value of t that is nearest to x.
func literal(t intType, x interval.Int) string {
	x = interval.Max(t.Lo, interval.Min(x, t.Hi))
	if x.Sign() < 0 {
		return "(" + x.String() + ")"
	}
	return x.String()
}

func (g *generator) constant(t intType) string {
	x := interval.Of(choose(g, exercise.Landmarks[:1+g.IntN(len(exercise.Landmarks))]...))
	switch g.IntN(14) {
	case 0:
		x = x.Neg()
	case 1:
		x = t.Hi.Sub(x)
	case 2:
		x = t.Lo.Add(x)
	}
	return literal(t, x)
}

// small returns a positive constant of every type.
func (g *generator) small() int { return choose(g, 1, 1, 2, 2, 3, 4, 5, 7, 8, 10, 16) }

func convert(to, from intType, text string) string {
	if to == from {
		return text
	}
	return to.name + "(" + text + ")"
}

// variable returns a read of a place or a measure, converted if it has another type.
func (g *generator) variable(t intType) string {
	if len(g.measures) > 0 && g.oneIn(4) {
		measure := recent(g, g.measures)
		return convert(t, measure.typ, measure.text)
	}
	p, ok := g.placeOf(t)
	if !ok {
		p = g.anyPlace()
	}
	return convert(t, p.typ, p.text)
}

// term is mostly a variable, as the subject of a guard is.
func (g *generator) term(t intType) string {
	if g.oneIn(6) {
		return g.expr(t, 1)
	}
	return g.variable(t)
}

// operand is an expression or a constant.
func (g *generator) operand(t intType, depth int) string {
	if g.oneIn(2) {
		return g.constant(t)
	}
	return g.expr(t, depth)
}

// expr returns an expression that is not constant and seldom panics.
func (g *generator) expr(t intType, depth int) string {
	if depth == 0 {
		return g.variable(t)
	}
	x := g.expr(t, g.IntN(depth))
	switch g.IntN(14) {
	case 0, 1, 2:
		return fmt.Sprintf("(%s %s %d)", x, choose(g, "+", "-", "+", "-", "*", "/", "%", "&", ">>", "<<"), g.small())
	case 3, 4:
		return fmt.Sprintf("(%s %s %s)", x, g.totalOperator(), g.operand(t, depth-1))
	case 5:
		return fmt.Sprintf("(%s %s %s)", g.constant(t), g.totalOperator(), x)
	case 6, 7:
		from := g.anyPlace().typ
		return convert(t, from, g.expr(from, depth-1))
	case 8:
		if len(g.maps) > 0 && g.oneIn(2) {
			return convert(t, plainInt, "len("+recent(g, g.maps)+")")
		}
		return convert(t, plainInt, g.size(g.anySequence()))
	case 9:
		return fmt.Sprintf("%s(%s, %s)", choose(g, "min", "max"), x, g.operand(t, depth-1))
	case 10:
		return fmt.Sprintf("(%s%s)", choose(g, "-", "^"), x)
	case 11:
		return fmt.Sprintf("(%s(%d) %s (%s & %d))", t.name, g.small(), choose(g, "<<", ">>"), x, choose(g, 1, 3, 7, 31, 63))
	case 12:
		return convert(t, g.elem, fmt.Sprintf("%s[%s&%d]", g.table.text, x, g.table.length-1))
	}
	function := choose(g, "Len", "LeadingZeros", "TrailingZeros", "OnesCount")
	return convert(t, plainInt, fmt.Sprintf("bits.%s%d(uint%[2]d(%s))", function, choose(g, 8, 16, 32, 64), x))
}

func (g *generator) totalOperator() string {
	return choose(g, "+", "+", "-", "-", "*", "&", "|", "^", "&^")
}

func (g *generator) size(s sequence) string {
	if !s.isString && g.oneIn(8) {
		return "cap(" + s.text + ")"
	}
	return "len(" + s.text + ")"
}
