package contracts

//intlint:wraps
type Serial uint32

func ByType(a, b Serial) Serial {
	return a - b // intended
}

func ToType(n int64) Serial {
	return Serial(n) // intended
}

//intlint:wraps
func ByFunction(a, b uint32, n int) func() uint64 {
	a -= b        // intended
	b = uint32(n) // intended
	return func() uint64 {
		return uint64(a * b) // intended
	}
}

func ByLine(a, b uint8) uint8 {
	a -= b //intlint:wraps
	//intlint:wraps the checksum is modulo 256
	b -= a       // intended
	return a - b // want underflow
}

//intlint:wraps
func StillPanics(xs []int) int {
	return xs[len(xs)-1] // want underflow
}
