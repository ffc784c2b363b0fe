package underflow

import (
	"cmp"
	"math/bits"
	"slices"
)

func ByThreeWayOK(a, b uint) uint {
	if cmp.Compare(a, b) < 0 {
		return 0
	}
	return a - b
}

func ByWrongThreeWay(a, b uint) uint {
	if cmp.Compare(a, b) > 0 {
		return 0
	}
	return a - b // finds underflow
}

func ByBitLengthOK(n uint) uint {
	if bits.Len(n) < 5 {
		return 0
	}
	return n - 16
}

func ByEqualityOK(xs []int) int {
	if slices.Equal(xs, nil) {
		return 0
	}
	return xs[len(xs)-1]
}

func InsideIteratorOK(xs []int) int {
	for x := range slices.Values(xs) {
		if x > 0 {
			return xs[len(xs)-1]
		}
	}
	return 0
}

func ByRuneCountOK(s string) byte {
	if len([]rune(s)) == 0 {
		return 0
	}
	return s[len(s)-1]
}

func InsideMapLoopOK(shares map[string]uint) (most uint) {
	for range shares {
		most = uint(len(shares)) - 1
	}
	return most
}

type CountedOK struct {
	items []int
	count int
}

func (c *CountedOK) Add(item int) { c.items, c.count = append(c.items, item), c.count+1 }

func (c *CountedOK) LastOK() int {
	if c.count == 0 {
		return 0
	}
	return c.items[len(c.items)-1]
}
