package proven

import "iter"

func Upwards(xs []int) (sum int) {
	for i := 0; i < len(xs); i++ {
		sum += xs[i]
	}
	return sum
}

func Downwards(xs []int) (sum int) {
	for i := len(xs) - 1; i >= 0; i-- {
		sum += xs[i]
	}
	return sum
}

func UnsignedDownwards(xs []int) (sum int) {
	for i := uint(len(xs)); i > 0; i-- {
		sum += xs[i-1]
	}
	return sum
}

func OverLength(xs []int) (sum int) {
	for i := range len(xs) {
		sum += xs[i]
	}
	return sum
}

func Neighbours(xs []int) bool {
	for i := 1; i < len(xs); i++ {
		if xs[i-1] > xs[i] {
			return false
		}
	}
	return true
}

func Pairs(xs []int) (sum int) {
	for i := 0; i+1 < len(xs); i += 2 {
		sum += xs[i] * xs[i+1]
	}
	return sum
}

func EvenLength(xs []int) (sum int) {
	if len(xs)%2 != 0 {
		return 0
	}
	for i := 0; i < len(xs); i += 2 {
		sum += xs[i+1]
	}
	return sum
}

func Reverse(xs []int) {
	for i, j := 0, len(xs)-1; i < j; i, j = i+1, j-1 {
		xs[i], xs[j] = xs[j], xs[i]
	}
}

func Mirror(xs []int) []int {
	out := make([]int, len(xs))
	for i, x := range xs {
		out[len(xs)-1-i] = x
	}
	return out
}

func SameLength(a, b []int) (dot int) {
	if len(a) != len(b) {
		return 0
	}
	for i := range a {
		dot += a[i] * b[i]
	}
	return dot
}

func CommonPrefix(a, b string) string {
	i := 0
	for i < min(len(a), len(b)) && a[i] == b[i] {
		i++
	}
	return a[:i]
}

func TrimZeros(b []byte) []byte {
	n := len(b)
	for n > 0 && b[n-1] == 0 {
		n--
	}
	return b[:n]
}

func Compact(xs []int) []int {
	n := 0
	for _, x := range xs {
		if x != 0 {
			xs[n] = x
			n++
		}
	}
	return xs[:n]
}

func Bisect(xs []int, want int) int {
	lo, hi := 0, len(xs)
	for lo < hi {
		if mid := lo + (hi-lo)/2; xs[mid] < want {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

func InsertionSort(xs []int) {
	for i := range xs {
		for j := i; j > 0 && xs[j] < xs[j-1]; j-- {
			xs[j], xs[j-1] = xs[j-1], xs[j]
		}
	}
}

func Consume(b []byte) (sum byte) {
	for len(b) >= 2 {
		sum ^= b[1]
		b = b[2:]
	}
	return sum
}

func Chunks(b []byte, use func([]byte)) {
	for len(b) > 0 {
		n := min(len(b), 512)
		use(b[:n])
		b = b[n:]
	}
}

func Doubled(b []byte) []byte {
	out := make([]byte, 2*len(b))
	for i, c := range b {
		out[2*i], out[2*i+1] = c>>4, c&15
	}
	return out
}

func Words(s string, use func(string)) {
	start := 0
	for i := 0; i < len(s); i++ {
		if s[i] == ' ' {
			use(s[start:i])
			start = i + 1
		}
	}
	use(s[start:])
}

func RuneOffsets(s string) string {
	for i, r := range s {
		if r == '=' {
			return s[i+1:]
		}
	}
	return ""
}

func Grid(g [][]int) (sum int) {
	for y := range g {
		for x := range g[y] {
			sum += g[y][x]
		}
	}
	return sum
}

func Ring(t *[8]int, steps int) int {
	at := 0
	for range steps {
		if at++; at == len(t) {
			at = 0
		}
	}
	return t[at]
}

func Largest(xs []int) int {
	if len(xs) == 0 {
		return 0
	}
	best := 0
	for i := range xs {
		if xs[i] > xs[best] {
			best = i
		}
	}
	return xs[best]
}

func GotoLoop(xs []int) (sum int) {
	i := 0
again:
	if i < len(xs) {
		sum += xs[i]
		i++
		goto again
	}
	return sum
}

func Labelled(rows [][]int) (sum int) {
next:
	for _, row := range rows {
		for i := range 3 {
			if i >= len(row) {
				continue next
			}
			sum += row[i]
		}
	}
	return sum
}

func InsideIterator(seq iter.Seq[int], xs []int) (sum int) {
	for i := range seq {
		if i >= 0 && i < len(xs) {
			sum += xs[i]
		}
	}
	return sum
}

func BeforeIterator(seq iter.Seq[int], xs []int) (sum int) {
	if len(xs) == 0 {
		return 0
	}
	for n := range seq {
		sum += n * xs[0]
	}
	return sum
}

func Backward(xs []int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := len(xs) - 1; i >= 0 && yield(xs[i]); i-- {
		}
	}
}
