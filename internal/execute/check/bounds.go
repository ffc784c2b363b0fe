package check

import "unsafe"

// These checks return one operand, so that the operation stays where it is written, and panics there.

// ascending tells of values that must rise, or stay level, from zero. The last is a limit, and last its fault.
func ascending(id int, last Fault, values ...Value) {
	e := Event{ID: id, Margin: margin(Value{}, values[0])}
	copy(e.Operands[:], values)
	if len(values) > 2 && values[0].Bits == 0 {
		e.Margin = 64 // Most low bounds are 0, and are not about to be less.
	}
	for i := 1; i < len(values); i++ {
		e.Margin = min(e.Margin, margin(values[i-1], values[i]))
		switch {
		case !values[i].Less(values[i-1]):
		case i == len(values)-1:
			e.Fault = last
		default:
			e.Fault = OutOfOrder
		}
	}
	for _, v := range values {
		if v.IsNegative() {
			e.Fault = Negative
		}
	}
	tell(e)
}

// Index checks an index against a length, and returns it.
//
//intlint:wraps
func Index[I Integer](id int, i I, length int) I {
	if uint64(i) >= uint64(length) || !isQuiet(id) {
		slowly2(index[I], id, i, length)
	}
	return i
}

func index[I Integer](id int, i I, length int) {
	at := ValueOf(i)
	e := Event{ID: id, Operands: [MaxOperands]Value{at, ValueOf(length)}}
	switch {
	case i < 0:
		e.Fault = Negative
	case !at.Less(ValueOf(length)):
		e.Fault = PastEnd
	default:
		e.Margin = min(margin(Value{}, at), margin(at, ValueOf(length-1)))
	}
	tell(e)
}

// SliceFrom checks x[low:], and returns low.
//
//intlint:wraps
func SliceFrom[L Integer](id int, low L, length int) L {
	if uint64(low) > uint64(length) || !isQuiet(id) {
		slowly2(sliceFrom[L], id, low, length)
	}
	return low
}

func sliceFrom[L Integer](id int, low L, length int) {
	ascending(id, PastEnd, ValueOf(low), ValueOf(length))
}

// SliceTo checks x[low:high], and returns high.
//
//intlint:wraps
func SliceTo[L, H Integer](id int, low L, high H, capacity int) H {
	if uint64(low) > uint64(high) || uint64(high) > uint64(capacity) || !isQuiet(id) {
		slowly3(sliceTo[L, H], id, low, high, capacity)
	}
	return high
}

func sliceTo[L, H Integer](id int, low L, high H, capacity int) {
	ascending(id, PastEnd, ValueOf(low), ValueOf(high), ValueOf(capacity))
}

// SliceCapped checks x[low:high:limit], and returns limit.
//
//intlint:wraps
func SliceCapped[L, H, M Integer](id int, low L, high H, limit M, capacity int) M {
	if uint64(low) > uint64(high) || uint64(high) > uint64(limit) || uint64(limit) > uint64(capacity) || !isQuiet(id) {
		ascending(id, PastEnd, ValueOf(low), ValueOf(high), ValueOf(limit), ValueOf(capacity))
	}
	return limit
}

// Size checks the only size of a make, and returns it.
func Size[L Integer](id int, length L) L {
	if length < 0 || !isQuiet(id) {
		slowly1(size[L], id, length)
	}
	return length
}

func size[L Integer](id int, length L) { ascending(id, None, ValueOf(length)) }

// Sizes checks the two sizes of a make, and returns the capacity.
//
//intlint:wraps
func Sizes[L, C Integer](id int, length L, capacity C) C {
	if length < 0 || capacity < 0 || uint64(length) > uint64(capacity) || !isQuiet(id) {
		ascending(id, OutOfOrder, ValueOf(length), ValueOf(capacity))
	}
	return capacity
}

// Holds checks that a slice has so many elements, and returns it.
func Holds[S ~[]E, E any](id int, s S, needed int) S {
	if len(s) < needed || !isQuiet(id) {
		slowly2(holds, id, len(s), needed)
	}
	return s
}

func holds(id, length, needed int) {
	e := Event{ID: id, Operands: [MaxOperands]Value{ValueOf(length), ValueOf(needed)}, Margin: margin(ValueOf(needed), ValueOf(length))}
	if length < needed {
		e.Fault = PastEnd
	}
	tell(e)
}

// AtLeast checks an argument against its least legal value, and returns it.
func AtLeast[T Integer](id int, x T, least int) T {
	if tooSmall := ValueOf(x).Less(ValueOf(least)); tooSmall || !isQuiet(id) {
		e := Event{ID: id, Operands: [MaxOperands]Value{ValueOf(x), ValueOf(least)}, Margin: margin(ValueOf(least), ValueOf(x))}
		if tooSmall {
			e.Fault = Negative
		}
		tell(e)
	}
	return x
}

// Capacity is how far a value that may be a string or a byte slice can be sliced.
func Capacity[T ~string | ~[]byte](x T) int {
	if unsafe.Sizeof(x) == unsafe.Sizeof("") {
		return len(x)
	}
	return cap([]byte(x))
}
