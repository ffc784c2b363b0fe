package interval

import (
	"math"
	"math/bits"
)

// A Type is a machine integer of 1 to 64 bits.
type Type struct {
	Bits   uint8
	Signed bool
}

// Range returns the values of t.
func (t Type) Range() Range {
	if t.Signed {
		largest := int64(t.mask() >> 1)
		return Between(^largest, largest)
	}
	return Range{Hi: OfUint(t.mask())}
}

// WrapInt returns the value of t that has the low bits of a finite x.
func (t Type) WrapInt(x Int) Int {
	if t.Signed {
		return Of(int64(t.extend(x.lo)))
	}
	return OfUint(t.extend(x.lo))
}

// Wrap returns the smallest range that holds the members of r once wrapped to t.
func (t Type) Wrap(r Range) Range {
	all := t.Range()
	if r.Within(all) {
		return r
	}
	if r.Lo.IsInf() || r.Hi.IsInf() {
		return all
	}
	// The members stay together only if both ends move by the same amount.
	if wrapped := (Range{t.WrapInt(r.Lo), t.WrapInt(r.Hi)}); wrapped.Hi.Sub(wrapped.Lo) == r.Hi.Sub(r.Lo) {
		return wrapped
	}
	return all
}

// WrapStride returns what is left of s when its value may have wrapped to t.
func (t Type) WrapStride(s Stride) Stride {
	// Wrapping adds a multiple of 2^Bits, so only a power of two survives as a modulus.
	kept := bits.TrailingZeros64(uint64(s.Mod))
	if kept >= int(t.Bits) {
		return StrideOf(t.WrapInt(Of(s.Rem)))
	}
	return strideModulo(Of(s.Rem), 1<<kept)
}

func (t Type) mask() uint64 { return ^(math.MaxUint64 << t.Bits) }

func (t Type) topBit() uint64 { return t.mask() &^ (t.mask() >> 1) }

// extend widens the low bits of x to 64 as a value of t is widened.
func (t Type) extend(x uint64) uint64 {
	if t.Signed && x&t.topBit() != 0 {
		return x | ^t.mask()
	}
	return x & t.mask()
}
