// Package proven holds functions in which nothing can go wrong, so --strict must stay silent.
package proven

import "math"

type (
	Credit uint32
	Slot   int
	Row    []int
	Amount = uint64
)

func NamedTypes(a, b Credit) Credit {
	if a < b {
		return 0
	}
	return a - b
}

func Alias(a, b Amount) Amount {
	if b <= a {
		return a - b
	}
	return 0
}

func NamedIndex(r Row, s Slot) int {
	if s < 0 || int(s) >= len(r) {
		return 0
	}
	return r[s]
}

func Negated(a, b uint) uint {
	if !(a >= b) {
		return 0
	}
	return a - b
}

func DeMorgan(xs []int, i int) int {
	if !(i < 0 || len(xs) <= i) {
		return xs[i]
	}
	return 0
}

func KeptInBool(a, b uint) uint {
	enough := a >= b
	if enough {
		return a - b
	}
	return 0
}

func ConjunctionInBool(xs []int, i int) int {
	ok := i >= 0 && i < len(xs)
	if !ok {
		return 0
	}
	return xs[i]
}

func TwoBools(xs []int, i int) int {
	low, high := i < 0, i >= len(xs)
	if low || high {
		return 0
	}
	return xs[i]
}

func FlagSetInBranch(a, b uint) uint {
	short := false
	if a < b {
		short = true
	}
	if short {
		return 0
	}
	return a - b
}

func ComparedWithFalse(a, b uint) uint {
	if (a < b) == false {
		return a - b
	}
	return 0
}

func BareSwitch(a, b uint) uint {
	switch {
	case a > b:
		return a - b
	case a < b:
		return b - a
	}
	return 0
}

func SwitchOnLength(xs []int) int {
	switch len(xs) {
	case 0:
		return 0
	case 1:
		return xs[0]
	default:
		return xs[1]
	}
}

func SwitchOnList(n int) uint8 {
	switch n {
	case 1, 20, 200:
		return uint8(n)
	}
	return 0
}

func Fallthrough(xs []int) (sum int) {
	switch len(xs) {
	case 2:
		sum += xs[1]
		fallthrough
	case 1:
		sum += xs[0]
	}
	return sum
}

func SubtractAssign(a, b uint) uint {
	if a >= b {
		a -= b
	}
	return a
}

func Decrement(n uint8) uint8 {
	if n != 0 {
		n--
	}
	return n
}

func Swapped(a, b uint) uint {
	if a < b {
		a, b = b, a
	}
	return a - b
}

func MinusMin(a, b uint) uint { return a - min(a, b) }

func MaxMinusMin(a, b uint) uint { return max(a, b) - min(a, b) }

func Transitive(a, b, c uint) uint {
	if a >= b && b >= c {
		return a - c
	}
	return 0
}

func TwoSteps(total, head, tail uint32) uint32 {
	if head > total || tail > total-head {
		return 0
	}
	return total - head - tail
}

func WidenedSum(total, head, tail uint32) uint32 {
	if uint64(head)+uint64(tail) > uint64(total) {
		return 0
	}
	return total - head - tail
}

func Temporary(xs []int) int {
	n := len(xs)
	last := n - 1
	if last < 0 {
		return 0
	}
	return xs[last]
}

func NotEmptyString(s string) byte {
	if s == "" {
		return 0
	}
	return s[len(s)-1]
}

func EqualsLiteral(s string) byte {
	if s == "abc" {
		return s[2]
	}
	return 0
}

func Goto(a, b uint) (d uint) {
	if a < b {
		goto done
	}
	d = a - b
done:
	return d
}

func PanicGuard(n int) uint16 {
	if n < 0 || n > math.MaxUint16 {
		panic("range")
	}
	return uint16(n)
}

func ClampByIfs(n int) uint8 {
	if n < 0 {
		n = 0
	} else if n > 255 {
		n = 255
	}
	return uint8(n)
}

func UnsignedCompare(xs []int, i int) int {
	if uint(i) < uint(len(xs)) {
		return xs[i]
	}
	return 0
}

func Window(b []byte, off, n int) []byte {
	if off < 0 || n < 0 || off > len(b) || n > len(b)-off {
		return nil
	}
	return b[off : off+n]
}

func Resliced(b []byte) byte {
	if len(b) < 6 {
		return 0
	}
	b = b[4:]
	return b[1]
}

func LengthPrefix(b []byte) []byte {
	if len(b) == 0 || len(b) < 1+int(b[0]) {
		return nil
	}
	return b[1 : 1+int(b[0])]
}

func EarlierIndex(b []byte) byte {
	if len(b) > 3 {
		return b[3] ^ b[0]
	}
	return 0
}

func Masked(t *[16]int, n int) int { return t[n&15] }

func HighNibble(b byte) byte { return "0123456789abcdef"[b>>4] }

func UnsignedRemainder(xs []int, h uint) int {
	if len(xs) == 0 {
		return 0
	}
	return xs[h%uint(len(xs))]
}

func Euclidean(t *[7]int, n int) int { return t[(n%7+7)%7] }

func RemainderFixedUp(xs []int, n int) int {
	if len(xs) == 0 {
		return 0
	}
	i := n % len(xs)
	if i < 0 {
		i += len(xs)
	}
	return xs[i]
}

func Middle(xs []int) int {
	if len(xs) == 0 {
		return 0
	}
	return xs[len(xs)/2]
}

func Padding(n uint) uint { return 8 - n%8 }

func RoundDown(n, unit uint) uint {
	if unit == 0 {
		return n
	}
	return n - n%unit
}

func Digit(c byte) byte {
	if '0' <= c && c <= '9' {
		return c - '0'
	}
	return 0
}

func HighBitsClear(n uint64) uint32 {
	if n>>32 != 0 {
		return 0
	}
	return uint32(n)
}

func Mean(sum int, xs []int) int {
	if len(xs) == 0 {
		return 0
	}
	return sum / len(xs)
}

func Fraction(f float64) uint8 {
	if f >= 0 && f <= 1 {
		return uint8(f * 255)
	}
	return 0
}

func Appended(xs []int) int {
	xs = append(xs, 1)
	return xs[len(xs)-1]
}

func Made(n int) []int {
	if n < 1 {
		return nil
	}
	xs := make([]int, n)
	xs[n-1] = 1
	return xs
}

func ToArray(b []byte) [4]byte {
	if len(b) < 4 {
		return [4]byte{}
	}
	return [4]byte(b)
}

func AfterCopy(dst, src []byte) []byte { return src[copy(dst, src):] }

func WithinCapacity(b []byte, n int) []byte {
	if n < 0 || n > cap(b) {
		return nil
	}
	return b[:n]
}

func GenericSub[T ~uint8 | ~uint32 | ~uint64](a, b T) T {
	if a < b {
		return 0
	}
	return a - b
}

func GenericLast[S ~[]E, E any](s S) (last E) {
	if len(s) > 0 {
		last = s[len(s)-1]
	}
	return last
}

func GenericText[T string | []byte](s T) byte {
	if len(s) < 2 {
		return 0
	}
	return s[1]
}
