package check

import "unsafe"

// Integer is any integer type.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// Number is any integer or float type. A type parameter can have members of both kinds.
type Number interface{ Integer | ~float32 | ~float64 }

// Int is int under a name that the instrumented code cannot have declared anew.
type Int = int

// A Sort says how the bits of a Value are read.
type Sort uint8

const (
	Absent Sort = iota
	Unsigned
	Signed // in two's complement
	Float  // a float64
)

// A Value is a number of any type.
type Value struct {
	Sort Sort
	Bits uint64
}

func isFloat[T Number]() bool {
	var half T = 1
	half /= 2
	return half != 0
}

func isSigned[T Number]() bool {
	var zero T
	return zero-1 < 0 //intlint:wraps
}

// ValueOf widens x.
func ValueOf[T Number](x T) Value {
	switch {
	case isFloat[T]():
		wide := float64(x)
		return Value{Float, *(*uint64)(unsafe.Pointer(&wide))}
	case isSigned[T]():
		return Value{Signed, uint64(x)}
	}
	return Value{Unsigned, uint64(x)}
}

// IsNegative reports whether v is an integer below zero.
func (v Value) IsNegative() bool { return v.Sort == Signed && v.Bits>>63 != 0 }

// Less compares two integers.
func (v Value) Less(w Value) bool {
	if v.IsNegative() != w.IsNegative() {
		return v.IsNegative()
	}
	return v.Bits < w.Bits
}

// limits gives the least and the greatest value of an integer type.
//
//intlint:wraps
func limits[T Number]() (least, greatest Value) {
	all := ^uint64(0) >> (64 - 8*unsafe.Sizeof(T(0)))
	if isSigned[T]() {
		return Value{Signed, ^(all >> 1)}, Value{Signed, all >> 1}
	}
	return Value{Unsigned, 0}, Value{Unsigned, all}
}

// margin gives the number of bits in high - low, which must not be negative.
//
//intlint:wraps
func margin(low, high Value) (bits uint8) {
	distance := high.Bits - low.Bits
	if low.IsNegative() && !high.IsNegative() && distance < high.Bits {
		return 64
	}
	for step := uint8(32); step > 0; step /= 2 {
		if distance>>step != 0 {
			distance >>= step
			bits += step
		}
	}
	return bits + uint8(distance)
}
