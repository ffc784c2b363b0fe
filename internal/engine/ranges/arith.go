package ranges

import (
	"go/token"
	"math/bits"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// compute works out an integer operation under the facts in force where it stands.
func (s *State) compute(n *graph.Node) {
	x := n.Args[0]
	switch n.Op {
	case graph.Convert:
		switch {
		case x.Class.Sort == graph.Float:
			s.truncateFloat(n)
		case !x.Class.MixesKinds && !n.Class.MixesKinds:
			s.wrapSum(n, s.Value(x))
		}
	case graph.Negate:
		s.wrapSum(n, s.Value(x).Neg())
	case graph.Complement:
		// ^x is -1-x, seen from the top of the type when it is unsigned.
		if n.Class.Uniform {
			s.set(n, spec.Value, Number(n.Class.Word.WrapInt(interval.Of(-1))).Sub(s.Value(x)))
		}
	case graph.Min, graph.Max:
		s.extreme(n)
	case graph.Arith:
		s.arithmetic(n, x, n.Args[1])
	}
}

func (s *State) arithmetic(n, x, y *graph.Node) {
	switch n.Token {
	case token.ADD:
		s.wrapSum(n, s.Value(x).Add(s.Value(y)))
	case token.SUB:
		s.wrapSum(n, s.Value(x).Sub(s.Value(y)))
	case token.MUL:
		s.multiply(n, x, y)
	case token.SHL:
		counts := s.shiftCounts(y)
		if count, _ := counts.Lo.Int64(); counts.IsPoint() && count < 64 {
			s.scale(n, x, interval.Pow2(int(count)))
		} else {
			s.wrapProduct(n, s.RangeOf(x).Shl(counts), interval.AnyStride)
		}
	case token.SHR:
		s.shiftRight(n, x, s.shiftCounts(y))
	case token.QUO:
		s.divide(n, x, y)
	case token.REM:
		s.remainder(n, x, y)
	default:
		s.bitwise(n, x, y)
	}
}

// shiftCounts leaves out the negative counts, which panic.
func (s *State) shiftCounts(y *graph.Node) interval.Range {
	counts := s.RangeOf(y)
	counts.Lo = interval.Max(counts.Lo, interval.Int{})
	counts.Hi = interval.Max(counts.Hi, counts.Lo)
	return counts
}

func (s *State) rangeByOperands(n *graph.Node) (interval.Range, bool) {
	quick := func(i int) interval.Range { return s.eval(s.Value(n.Args[i])).Meet(n.Args[i].Class.Range) }
	switch {
	case n.Op == graph.Convert:
		return quick(0), true
	case n.Is(token.ADD):
		return quick(0).Add(quick(1)), true
	case n.Is(token.SUB):
		return quick(0).Sub(quick(1)), true
	}
	return interval.Range{}, false
}

func (s *State) multiply(n, x, y *graph.Node) {
	rx, ry := s.RangeOf(x), s.RangeOf(y)
	switch {
	case ry.IsPoint():
		s.scale(n, x, ry.Lo)
	case rx.IsPoint():
		s.scale(n, y, rx.Lo)
	case x.Is(token.QUO) && x.Args[1] == y && rx.Lo.Sign() >= 0 && ry.Lo.Sign() >= 0 && s.RangeOf(x.Args[0]).Lo.Sign() >= 0:
		// Rounding down to a multiple cannot grow a natural number.
		if a := s.result(n, interval.Range{Hi: s.RangeOf(x.Args[0]).Hi}); a != nil {
			s.define(a, s.Value(x.Args[0]).Sub(a.Linear()))
		}
	default:
		product := rx.Mul(ry)
		if s.Value(x).Equal(s.Value(y)) {
			product.Lo = interval.Max(product.Lo, interval.Int{})
		}
		s.wrapProduct(n, product, s.strideOf(s.Value(x)).Mul(s.strideOf(s.Value(y))))
	}
}

func (s *State) scale(n, x *graph.Node, factor interval.Int) {
	if coef, fits := factor.Int64(); fits {
		if sum, ok := (Linear{}).AddTimes(coef, s.Value(x)); ok {
			s.wrapSum(n, sum)
			return
		}
	}
	s.wrapProduct(n, s.RangeOf(x).Mul(interval.Point(factor)), s.strideOf(s.Value(x)).Mul(interval.StrideOf(factor)))
}

// result makes the atom for an operation that cannot wrap, or returns nil if its value is a constant.
func (s *State) result(n *graph.Node, r interval.Range) *Atom {
	if r = r.Meet(n.Class.Range); r.IsPoint() {
		s.set(n, spec.Value, Number(r.Lo))
		return nil
	}
	return s.newAtom(n, spec.Value, r)
}

// floorOf relates q to x, given that q is x divided by d and rounded down.
func (s *State) floorOf(q *Atom, x Linear, d interval.Int) bool {
	divisor, _ := d.Int64()
	rest, ok := x.AddTimes(-divisor, q.Linear())
	if ok {
		s.define(q, rest)
		s.define(q, small(divisor-1).Sub(rest))
	}
	return ok
}

func (s *State) shiftRight(n, x *graph.Node, counts interval.Range) {
	rx := s.RangeOf(x)
	q := s.result(n, rx.Shr(counts))
	if q == nil {
		return
	}
	if count, _ := counts.Lo.Int64(); counts.IsPoint() && count < 64 {
		if n.Class.Uniform {
			q.bits = s.bitsOf(x, rx).Shr(int(count), n.Class.Word)
		}
		if s.floorOf(q, s.Value(x), interval.Pow2(int(count))) {
			return
		}
	}
	if rx.Lo.Sign() >= 0 {
		s.define(q, s.Value(x).Sub(q.Linear()))
	}
}

func (s *State) divide(n, x, y *graph.Node) {
	rx, ry := s.RangeOf(x), s.RangeOf(y)
	quotient := rx.Quo(ry)
	if rx.Lo.Sign() < 0 && ry.Has(interval.Of(-1)) {
		s.wrapProduct(n, quotient, interval.AnyStride) // the minimum divided by -1 is itself
		return
	}
	q := s.result(n, quotient)
	if q == nil || ry.Lo.Sign() < 0 || ry.Hi.IsZero() {
		return
	}
	dividend := s.Value(x)
	divisor, _ := ry.Lo.Int64()
	switch rest, ok := dividend.AddTimes(-divisor, q.Linear()); {
	case rx.Lo.Sign() >= 0 && ry.IsPoint() && s.floorOf(q, dividend, ry.Lo):
	case rx.Lo.Sign() >= 0:
		s.define(q, dividend.Sub(q.Linear()))
	case ry.IsPoint() && ok:
		// Truncation leaves a remainder of either sign.
		s.define(q, rest.Plus(divisor-1))
		s.define(q, small(divisor-1).Sub(rest))
	}
}

func (s *State) remainder(n, x, y *graph.Node) {
	rx, ry := s.RangeOf(x), s.RangeOf(y)
	if r := s.result(n, rx.Rem(ry)); r != nil && rx.Lo.Sign() >= 0 {
		s.define(r, s.Value(x).Sub(r.Linear()))
	}
}

func (s *State) bitsOf(n *graph.Node, r interval.Range) interval.Bits {
	known := interval.BitsOf(r)
	sum := s.Value(n)
	if a := sum.Atom(); a != nil {
		known = known.Meet(a.bits)
	}
	if stride := s.strideOf(sum); stride.Mod > 1 && stride.Rem == 0 {
		known.Zeros |= 1<<bits.TrailingZeros64(uint64(stride.Mod)) - 1
	}
	return known
}

func (s *State) bitwise(n, x, y *graph.Node) {
	rx, ry := s.RangeOf(x), s.RangeOf(y)
	bx, by := s.bitsOf(x, rx), s.bitsOf(y, ry)
	var r interval.Range
	var known interval.Bits
	switch n.Token {
	case token.AND:
		r, known = rx.And(ry), bx.And(by)
	case token.AND_NOT:
		r, known = rx.AndNot(ry), bx.AndNot(by)
	case token.OR:
		r, known = rx.Or(ry), bx.Or(by)
	default:
		r, known = rx.Xor(ry), bx.Xor(by)
	}
	if n.Class.Uniform {
		r = r.Meet(known.Range(n.Class.Word))
	} else {
		known = interval.Bits{}
	}
	a := s.result(n, r)
	if a == nil {
		return
	}
	if a.bits = known; known.Stride().Mod > 1 {
		a.stride = known.Stride()
	}
	// Clearing bits of a non-negative number can only lower it.
	if n.Token == token.AND || n.Token == token.AND_NOT {
		if rx.Lo.Sign() >= 0 && !rx.IsPoint() {
			s.define(a, s.Value(x).Sub(a.Linear()))
		}
		if n.Token == token.AND && ry.Lo.Sign() >= 0 && !ry.IsPoint() {
			s.define(a, s.Value(y).Sub(a.Linear()))
		}
	}
	// Clearing the bits of a non-negative mask takes away at most the mask.
	if n.Token == token.AND_NOT && ry.IsPoint() && ry.Lo.Sign() >= 0 {
		s.define(a, a.Linear().Sub(s.Value(x)).Add(Number(ry.Lo)))
	}
}

// learnStride passes a remainder that has become known on to its dividend.
func (s *State) learnStride(r *Atom) {
	n := r.Node
	if r.Measure != spec.Value || !n.Is(token.REM, token.AND) || !n.Args[1].IsConst() {
		return
	}
	modulus, _ := n.Args[1].Int.Int64()
	if n.Token == token.AND {
		if modulus < 0 || modulus >= maxCoef || modulus&(modulus+1) != 0 {
			return
		}
		modulus++
	}
	x := s.Value(n.Args[0])
	if modulus < 2 || modulus > maxCoef || len(x.Terms) != 1 || x.Terms[0].Coef != 1 {
		return
	}
	a := x.Terms[0].Atom
	s.save(a)
	a.stride = a.stride.Meet(interval.Stride{Mod: modulus, Rem: r.now.Lo.Sub(x.Const).Mod(modulus)})
	s.narrow(a, a.now.Align(a.stride))
}

func (s *State) extreme(n *graph.Node) {
	x, y := s.Value(n.Args[0]), s.Value(n.Args[1])
	rx, ry := s.RangeOf(n.Args[0]), s.RangeOf(n.Args[1])
	// toward gives how far p lies from q in the direction that the operation prefers.
	r, toward := rx.Max(ry), func(p, q Linear) Linear { return p.Sub(q) }
	if n.Op == graph.Min {
		r, toward = rx.Min(ry), func(p, q Linear) Linear { return q.Sub(p) }
	}
	a := s.result(n, r)
	if a == nil {
		return
	}
	s.define(a, toward(a.Linear(), x))
	s.define(a, toward(a.Linear(), y))
	a.Own = &Choice{Kind: Extreme, Node: n, Outputs: []*Atom{a}, alts: []*Alternative{
		{Bindings: []Binding{{a, x}}, Facts: []*Fact{s.newFact(toward(x, y), Guard, n)}},
		{Bindings: []Binding{{a, y}}, Facts: []*Fact{s.newFact(toward(y, x), Guard, n)}},
	}}
}
