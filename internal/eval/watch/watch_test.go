package watch

import (
	"math"
	"testing"
)

// Cases that should succeed use one site, and those that should fail the other.
const (
	good = iota
	bad
)

func siteFor(ok bool) int {
	if ok {
		return good
	}
	return bad
}

func resetSites(lo, hi value) {
	var table []byte
	for range 2 * Slots {
		table = AppendBound(AppendBound(table, lo.negative, lo.bits), hi.negative, hi.bits)
	}
	sites = decode(string(table))
}

func try(operation func()) {
	defer func() { _ = recover() }()
	operation()
}

func TestJudgements(t *testing.T) {
	t.Run("int8", testJudgements[int8])
	t.Run("uint8", testJudgements[uint8])
}

func testJudgements[T int8 | uint8](t *testing.T) {
	fits := func(n int) int { return siteFor(int(T(n)) == n) }
	for name, operation := range map[string]func(x, y T, a, b int){
		"Add":      func(x, y T, a, b int) { Add(fits(a+b), x, y) },
		"Sub":      func(x, y T, a, b int) { Sub(fits(a-b), x, y) },
		"Mul":      func(x, y T, a, b int) { Mul(fits(a*b), x, y) },
		"Quo":      func(x, y T, a, b int) { Quo(siteFor(b != 0), x, y) },
		"Neg":      func(x, y T, a, b int) { Neg(fits(-a), x) },
		"Shl":      func(x, y T, a, b int) { Shl(fits(a<<(b&15)), x, y&15) },
		"Shr":      func(x, y T, a, b int) { Shr(siteFor(b >= 3), x, b-3) },
		"Convert":  func(x, y T, a, b int) { Convert[T](fits(a*b), a*b) },
		"Truncate": func(x, y T, a, b int) { Convert[T](fits(a*b/4), float64(a*b)/4) },
		"Index":    func(x, y T, a, b int) { Index(siteFor(0 <= a && a < b&63), x, b&63) },
		"SliceTo":  func(x, y T, a, b int) { SliceTo(siteFor(0 <= a && a <= b && b <= 9), 9, x, y) },
		"Make":     func(x, y T, a, b int) { Make(siteFor(0 <= a && a <= b), x, y) },
	} {
		resetSites(valueOf(int64(math.MinInt64)), valueOf(uint64(math.MaxUint64)))
		for i := range 1 << 16 {
			x, y := T(i), T(i>>8)
			try(func() { operation(x, y, int(x), int(y)) })
		}
		if sites[good].reported != Succeeded || sites[bad].reported != Failed {
			t.Errorf("%s reports %b for good cases and %b for bad ones", name, sites[good].reported, sites[bad].reported)
		}
	}
}

func TestOperandOutsideItsRangeIsReported(t *testing.T) {
	for x := -5; x <= 5; x++ {
		resetSites(valueOf(-2), valueOf(3))
		Order(good, 0, x)
		if strayed := sites[good].reported == Strayed; strayed != (x < -2 || x > 3) {
			t.Errorf("%d against -2..3: strayed is %v", x, strayed)
		}
	}
}
