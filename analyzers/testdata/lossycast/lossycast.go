package lossycast

func Port(n int) uint16 {
	return uint16(n) // want `^uint16\(n\) .*\(lossycast\)$`
}

func Clamped(n int) uint16 { return uint16(min(max(n, 0), 65535)) }

func Halves(v uint16) (byte, byte) { return byte(v >> 8), byte(v) }
