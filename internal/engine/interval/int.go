// Package interval is arithmetic on sets of numbers: ranges, strides, known
// bits and float ranges. It knows nothing of Go programs.
//
// Every operation is sound: its result holds all the values that members of
// its operands can produce. All types are small values and no arithmetic allocates.
package interval

import (
	"cmp"
	"math"
	"math/bits"
)

// An Int is an integer of magnitude below 2^126, or an infinity that stands
// for anything beyond. Infinities are sticky: arithmetic never brings one back,
// except that a product with zero is zero. The zero value is 0.
type Int struct {
	// Two's complement. The two spare bits let finite values add without overflow.
	hi int64
	lo uint64
}

const (
	finiteBits = 126
	infiniteHi = 1 << (finiteBits - 64)
)

// The two infinities.
var (
	NegInf = Int{hi: -infiniteHi}
	PosInf = Int{hi: infiniteHi}
)

var (
	minFinite = Int{-infiniteHi, 1}
	maxFinite = Int{infiniteHi - 1, math.MaxUint64}
)

// Of returns n as an Int.
//
//intlint:wraps
func Of(n int64) Int { return Int{n >> 63, uint64(n)} }

// OfUint returns n as an Int.
func OfUint(n uint64) Int { return Int{0, n} }

// Pow2 returns 2^n, rounded down to zero for a negative n.
func Pow2(n int) Int {
	switch {
	case n < 0:
		return Int{}
	case n < 64:
		return Int{0, 1 << n}
	case n < finiteBits:
		return Int{1 << (n - 64), 0}
	}
	return PosInf
}

// Min returns the smaller of x and y.
func Min(x, y Int) Int {
	if y.Less(x) {
		return y
	}
	return x
}

// Max returns the larger of x and y.
func Max(x, y Int) Int {
	if x.Less(y) {
		return y
	}
	return x
}

// Less reports whether x < y.
func (x Int) Less(y Int) bool { return x.hi < y.hi || x.hi == y.hi && x.lo < y.lo }

// LessEq reports whether x <= y.
func (x Int) LessEq(y Int) bool { return !y.Less(x) }

// Cmp returns -1, 0 or 1 as x is less than, equal to or greater than y.
func (x Int) Cmp(y Int) int {
	if x.hi != y.hi {
		return cmp.Compare(x.hi, y.hi)
	}
	return cmp.Compare(x.lo, y.lo)
}

// Sign returns -1, 0 or 1.
func (x Int) Sign() int {
	switch {
	case x.hi < 0:
		return -1
	case x.IsZero():
		return 0
	}
	return 1
}

// IsZero reports whether x is 0.
func (x Int) IsZero() bool { return x == Int{} }

// IsInf reports whether x is either infinity.
func (x Int) IsInf() bool { return x.hi == infiniteHi || x.hi == -infiniteHi && x.lo == 0 }

// Int64 returns x and true if it fits, and otherwise the nearest int64 and false.
func (x Int) Int64() (int64, bool) {
	switch {
	case x.hi == int64(x.lo)>>63:
		return int64(x.lo), true
	case x.hi < 0:
		return math.MinInt64, false
	}
	return math.MaxInt64, false
}

// Float64 returns the float nearest to x.
func (x Int) Float64() float64 {
	if n, ok := x.Int64(); ok {
		return float64(n)
	}
	if x.IsInf() {
		return math.Inf(x.Sign())
	}
	m := x.abs()
	excess := m.BitLen() - 64
	top := m.FloorShift(excess).lo
	if m.lo&(1<<excess-1) != 0 {
		top |= 1 // The dropped bits break what would look like a tie.
	}
	return math.Ldexp(float64(top), excess) * float64(x.Sign())
}

// BitLen returns the length in bits of the magnitude of x.
func (x Int) BitLen() int {
	m := x.abs()
	if m.hi != 0 {
		return 64 + bits.Len64(uint64(m.hi))
	}
	return bits.Len64(m.lo)
}

