package divzero

import (
	"encoding/binary"
	"fmt"
	"io"
	"iter"

	"example.com/spellings/depot"
)

type Marks []int

type Class struct{ Pupils []string }

type School struct{ *Class }

func (m Marks) Share(total int) int {
	n := len(m)
	return total / n // finds divzero
}

func (m Marks) ShareOK(total int) int {
	n := len(m)
	if 0 == n {
		return 0
	}
	return total / n
}

func Rotate[T any](items []T, turn uint) (item T) {
	return items[turn%uint(len(items))] // finds divzero
}

func RotateOK[T any](items []T, turn uint) (item T) {
	if !(len(items) > 0) {
		return
	}
	return items[turn%uint(len(items))]
}

func (s School) Each(sweets int) int {
	sweets /= len(s.Pupils) // finds divzero
	return sweets
}

func (s School) EachOK(sweets int) int {
	switch len(s.Pupils) {
	case 0:
		return 0
	}
	sweets /= len(s.Pupils)
	return sweets
}

func Splitter() func(int, map[string]bool) int {
	return func(bill int, diners map[string]bool) int {
		return bill / len(diners) // finds divzero
	}
}

func SplitterOK() func(int, map[string]bool) int {
	return func(bill int, diners map[string]bool) int {
		return bill / max(1, len(diners))
	}
}

func Portion(text string) int {
	n, err := depot.Count(text)
	bad := err != nil
	if bad {
		return 0
	}
	return 360 / n // finds divzero
}

func PortionOK(text string) int {
	n, err := depot.Count(text)
	bad := err != nil || n == 0
	if bad {
		return 0
	}
	return 360 / n
}

func Frames(r io.Reader, size uint32) uint32 {
	var format struct{ Rate, Align uint32 }
	if binary.Read(r, binary.LittleEndian, &format) != nil {
		return 0
	}
	return size / format.Align // finds divzero
}

func FramesOK(r io.Reader, size uint32) uint32 {
	var format struct{ Rate, Align uint32 }
	if binary.Read(r, binary.LittleEndian, &format) != nil || format.Align == 0 {
		return 0
	}
	return size / format.Align
}

func Phase(data []byte, tick uint64) uint64 {
	period, n := binary.Uvarint(data)
	if n <= 0 {
		return 0
	}
	tick %= period // finds divzero
	return tick
}

func PhaseOK(data []byte, tick uint64) uint64 {
	period, n := binary.Uvarint(data)
	if n <= 0 || period < 1 {
		return 0
	}
	tick %= period
	return tick
}

func Fraction(text string) int {
	var num, den int
	if _, err := fmt.Sscanf(text, "%d/%d", &num, &den); err != nil {
		return 0
	}
	return num / den // finds divzero
}

func FractionOK(text string) int {
	var num, den int
	if _, err := fmt.Sscanf(text, "%d/%d", &num, &den); err != nil || den == 0 {
		return 0
	}
	return num / den
}

func Pace(metres, laps int) int {
	if laps < 0 {
		goto none
	}
	return metres / laps // finds divzero
none:
	return 0
}

func PaceOK(metres, laps int) int {
	if laps <= 0 {
		goto none
	}
	return metres / laps
none:
	return 0
}

func AverageOK(values iter.Seq[int]) int {
	sum, n := 0, 0
	for v := range values {
		sum += v
		n++
	}
	if n == 0 {
		return 0
	}
	return sum / n
}

func Spacing(width int, posts []int, done func()) (gap int) {
	defer done()
	if len(posts) < 1 {
		return
	}
	gap = width / (len(posts) - 1) // finds divzero
	return
}

func SpacingOK(width int, posts []int, done func()) (gap int) {
	defer done()
	if len(posts) < 2 {
		return
	}
	gap = width / (len(posts) - 1)
	return
}

func per(total, n int) int { return total / n }

func Ration(total int) int {
	return per(total, 0) // finds divzero
}

func perOK(total, n int) int { return total / n }

func RationOK(total int) int {
	return perOK(total, 7)
}

func count(m Marks) int { return len(m) }

func Mean(m Marks, sum int) int {
	return sum / count(m) // finds divzero
}

func countOK(m Marks) int { return len(m) }

func MeanOK(m Marks, sum int) int {
	if countOK(m) == 0 {
		return 0
	}
	return sum / countOK(m)
}

func Average(values iter.Seq[int]) int {
	sum, n := 0, 0
	for v := range values {
		sum += v
		n++
	}
	return sum / n // finds divzero
}
