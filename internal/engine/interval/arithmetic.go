package interval

// The operations here are on mathematical integers. Type.Wrap turns a result
// into what a machine computes. An empty operand gives an empty result.

// Neg returns the range of -x.
func (r Range) Neg() Range { return Range{r.Hi.Neg(), r.Lo.Neg()} }

// Add returns the range of x+y.
func (r Range) Add(s Range) Range {
	if r.IsEmpty() || s.IsEmpty() {
		return Nothing
	}
	r, s = r.anchored(), s.anchored()
	return Range{r.Lo.Add(s.Lo), r.Hi.Add(s.Hi)}.anchored()
}

// Sub returns the range of x-y.
func (r Range) Sub(s Range) Range { return r.Add(s.Neg()) }

// Mul returns the range of x*y.
func (r Range) Mul(s Range) Range {
	if r.IsEmpty() || s.IsEmpty() {
		return Nothing
	}
	a, d := r.Lo.Mul(s.Lo), r.Hi.Mul(s.Hi)
	if r.Lo.hi|s.Lo.hi >= 0 {
		return Range{a, d}.anchored()
	}
	b, c := r.Lo.Mul(s.Hi), r.Hi.Mul(s.Lo)
	return Range{Min(Min(a, b), Min(c, d)), Max(Max(a, b), Max(c, d))}.anchored()
}

// Scale returns the range of x*n.
func (r Range) Scale(n int64) Range {
	switch {
	case r.IsEmpty():
		return Nothing
	case n == 1:
		return r
	case n < 0:
		r.Lo, r.Hi = r.Hi, r.Lo
	}
	return Range{r.Lo.Times(n), r.Hi.Times(n)}.anchored()
}

// Quo returns the range of x/y, truncated towards zero, for y other than zero.
func (r Range) Quo(s Range) Range {
	above, below := s.Meet(positives), s.Neg().Meet(positives)
	return r.bySign(above, quoMagnitudes).Join(r.bySign(below, quoMagnitudes).Neg())
}

// Rem returns the range of x%y, which has the sign of x, for y other than zero.
func (r Range) Rem(s Range) Range {
	return r.bySign(s.Meet(positives).Join(s.Neg().Meet(positives)), remMagnitudes)
}

// bySign extends an operation on magnitudes to all of r, given that op(-x, y) is -op(x, y).
func (r Range) bySign(divisor Range, op func(x, y Range) Range) Range {
	result := Nothing
	if divisor.IsEmpty() {
		return result
	}
	divisor = divisor.anchored()
	if x := r.Meet(naturals); !x.IsEmpty() {
		result = op(x.anchored(), divisor)
	}
	if x := r.Meet(negatives); !x.IsEmpty() {
		result = result.Join(op(x.Neg().anchored(), divisor).Neg())
	}
	return result
}

func quoMagnitudes(x, y Range) Range {
	return Range{divMagnitudes(x.Lo, y.Hi), divMagnitudes(x.Hi, y.Lo)}
}

func remMagnitudes(x, y Range) Range {
	remainder := Range{Hi: Min(x.Hi, y.Hi.Plus(-1))}
	if quotient := quoMagnitudes(x, y); quotient.IsPoint() {
		return remainder.Meet(x.Sub(y.Mul(quotient)))
	}
	return remainder
}

// Shl returns the range of x<<y, for y >= 0.
func (r Range) Shl(s Range) Range {
	least, most, ok := s.shiftCounts()
	if !ok {
		return Nothing
	}
	return r.Mul(Range{Pow2(least), Pow2(most)})
}

// Shr returns the range of x>>y, for y >= 0.
func (r Range) Shr(s Range) Range {
	least, most, ok := s.shiftCounts()
	if !ok || r.IsEmpty() {
		return Nothing
	}
	r = r.anchored()
	return Range{
		Min(r.Lo.FloorShift(least), r.Lo.FloorShift(most)),
		Max(r.Hi.FloorShift(least), r.Hi.FloorShift(most)),
	}
}

// shiftCounts returns the ends of r as counts, cut off where a longer shift changes no bound.
func (r Range) shiftCounts() (least, most int, ok bool) {
	r = r.Meet(naturals)
	if r.IsEmpty() {
		return 0, 0, false
	}
	return int(Min(r.Lo, Of(finiteBits)).lo), int(Min(r.Hi, Of(finiteBits)).lo), true
}

// Min returns the range of min(x, y).
func (r Range) Min(s Range) Range {
	if r.IsEmpty() || s.IsEmpty() {
		return Nothing
	}
	return Range{Min(r.Lo, s.Lo), Min(r.Hi, s.Hi)}
}

// Max returns the range of max(x, y).
func (r Range) Max(s Range) Range { return r.Neg().Min(s.Neg()).Neg() }
