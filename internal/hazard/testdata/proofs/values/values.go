package values

import "strings"

const header = 4 // value: header is 4

type frame struct{ Size int }

func Guarded(xs []byte, i int) byte { // value: i is -9223372036854775808..9223372036854775807
	if i < 0 || i >= len(xs) {
		return 0
	}
	next := i + 1 // value: next is 1..72057594037927936, next == i + 1, next <= len(xs)
	_ = next
	return xs[i] // value: i is 0..72057594037927935, i < len(xs)
}

func Field(f *frame) int {
	if f.Size < header || f.Size > 100 {
		return 0
	}
	return f.Size // value: f.Size is 4..100
}

func Length(xs []byte) int {
	if len(xs) > 9 {
		return 0
	}
	return len(xs) // value: len(xs) is 0..9
}

func clamp(n int) int { return max(0, min(n, 7)) }

func Call(n int) int {
	return clamp(n) / 8 // value: clamp(n) / 8 is 0
}

func Search(s string) int {
	if len(s) > 20 {
		return 0
	}
	return strings.IndexByte(s, ':') // value: strings.IndexByte(s, ':') is -1..19
}

func small(n int) int {
	return n // value: n is 3..5
}

func Callers() int { return small(3) + small(5) }

func Loop() (sum uint8) {
	for i := 0; i < 10; i++ {
		sum = uint8(i) // value: i is 0..9, i >= sum
	}
	return sum
}

// What was known of the slice before it was cut must not be said of it afterwards.
func Reassigned(xs []byte, i uint8, cut int) (uint8, []byte) {
	if int(i) >= len(xs) {
		return 0, nil
	}
	xs = xs[cut:]
	return i, xs // value: i is 0..255
}

var limits = [...]int{2, 3, 5}

func Table(i int) int {
	return limits[i] // value: limits[i] is 2..5
}

func Closure(n uint8) func() uint8 {
	low := n & 15
	return func() uint8 {
		if low > 9 {
			return 0
		}
		return low // value: low is 0..9
	}
}

func Stored(f *frame, i, n int) int {
	if i < 0 || i > 9 || i >= f.Size || n < 3 || n > 4 {
		return 0
	}
	f.Size = n // value: f.Size is 3..4, f.Size == n
	return i   // value: i is 0..9
}

func Strongest(a, b uint8) uint8 {
	if a == 0 || a == 7 || a > b || a >= b {
		return 0
	}
	return a // value: a is 1..254, a != 7, a < b
}

func Halved(a uint8) uint8 {
	half := a>>1 + 1
	return half // value: half is 1..128, half == a >> 1 + 1
}
