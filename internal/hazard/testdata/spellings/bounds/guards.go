package bounds

import (
	"encoding/binary"
	"slices"

	"example.com/spellings/depot"
)

func (l *Loan) Open(p Page) string {
	if p >= 0 && len(l.Item.Pages) >= p {
		return l.Item.Pages[p] // finds bounds
	}
	return ""
}

func (l *Loan) OpenOK(p Page) string {
	if p >= 0 && len(l.Item.Pages) > p {
		return l.Item.Pages[p]
	}
	return ""
}

func Get[T any](items []T, at int) (item T) {
	switch {
	case at < 0, at > len(items):
		return
	}
	return items[at] // finds bounds
}

func GetOK[T any](items []T, at int) (item T) {
	switch {
	case at < 0, at >= len(items):
		return
	}
	return items[at]
}

func Total(prices []int) (sum int) {
	n := len(prices)
	for i := 0; !(i > n); i++ {
		sum += prices[i] // finds bounds
	}
	return
}

func TotalOK(prices []int) (sum int) {
	n := len(prices)
	for i := 0; !(i >= n); i++ {
		sum += prices[i]
	}
	return
}

func Scan(cells []int) (sum int) {
	i := 0
again:
	if i > len(cells) {
		return sum
	}
	sum += cells[i] // finds bounds
	i++
	goto again
}

func ScanOK(cells []int) (sum int) {
	i := 0
again:
	if i >= len(cells) {
		return sum
	}
	sum += cells[i]
	i++
	goto again
}

func Rises(tides []int) (n int) {
	for i := range len(tides) {
		if tides[i+1] > tides[i] { // finds bounds
			n++
		}
	}
	return
}

func RisesOK(tides []int) (n int) {
	for i := range len(tides) - 1 {
		if tides[i+1] > tides[i] {
			n++
		}
	}
	return
}

func (p Packet) Flags() byte {
	short := len(p) < 3
	if short {
		return 0
	}
	return p[3] // finds bounds
}

func (p Packet) FlagsOK() byte {
	short := len(p) < 4
	if short {
		return 0
	}
	return p[3]
}

func (p Packet) Serial() uint32 {
	if 2 > len(p) {
		return 0
	}
	return binary.LittleEndian.Uint32(p) // finds bounds
}

func (p Packet) SerialOK() uint32 {
	if 4 > len(p) {
		return 0
	}
	return binary.LittleEndian.Uint32(p)
}

func Kind(data []byte) byte {
	if err := depot.Need(data, 5); err != nil {
		return 0
	}
	return data[5] // finds bounds
}

func KindOK(data []byte) byte {
	if err := depot.Need(data, 6); err != nil {
		return 0
	}
	return data[5]
}

func ChapterOK(b Book, p Page) string {
	if !depot.Within(p, 0, len(b.Pages)-1) {
		return ""
	}
	return b.Pages[p]
}

func valid(i, n int) bool { return i >= 0 && i <= n }

func (b *Book) has(p Page) bool { return valid(p, len(b.Pages)) }

func (b *Book) Read(p Page) string {
	if b.has(p) {
		return b.Pages[p] // finds bounds
	}
	return ""
}

func validOK(i, n int) bool { return i >= 0 && i < n }

func (b *Book) hasOK(p Page) bool { return validOK(p, len(b.Pages)) }

func (b *Book) ReadOK(p Page) string {
	if b.hasOK(p) {
		return b.Pages[p]
	}
	return ""
}

func Reader(lines []string) func(int) string {
	return func(i int) string {
		if i < 0 || i > len(lines) {
			return ""
		}
		return lines[i] // finds bounds
	}
}

func ReaderOK(lines []string) func(int) string {
	return func(i int) string {
		if i < 0 || i >= len(lines) {
			return ""
		}
		return lines[i]
	}
}

func Command(args []string) string {
	switch len(args) {
	case 1:
		return args[0]
	case 2:
		return args[2] // finds bounds
	}
	return ""
}

func CommandOK(args []string) string {
	switch len(args) {
	case 1:
		return args[0]
	case 2:
		return args[1]
	}
	return ""
}

func Second(keys []string, values []int) (string, int) {
	if 2 > len(keys) {
		return "", 0
	}
	return keys[1], values[1] // finds bounds
}

func SecondOK(keys []string, values []int) (string, int) {
	if 2 > len(keys) || 2 > len(values) {
		return "", 0
	}
	return keys[1], values[1]
}

func Unquote(text string) string {
	if len(text) < 1 {
		return ""
	}
	return text[1 : len(text)-1] // finds bounds
}

func UnquoteOK(text string) string {
	if len(text) < 2 {
		return ""
	}
	return text[1 : len(text)-1]
}

func BackwardsOK(steps []int, visit func(int)) {
	for i := len(steps) - 1; i >= 0; i-- {
		visit(steps[i])
	}
}

func FollowingOK(words []string) (out []string) {
	for i, w := range slices.All(words) {
		if w == "-o" && i+1 < len(words) {
			out = append(out, words[i+1])
		}
	}
	return
}

func Chapter(b Book, p Page) string {
	if !depot.Within(p, 0, len(b.Pages)) {
		return ""
	}
	return b.Pages[p] // finds bounds
}

func Backwards(steps []int, visit func(int)) {
	for i := len(steps); i >= 0; i-- {
		visit(steps[i]) // finds bounds
	}
}
