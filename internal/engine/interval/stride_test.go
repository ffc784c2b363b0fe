package interval

import (
	"math"
	"math/big"
	"slices"
	"testing"
)

func smallStrides() []Stride {
	strides := []Stride{{0, 0}, {0, 1}, {0, -6}, {0, 100}, {128, 5}, {256, 200}, {768, 3}}
	for _, mod := range []int64{1, 2, 3, 4, 6, 8, 9} {
		for rem := range mod {
			strides = append(strides, Stride{mod, rem})
		}
	}
	return strides
}

func (s Stride) membersIn(r Range) []Int {
	return slices.DeleteFunc(members(r), func(x Int) bool {
		offset := int64(x.lo) - s.Rem
		return offset != 0 && (s.Mod == 0 || offset%s.Mod != 0)
	})
}

func TestStridesOnEightBits(t *testing.T) {
	values := Between(math.MinInt8, math.MaxUint8)
	for _, s := range smallStrides() {
		for _, u := range smallStrides() {
			sum, product, either, both := s.Add(u), s.Mul(u), s.Join(u), s.Meet(u)
			xs, ys := s.membersIn(values), u.membersIn(values)
			for _, x := range xs {
				for _, y := range ys {
					if !sum.Has(x.Add(y)) || !product.Has(x.Mul(y)) || !either.Has(x) || !either.Has(y) {
						t.Fatalf("%v and %v: sum %v, product %v or join %v fails for %v and %v", s, u, sum, product, either, x, y)
					}
				}
			}
			shared := slices.DeleteFunc(xs, func(x Int) bool { return !slices.Contains(ys, x) })
			if len(shared) > 0 && !slices.Equal(both.membersIn(values), shared) {
				t.Fatalf("%v meets %v in %v", s, u, both)
			}
		}
	}
}

func TestWrapAndAlignOnSmallStrides(t *testing.T) {
	for _, s := range smallStrides() {
		signed, unsigned := typeOf[int8]().WrapStride(s), typeOf[uint8]().WrapStride(s)
		for _, x := range s.membersIn(Between(-2000, 2000)) {
			if !signed.Has(intOf(int8(x.lo))) || !unsigned.Has(intOf(uint8(x.lo))) {
				t.Fatalf("%v wraps to %v and %v, which fails for %v", s, signed, unsigned, x)
			}
		}
		for _, r := range subranges(Between(-20, 20)) {
			want := Nothing
			for _, x := range s.membersIn(r) {
				want = want.Join(Point(x))
			}
			if got := r.Align(s); got != want {
				t.Fatalf("%v aligned to %v = %v, want %v", r, s, got, want)
			}
		}
	}
}

func TestStridesStaySoundOnOverflow(t *testing.T) {
	rng := seeded()
	member := func() (Int, Stride) {
		x := fromBig(randomBig(rng, 64))
		if mod := randomValue[int64](rng); mod > 0 {
			return x, Stride{mod, x.Mod(mod)}
		}
		return x, StrideOf(x)
	}
	for range 100000 {
		x, s := member()
		y, u := member()
		n, mod := randomValue[int64](rng), max(randomValue[int64](rng), 1)
		typ := Type{uint8(1 + rng.IntN(64)), rng.IntN(2) == 0}
		for name, ok := range map[string]bool{
			"Add":        s.Add(u).Has(x.Add(y)),
			"Mul":        s.Mul(u).Has(x.Mul(y)) || x.Mul(y).IsInf(),
			"Scale":      s.Scale(n).Has(x.Times(n)) || x.Times(n).IsInf(),
			"Join":       s.Join(u).Has(x) && s.Join(u).Has(y),
			"Meet":       s.Meet(Stride{mod, x.Mod(mod)}).Has(x),
			"WrapStride": typ.WrapStride(s).Has(typ.WrapInt(x)),
			"Align":      Point(x).Join(Point(y)).Align(s).Has(x),
		} {
			if !ok {
				t.Fatalf("%s fails for %v in %v and %v in %v, with n=%d mod=%d type=%v", name, x, s, y, u, n, mod, typ)
			}
		}
		if want := new(big.Int).GCD(nil, nil, big.NewInt(n), big.NewInt(mod)); GCD(n, mod) != want.Int64() {
			t.Fatalf("GCD(%d, %d) = %d, want %v", n, mod, GCD(n, mod), want)
		}
	}
}

func TestStridesKeepWhatTheyCan(t *testing.T) {
	for i, pair := range [][2]Stride{
		{AnyStride.Scale(4).Add(StrideOf(Of(-1))), {4, 3}},
		{Stride{2, 1}.Mul(Stride{2, 1}), {2, 1}},
		{StrideOf(Of(3)).Join(StrideOf(Of(13))), {10, 3}},
		{typeOf[uint8]().WrapStride(Stride{12, 7}), {4, 3}},
		{Bits{}.Shl(3).Or(BitsOf(Between(5, 5))).Stride(), {8, 5}},
	} {
		if pair[0] != pair[1] {
			t.Errorf("case %d gives %v, want %v", i, pair[0], pair[1])
		}
	}
}
