package overflow

func Product[T ~uint16 | ~uint32](a, b T) uint64 {
	return uint64(a * b) // finds overflow
}
