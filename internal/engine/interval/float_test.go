package interval

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func (f Float) admits(x float64) bool { return f.has(x) || f.NaN && math.IsNaN(x) }

func floatPoint(x float64) Float { return pick(math.IsNaN(x), noNumber(true), Float{x, x, false}) }

func randomFloat(rng *rand.Rand) float64 {
	special := []float64{0, 0.1, 0.5, 1, 255.5, 1 << 31, 1 << 63, 1 << 64, math.MaxFloat32, math.MaxFloat64, math.SmallestNonzeroFloat64, infinity, math.NaN()}
	x := pick(rng.IntN(2) == 0, special[rng.IntN(len(special))], math.Ldexp(rng.Float64(), rng.IntN(200)-50))
	return pick(rng.IntN(2) == 0, x, -x)
}

func floatsAround(rng *rand.Rand, x float64) Float {
	f := floatPoint(x)
	for range rng.IntN(3) {
		f = f.Join(floatPoint(randomFloat(rng)))
	}
	return f
}

func TestFloatOperations(t *testing.T) {
	rng := seeded()
	for range 200000 {
		x, y, z := randomFloat(rng), randomFloat(rng), randomFloat(rng)
		f, g := floatsAround(rng, x), floatsAround(rng, y)
		rounded := f.Rounded()
		for i, ok := range [...]bool{
			f.Add(g).admits(x + y),
			f.Sub(g).admits(x - y),
			f.Mul(g).admits(x * y),
			f.Mul(g).Add(floatPoint(z)).admits(math.FMA(x, y, z)),
			f.Quo(g).admits(x / y),
			f.Min(g).admits(min(x, y)) && f.Min(g).admits(math.Min(x, y)),
			f.Max(g).admits(max(x, y)) && f.Max(g).admits(math.Max(x, y)),
			f.Meet(g).admits(z) == (f.admits(z) && g.admits(z)),
			f.Neg().admits(-x),
			f.Abs().admits(math.Abs(x)),
			rounded.admits(math.Floor(x)) && rounded.admits(math.Ceil(x)),
			f.Single().admits(float64(float32(x))),
			f.Single().Mul(g.Single()).Single().admits(float64(float32(x) * float32(y))),
		} {
			if !ok {
				t.Fatalf("check %d fails for %v in %v, %v in %v and %v", i, x, f, y, g, z)
			}
		}
		if !math.IsNaN(x) && !math.IsInf(x, 0) {
			if whole, _ := big.NewFloat(x).Int(nil); !f.Truncated().Has(fromBig(whole)) {
				t.Fatalf("%v truncates to %v, which lacks %v", f, f.Truncated(), whole)
			}
		}
	}
}

func TestFloatOfHoldsConvertedIntegers(t *testing.T) {
	rng := seeded()
	for range 20000 {
		x, u := randomValue[int64](rng), randomValue[uint64](rng)
		f, g := FloatOf(around(rng, x)), FloatOf(around(rng, u))
		if !f.has(float64(x)) || !f.Single().has(float64(float32(x))) || !g.has(float64(u)) || !g.Single().has(float64(float32(u))) {
			t.Fatalf("%v lacks %d, or %v lacks %d", f, x, g, u)
		}
	}
}

func TestFits(t *testing.T) {
	for _, test := range []struct {
		f    Float
		typ  Type
		want bool
	}{
		{Float{-0.9, 255.9, false}, typeOf[uint8](), true},
		{Float{-1, 255, false}, typeOf[uint8](), false},
		{Float{0, 256, false}, typeOf[uint8](), false},
		{Float{0, 1, true}, typeOf[uint8](), false},
		{Float{0, 1, false}.Mul(floatPoint(255)).Rounded(), typeOf[uint8](), true},
		{FloatOf(typeOf[int32]().Range()), typeOf[int32](), true},
		{FloatOf(typeOf[int32]().Range()).Single(), typeOf[int32](), false},
		{FloatOf(typeOf[int64]().Range()), typeOf[int64](), false},
		{Float{-(1 << 63), 1<<63 - 1024, false}, typeOf[int64](), true},
		{AnyFloat, typeOf[uint64](), false},
	} {
		if got := test.f.Fits(test.typ); got != test.want {
			t.Errorf("%v fits %v = %v", test.f, test.typ, got)
		}
	}
}
