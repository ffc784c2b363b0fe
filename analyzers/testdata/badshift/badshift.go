package badshift

func Join(high, low byte) uint16 {
	return uint16(high<<8) | uint16(low) // want `high<<8.*\(badshift\)$`
}

func Widened(high, low byte) uint16 { return uint16(high)<<8 | uint16(low) }
