// Package library holds helpers that the other examples know only by their facts.
package library

import "errors"

var ErrRange = errors.New("out of range")

func Clamp(v, lo, hi int) int {
	if v < lo {
		return lo
	}
	if v > hi {
		return hi
	}
	return v
}

func Limit[T ~int | ~int32 | ~int64](v, lo, hi T) T { return min(max(v, lo), hi) }

func InRange(i, n int) bool { return 0 <= i && i < n }

func Check(i, n int) error {
	if i < 0 || i >= n {
		return ErrRange
	}
	return nil
}

func Assert(ok bool) {
	if !ok {
		panic("assertion failed")
	}
}

func CheckedSub(a, b uint64) (uint64, bool) {
	if b > a {
		return 0, false
	}
	return a - b, true
}

func Find(xs []int, want int) int {
	for i, x := range xs {
		if x == want {
			return i
		}
	}
	return -1
}

func Fail(why string) { panic(why) }

type Stack struct{ Items []int }

func (s *Stack) Empty() bool { return len(s.Items) == 0 }

func (s *Stack) Len() int { return len(s.Items) }

func (s *Stack) Reset() { s.Items = nil }

var Cursor int

func Advance() { Cursor++ }

var Sizes = []int{1, 2, 4}

func Set[T any](p *T, v T) { *p = v }

func Call(f func()) { f() }
