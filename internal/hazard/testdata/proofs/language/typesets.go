package language

import (
	"cmp"
	"unsafe"
)

func isFraction[T int | float64](x T) bool { return x > 0 && x < 1 }

func ThroughHelper[T int | float64](x T, xs []int) int {
	if isFraction(x) {
		return xs[0] // not safe
	}
	return 0
}

func ThroughModel[T int | float64](x T, xs []int) int {
	i := 0
	if cmp.Compare(x, 0) > 0 && cmp.Compare(x, 1) < 0 {
		i = 1
	}
	if len(xs) == 0 {
		return 0
	}
	return xs[i] // not safe
}

func AfterFloatDivision[T int | float64](x T, xs []int) int {
	var zero T
	if len(xs) == 0 {
		x /= zero // not certain
	}
	return xs[0] // not safe
}

type Cursor struct{ Pos uint }

func StoreOfStruct[T int | Cursor](xs []int, c *Cursor, dst *T, v T) int {
	if c.Pos >= uint(len(xs)) {
		return 0
	}
	*dst = v
	return xs[c.Pos] // not safe
}

func StoreToElement[T [1]uint | []uint](xs []int, at []uint, same T) int {
	if len(at) == 0 || at[0] >= uint(len(xs)) {
		return 0
	}
	same[0] = 99
	return xs[at[0]] // not safe
}

func ReplacedSlice[T [4]int | []int](long, short T) {
	x := long
	x[3] = 1
	x = short
	x[3] = 1 // not safe
}

func Regrow[T string | []byte](s T) T {
	if len(s) < 4 {
		return s
	}
	return s[:2][:4] // not safe
}

func LengthOfNil[P *[2]int | *[8]int](names *[4]string) string {
	var p P
	return names[len(p)] // not safe
}

func width[T any]() uint {
	var zero T
	return uint(unsafe.Sizeof(zero))
}

func TwoInstances(slots []int) int {
	narrow, wide := width[int8], width[int64]
	return func() int {
		if narrow() >= uint(len(slots)) {
			return 0
		}
		return slots[wide()] // not safe
	}()
}

type Text interface{ ~string | ~[]byte | ~[]rune }

func Intersected[T interface {
	~int | ~string
	Text
}](s T, i int) byte {
	return (s + s)[i] // not safe
}

func OnlyComparable[T interface {
	comparable
	~string | ~[]byte
}](s T) byte {
	return (s + s)[2] // not safe
}

func Recursive[T ~int | ~[2]T | ~struct{ next []T }](xs []T) T {
	return xs[0] // not safe
}
