package watch

// Add is x + y.
func Add[T Integer](id int, x, y T) T {
	judge(id, (x+y < x) == (y < 0), valueOf(x), valueOf(y))
	return x + y
}

// Sub is x - y.
func Sub[T Integer](id int, x, y T) T {
	judge(id, (x-y > x) == (y < 0), valueOf(x), valueOf(y))
	return x - y
}

// Mul is x * y.
func Mul[T Integer](id int, x, y T) T {
	// Dividing both ways catches -1 times the minimum, where one quotient wraps too.
	judge(id, x == 0 || y == 0 || x*y/x == y && x*y/y == x, valueOf(x), valueOf(y))
	return x * y
}

// Quo is x / y.
func Quo[T Integer](id int, x, y T) T {
	require(id, y != 0, valueOf(x), valueOf(y))
	return x / y
}

// Rem is x % y.
func Rem[T Integer](id int, x, y T) T {
	require(id, y != 0, valueOf(x), valueOf(y))
	return x % y
}

// Neg is -x.
func Neg[T Integer](id int, x T) T {
	judge(id, x == 0 || (-x < 0) != (x < 0), valueOf(x))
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

// Convert is T(x).
func Convert[T, S Integer](id int, x S) T {
	judge(id, valueOf(T(x)) == valueOf(x), valueOf(x))
	return T(x)
}

// Truncate is T(x) for a float.
func Truncate[T Integer, S ~float32 | ~float64](id int, x S) T {
	whole, f := T(x), float64(x)
	// Some machines saturate, and the maximum of a 64-bit type rounds up to the first float that is too large.
	saturated := whole+1 < whole && float64(whole) == float64(whole-1)
	judge(id, -1 < f-float64(whole) && f-float64(whole) < 1 && !saturated)
	return whole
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
