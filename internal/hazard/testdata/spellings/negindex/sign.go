package negindex

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"hash/fnv"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"

	"example.com/spellings/depot"
)

func (s Suit) Symbol() string {
	symbols := [...]string{"S", "H", "D", "C"}
	switch {
	case s > 3:
		return "?"
	}
	return symbols[s] // finds negindex
}

func (s Suit) SymbolOK() string {
	symbols := [...]string{"S", "H", "D", "C"}
	switch {
	case s > 3, s < 0:
		return "?"
	}
	return symbols[s]
}

func (g *Game) Cell(c Column) rune {
	inside := len(g.Cells) > c
	if !inside {
		return 0
	}
	return g.Cells[c] // finds negindex
}

func (g *Game) CellOK(c Column) rune {
	inside := len(g.Cells) > c && c > -1
	if !inside {
		return 0
	}
	return g.Cells[c]
}

func Nth[T any](items []T, n int) (item T) {
	if !(n < len(items)) {
		return
	}
	return items[n] // finds negindex
}

func NthOK[T any](items []T, n int) (item T) {
	if !(n < len(items)) || n < 0 {
		return
	}
	return items[n]
}

func Newest(posts []string) string {
	if len(posts) == 0 {
		return ""
	}
	return depot.Pick(posts, -1) // finds negindex
}

func NewestOK(posts []string) string {
	if len(posts) == 0 {
		return ""
	}
	return depot.Pick(posts, len(posts)-1)
}

func cell(row []int, i int) int { return row[i] }

func corner(row []int, i int) int { return cell(row, i) }

func Edge(row [4]int) int {
	const last = -1
	return corner(row[:], last) // finds negindex
}

func cellOK(row []int, i int) int { return row[i] }

func cornerOK(row []int, i int) int { return cellOK(row, i) }

func EdgeOK(row [4]int) int {
	const last = 3
	return cornerOK(row[:], last)
}

func (g *Game) FromEndOK(c Column) rune {
	n := len(g.Cells)
	if 0 > c {
		c = n + c
	}
	if n <= c || c < 0 {
		return 0
	}
	return g.Cells[c]
}

func Weekday(days *[7]string, text string) string {
	n, _ := strconv.Atoi(text)
	n %= 7
	return days[n] // finds negindex
}

func WeekdayOK(days *[7]string, text string) string {
	n, _ := strconv.Atoi(text)
	n %= 7
	if n < 0 {
		n += 7
	}
	return days[n]
}

func Bucket(buckets *[10]int, key []byte) int {
	h := int32(crc32.ChecksumIEEE(key))
	return buckets[h%10] // finds negindex
}

func BucketOK(buckets *[10]int, key []byte) int {
	h := uint32(crc32.ChecksumIEEE(key))
	return buckets[h%10]
}

func magnitudeOK(v int64) int64 {
	if v >= 0 {
		return v
	}
	return -v
}

func WorkerOK(pool *[6]string, key []byte) string {
	h := fnv.New64a()
	h.Write(key)
	return pool[magnitudeOK(int64(h.Sum64()>>1))%6]
}

func Turns(seats []string, visit func(string)) {
	n := len(seats)
	for i := 0; i < n; i++ {
		before := i - 1
		visit(seats[before%n]) // finds negindex
	}
}

func TurnsOK(seats []string, visit func(string)) {
	n := len(seats)
	for i := 0; i < n; i++ {
		before := i - 1 + n
		visit(seats[before%n])
	}
}

func Filler(field []byte) []byte {
	missing := 16 - len(field)
	return bytes.Repeat([]byte{0}, missing) // finds negindex
}

func FillerOK(field []byte) []byte {
	missing := 16 - len(field)
	if missing <= 0 {
		return nil
	}
	return bytes.Repeat([]byte{0}, missing)
}

func Blanks(row []string) []string {
	return slices.Repeat([]string{""}, 12-len(row)) // finds negindex
}

func BlanksOK(row []string) []string {
	if len(row) > 12 {
		return nil
	}
	return slices.Repeat([]string{""}, 12-len(row))
}

func Span(from, to Column) []int {
	return make([]int, to-from) // finds negindex
}

func SpanOK(from, to Column) []int {
	if from < 0 || to < from {
		return nil
	}
	return make([]int, to-from)
}

func Reserve(b *bytes.Buffer, r io.Reader) {
	var size int32
	if binary.Read(r, binary.BigEndian, &size) != nil || size > 4096 {
		return
	}
	b.Grow(int(size)) // finds negindex
}

func ReserveOK(b *bytes.Buffer, r io.Reader) {
	var size int32
	if binary.Read(r, binary.BigEndian, &size) != nil || size > 4096 || size < 0 {
		return
	}
	b.Grow(int(size))
}

func Slots(data []byte) []int {
	n, used := binary.Varint(data)
	if used <= 0 || n > 64 {
		return nil
	}
	return make([]int, n) // finds negindex
}

func SlotsOK(data []byte) []int {
	n, used := binary.Varint(data)
	if used <= 0 || n > 64 || n < 0 {
		return nil
	}
	return make([]int, n)
}

func Flag(text string) uint64 {
	var bit int
	if _, err := fmt.Sscanf(text, "bit%d", &bit); err != nil || bit > 63 {
		return 0
	}
	return 1 << bit // finds negindex
}

func FlagOK(text string) uint64 {
	var bit int
	if _, err := fmt.Sscanf(text, "bit%d", &bit); err != nil || bit > 63 || bit < 0 {
		return 0
	}
	return 1 << bit
}

func RaffleOK(names []string) int {
	if len(names) == 0 {
		return 0
	}
	return rand.IntN(len(names))
}

func (g *Game) FromEnd(c Column) rune {
	n := len(g.Cells)
	if 0 > c {
		c = n + c
	}
	if n <= c {
		return 0
	}
	return g.Cells[c] // finds negindex
}

func magnitude(v int64) int64 {
	if v >= 0 {
		return v
	}
	return -v
}

func Worker(pool *[6]string, key []byte) string {
	h := fnv.New64a()
	h.Write(key)
	return pool[magnitude(int64(h.Sum64()))%6] // finds negindex
}

func Raffle(names []string) int {
	return rand.IntN(len(names)) // finds negindex or divzero
}
