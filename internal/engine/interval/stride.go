package interval

import "math/bits"

// A Stride says that a value is Rem modulo Mod. Mod 1 says nothing, and Mod 0
// says that the value is exactly Rem. Mod is never negative.
type Stride struct{ Mod, Rem int64 }

// AnyStride holds every integer.
var AnyStride = Stride{Mod: 1}

// maxModulusBits is the exponent of the largest power of two that Mod can hold.
const maxModulusBits = 62

// StrideOf returns the most that a Stride can say of x.
func StrideOf(x Int) Stride {
	if n, ok := x.Int64(); ok {
		return Stride{Rem: n}
	}
	return strideModulo(x, 1<<maxModulusBits)
}

// strideModulo returns the stride of the values congruent to x.
func strideModulo(x Int, mod int64) Stride {
	switch {
	case mod == 1 || x.IsInf():
		return AnyStride
	case mod == 0:
		return StrideOf(x)
	}
	return Stride{mod, x.Mod(mod)}
}

// GCD returns the greatest common divisor of a and b, which is 0 if both are.
// Where that is 2^63 it returns 2^62, the greatest that an int64 holds.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return fittingDivisor(Of(a))
}

// fittingDivisor returns the magnitude of a finite x if an int64 holds it, and
// otherwise a power of two that divides it.
func fittingDivisor(x Int) int64 {
	if n, ok := x.abs().Int64(); ok {
		return n
	}
	return 1 << min(bits.TrailingZeros64(x.lo), maxModulusBits)
}

// commonDivisor is GCD for a finite x of any size.
func commonDivisor(mod int64, x Int) int64 {
	if mod == 0 {
		return fittingDivisor(x)
	}
	return GCD(mod, x.Mod(mod))
}

// Has reports whether x may be a member of s.
func (s Stride) Has(x Int) bool {
	if s.Mod == 0 {
		return x == Of(s.Rem)
	}
	return x.IsInf() || x.Mod(s.Mod) == Of(s.Rem).Mod(s.Mod)
}

// Add returns the stride of x+y.
func (s Stride) Add(t Stride) Stride {
	if s.Mod == 1 || t.Mod == 1 {
		return AnyStride
	}
	return strideModulo(Of(s.Rem).Plus(t.Rem), GCD(s.Mod, t.Mod))
}

// Mul returns the stride of x*y.
func (s Stride) Mul(t Stride) Stride {
	if s == AnyStride && t == AnyStride {
		return AnyStride
	}
	// (am+r)(bn+q) is rq plus multiples of mn, mq and nr.
	mod := fittingDivisor(Of(s.Mod).Times(GCD(t.Mod, t.Rem)))
	mod = commonDivisor(mod, Of(t.Mod).Times(s.Rem))
	return strideModulo(Of(s.Rem).Times(t.Rem), mod)
}

// Scale returns the stride of x*n.
func (s Stride) Scale(n int64) Stride { return s.Mul(Stride{Rem: n}) }

// Join returns a stride that holds the members of both s and t.
func (s Stride) Join(t Stride) Stride {
	if s.Mod == 1 || t.Mod == 1 {
		return AnyStride
	}
	return strideModulo(Of(s.Rem), commonDivisor(GCD(s.Mod, t.Mod), Of(s.Rem).Sub(Of(t.Rem))))
}

// Meet returns a stride that holds the members that s and t share. No stride
// is empty, so if they share none it returns the sparser of the two.
func (s Stride) Meet(t Stride) Stride {
	if t.Mod == 0 || s.Mod != 0 && s.Mod < t.Mod {
		s, t = t, s
	}
	if s.Mod == 0 || t.Mod == 1 {
		return s
	}
	shared := GCD(s.Mod, t.Mod)
	period := t.Mod / shared
	mod, fits := Of(s.Mod).Times(period).Int64()
	gap := Of(t.Rem).Sub(Of(s.Rem))
	if period == 1 || !fits || gap.Mod(shared) != 0 {
		return s
	}
	// Solve s.Rem + steps*s.Mod ≡ t.Rem (mod t.Mod).
	steps := gap.FloorDiv(shared).Times(inverse(s.Mod/shared, period)).Mod(period)
	return strideModulo(Of(s.Mod).Times(steps).Plus(s.Rem), mod)
}

// inverse returns an x such that a*x ≡ 1 (mod m), for coprime a and m.
func inverse(a, m int64) int64 {
	x, next := int64(1), int64(0)
	for m != 0 {
		x, next = next, x-a/m*next
		a, m = m, a%m
	}
	return x
}
