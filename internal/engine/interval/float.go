package interval

import "math"

// A Float is the float64 values from Lo to Hi inclusive, and NaN if that is set.
// An infinite end is a member. It holds no number when Hi < Lo.
type Float struct {
	Lo, Hi float64
	NaN    bool
}

var infinity = math.Inf(1)

// AnyFloat holds every float64.
var AnyFloat = Float{-infinity, infinity, true}

// FloatOf returns a range that holds the members of r, exact or rounded either way.
func FloatOf(r Range) Float {
	if r.IsEmpty() {
		return noNumber(false)
	}
	r = r.anchored()
	return Float{-floatAtLeast(r.Lo.Neg()), floatAtLeast(r.Hi), false}
}

func floatAtLeast(x Int) float64 {
	f := x.Float64()
	if truncate(f).Less(x) {
		return math.Nextafter(f, infinity)
	}
	return f
}

// truncate returns the integer part of a number.
func truncate(f float64) Int {
	switch {
	case math.Abs(f) < 1<<63:
		return Of(int64(f))
	case f < 0:
		return truncate(-f).Neg()
	case f >= 1<<finiteBits:
		return PosInf
	}
	fraction, exponent := math.Frexp(f)
	return Of(int64(fraction * (1 << 53))).Mul(Pow2(exponent - 53))
}

func noNumber(nan bool) Float { return Float{infinity, -infinity, nan} }

func (f Float) hasNumber() bool    { return f.Lo <= f.Hi }
func (f Float) has(x float64) bool { return f.Lo <= x && x <= f.Hi }
func (f Float) hasInf() bool       { return f.has(infinity) || f.has(-infinity) }

// Join returns the smallest range that holds both f and g.
func (f Float) Join(g Float) Float {
	nan := f.NaN || g.NaN
	switch {
	case !f.hasNumber():
		return Float{g.Lo, g.Hi, nan}
	case !g.hasNumber():
		return Float{f.Lo, f.Hi, nan}
	}
	return Float{min(f.Lo, g.Lo), max(f.Hi, g.Hi), nan}
}

// Meet returns the members that f and g share.
func (f Float) Meet(g Float) Float {
	shared := Float{max(f.Lo, g.Lo), min(f.Hi, g.Hi), f.NaN && g.NaN}
	if !shared.hasNumber() {
		return noNumber(shared.NaN)
	}
	return shared
}

// corners bounds an operation that is monotonic in each operand by its values
// at the ends. Where a corner is NaN, op gives the numbers approached there.
func (f Float) corners(g Float, op func(x, y float64) Float) Float {
	result := noNumber(f.NaN || g.NaN)
	if !f.hasNumber() || !g.hasNumber() {
		return result
	}
	return result.Join(op(f.Lo, g.Lo)).Join(op(f.Lo, g.Hi)).Join(op(f.Hi, g.Lo)).Join(op(f.Hi, g.Hi))
}

// Add returns the range of x+y.
func (f Float) Add(g Float) Float {
	return f.corners(g, func(x, y float64) Float {
		if sum := x + y; !math.IsNaN(sum) {
			return Float{sum, sum, false}
		}
		return noNumber(true)
	})
}

// Sub returns the range of x-y.
func (f Float) Sub(g Float) Float { return f.Add(g.Neg()) }

// Mul returns the range of x*y. It also holds the unrounded products, because
// a compiler may fuse a multiplication with the addition that follows.
func (f Float) Mul(g Float) Float {
	result := f.corners(g, productBounds)
	result.NaN = result.NaN || f.has(0) && g.hasInf() || g.has(0) && f.hasInf()
	return result
}

func productBounds(x, y float64) Float {
	if x == 0 || y == 0 {
		return Float{}
	}
	product := float64(x * y)
	switch excess := math.FMA(x, y, -product); {
	case math.Abs(product) < 0x1p-960: // The excess may be too small for a float.
		return Float{math.Nextafter(product, -infinity), math.Nextafter(product, infinity), false}
	case excess > 0:
		return Float{product, math.Nextafter(product, infinity), false}
	case excess < 0:
		return Float{math.Nextafter(product, -infinity), product, false}
	}
	return Float{product, product, false}
}

// Quo returns the range of x/y.
func (f Float) Quo(g Float) Float {
	if f.hasNumber() && g.has(0) {
		// The zero may have either sign.
		return Float{-infinity, infinity, f.NaN || g.NaN || f.has(0) || f.hasInf() && g.hasInf()}
	}
	return f.corners(g, func(x, y float64) Float {
		if quotient := x / y; !math.IsNaN(quotient) {
			return Float{quotient, quotient, false}
		}
		return Float{NaN: true}
	})
}

// Min returns the range of both min(x, y) and math.Min(x, y).
func (f Float) Min(g Float) Float {
	nan := f.NaN || g.NaN
	switch {
	case f.hasNumber() && g.hasNumber():
		return Float{min(f.Lo, g.Lo), min(f.Hi, g.Hi), nan}
	case f.has(-infinity) || g.has(-infinity):
		return Float{-infinity, -infinity, nan} // math.Min prefers this to NaN.
	}
	return noNumber(nan)
}

// Max returns the range of both max(x, y) and math.Max(x, y).
func (f Float) Max(g Float) Float { return f.Neg().Min(g.Neg()).Neg() }

// Neg returns the range of -x.
func (f Float) Neg() Float { return Float{-f.Hi, -f.Lo, f.NaN} }

// Abs returns the range of math.Abs(x).
func (f Float) Abs() Float {
	if !f.hasNumber() {
		return f
	}
	return Float{max(f.Lo, -f.Hi, 0), max(-f.Lo, f.Hi), f.NaN}
}

// Rounded returns the range of x rounded to an integer in any direction.
func (f Float) Rounded() Float {
	if !f.hasNumber() {
		return f
	}
	return Float{math.Floor(f.Lo), math.Ceil(f.Hi), f.NaN}
}

// Single returns a range that holds x and float32(x).
func (f Float) Single() Float {
	if !f.hasNumber() {
		return f
	}
	return Float{-singleAtLeast(-f.Lo), singleAtLeast(f.Hi), f.NaN}
}

func singleAtLeast(x float64) float64 {
	single := float32(x)
	if float64(single) < x {
		single = math.Nextafter32(single, float32(infinity))
	}
	return float64(single)
}

// Truncated returns the range of the integer parts of the numbers in f. It leaves NaN out.
func (f Float) Truncated() Range {
	if !f.hasNumber() {
		return Nothing
	}
	return Range{truncate(f.Lo), truncate(f.Hi)}.anchored()
}

// Fits reports whether Go defines the conversion to t of every member of f.
func (f Float) Fits(t Type) bool { return !f.NaN && f.Truncated().Within(t.Range()) }
