package expected

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"
)

type reader struct{ roomy, tight, late []byte }

func NewReader() io.ReaderFrom { return &reader{roomy: make([]byte, 256), tight: make([]byte, 16)} }

func (r *reader) Prepare() { r.late = make([]byte, 256) }

func (r *reader) ReadFrom(in io.Reader) (int64, error) {
	n, err := in.Read(r.roomy[:r.roomy[0]])
	return int64(n), err
}

func (r *reader) Tight(in io.Reader) (int, error) { return in.Read(r.tight[:r.tight[0]]) } // finds bounds

func (r *reader) Late(in io.Reader) (int, error) { return in.Read(r.late[:r.late[0]]) } // finds bounds

func GrownOK(buf []byte, in io.Reader) ([]byte, error) {
	var size uint16
	err := binary.Read(in, binary.BigEndian, &size)
	return slices.Grow(buf[:0], int(size))[:size], err
}

func ExtendedOK(buf []byte, in io.Reader) ([]byte, error) {
	var size uint32
	err := binary.Read(in, binary.BigEndian, &size)
	buf = slices.Grow(buf, int(size))
	return buf[:len(buf)+int(size)], err
}

func GrownIfShortOK(buf []byte, in io.Reader) ([]byte, error) {
	var size uint16
	err := binary.Read(in, binary.BigEndian, &size)
	if n := int(size); n > len(buf) {
		buf = slices.Grow(buf, n-len(buf))
	}
	return buf[:size], err
}

func GrownBufferOK(buf *bytes.Buffer, in io.Reader) ([]byte, error) {
	var size uint16
	err := binary.Read(in, binary.BigEndian, &size)
	buf.Grow(int(size))
	return buf.Bytes()[:size], err
}

func GrownSpareOK(in io.Reader) ([]byte, error) {
	var size uint16
	var buf bytes.Buffer
	err := binary.Read(in, binary.BigEndian, &size)
	buf.Grow(int(size))
	return buf.AvailableBuffer()[:size], err
}

func NotGrown(buf []byte, in io.Reader) ([]byte, error) {
	var size uint16
	err := binary.Read(in, binary.BigEndian, &size)
	return buf[:size], err // finds bounds
}
