package ranges

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
)

// boundRemainder relates a remainder to its divisor: it is nearer to zero. That implies
// a divisor other than zero, so it must wait until the operation has been judged.
func (s *State) boundRemainder(n *graph.Node) {
	r, divisor, within := s.Value(n).Atom(), s.Value(n.Args[1]), s.RangeOf(n.Args[1])
	switch {
	case r == nil || within.IsPoint():
	case within.Lo.Sign() >= 0:
		s.define(r, divisor.Sub(r.Linear()).Plus(-1))
		if r.Base.Lo.Sign() < 0 {
			s.define(r, divisor.Add(r.Linear()).Plus(-1))
		}
	default:
		s.offer(&Choice{Kind: Sign, Node: n, alts: []*Alternative{
			{Facts: s.nearerToZero(n, divisor)},
			{Facts: s.nearerToZero(n, divisor.Neg())},
		}})
	}
}

// nearerToZero says that a sum is positive, and that a remainder lies between it and its negation.
func (s *State) nearerToZero(remainder *graph.Node, size Linear) []*Fact {
	r := s.Value(remainder)
	return []*Fact{
		s.newFact(size.Plus(-1), Defined, remainder),
		s.newFact(size.Sub(r).Plus(-1), Defined, remainder),
		s.newFact(size.Add(r).Plus(-1), Defined, remainder),
	}
}

// splitByDivisor tells two ways apart in which n - x%n does not wrap, since it has the sign of n. With
// a positive n it is the sum, and positive. With a negative n it is just a negative number as n is:
// the subtraction is not what makes it so, and it is left unrelated to its operands.
func (s *State) splitByDivisor(n *graph.Node, inRange *Alternative) []*Alternative {
	if !n.Is(token.SUB) || !n.Args[1].Is(token.REM) {
		return []*Alternative{inRange}
	}
	minuend, remainder := n.Args[0], n.Args[1]
	divisor := remainder.Args[1]
	holdsDivisor := minuend == divisor || minuend.Is(token.ADD) && slices.Contains(minuend.Args, divisor)
	if !holdsDivisor || divisor.IsConst() || divisor.Class.Unsigned() {
		return []*Alternative{inRange}
	}
	inRange.Facts = s.nearerToZero(remainder, s.Value(divisor))
	return []*Alternative{inRange, {Facts: s.nearerToZero(remainder, s.Value(divisor).Neg())}}
}
