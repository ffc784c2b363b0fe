package overflow

import (
	"encoding/binary"
	"io"
)

func SignsDifferOK(a, b int) bool { return a*b < 0 }

func WordEnd(r io.Reader) int {
	var word [4]byte
	io.ReadFull(r, word[:])
	return int(binary.LittleEndian.Uint32(word[:]) + 4) // finds overflow
}

func WordInHalvesEnd(low, high []byte) int {
	word := make([]byte, 4)
	copy(word[:2], low)
	copy(word[2:], high)
	return int(binary.LittleEndian.Uint32(word) + 4) // finds overflow
}

func ThreeReadOK(r io.Reader) int {
	var word [4]byte
	io.ReadFull(r, word[:3])
	return int(binary.LittleEndian.Uint32(word[:]) + 4)
}

func ThreeCopiedOK(field []byte) int {
	word := make([]byte, 4)
	copy(word[1:], field)
	return int(binary.BigEndian.Uint32(word) + 4)
}

func ThreeListedOK(f [3]byte) int {
	return int(binary.BigEndian.Uint32([]byte{0, f[0], f[1], f[2]}) + 4)
}

func ThreeAppendedOK(f [3]byte) int {
	return int(binary.BigEndian.Uint32(append([]byte{0}, f[:]...)) + 4)
}
