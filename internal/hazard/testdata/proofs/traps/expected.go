package traps

import (
	"regexp"
	"strconv"
)

var (
	Replaceable = regexp.MustCompile(`(a)`)
	reloaded    = regexp.MustCompile(`(a)`)
	lent        = regexp.MustCompile(`(a)`)
	digit       = regexp.MustCompile(`(\d)|(x)`)
)

func Overwrite(text []byte) (*regexp.Regexp, error) { return lent, reloaded.UnmarshalText(text) }

func ChangedPatterns(text string) string {
	a, b, c := Replaceable.FindStringSubmatch(text), reloaded.FindStringSubmatch(text), lent.FindStringSubmatch(text)
	if a == nil || b == nil || c == nil {
		return ""
	}
	text = a[1]        // not safe
	text += b[1]       // not safe
	return text + c[1] // not safe
}

func OptionalGroup(text string) byte {
	if m := digit.FindStringSubmatch(text); m != nil {
		return m[1][0] // not safe
	}
	return 0
}

func ChangedGroup(text string, change func([]string)) uint8 {
	m := digit.FindStringSubmatch(text)
	if m == nil {
		return 0
	}
	change(m)
	n, _ := strconv.Atoi(m[1])
	return uint8(n) // not safe
}

func ChangedMatch(text string, i, j uint8) uint8 {
	all := digit.FindAllStringSubmatch(text, -1)
	all[i][1] = text
	n, _ := strconv.Atoi(all[j][1])
	return uint8(n) // not safe
}

func WalkOn(xs []int) int {
	if len(xs) == 0 {
		return 0
	}
	return stepOn(xs, 0) ^ readThenDrop(xs, 0)
}

func stepOn(xs []int, i int) int {
	x := xs[i] // not safe
	return x ^ stepOn(xs, i+1)
}

func readThenDrop(xs []int, i int) int {
	x := xs[i] // not safe
	return x ^ dropList(xs, i)
}

func dropList(xs []int, i int) int { return readThenDrop(nil, i) }

type sized struct{ buf []byte }

func NewSized() any { return &sized{buf: make([]byte, 8)} }

func FromZeroValue(all map[string]sized) byte { return all[""].buf[0] } // not safe
