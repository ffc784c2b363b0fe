package underflow

func Remaining(quota, used uint64) uint64 {
	return quota - used // want `^quota - used wraps .*\(underflow\)$`
}

func Last(xs []int) int {
	return xs[len(xs)-1] // want `len\(xs\)-1.*\(underflow\)$`
}

func Guarded(quota, used uint64) uint64 {
	if used > quota {
		return 0
	}
	return quota - used
}

func IsDigit(c byte) bool { return c-'0' < 10 }
