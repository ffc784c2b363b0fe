package portability

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"math/bits"
	"strconv"

	"example.com/spellings/depot"
)

type Index int

type Native = uint

func Position(text string) Index {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return 0
	}
	return Index(n) // finds portability
}

func PositionOK(text string) Index {
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil {
		return 0
	}
	return Index(n)
}

func Views(text string) Native {
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0
	}
	return Native(n) // finds portability
}

func ViewsOK(text string) Native {
	n, err := strconv.ParseUint(text, 10, strconv.IntSize)
	if err != nil {
		return 0
	}
	return Native(n)
}

func Stamp(text string) int {
	var n int64
	if _, err := fmt.Sscanf(text, "%d", &n); err != nil {
		return 0
	}
	return int(n) // finds portability
}

func StampOK(text string) int {
	var n int64
	if _, err := fmt.Sscanf(text, "%d", &n); err != nil || n > math.MaxInt || n < math.MinInt {
		return 0
	}
	return int(n)
}

func Serial(data []byte) uint {
	v, n := binary.Uvarint(data)
	if n <= 0 {
		return 0
	}
	return uint(v) // finds portability
}

func SerialOK(data []byte) uint {
	v, n := binary.Uvarint(data)
	if n <= 0 {
		return 0
	}
	if bits.UintSize < 64 {
		return 0
	}
	return uint(v)
}

func Buffer(r io.Reader) []byte {
	var size uint32
	if binary.Read(r, binary.BigEndian, &size) != nil {
		return nil
	}
	n := int(size) // finds portability
	if n > 1<<20 {
		return nil
	}
	return make([]byte, n)
}

func BufferOK(r io.Reader) []byte {
	var size uint32
	if binary.Read(r, binary.BigEndian, &size) != nil {
		return nil
	}
	if size > 1<<20 {
		return nil
	}
	n := int(size)
	if n > 1<<20 {
		return nil
	}
	return make([]byte, n)
}

func Prefix(head [4]byte, body []byte) []byte {
	n := int(depot.Size(head)) // finds portability
	fits := len(body) >= n
	if !fits {
		return nil
	}
	return body[:n]
}

func PrefixOK(head [4]byte, body []byte) []byte {
	n := int(depot.Size(head))
	fits := len(body) >= n && n >= 0
	if !fits {
		return nil
	}
	return body[:n]
}

func Shard(shards *[5]string, key []byte) string {
	return shards[int(crc32.ChecksumIEEE(key))%5] // finds portability
}

func ShardOK(shards *[5]string, key []byte) string {
	return shards[uint(crc32.ChecksumIEEE(key))%5]
}

func Combine(hi, lo uint16) uint64 {
	return uint64(uint(hi)<<32) | uint64(lo) // finds portability
}

func CombineOK(hi, lo uint16) uint64 {
	return uint64(hi)<<32 | uint64(lo)
}

func Micros(raw [2]byte) int64 {
	seconds := int(binary.BigEndian.Uint16(raw[:]))
	return int64(seconds * 1000000) // finds portability
}

func MicrosOK(raw [2]byte) int64 {
	seconds := int64(binary.BigEndian.Uint16(raw[:]))
	return seconds * 1000000
}

func Narrow[T ~int64](v T) int {
	return int(v) // finds portability
}

func NarrowOK[T ~int64](v T) int {
	if v < math.MinInt32 || v > math.MaxInt32 {
		return 0
	}
	return int(v)
}
