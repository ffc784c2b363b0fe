package language

import "unsafe"

func ToArray(b []byte) [16]byte {
	return [16]byte(b) // not safe
}

func ToArrayPointer(b []byte) *[16]byte {
	return (*[16]byte)(b) // not safe
}

func ToOneArray[A ~[4]byte](b []byte) A {
	return A(b) // not safe
}

func ToEitherArray[A [4]byte | [16]byte](b []byte) (a A) {
	if len(b) < 4 {
		return a
	}
	return A(b) // not safe
}

func ToArrayOrSlice[A [4]byte | []byte](b []byte) byte {
	_ = A(b)    // not safe
	return b[3] // not safe
}

func ToEitherPointer[P *[4]byte | *[16]byte](b []byte) byte {
	_ = P(b)     // not safe
	return b[15] // not safe
}

func RangeOverArray(grid [][4]int, labels []string, k int) string {
	if len(labels) < len(grid) {
		return ""
	}
	for i := range grid[k] {
		_ = i
	}
	return labels[k] // not safe
}

func RangeWithBlankValue(grid [][4]int, k int) {
	for i, _ := range grid[k] { // not safe
		_ = i
	}
}

func SizeOf[T any](xs []T, labels []string, k int) string {
	if len(labels) < len(xs) || unsafe.Sizeof(xs[k]) == 0 {
		return ""
	}
	return labels[k] // not safe
}

func never[T any]() T { panic("no value") }

func SizeOfCall[T any](xs []int) int {
	if len(xs) == 0 {
		_ = unsafe.Sizeof(never[T]())
	}
	return xs[0] // not safe
}

func Columns() (n int) {
	var grid [][4]int
	for range grid[0] { // not certain
		n++
	}
	return n
}
