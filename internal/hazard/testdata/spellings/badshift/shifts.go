package badshift

type Octet uint8

type Half = uint16

type Pair struct{ Hi, Lo byte }

type Register struct{ Pair }

func Word(hi, lo Octet) uint16 {
	return uint16(hi<<8) + uint16(lo) // finds badshift
}

func WordOK(hi, lo Octet) uint16 {
	return uint16(hi)<<8 + uint16(lo)
}

func Long(hi, lo Half) uint32 {
	top := hi << 16 // finds badshift
	return uint32(top) | uint32(lo)
}

func LongOK(hi, lo Half) uint32 {
	top := uint32(hi) << 16
	return top | uint32(lo)
}

func (r *Register) Value() int {
	return int(r.Hi<<8) | int(r.Lo) // finds badshift
}

func (r *Register) ValueOK() int {
	return int(r.Hi)<<8 | int(r.Lo)
}

func Raise[T ~uint32](v T) uint64 {
	return uint64(v << 32) // finds badshift
}

func RaiseOK[T ~uint32](v T) uint64 {
	return uint64(v) << 32
}

func Top(v uint32) uint32 {
	v >>= 32 // finds badshift
	return v
}

func TopOK(v uint32) uint32 {
	v >>= 24
	return v
}

func Twelve(raw [2]byte) uint16 {
	return uint16(raw[0]<<4) | uint16(raw[1]>>4) // finds badshift
}

func TwelveOK(raw [2]byte) uint16 {
	return uint16(raw[0])<<4 | uint16(raw[1]>>4)
}

func Blocks(n uint32) uint64 {
	return uint64(n << 12) // finds badshift
}

func BlocksOK(n uint32) uint64 {
	return uint64(n) << 12
}

func width() int { return 16 }

func Upper(v Half) Half {
	return v >> width() // finds badshift
}

func widthOK() int { return 8 }

func UpperOK(v Half) Half {
	return v >> widthOK()
}

func Lifter() func(byte) uint32 {
	return func(b byte) uint32 {
		const by = 3 * 8
		return uint32(b << by) // finds badshift
	}
}

func LifterOK() func(byte) uint32 {
	return func(b byte) uint32 {
		const by = 3 * 8
		return uint32(b) << by
	}
}

func Bit(n uint) uint32 {
	if n < 32 {
		return 0
	}
	return uint32(1) << n // finds badshift
}

func BitOK(n uint) uint32 {
	if n >= 32 {
		return 0
	}
	return uint32(1) << n
}
