package proven

import (
	"regexp"
	"strconv"
)

var octets = regexp.MustCompile(`(25[0-5]|2[0-4]\d|1?\d?\d)/([a-z]{2})`)

func Octet(text string) (uint8, byte) {
	m := octets.FindStringSubmatch(text)
	if m == nil {
		return 0, 0
	}
	n, _ := strconv.Atoi(m[1])
	return uint8(n), m[2][1]
}

func EveryOffset(text string) (ends []int) {
	for _, m := range regexp.MustCompile(`(a)(b)?`).FindAllStringSubmatchIndex(text, -1) {
		ends = append(ends, m[5])
	}
	return ends
}

func SumDown(xs []int) int {
	if len(xs) == 0 {
		return 0
	}
	return sumFrom(xs, len(xs)-1)
}

func sumFrom(xs []int, i int) int {
	if i == 0 {
		return xs[i]
	}
	return xs[i] ^ sumBelow(xs, i)
}

func sumBelow(xs []int, i int) int { return xs[i] ^ sumFrom(xs, i-1) }
