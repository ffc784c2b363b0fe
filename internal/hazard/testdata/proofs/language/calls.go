package language

func next(ring []int, i uint8) int { return ring[i+1] }

func IndexThatWraps() int {
	return next([]int{7, 8, 9}, 255) // not certain
}

var misses int

func cached(xs []int, i int, hit, stale bool) int {
	if hit {
		if stale {
			return 0
		}
		misses++
	}
	return xs[i]
}

func NestedReturn() int {
	return cached([]int{1, 2}, 5, true, true) // not certain
}

func named(xs []int, i int, name string) int {
	if name == "at" {
		return xs[i]
	}
	return 0
}

func OtherTextOfThatLength() int {
	return named([]int{1, 2}, 5, "to") // not certain
}

func loaded(xs []int, i int, load func() error) int {
	if err := load(); err != nil {
		return 0
	}
	return xs[i]
}

func AfterError(load func() error) int {
	return loaded([]int{1, 2}, 5, load) // not certain
}

func shrink[T int8 | int32](n int) T { return T(n) }

func WideInstance() int32 {
	return shrink[int32](1000) // not certain
}

func guarded(xs []int, i int, on bool) int {
	if !on {
		return 0
	}
	return xs[i]
}

func AlwaysPastTheEnd() int {
	return guarded([]int{1, 2}, 5, true) // certain
}
