package bounds

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"sort"
	"strings"

	"example.com/spellings/depot"
)

func (p Packet) Name() []byte {
	if len(p) == 0 {
		return nil
	}
	size, rest := int(p[0]), p[1:]
	return rest[:size] // finds bounds
}

func (p Packet) NameOK() []byte {
	if len(p) == 0 {
		return nil
	}
	size, rest := int(p[0]), p[1:]
	if len(rest) < size {
		return nil
	}
	return rest[:size]
}

func Blob(data []byte) []byte {
	size, n := binary.Uvarint(data)
	if n <= 0 {
		return nil
	}
	data = data[n:]
	return data[:size] // finds bounds
}

func BlobOK(data []byte) []byte {
	size, n := binary.Uvarint(data)
	if n <= 0 {
		return nil
	}
	data = data[n:]
	if size > uint64(len(data)) {
		return nil
	}
	return data[:size]
}

func ColourOK(r io.Reader, palette []uint32) uint32 {
	var at uint16
	if binary.Read(r, binary.BigEndian, &at) != nil || int(at) >= len(palette) {
		return 0
	}
	return palette[at]
}

func Skip(head [4]byte, body []byte) []byte {
	n := depot.Size(head)
	return body[n:] // finds bounds
}

func SkipOK(head [4]byte, body []byte) []byte {
	n := depot.Size(head)
	if uint64(len(body)) < uint64(n) {
		return nil
	}
	return body[n:]
}

func Month(text string, names *[12]string) string {
	var m uint
	if _, err := fmt.Sscanf(text, "%d", &m); err != nil {
		return ""
	}
	return names[m] // finds bounds
}

func MonthOK(text string, names *[12]string) string {
	var m uint
	if _, err := fmt.Sscanf(text, "%d", &m); err != nil || m > 11 {
		return ""
	}
	return names[m]
}

func Body(p Packet, done func()) (body []byte) {
	defer done()
	if len(p) < 2 {
		return
	}
	size := int(binary.BigEndian.Uint16(p))
	if size > len(p) {
		return
	}
	body = p[2 : 2+size] // finds bounds
	return
}

func BodyOK(p Packet, done func()) (body []byte) {
	defer done()
	if len(p) < 2 {
		return
	}
	size := int(binary.BigEndian.Uint16(p))
	if size+2 > len(p) {
		return
	}
	body = p[2 : 2+size]
	return
}

func Domain(mail []byte) []byte {
	parts := bytes.Split(mail, []byte("#"))
	return parts[1] // finds bounds
}

func DomainOK(mail []byte) []byte {
	parts := bytes.Split(mail, []byte("#"))
	if len(parts) < 2 {
		return nil
	}
	return parts[1]
}

func Minutes(clock string) string {
	return strings.SplitN(clock, ":", 2)[1] // finds bounds
}

func MinutesOK(clock string) string {
	if !strings.Contains(clock, ":") {
		return ""
	}
	return strings.SplitN(clock, ":", 2)[1]
}

func Verb(line string) string {
	words := strings.Fields(line)
	return words[0] // finds bounds
}

func VerbOK(line string) string {
	words := strings.Fields(line)
	if len(words) == 0 {
		return ""
	}
	return words[0]
}

func columns(row string) []string { return strings.Split(row, "\t") }

func Price(row string) string {
	cols := columns(row)
	return cols[2] // finds bounds
}

func columnsOK(row string) []string { return strings.Split(row, "\t") }

func PriceOK(row string) string {
	cols := columnsOK(row)
	if !(len(cols) > 2) {
		return ""
	}
	return cols[2]
}

func Values(text string) (out []string) {
	for line := range strings.Lines(text) {
		pair := strings.SplitAfter(line, "=")
		out = append(out, pair[1]) // finds bounds
	}
	return
}

func ValuesOK(text string) (out []string) {
	for line := range strings.Lines(text) {
		pair := strings.SplitAfter(line, "=")
		if len(pair) != 2 {
			continue
		}
		out = append(out, pair[1])
	}
	return
}

func NextBus(times []int, now int) int {
	at, _ := slices.BinarySearch(times, now)
	return times[at] // finds bounds
}

func NextBusOK(times []int, now int) int {
	at, found := slices.BinarySearch(times, now)
	if !found {
		return 0
	}
	return times[at]
}

func (b *Book) FromOK(title string) string {
	at := sort.Search(len(b.Pages), func(i int) bool { return b.Pages[i] >= title })
	if at == len(b.Pages) {
		return ""
	}
	return b.Pages[at]
}

func Entry(index []string, word string) string {
	at := sort.SearchStrings(index, word)
	return index[at] // finds bounds
}

func EntryOK(index []string, word string) string {
	at := sort.SearchStrings(index, word)
	if len(index) <= at {
		return ""
	}
	return index[at]
}

func Colour(r io.Reader, palette []uint32) uint32 {
	var at uint16
	if binary.Read(r, binary.BigEndian, &at) != nil {
		return 0
	}
	return palette[at] // finds bounds
}

func (b *Book) From(title string) string {
	at := sort.Search(len(b.Pages), func(i int) bool { return b.Pages[i] >= title })
	return b.Pages[at] // finds bounds
}
