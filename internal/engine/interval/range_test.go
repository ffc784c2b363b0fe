package interval

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestOperatorsOnWiderTypes(t *testing.T) {
	t.Run("int16", testWider[int16])
	t.Run("uint16", testWider[uint16])
	t.Run("int32", testWider[int32])
	t.Run("uint32", testWider[uint32])
	t.Run("int64", testWider[int64])
	t.Run("uint64", testWider[uint64])
}

func testWider[T integer](t *testing.T) {
	rng, typ := seeded(), typeOf[T]()
	for range 5000 {
		x, y := randomValue[T](rng), randomValue[T](rng)
		r, s := around(rng, x), around(rng, y)
		for _, op := range operators[T]() {
			if op.refuses != nil && op.refuses(toBig(intOf(y))) {
				continue
			}
			if got := typ.Wrap(op.transfer(r, s)); !got.Has(intOf(op.machine(x, y))) {
				t.Fatalf("%v %s %v = %v, which lacks %v %[2]s %[6]v", r, op.name, s, got, x, y)
			}
		}
	}
}

func around[T integer](rng *rand.Rand, x T) Range {
	r := Point(intOf(x))
	for range rng.IntN(3) {
		r = r.Join(Point(intOf(pick(rng.IntN(2) == 0, randomValue[T](rng), x+T(rng.IntN(9))))))
	}
	return r
}

func TestOperatorsStaySoundWhenEndsSaturate(t *testing.T) {
	rng := seeded()
	operand := func() (*big.Int, Range) {
		x := randomBig(rng, 140)
		r := Point(fromBig(x))
		for range rng.IntN(3) {
			r = r.Join(Point(fromBig(randomBig(rng, 140))))
		}
		return x, r
	}
	for range 30000 {
		x, r := operand()
		y, s := operand()
		for _, op := range operators[int64]() {
			if op.refuses != nil && op.refuses(y) {
				continue
			}
			want := op.ideal(new(big.Int), x, y)
			if got := op.transfer(r, s); !got.Has(fromBig(want)) {
				t.Fatalf("%v %s %v = %v, which lacks %v %[2]s %[6]v", r, op.name, s, got, x, y)
			}
		}
		n := randomValue[int64](rng)
		if got := r.Scale(n); !got.Has(fromBig(new(big.Int).Mul(x, big.NewInt(n)))) {
			t.Fatalf("%v scaled by %d = %v, which lacks the product with %v", r, n, got, x)
		}
	}
}

func TestEmptyOperandGivesEmptyResult(t *testing.T) {
	for _, empty := range []Range{Nothing, Between(1, 0), Between(-3, -7)} {
		for _, op := range operators[int64]() {
			if !op.transfer(empty, Everything).IsEmpty() || !op.transfer(Everything, empty).IsEmpty() {
				t.Errorf("%s finds members in %#v", op.name, empty)
			}
		}
		if got := Between(5, 6).Join(empty); got != Between(5, 6) {
			t.Errorf("joining %#v to 5..6 gives %v", empty, got)
		}
	}
}

func TestRangesAsSets(t *testing.T) {
	ranges := append(subranges(Between(-4, 4)), Nothing)
	for _, r := range ranges {
		if r.IsPoint() != (len(members(r)) == 1) {
			t.Errorf("%v.IsPoint() = %v", r, r.IsPoint())
		}
		for _, s := range ranges {
			shared := slices.DeleteFunc(members(r), func(x Int) bool { return !slices.Contains(members(s), x) })
			if got := r.Meet(s); !slices.Equal(members(got), shared) {
				t.Errorf("%v meets %v in %v", r, s, got)
			}
			if got := r.Within(s); got != (len(shared) == len(members(r))) {
				t.Errorf("%v within %v = %v", r, s, got)
			}
			if got := r.Join(s); !r.Within(got) || !s.Within(got) || got.Lo != r.Lo && got.Lo != s.Lo || got.Hi != r.Hi && got.Hi != s.Hi {
				t.Errorf("%v joins %v in %v", r, s, got)
			}
		}
	}
}

func TestRangeString(t *testing.T) {
	for r, want := range map[Range]string{Between(0, 255): "0..255", Everything: "-inf..+inf", Nothing: "empty"} {
		if got := r.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestArithmeticDoesNotAllocate(t *testing.T) {
	r, s := typeOf[int64]().Range(), typeOf[uint64]().Range()
	for _, op := range operators[int64]() {
		if n := testing.AllocsPerRun(10, func() { op.transfer(r, s) }); n > 0 {
			t.Errorf("%s allocates %v times", op.name, n)
		}
	}
}
