package idioms

import (
	"encoding/binary"
	"errors"
	"io"
)

func (w Word) Put(out *[4]byte) {
	out[3] = byte(w)
	w >>= 8
	out[2] = byte(w)
	w >>= 8
	out[1] = byte(w)
	w >>= 8
	out[0] = byte(w)
}

func Spread(v uint64) (out [8]byte) {
	for i := range out {
		out[i] = byte(v >> (8 * i))
	}
	return
}

func Halves[T ~uint64](v T) (hi, lo uint32) {
	lo = uint32(v)
	hi = uint32(v >> 32)
	return
}

func Emit(w io.ByteWriter, v Serial) error {
	low, high := byte(v), byte(v>>8)
	return errors.Join(w.WriteByte(low), w.WriteByte(high))
}

func Septets(out []byte, v uint64) []byte {
	for v > 0x7F {
		out = append(out, 0x80|byte(v))
		v >>= 7
	}
	return append(out, byte(v))
}

func Occupied(head, tail Word) Word {
	used := head - tail
	used &= 1023
	return used
}

func LowBits(v int64) uint8 { return 0x3F & uint8(v) }

func Population(w Word) (n int) {
	for ; w != 0; w &= w - 1 {
		n++
	}
	return
}

func Single[T ~uint32 | ~uint64](v T) bool {
	below := v - 1
	return below&v == 0
}

func Ones(n uint8) Word {
	mask := Word(1) << n
	mask--
	return mask
}

func Lowest(w Word) Word { return w & -w }

func AlignUp(n Word) Word { return (n + 7) &^ 7 }

func Zig(v int64) uint64 {
	sign := v >> 63
	doubled := v << 1
	return uint64(sign ^ doubled)
}

func Zag(code uint64) int64 {
	v := int64(code >> 1)
	if code&1 != 0 {
		v = ^v
	}
	return v
}

func Signed(r io.Reader) (int16, error) {
	var raw Serial
	err := binary.Read(r, binary.BigEndian, &raw)
	return int16(raw), err
}

func Displace(pc int, code [2]byte) int {
	delta := int8(code[1])
	pc += int(delta)
	return pc
}
