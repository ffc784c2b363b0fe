package check

import (
	"math"
	"testing"
)

// fails runs an operation with the quick test in force, so that a wrong one shows.
func fails(operation func()) (failed bool) {
	hooks = Hooks{Failed: func(Event) { failed = true }}
	quiet[0] = true
	operation()
	return failed
}

func TestChecksOnEightBits(t *testing.T) {
	t.Run("int8", testChecks[int8])
	t.Run("uint8", testChecks[uint8])
}

func testChecks[T int8 | uint8](t *testing.T) {
	fits := func(n int) bool { return int(T(n)) == n }
	eight := make([]byte, 8)
	// Each returns whether the check should pass.
	for name, operation := range map[string]func(x, y T, a, b int) bool{
		"Add":       func(x, y T, a, b int) bool { return Add(0, x, y) == x+y && fits(a+b) },
		"Sub":       func(x, y T, a, b int) bool { return Sub(0, x, y) == x-y && fits(a-b) },
		"Mul":       func(x, y T, a, b int) bool { return Mul(0, x, y) == x*y && fits(a*b) },
		"Neg":       func(x, y T, a, b int) bool { return Neg(0, x) == -x && fits(-a) },
		"Divisor":   func(x, y T, a, b int) bool { return Divisor(0, y) == y && b != 0 },
		"Count":     func(x, y T, a, b int) bool { return Count(0, y) == y && b >= 0 },
		"Shl":       func(x, y T, a, b int) bool { return Shl(0, x, y&15) == x<<(y&15) && fits(a<<(b&15)) },
		"ShlBits":   func(x, y T, a, b int) bool { return ShlBits(0, x, y&15) == x<<(y&15) && (a == 0 || b&15 < 8) },
		"Convert":   func(x, y T, a, b int) bool { return Convert[T](0, a*b) == T(a*b) && fits(a*b) },
		"Widen":     func(x, y T, a, b int) bool { return Convert[uint64](0, x) == uint64(x) && a >= 0 },
		"Truncate":  func(x, y T, a, b int) bool { Truncate[T](0, float64(a*b)/4); return fits(a * b / 4) },
		"Index":     func(x, y T, a, b int) bool { return Index(0, x, b&63) == x && 0 <= a && a < b&63 },
		"SliceFrom": func(x, y T, a, b int) bool { return SliceFrom(0, x, b&63) == x && 0 <= a && a <= b&63 },
		"SliceTo":   func(x, y T, a, b int) bool { return SliceTo(0, x, y, 9) == y && 0 <= a && a <= b && b <= 9 },
		"Capped": func(x, y T, a, b int) bool {
			return SliceCapped(0, x, 5, y, 9) == y && 0 <= a && a <= 5 && 5 <= b && b <= 9
		},
		"Size":    func(x, y T, a, b int) bool { return Size(0, x) == x && a >= 0 },
		"Sizes":   func(x, y T, a, b int) bool { return Sizes(0, x, y) == y && 0 <= a && a <= b },
		"Holds":   func(x, y T, a, b int) bool { return len(Holds(0, eight, b&15)) == 8 && b&15 <= 8 },
		"AtLeast": func(x, y T, a, b int) bool { return AtLeast(0, x, b) == x && a >= b },
	} {
		for i := range 1 << 16 {
			x, y := T(i), T(i>>8)
			var ok bool
			if fails(func() { ok = operation(x, y, int(x), int(y)) }) == ok {
				t.Errorf("%s on %d and %d: the check and the exact result disagree", name, x, y)
				break
			}
		}
	}
}

func TestWideProducts(t *testing.T) {
	for _, test := range []struct {
		x, y  int64
		wraps bool
	}{{math.MaxInt64, 1, false}, {math.MinInt64, -1, true}, {1 << 32, 1 << 31, true}, {-1 << 32, 1 << 31, false}, {1<<53 + 1, 3, false}} {
		if fails(func() { Mul(0, test.x, test.y) }) != test.wraps {
			t.Errorf("%d * %d: want a failure to be %v", test.x, test.y, test.wraps)
		}
	}
}

func TestMarginShrinksTowardsFailure(t *testing.T) {
	var margin uint8
	SetHooks(Hooks{Passed: func(e Event) { margin = e.Margin }})
	for left, want := range map[uint32]uint8{0: 0, 1: 1, 3: 2, 1000: 10} {
		if Sub(0, 5+left, 5); margin != want {
			t.Errorf("a difference of %d has margin %d; want %d", left, margin, want)
		}
	}
	if allocations := testing.AllocsPerRun(10, func() { SliceTo(0, 1, Index(0, 2, 3), 4) }); allocations > 0 {
		t.Errorf("checks that pass make %v allocations", allocations)
	}
}
