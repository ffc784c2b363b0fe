package interval

import (
	"math/big"
	"math/rand/v2"
)

type integer interface {
	int8 | uint8 | int16 | uint16 | int32 | uint32 | int64 | uint64
}

// An operator pairs a transfer function with what it must cover: Go's operator
// on T, and the same operation on unlimited integers.
type operator[T integer] struct {
	name     string
	transfer func(x, y Range) Range
	machine  func(x, y T) T
	ideal    func(z, x, y *big.Int) *big.Int
	refuses  func(y *big.Int) bool // nil if no right operand panics
	loose    bool                  // whether the ends may be values that never occur
}

func operators[T integer]() []operator[T] {
	zero := func(y *big.Int) bool { return y.Sign() == 0 }
	negative := func(y *big.Int) bool { return y.Sign() < 0 }
	return []operator[T]{
		{"+", Range.Add, func(x, y T) T { return x + y }, (*big.Int).Add, nil, false},
		{"-", Range.Sub, func(x, y T) T { return x - y }, (*big.Int).Sub, nil, false},
		{"*", Range.Mul, func(x, y T) T { return x * y }, (*big.Int).Mul, nil, false},
		{"/", Range.Quo, func(x, y T) T { return x / y }, (*big.Int).Quo, zero, false},
		{"%", Range.Rem, func(x, y T) T { return x % y }, (*big.Int).Rem, zero, true},
		{"&", Range.And, func(x, y T) T { return x & y }, (*big.Int).And, nil, false},
		{"|", Range.Or, func(x, y T) T { return x | y }, (*big.Int).Or, nil, false},
		{"^", Range.Xor, func(x, y T) T { return x ^ y }, (*big.Int).Xor, nil, false},
		{"&^", Range.AndNot, func(x, y T) T { return x &^ y }, (*big.Int).AndNot, nil, false},
		{"<<", Range.Shl, func(x, y T) T { return x << y }, func(z, x, y *big.Int) *big.Int { return z.Lsh(x, count(y)) }, negative, true},
		{">>", Range.Shr, func(x, y T) T { return x >> y }, func(z, x, y *big.Int) *big.Int { return z.Rsh(x, count(y)) }, negative, false},
		{"min", Range.Min, func(x, y T) T { return min(x, y) }, func(_, x, y *big.Int) *big.Int { return pick(x.Cmp(y) < 0, x, y) }, nil, false},
		{"max", Range.Max, func(x, y T) T { return max(x, y) }, func(_, x, y *big.Int) *big.Int { return pick(x.Cmp(y) > 0, x, y) }, nil, false},
	}
}

// count cuts a shift count off well beyond the size of any operand in the tests.
func count(y *big.Int) uint {
	const enough = 1000
	if y.IsInt64() && y.Int64() < enough {
		return uint(y.Int64())
	}
	return enough
}

func pick[T any](first bool, x, y T) T {
	if first {
		return x
	}
	return y
}

func typeOf[T integer]() Type {
	t := Type{Signed: ^T(0) < 0}
	for x := T(1); x != 0; x <<= 1 {
		t.Bits++
	}
	return t
}

func intOf[T integer](x T) Int { return pick(x < 0, Of(int64(x)), OfUint(uint64(x))) }

func toBig(x Int) *big.Int {
	z := big.NewInt(x.hi)
	return z.Lsh(z, 64).Add(z, new(big.Int).SetUint64(x.lo))
}

func fromBig(z *big.Int) Int {
	if z.BitLen() > finiteBits {
		return pick(z.Sign() < 0, NegInf, PosInf)
	}
	low := new(big.Int).And(z, new(big.Int).SetUint64(1<<64-1))
	return Int{new(big.Int).Rsh(z, 64).Int64(), low.Uint64()}
}

// randomBig favours the neighbours of powers of two, where carries and wrapping begin.
func randomBig(rng *rand.Rand, maxBits int) *big.Int {
	z := new(big.Int)
	size := rng.IntN(maxBits + 1)
	if rng.IntN(2) == 0 {
		z.SetBit(z, size, 1).Add(z, big.NewInt(rng.Int64N(5)-2))
	} else {
		for i := range size {
			z.SetBit(z, i, rng.UintN(2))
		}
	}
	if rng.IntN(2) == 0 {
		z.Neg(z)
	}
	return z
}

func randomValue[T integer](rng *rand.Rand) T {
	return T(fromBig(randomBig(rng, int(typeOf[T]().Bits))).lo)
}

// subranges lists every non-empty range within r.
func subranges(r Range) []Range {
	var all []Range
	for lo := r.Lo; lo.LessEq(r.Hi); lo = lo.Plus(1) {
		for hi := lo; hi.LessEq(r.Hi); hi = hi.Plus(1) {
			all = append(all, Range{lo, hi})
		}
	}
	return all
}

func members(r Range) []Int {
	var all []Int
	for x := r.Lo; x.LessEq(r.Hi); x = x.Plus(1) {
		all = append(all, x)
	}
	return all
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }
