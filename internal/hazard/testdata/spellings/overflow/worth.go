package overflow

import (
	"io"
	"os"
	"strconv"
	"time"
)

func Pages(text string, huge bool) (int64, error) {
	size := int64(1 << 12)
	if huge {
		size = 1 << 21
	}
	n, err := strconv.ParseInt(text, 10, 64)
	return n * size, err // finds overflow
}

func Threads(text string) (uint16, error) {
	n, err := strconv.Atoi(text)
	return uint16(n), err // finds lossycast
}

// The kernel keeps its numbers within their types.
func ThreadsOK() (uint16, error) {
	text, _ := os.ReadFile("/proc/sys/kernel/threads-max")
	n, err := strconv.Atoi(string(text))
	return uint16(n), err
}

func CenturiesOK(text string) (time.Duration, error) {
	n, err := strconv.Atoi(text)
	return time.Duration(n) * time.Second, err
}

// Eight bytes reach the sign.
func LongForm(octets []byte) (length int64, err error) {
	if len(octets) > 8 {
		return 0, io.ErrShortBuffer
	}
	for _, b := range octets {
		length = length<<8 | int64(b) // finds overflow
	}
	return length, nil
}

func LongFormOK(octets []byte) (length int64, err error) {
	for _, b := range octets {
		length = length<<8 | int64(b)
	}
	if length < 0 {
		return 0, io.ErrShortBuffer
	}
	return length, nil
}
