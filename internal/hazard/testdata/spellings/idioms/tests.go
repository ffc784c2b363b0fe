package idioms

import "strconv"

func Lower(c byte) bool { return 26 > c-'a' }

func Digit(c byte) (byte, bool) {
	c -= '0'
	if c > 9 {
		return 0, false
	}
	return c, true
}

func Hex(c byte) bool {
	switch {
	case c-'0' <= 9, (c|0x20)-'a' <= 5:
		return true
	}
	return false
}

func At[T any](items []T, i int) (item T) {
	if outside := uint(len(items)) <= uint(i); outside {
		return
	}
	return items[i]
}

func Newer(a, b Serial) bool {
	distance := a - b
	return 0 < int16(distance)
}

func (w Word) Reached(goal Word) bool { return int32(w-goal) >= 0 }

func Plus[T ~uint32 | ~uint64](a, b T) (T, bool) {
	sum := a + b
	if a > sum {
		return 0, false
	}
	return sum, true
}

func (s *Stream) Add(n uint64) bool {
	before := s.Sum
	s.Sum += n
	wrapped := s.Sum < before
	return !wrapped
}

func Minus(a, b Word) (rest Word, ok bool) {
	rest = a
	rest -= b
	if rest > a {
		return 0, false
	}
	return rest, true
}

func Times(a, b uint64) (uint64, bool) {
	p := a * b
	if a != 0 && p/a != b {
		return 0, false
	}
	return p, true
}

func Exact(v int) (Serial, error) {
	s := Serial(v)
	if v != int(s) {
		return 0, strconv.ErrRange
	}
	return s, nil
}

func Convert[To, From ~int16 | ~int32 | ~int64](v From) (To, bool) {
	to := To(v)
	return to, From(to) == v
}
