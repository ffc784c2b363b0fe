package traps

import (
	"math"
	"strings"
)

func SumWraps(b []byte, off, n int) []byte {
	if off < 0 || n < 0 || off+n > len(b) {
		return nil
	}
	return b[off : off+n] // not safe
}

func NarrowGuard(t *[4]int, n int) int {
	if uint8(n) < 4 {
		return t[n] // not safe
	}
	return 0
}

func ShiftedGuard(t *[4]int, n uint8) int {
	if n<<1 < 8 {
		return t[n] // not safe
	}
	return 0
}

func AbsoluteValue(t *[4]int, n int) int {
	if n < 0 {
		n = -n
	}
	if n < 4 {
		return t[n] // not safe
	}
	return 0
}

func SignedRemainder(t *[4]int, n int) int {
	return t[n%4] // not safe
}

func QuotientRoundsUp(n int) uint {
	if n/2 >= 0 {
		return uint(n) // not safe
	}
	return 0
}

func SquareWraps(n int32) uint32 {
	return uint32(n*n) - 1 // not safe
}

func ClearedBits(t *[4]int, n int) int {
	return t[n&^-4|n&8] // not safe
}

func NotANumber(f float64) uint8 {
	if f < 0 || f > 255 {
		return 0
	}
	return uint8(f) // not safe
}

func RoundedLimit(f float64) int64 {
	if f >= 0 && f <= math.MaxInt64 {
		return int64(f) // not safe
	}
	return 0
}

func ClampedNotANumber(f float64) uint8 {
	return uint8(min(max(f, 0), 255)) // not safe
}

func SinglePrecision(n int32) int32 {
	return int32(float32(n)) // not safe
}

func EitherCondition(xs []int, i int) int {
	if i >= 0 || i < len(xs) {
		return xs[i] // not safe
	}
	return 0
}

func StaleBool(a, b uint) uint {
	ok := a >= b
	b++
	if ok {
		return a - b // not safe
	}
	return 0
}

func BoolFromEarlierPass(xs []uint) (sum uint) {
	ok := false
	for _, x := range xs {
		if ok {
			sum += x - 1 // not safe
		}
		ok = x > 0
	}
	return sum
}

func CounterAfterLoop(t *[4]int) int {
	i := 0
	for i < 4 && t[i] != 0 {
		i++
	}
	return t[i] // not safe
}

func CounterChangedInBody(xs []int) (sum int) {
	for i := 0; i < len(xs); i++ {
		if xs[i] == 0 {
			i++
		}
		sum += xs[i] // not safe
	}
	return sum
}

func CounterWraps(t *[200]int, n int) (sum int) {
	var i int8
	for range n {
		sum += t[i] // not safe
		i++
	}
	return sum
}

func StepsOverEnd(xs []int) (sum int) {
	for i := 0; i != len(xs); i += 2 {
		sum += xs[i] // not safe
	}
	return sum
}

func SlowChain(t *[4]int, n int) int {
	var a, b, c, d, e, f, g, h, i, j int
	for range n {
		a, b, c, d, e, f, g, h, i, j = b, c, d, e, f, g, h, i, j, 9
	}
	return t[a] // not safe
}

func SwappedEachPass(n int) uint {
	a, b := uint(5), uint(1)
	for range n {
		a, b = b, a
	}
	return a - b // not safe
}

func EnteredFromTheSide(t *[4]int, skip bool) (sum int) {
	i := 0
	if skip {
		i = 9
		goto body
	}
test:
	if i >= 4 {
		return sum
	}
body:
	sum += t[i] // not safe
	i++
	goto test
}

func FallsThrough(xs []int) (sum int) {
	switch {
	case len(xs) == 0:
		sum = 1
		fallthrough
	case len(xs) > 0:
		sum += xs[0] // not safe
	}
	return sum
}

func ReslicedIntoCapacity(b []byte) byte {
	if cap(b) < 4 {
		return 0
	}
	_ = b[:4]
	return b[3] // not safe
}

func NotNilButEmpty(xs []int) int {
	if xs != nil {
		return xs[0] // not safe
	}
	return 0
}

func LaterString(s string) byte {
	if s > "abc" {
		return s[2] // not safe
	}
	return 0
}

func FewerRunes(s string) rune {
	if len(s) < 2 {
		return 0
	}
	return []rune(s)[1] // not safe
}

func EmptySeparator(s, sep string) string {
	return strings.Split(s, sep)[0] // not safe
}

func EmptyNeedle(s, part string) byte {
	if i := strings.Index(s, part); i >= 0 {
		return s[i] // not safe
	}
	return 0
}

func SizelessElements(xs []struct{}) uint {
	return uint(len(xs) + len(xs)) // not safe
}

func NarrowestInstance[T int8 | int64](t *[300]int, n T) int {
	if n < 0 || n > 100 {
		return 0
	}
	return t[n+100] // not safe
}

func ShortestArray[T [2]int | [8]int](a T, i uint) int {
	return a[i%8] // not safe
}

func ArrayOrSlice[T [2]int | []int](a T, i uint) int {
	return a[i%2] // not safe
}

func twice[T int8 | int64](n T) T { return n + n }

func InstanceWraps(t *[256]int, n int8) int {
	if n < 0 {
		return 0
	}
	return t[twice(n)] // not safe
}

func half[T int | float64](n T) T { return n / 2 }

func FloatInstance() uint8 {
	return uint8(half(1.0) * 600) // not safe
}
