package overflow

import (
	"io"
	"os"
	"strconv"
	"time"
)

func Pages(text string) (int64, error) {
	n, err := strconv.ParseInt(text, 10, 64)
	return n * 4096, err // finds overflow
}

func PagesOK() (int64, error) {
	text, _ := os.ReadFile("/proc/sys/vm/nr_hugepages")
	n, err := strconv.ParseInt(string(text), 10, 64)
	return n * 4096, err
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