// Neg returns -x.
func (x Int) Neg() Int {
	lo, borrow := bits.Sub64(0, x.lo, 0)
	return Int{-x.hi - int64(borrow), lo}
}

func (x Int) abs() Int {
	if x.hi < 0 {
		return x.Neg()
	}
	return x
}

// Add returns x+y. The sum of opposite infinities is x.
func (x Int) Add(y Int) Int {
	lo, carry := bits.Add64(x.lo, y.lo, 0)
	sum := Int{x.hi + y.hi + int64(carry), lo}
	if uint64(x.hi+1)|uint64(y.hi+1) <= 1 {
		return sum // Both have at most 64 bits.
	}
	switch {
	case x.IsInf():
		return x
	case y.IsInf():
		return y
	}
	return Max(NegInf, Min(sum, PosInf))
}

// Sub returns x-y. The difference of like infinities is x.
func (x Int) Sub(y Int) Int { return x.Add(y.Neg()) }

// Plus returns x+n.
func (x Int) Plus(n int64) Int { return x.Add(Of(n)) }

// Times returns x*n.
func (x Int) Times(n int64) Int { return x.Mul(Of(n)) }

// Mul returns x*y.
func (x Int) Mul(y Int) Int {
	if a, b := int64(int32(x.lo)), int64(int32(y.lo)); x == Of(a) && y == Of(b) {
		return Of(a * b)
	}
	product := mulMagnitudes(x.abs(), y.abs())
	if x.hi^y.hi < 0 {
		return product.Neg()
	}
	return product
}

func mulMagnitudes(x, y Int) Int {
	if y.hi != 0 {
		x, y = y, x
	}
	if y.hi != 0 {
		return PosInf
	}
	carried, lo := bits.Mul64(x.lo, y.lo)
	beyond, hi := bits.Mul64(uint64(x.hi), y.lo)
	hi, carry := bits.Add64(hi, carried, 0)
	if beyond|carry != 0 || hi >= infiniteHi {
		return PosInf
	}
	return Int{int64(hi), lo}
}

// FloorDiv returns x/d rounded down, for a positive d.
func (x Int) FloorDiv(d int64) Int {
	if d == 1 || x.IsInf() {
		return x
	}
	quotient, _ := x.divMod(d)
	return quotient
}

// CeilDiv returns x/d rounded up, for a positive d.
func (x Int) CeilDiv(d int64) Int { return x.Neg().FloorDiv(d).Neg() }

// Mod returns the remainder of a finite x by a positive d, which lies in 0..d-1.
func (x Int) Mod(d int64) int64 {
	_, remainder := x.divMod(d)
	return remainder
}

func (x Int) divMod(d int64) (Int, int64) {
	if n, ok := x.Int64(); ok {
		quotient, remainder := floorDivMod(n, d)
		return Of(quotient), remainder
	}
	hi, carried := floorDivMod(x.hi, d)
	lo, remainder := bits.Div64(uint64(carried), x.lo, uint64(d))
	return Int{hi, lo}, int64(remainder)
}

func floorDivMod(n, d int64) (quotient, remainder int64) {
	quotient, remainder = n/d, n%d
	if remainder < 0 {
		return quotient - 1, remainder + d
	}
	return quotient, remainder
}

// divMagnitudes returns x/y rounded down, for x >= 0 and y > 0.
func divMagnitudes(x, y Int) Int {
	if x.hi|y.hi == 0 {
		return OfUint(x.lo / y.lo)
	}
	if x.IsInf() {
		return x
	}
	var quotient Int
	for n := x.BitLen() - y.BitLen(); n >= 0; n-- {
		if part := y.Mul(Pow2(n)); part.LessEq(x) {
			x, quotient = x.Sub(part), quotient.Add(Pow2(n))
		}
	}
	return quotient
}

// FloorShift returns x/2^n rounded down, for n >= 0.
func (x Int) FloorShift(n int) Int {
	switch {
	case x.IsInf():
		return x
	case n >= 64:
		return Of(x.hi >> (n - 64))
	}
	return Int{x.hi >> n, x.lo>>n | uint64(x.hi)<<(64-n)}
}
