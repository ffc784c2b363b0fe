package interval

import "math/bits"

// Bits holds the bits that are known in a value extended to 64 bits in two's
// complement. The zero value says nothing. A bit in both sets rules out every value.
type Bits struct{ Zeros, Ones uint64 }

// BitsOf returns the bits that all members of r share. It says nothing of an empty range.
func BitsOf(r Range) Bits {
	if r.IsEmpty() || !r.inOneWord() || r.Hi.IsInf() {
		return Bits{}
	}
	fixed := ^r.word().varying()
	return Bits{fixed &^ r.Lo.lo, fixed & r.Lo.lo}
}

// And returns the known bits of x&y.
func (b Bits) And(c Bits) Bits { return Bits{b.Zeros | c.Zeros, b.Ones & c.Ones} }

// Or returns the known bits of x|y.
func (b Bits) Or(c Bits) Bits { return Bits{b.Zeros & c.Zeros, b.Ones | c.Ones} }

// AndNot returns the known bits of x&^y.
func (b Bits) AndNot(c Bits) Bits { return b.And(Bits{c.Ones, c.Zeros}) }

// Xor returns the known bits of x^y.
func (b Bits) Xor(c Bits) Bits {
	return Bits{b.Zeros&c.Zeros | b.Ones&c.Ones, b.Zeros&c.Ones | b.Ones&c.Zeros}
}

// Join returns what is known of a value that either b or c describes.
func (b Bits) Join(c Bits) Bits { return Bits{b.Zeros & c.Zeros, b.Ones & c.Ones} }

// Meet returns what is known of a value that both b and c describe.
func (b Bits) Meet(c Bits) Bits { return Bits{b.Zeros | c.Zeros, b.Ones | c.Ones} }

// Shl returns the known bits of x<<n before wrapping, for n >= 0.
func (b Bits) Shl(n int) Bits { return Bits{^(^b.Zeros << n), b.Ones << n} }

// Shr returns the known bits of x>>n, for an x of type t and n >= 0.
func (b Bits) Shr(n int, t Type) Bits {
	b = b.Wrap(t)
	if t.Signed {
		return Bits{uint64(int64(b.Zeros) >> n), uint64(int64(b.Ones) >> n)}
	}
	return Bits{^(^b.Zeros >> n), b.Ones >> n}
}

// Wrap returns the known bits of the value converted to t.
func (b Bits) Wrap(t Type) Bits { return Bits{^t.extend(^b.Zeros), t.extend(b.Ones)} }

// Range returns the smallest range that holds the values of t whose low bits agree with b.
func (b Bits) Range(t Type) Range {
	b = b.Wrap(t)
	if b.Zeros&b.Ones != 0 {
		return Nothing
	}
	least, most := b.Ones, ^b.Zeros
	if t.Signed {
		// An unknown sign bit is the one bit that lowers the value when set.
		sign := (least ^ most) & t.topBit()
		least, most = least|sign, most&^sign
	}
	return Range{t.WrapInt(OfUint(least)), t.WrapInt(OfUint(most))}
}

// Stride returns the stride that the known low bits imply.
func (b Bits) Stride() Stride {
	mod := int64(1) << min(bits.TrailingZeros64(^(b.Zeros|b.Ones)), maxModulusBits)
	return Stride{mod, int64(b.Ones) & (mod - 1)}
}
