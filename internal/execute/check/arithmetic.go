package check

// Each check has a quick test that is small enough to inline, and leaves the rest to a function of its own.

// These call f. The inliner charges far less for the call of a parameter than for that of a function.

func slowly1[X any](f func(int, X), id int, x X)                            { f(id, x) }
func slowly2[X, Y any](f func(int, X, Y), id int, x X, y Y)                 { f(id, x, y) }
func slowly3[X, Y any](f func(int, X, Y, int), id int, x X, y Y, limit int) { f(id, x, y, limit) }

// computed tells of arithmetic, which cannot fail on floats.
func computed[T Number](id int, x, y Value, result T, ok, exactIsNegative bool) {
	e := Event{ID: id, Operands: [MaxOperands]Value{x, y}, Result: ValueOf(result)}
	switch {
	case isFloat[T]():
		e.Margin = 64
	case ok:
		least, greatest := limits[T]()
		e.Margin = min(margin(least, e.Result), margin(e.Result, greatest))
	case exactIsNegative:
		e.Fault = BelowMinimum
	default:
		e.Fault = AboveMaximum
	}
	tell(e)
}

// Add is x + y.
//
//intlint:wraps
func Add[T Number](id int, x, y T) T {
	if (x+y < x) != (y < 0) || !isQuiet(id) {
		slowly2(add[T], id, x, y)
	}
	return x + y
}

//intlint:wraps
func add[T Number](id int, x, y T) {
	computed(id, ValueOf(x), ValueOf(y), x+y, (x+y < x) == (y < 0), y < 0)
}

// Sub is x - y.
//
//intlint:wraps
func Sub[T Number](id int, x, y T) T {
	if (x-y > x) != (y < 0) || !isQuiet(id) {
		slowly2(sub[T], id, x, y)
	}
	return x - y
}

//intlint:wraps
func sub[T Number](id int, x, y T) {
	computed(id, ValueOf(x), ValueOf(y), x-y, (x-y > x) == (y < 0), y > 0)
}

// Mul is x * y.
//
//intlint:wraps
func Mul[T Number](id int, x, y T) T {
	// Rounding cannot hide a wrap. A division would be exact, and several times as slow.
	if float64(x)*float64(y) != float64(x*y) || !isQuiet(id) {
		slowly2(mul[T], id, x, y)
	}
	return x * y
}

//intlint:wraps
func mul[T Number](id int, x, y T) {
	// Dividing both ways catches -1 times the minimum, where one quotient wraps too.
	if ok := x == 0 || y == 0 || x*y/x == y && x*y/y == x; !ok || !isQuiet(id) {
		computed(id, ValueOf(x), ValueOf(y), x*y, ok, (x < 0) != (y < 0))
	}
}

// Neg is -x.
//
//intlint:wraps
func Neg[T Number](id int, x T) T {
	if ok := x == 0 || (-x < 0) != (x < 0); !ok || !isQuiet(id) {
		computed(id, ValueOf(x), Value{}, -x, ok, x > 0)
	}
	return -x
}

// Divisor checks the y of x / y or x % y, and returns it.
func Divisor[T Number](id int, y T) T {
	if y == 0 || !isQuiet(id) {
		slowly1(divisor[T], id, y)
	}
	return y
}

//intlint:wraps
func divisor[T Number](id int, y T) {
	e := Event{ID: id, Operands: [MaxOperands]Value{1: ValueOf(y)}}
	switch {
	case isFloat[T]():
		e.Margin = 64
	case y == 0:
		e.Fault = ZeroDivisor
	case y < 0:
		e.Margin = margin(e.Operands[1], ValueOf(-1))
	default:
		e.Margin = margin(ValueOf(1), e.Operands[1])
	}
	tell(e)
}

// Count checks the n of x >> n, and returns it.
func Count[N Integer](id int, n N) N {
	if n < 0 || !isQuiet(id) {
		slowly1(count[N], id, n)
	}
	return n
}

func count[N Integer](id int, n N) {
	e := Event{ID: id, Operands: [MaxOperands]Value{1: ValueOf(n)}, Margin: margin(Value{}, ValueOf(n))}
	if n < 0 {
		e.Fault = Negative
	}
	tell(e)
}

// Shl is x << n, where no bit may be lost.
//
//intlint:wraps
func Shl[T, N Integer](id int, x T, n N) T {
	if n < 0 || x<<n>>n != x || !isQuiet(id) {
		shl(id, x, n, true)
	}
	return x << n
}

// ShlBits is x << n, where high bits may be dropped, but not the whole width.
//
//intlint:wraps
func ShlBits[T, N Integer](id int, x T, n N) T {
	if T(1)<<uint64(n) == 0 || !isQuiet(id) {
		slowly2(shlBits[T, N], id, x, n)
	}
	return x << n
}

func shlBits[T, N Integer](id int, x T, n N) { shl(id, x, n, false) }

//intlint:wraps
func shl[T, N Integer](id int, x T, n N, keepsAll bool) {
	e := Event{ID: id, Operands: [MaxOperands]Value{ValueOf(x), ValueOf(n)}}
	switch {
	case n < 0:
		e.Fault = Negative
	case x != 0 && T(1)<<n == 0:
		e.Fault, e.Result = ShiftedOut, ValueOf(x<<n)
	default:
		computed(id, e.Operands[0], e.Operands[1], x<<n, !keepsAll || x<<n>>n == x, x < 0)
		return
	}
	tell(e)
}

// Convert is T(x), for an integer x.
//
//intlint:wraps
func Convert[T Number, S Integer](id int, x S) T {
	if S(T(x)) != x || (T(x) < 0) != (x < 0) || !isQuiet(id) {
		slowly1(convertTo[T, S], id, x)
	}
	return T(x)
}

//intlint:wraps
func convertTo[T, S Number](id int, x S) { convert(id, x, T(x)) }

func convert[T, S Number](id int, x S, result T) {
	from, to := ValueOf(x), ValueOf(result)
	if ok := !from.Less(to) && !to.Less(from); !ok || !isQuiet(id) {
		computed(id, from, Value{}, result, ok, x < 0)
	}
}

// Truncate is T(x), for an x that may be a float.
//
//intlint:wraps
func Truncate[T, S Number](id int, x S) T {
	Converted(id, x, T(x))
	return T(x)
}

// Converted checks a conversion that has been made.
func Converted[T, S Number](id int, x S, result T) {
	switch {
	case !isFloat[S]() || isFloat[T]():
		convert(id, x, result)
	case !keepsWholePart(result, float64(x)):
		tell(Event{ID: id, Fault: NotAnInteger, Operands: [MaxOperands]Value{ValueOf(x)}, Result: ValueOf(result)})
	case !isQuiet(id):
		computed(id, ValueOf(x), Value{}, result, true, false)
	}
}

//intlint:wraps
func keepsWholePart[T Number](whole T, f float64) bool {
	// Some machines saturate, and the maximum of a 64-bit type rounds up to the first float that is too large.
	saturated := whole+1 < whole && float64(whole) == float64(whole-1)
	return -1 < f-float64(whole) && f-float64(whole) < 1 && !saturated
}
