package overflow

import (
	"encoding/binary"
	"fmt"
	"io"
	"time"

	"example.com/spellings/depot"
)

func Bytes(n Sectors) int64 {
	return int64(n * 512) // finds overflow
}

func BytesOK(n Sectors) int64 {
	return int64(n) * 512
}

func Area(w, h Pixels) int64 {
	area := w * h // finds overflow
	return int64(area)
}

func AreaOK(w, h Pixels) int64 {
	area := int64(w) * int64(h)
	return area
}

func (p *Picture) Dots() int {
	return int(p.Width * p.Height) // finds overflow
}

func (p *Picture) DotsOK() int {
	return int(p.Width) * int(p.Height)
}

func ProductOK[T ~uint16 | ~uint32](a, b T) uint64 {
	return uint64(a) * uint64(b)
}

func End(start, count Sectors) uint64 {
	return uint64(start + count) // finds overflow
}

func EndOK(start, count Sectors) uint64 {
	return uint64(start) + uint64(count)
}

func Scaler(factor uint32) func(uint32) uint64 {
	return func(v uint32) uint64 {
		return uint64(v * factor) // finds overflow
	}
}

func ScalerOK(factor uint32) func(uint32) uint64 {
	return func(v uint32) uint64 {
		if v > 1000 || factor > 1000 {
			return 0
		}
		return uint64(v * factor)
	}
}

func Timeout(millis int32) time.Duration {
	return time.Duration(millis * 1000000) // finds overflow
}

func TimeoutOK(millis int32) time.Duration {
	return time.Duration(millis) * 1000000
}

func Words(head [2]byte) int {
	n := head[0]
	n *= 4 // finds overflow
	return int(n)
}

func WordsOK(head [2]byte) int {
	n := int(head[0])
	n *= 4
	return n
}

func Fits(r io.Reader, limit uint32) bool {
	var span struct{ Start, Size uint32 }
	if binary.Read(r, binary.BigEndian, &span) != nil {
		return false
	}
	return span.Start+span.Size <= limit // finds overflow
}

func FitsOK(r io.Reader, limit uint32) bool {
	var span struct{ Start, Size uint32 }
	if binary.Read(r, binary.BigEndian, &span) != nil {
		return false
	}
	return span.Start <= limit && span.Size <= limit-span.Start
}

func Field(data []byte) []byte {
	size, n := binary.Uvarint(data)
	if n <= 0 {
		return nil
	}
	end := uint64(n) + size // finds overflow
	if uint64(len(data)) < end {
		return nil
	}
	return data[:end]
}

func FieldOK(data []byte) []byte {
	size, n := binary.Uvarint(data)
	if n <= 0 {
		return nil
	}
	if size > uint64(len(data)) {
		return nil
	}
	end := uint64(n) + size
	if uint64(len(data)) < end {
		return nil
	}
	return data[:end]
}

func Admit(head [4]byte) bool {
	n := depot.Size(head)
	switch {
	case n*16 > 1<<20: // finds overflow
		return false
	}
	return true
}

func AdmitOK(head [4]byte) bool {
	n := depot.Size(head)
	switch {
	case uint64(n)*16 > 1<<20:
		return false
	}
	return true
}

func Table(head [4]byte) []byte {
	rows := binary.LittleEndian.Uint32(head[:])
	return make([]byte, rows*24) // finds overflow
}

func TableOK(head [4]byte) []byte {
	rows := binary.LittleEndian.Uint32(head[:])
	if rows > 1<<16 {
		return nil
	}
	return make([]byte, rows*24)
}

func Canvas(text string) []byte {
	var w, h uint16
	if _, err := fmt.Sscanf(text, "%dx%d", &w, &h); err != nil {
		return nil
	}
	return make([]byte, w*h) // finds overflow
}

func CanvasOK(text string) []byte {
	var w, h uint16
	if _, err := fmt.Sscanf(text, "%dx%d", &w, &h); err != nil {
		return nil
	}
	return make([]byte, uint64(w)*uint64(h))
}

func Product[T ~uint16 | ~uint32](a, b T) uint64 {
	return uint64(a * b) // finds overflow
}
