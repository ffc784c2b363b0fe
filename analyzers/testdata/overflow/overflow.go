package overflow

func Area(width, height uint32) uint64 {
	return uint64(width * height) // want `before it is widened.*\(overflow\)$`
}

func Widened(width, height uint32) uint64 { return uint64(width) * uint64(height) }
