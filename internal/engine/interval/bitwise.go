package interval

import (
	"math"
	"math/bits"
)

// Bitwise operations treat integers as two's complement of unlimited width.
// Their bounds are exact for operands that fit in 64 bits, signed or not.

// And returns the range of x&y.
func (r Range) And(s Range) Range { return r.complement().Or(s.complement()).complement() }

// AndNot returns the range of x&^y.
func (r Range) AndNot(s Range) Range { return r.complement().Or(s).complement() }

// Or returns the range of x|y.
func (r Range) Or(s Range) Range { return r.bySignPairs(s, orHalves) }

// Xor returns the range of x^y.
func (r Range) Xor(s Range) Range { return r.bySignPairs(s, xorHalves) }

// complement returns the range of ^x, which is -1-x.
func (r Range) complement() Range { return Between(-1, -1).Sub(r) }

// bySignPairs applies op to each pair of a half of r and a half of s. A half is
// the negative members or the others: within one, bit patterns are in order.
func (r Range) bySignPairs(s Range, op func(x, y Range) Range) Range {
	result := Nothing
	for _, x := range [...]Range{r.Meet(negatives), r.Meet(naturals)} {
		if x.IsEmpty() {
			continue
		}
		for _, y := range [...]Range{s.Meet(negatives), s.Meet(naturals)} {
			if !y.IsEmpty() {
				result = result.Join(op(x, y))
			}
		}
	}
	return result
}

func orHalves(x, y Range) Range {
	if x.inOneWord() && y.inOneWord() {
		return x.word().or(y.word()).under(x.Lo.hi | y.Lo.hi)
	}
	// Setting bits never lowers a value unless it turns it negative.
	switch {
	case x.Hi.hi < 0 && y.Hi.hi < 0:
		return Range{Max(x.Lo, y.Lo), Of(-1)}
	case x.Hi.hi < 0 || y.Hi.hi < 0:
		return Range{Min(x.Lo, y.Lo), Of(-1)}
	}
	return Range{Max(x.Lo, y.Lo), x.Hi.Add(y.Hi)}
}

func xorHalves(x, y Range) Range {
	if x.inOneWord() && y.inOneWord() {
		return x.word().xor(y.word()).under(x.Lo.hi ^ y.Lo.hi)
	}
	if x.Hi.hi^y.Hi.hi < 0 {
		return negatives
	}
	return naturals
}

// A word is a range of the low 64 bits of values whose other bits are all alike.
type word struct{ lo, hi uint64 }

func (r Range) inOneWord() bool { return r.Lo.hi == r.Hi.hi && !r.Lo.IsInf() }

func (r Range) word() word { return word{r.Lo.lo, r.Hi.lo} }

func (w word) under(upper int64) Range { return Range{Int{upper, w.lo}, Int{upper, w.hi}} }

// varying returns the bits that are not the same in all members.
func (w word) varying() uint64 { return fillDown(w.lo ^ w.hi) }

func (w word) not() word { return word{^w.hi, ^w.lo} }

func (w word) andNot(v word) word { return w.not().or(v).not() }

func (w word) or(v word) word {
	// An operand that can rise to a bit which the other supplies anyway gets
	// zeros below it for nothing. The highest such bit saves the most.
	a, b := w.lo, v.lo
	if riseA, riseB := b&^a&w.varying(), a&^b&v.varying(); riseA > riseB {
		a &^= fillDown(riseA)
	} else {
		b &^= fillDown(riseB)
	}
	// Likewise one can give up a bit that both have, for ones below it.
	spare := w.hi & v.hi & (w.varying() | v.varying())
	return word{a | b, w.hi | v.hi | fillDown(spare)}
}

func (w word) xor(v word) word {
	a, b := w.andNot(v), v.andNot(w)
	return word{a.lo | b.lo, a.hi | b.hi | fillDown(a.hi&b.hi)}
}

// fillDown sets every bit below the highest set bit of x.
func fillDown(x uint64) uint64 { return math.MaxUint64 >> bits.LeadingZeros64(x) }
