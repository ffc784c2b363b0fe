package lossycast

import (
	"io"
	"math"
	"math/bits"
	"net"
	"os/user"
	"strconv"
	"time"
)

type endpoint struct {
	Port    uint32 `yaml:"port"`
	Retries uint32 `yaml:"retries"`
}

var configured endpoint

func ValidRetries() bool { return configured.Retries < 100 }

func ConfiguredRetriesOK() uint8 { return uint8(configured.Retries) }

func OwnPortOK(l net.Listener) (uint16, error) {
	_, text, _ := net.SplitHostPort(l.Addr().String())
	port, err := strconv.Atoi(text)
	return uint16(port), err
}

func OwnUserOK() (uint32, error) {
	me, err := user.Current()
	if err != nil {
		return 0, err
	}
	id, err := strconv.Atoi(me.Uid)
	return uint32(id), err
}

func NegatedCountOK(x uint64) uint8 { return uint8(bits.LeadingZeros64(x)>>3 - 9) }

func LookUpOK(names map[int64]string, text string) string {
	id, _ := strconv.ParseUint(text, 10, 64)
	return names[int64(id)]
}

func readShort(r io.ByteReader) (uint32, error) {
	high, err := r.ReadByte()
	if err != nil {
		return 0, err
	}
	low, err := r.ReadByte()
	if err != nil {
		return 0, err
	}
	return uint32(high)<<8 + uint32(low), nil
}

func Kind(r io.ByteReader) (uint8, error) {
	n, err := readShort(r)
	return uint8(n), err // finds lossycast
}

func Delay(attempt int) time.Duration {
	return time.Duration(math.Pow(2, float64(attempt))) * time.Second // finds lossycast
}

func DelayOK(attempt int) time.Duration {
	return time.Duration(math.Min(math.Pow(2, float64(attempt)), 60)) * time.Second
}

func Unboxed(v any) int16 {
	switch v := v.(type) {
	case int64:
		return int16(v) // finds lossycast
	case int8:
		return int16(v)
	}
	return 0
}

func Whole(next func() float64) int64 {
	if f := next(); f >= math.MinInt64 && f <= math.MaxInt64 {
		return int64(f) // finds lossycast
	}
	return 0
}

func WholeOK(next func() float64) int64 {
	if f := next(); f >= math.MinInt64 && f < math.MaxInt64 {
		return int64(f)
	}
	return 0
}
