package interval

import "testing"

func (b Bits) has(x Int) bool { return b.Zeros&x.lo == 0 && b.Ones&^x.lo == 0 }

// knowing returns the bits of x that mask selects.
func knowing(x Int, mask uint64) Bits { return Bits{mask &^ x.lo, mask & x.lo} }

func TestBitsOnEightBits(t *testing.T) {
	t.Run("int8", testBitsExhaustively[int8])
	t.Run("uint8", testBitsExhaustively[uint8])
}

func testBitsExhaustively[T int8 | uint8](t *testing.T) {
	typ := typeOf[T]()
	hulls := map[Bits]Range{}
	for i := range 256 {
		for j := range 256 {
			// Binary operations treat each bit alone, so one pair of masks with all
			// four combinations of known and unknown, at two offsets, covers them.
			checkBinaryBits(t, T(i), T(j), 0x33, 0x55)
			checkBinaryBits(t, T(i), T(j), 0xcc, 0xaa)
			x := intOf(T(i))
			b := knowing(x, uint64(j))
			for n := range 10 {
				checkUnaryBits(t, T(i), b, n)
			}
			hull, seen := hulls[b]
			hulls[b] = pick(seen, hull, Nothing).Join(Point(x))
		}
	}
	for b, want := range hulls {
		if got := b.Range(typ); got != want {
			t.Fatalf("%#v has the range %v, want %v", b, got, want)
		}
	}
	for _, r := range subranges(typ.Range()) {
		want := knowing(r.Lo, 1<<64-1)
		for x := r.Lo; x.LessEq(r.Hi); x = x.Plus(1) {
			want = want.Join(knowing(x, 1<<64-1))
		}
		if got := BitsOf(r); got != want {
			t.Fatalf("BitsOf(%v) = %#v, want %#v", r, got, want)
		}
	}
}

func TestBitsOnWiderTypes(t *testing.T) {
	t.Run("int16", testBitsRandomly[int16])
	t.Run("uint16", testBitsRandomly[uint16])
	t.Run("int32", testBitsRandomly[int32])
	t.Run("uint32", testBitsRandomly[uint32])
	t.Run("int64", testBitsRandomly[int64])
	t.Run("uint64", testBitsRandomly[uint64])
}

func testBitsRandomly[T integer](t *testing.T) {
	rng := seeded()
	for range 10000 {
		x, y := randomValue[T](rng), randomValue[T](rng)
		checkBinaryBits(t, x, y, randomValue[uint64](rng), randomValue[uint64](rng))
		checkUnaryBits(t, x, knowing(intOf(x), randomValue[uint64](rng)), rng.IntN(70))
		checkUnaryBits(t, x, BitsOf(around(rng, x)), rng.IntN(70))
	}
}

func checkBinaryBits[T integer](t *testing.T, x, y T, xMask, yMask uint64) {
	b, c := knowing(intOf(x), xMask), knowing(intOf(y), yMask)
	for i, ok := range [...]bool{
		b.And(c).has(intOf(x & y)),
		b.Or(c).has(intOf(x | y)),
		b.Xor(c) == knowing(intOf(x^y), xMask&yMask),
		b.AndNot(c).has(intOf(x &^ y)),
		b.Join(c).has(intOf(x)) && b.Join(c).has(intOf(y)),
		b.Meet(knowing(intOf(x), yMask)) == knowing(intOf(x), xMask|yMask),
	} {
		if !ok {
			t.Fatalf("check %d fails for %v as %#v and %v as %#v", i, x, b, y, c)
		}
	}
}

func checkUnaryBits[T integer](t *testing.T, x T, b Bits, n int) {
	typ := typeOf[T]()
	for i, ok := range [...]bool{
		b.Shl(n).Wrap(typ).has(intOf(x << n)),
		b.Shr(n, typ).has(intOf(x >> n)),
		b.Wrap(typeOf[int8]()).has(intOf(int8(x))),
		b.Wrap(typeOf[uint16]()).has(intOf(uint16(x))),
		b.Range(typ).Has(intOf(x)),
		b.Stride().Has(intOf(x)),
	} {
		if !ok {
			t.Fatalf("check %d fails for %v as %#v, shifted by %d", i, x, b, n)
		}
	}
}
