package proven

import (
	"bytes"
	"encoding/binary"
	"io"
	"math/bits"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.com/proofs/cast"
	"example.com/proofs/library"
)

func covers(a, b uint) bool { return a >= b }

func affords(p *Purse) bool { return covers(p.Held, p.Owed) }

func difference(a, b uint) uint { return a - b }

func third(xs []int) int { return xs[2] }

func Predicate(a, b uint) uint {
	if covers(a, b) {
		return a - b
	}
	return 0
}

func TwoPredicates(p *Purse) uint {
	if !affords(p) {
		return 0
	}
	return p.Held - p.Owed
}

func CallerGuards(a, b uint) uint {
	if a > b {
		return difference(a, b)
	}
	return difference(b, a)
}

func CallersGiveLength(xs []int) int {
	if len(xs) > 4 {
		return third(xs)
	}
	return third([]int{1, 2, 3})
}

func Clamped(n int) uint8 { return uint8(library.Clamp(n, 0, 255)) }

func ClampedToLength(xs []int, i int) int {
	if len(xs) == 0 {
		return 0
	}
	return xs[library.Clamp(i, 0, len(xs)-1)]
}

func GenericClamp(n int64) int8 { return int8(library.Limit(n, -128, 127)) }

func ImportedPredicate(xs []int, i int) int {
	if library.InRange(i, len(xs)) {
		return xs[i]
	}
	return 0
}

func ImportedError(xs []int, i int) (int, error) {
	if err := library.Check(i, len(xs)); err != nil {
		return 0, err
	}
	return xs[i], nil
}

func Asserted(a, b uint) uint {
	library.Assert(a >= b)
	return a - b
}

func NeverReturns(a, b uint) uint {
	if a < b {
		library.Fail("short")
	}
	return a - b
}

func CheckedSub(b []byte, n uint64) []byte {
	if rest, ok := library.CheckedSub(uint64(len(b)), n); ok {
		return b[:rest]
	}
	return nil
}

func OwnSearch(xs []int) int {
	if i := library.Find(xs, 7); i != -1 {
		return xs[i]
	}
	return 0
}

func EmptyMethod(s *library.Stack) int {
	if s.Empty() {
		return 0
	}
	return s.Items[s.Len()-1]
}

func AfterCheckedCast(n int) uint16 {
	if _, err := cast.IntToUint16(n); err != nil {
		return 0
	}
	return uint16(n)
}

func GenericCast(t *[256]int, n int) int {
	b, err := cast.Convert[uint8](n)
	if err != nil {
		return 0
	}
	return t[b]
}

func MustCast(n int64) int32 { return int32(cast.Must[int16](n)) }

func AroundSeparator(s string) (string, string) {
	i := strings.Index(s, "::")
	if i < 0 {
		return s, ""
	}
	return s[:i], s[i+2:]
}

func AfterLastSlash(b []byte) []byte { return b[bytes.LastIndexByte(b, '/')+1:] }

func AfterPrefix(s, prefix string) string {
	if strings.HasPrefix(s, prefix) {
		return s[len(prefix):]
	}
	return s
}

func FirstPiece(s string) string { return strings.Split(s, ",")[0] }

func SecondPiece(s string) string {
	if parts := strings.SplitN(s, "=", 2); len(parts) == 2 {
		return parts[1]
	}
	return ""
}

func SizedParse(s string) uint16 {
	n, _ := strconv.ParseUint(s, 10, 16)
	return uint16(n)
}

func Varint(b []byte) []byte {
	if _, n := binary.Uvarint(b); n > 0 {
		return b[n:]
	}
	return nil
}

func Frame(b []byte) []byte {
	if len(b) < 2 {
		return nil
	}
	n := int(binary.BigEndian.Uint16(b))
	if b = b[2:]; n > len(b) {
		return nil
	}
	return b[:n]
}

func NextRune(s string) string {
	_, size := utf8.DecodeRuneInString(s)
	return s[size:]
}

func Filled(r io.Reader, b []byte) []byte {
	n, _ := r.Read(b)
	return b[:n]
}

func Sorted(xs []int, x int) bool {
	i := sort.SearchInts(xs, x)
	return i < len(xs) && xs[i] == x
}

func Found(xs []int, x int) int {
	if i, ok := slices.BinarySearch(xs, x); ok {
		return xs[i]
	}
	return 0
}

func SizeClass(t *[65]int, n uint64) int { return t[bits.Len64(n)] }
