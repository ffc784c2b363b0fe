package watch

import "unsafe"

// judgeNumbers is judge for arithmetic, which cannot fail on floats.
func judgeNumbers[T Number](id int, ok bool, x, y T) {
	if isFloat[T]() {
		report(id, Succeeded, nil)
		return
	}
	judge(id, ok, valueOf(x), valueOf(y))
}

// Add is x + y.
func Add[T Number](id int, x, y T) T {
	judgeNumbers(id, (x+y < x) == (y < 0), x, y)
	return x + y
}

// Sub is x - y.
func Sub[T Number](id int, x, y T) T {
	judgeNumbers(id, (x-y > x) == (y < 0), x, y)
	return x - y
}

// Mul is x * y.
func Mul[T Number](id int, x, y T) T {
	// Dividing both ways catches -1 times the minimum, where one quotient wraps too.
	judgeNumbers(id, x == 0 || y == 0 || x*y/x == y && x*y/y == x, x, y)
	return x * y
}

// Quo is x / y.
func Quo[T Number](id int, x, y T) T {
	if judgeNumbers(id, y != 0, x, y); y == 0 && !isFloat[T]() {
		panic(operationFailed)
	}
	return x / y
}

// Rem is x % y.
func Rem[T Integer](id int, x, y T) T {
	require(id, y != 0, valueOf(x), valueOf(y))
	return x % y
}

// Neg is -x.
func Neg[T Number](id int, x T) T {
	judgeNumbers(id, x == 0 || (-x < 0) != (x < 0), x, 0)
	return -x
}

// Shl is x << n.
func Shl[T, N Integer](id int, x T, n N) T {
	if judgeCount(id, x, n) || x != 0 {
		judge(id, x<<n>>n == x, valueOf(x), valueOf(n))
	}
	return x << n
}

// Shr is x >> n.
func Shr[T, N Integer](id int, x T, n N) T {
	if judgeCount(id, x, n) {
		judge(id, true, valueOf(x), valueOf(n))
	}
	return x >> n
}

// judgeCount fails a negative count, and reports whether the count is below the
// width of x. A longer shift loses every bit whatever x is, so it is no success.
func judgeCount[T, N Integer](id int, x T, n N) bool {
	if n < 0 {
		require(id, false, valueOf(x), valueOf(n))
	}
	observe(id, valueOf(x), valueOf(n))
	return T(1)<<n != 0
}

// Order is negative, zero or positive as x is less than, equal to or greater than y.
func Order[T Integer](id int, x, y T) int {
	observe(id, valueOf(x), valueOf(y))
	switch {
	case x < y:
		return -1
	case x > y:
		return 1
	}
	return 0
}

// Compared reports the outcome of a comparison and returns it.
func Compared(id int, held bool) bool {
	if held {
		report(id, WasTrue, nil)
	} else {
		report(id, WasFalse, nil)
	}
	return held
}

// Convert is T(x).
func Convert[T, S Number](id int, x S) T {
	switch {
	case isFloat[T]():
		report(id, Succeeded, nil)
	case isFloat[S]():
		judge(id, keepsWholePart(T(x), float64(x)))
	default:
		judge(id, valueOf(T(x)) == valueOf(x), valueOf(x))
	}
	return T(x)
}

func keepsWholePart[T Number](whole T, f float64) bool {
	// Some machines saturate, and the maximum of a 64-bit type rounds up to the first float that is too large.
	saturated := whole+1 < whole && float64(whole) == float64(whole-1)
	return -1 < f-float64(whole) && f-float64(whole) < 1 && !saturated
}

// ToArray checks that a slice is long enough to become an array, and returns it.
func ToArray[S any](id int, s S, length, needed int) S {
	require(id, length >= needed, valueOf(length))
	return s
}

// Skipped stands for an operation that Go did not evaluate, and that therefore did not fail.
func Skipped(id int) { report(id, Succeeded, nil) }

// Capacity is how far a value that may be a string or a byte slice can be sliced.
func Capacity[T ~string | ~[]byte](x T) int {
	if unsafe.Sizeof(x) == unsafe.Sizeof("") {
		return len(x)
	}
	return cap([]byte(x))
}

// Index checks an index against a length and returns it.
func Index[I Integer](id int, i I, length int) int {
	require(id, inOrder(valueOf(i), valueOf(length)) && int(i) != length, valueOf(i), valueOf(length))
	return int(i)
}

// SliceFrom checks x[low:] and returns low.
func SliceFrom[L Integer](id, length int, low L) int {
	require(id, inOrder(valueOf(low), valueOf(length)), valueOf(low))
	return int(low)
}

// SliceTo checks x[low:high] and returns high.
func SliceTo[L, H Integer](id, capacity int, low L, high H) int {
	require(id, inOrder(valueOf(low), valueOf(high), valueOf(capacity)), valueOf(low), valueOf(high))
	limitGrowth(uint64(high))
	return int(high)
}

// SliceCapped checks x[low:high:limit] and returns limit.
func SliceCapped[L, H, M Integer](id, capacity int, low L, high H, limit M) int {
	require(id, inOrder(valueOf(low), valueOf(high), valueOf(limit), valueOf(capacity)), valueOf(low), valueOf(high), valueOf(limit))
	limitGrowth(uint64(high))
	return int(limit)
}

// limitGrowth keeps a run from exhausting memory, which cannot be recovered from.
func limitGrowth(size uint64) {
	if size > 1<<12 {
		abandon()
	}
}

// Make checks the sizes of a new slice and returns the capacity.
func Make[L, C Integer](id int, length L, capacity C) int {
	ok := inOrder(valueOf(length), valueOf(capacity))
	if ok {
		limitGrowth(uint64(capacity))
	}
	require(id, ok, valueOf(length), valueOf(capacity))
	return int(capacity)
}

// inOrder reports whether the values rise, or stay level, from zero.
func inOrder(values ...value) bool {
	var previous value
	for _, v := range values {
		if v.less(previous) {
			return false
		}
		previous = v
	}
	return true
}
