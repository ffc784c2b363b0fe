// Package expected holds operations that a pattern, a caller, a constructor or an assertion makes harmless.
package expected

import (
	"regexp"
	"strconv"
	"strings"
)

var (
	pair    = regexp.MustCompile(`^(?P<key>\w+)=(?P<value>-?\d+)$`)
	count   = regexp.MustCompile(`x(\d{1,9})`)
	Version = regexp.MustCompile(`v(\d\d?)\.(\d\d?)`)
)

func ThirdGroup(line string) string {
	if m := pair.FindStringSubmatch(line); m != nil {
		return m[3] // finds bounds
	}
	return ""
}

func Unmatched(line string) string { return pair.FindStringSubmatch(line)[1] } // finds bounds

func ExportedPatternOK(line string) uint8 {
	m := Version.FindStringSubmatch(line)
	if len(m) < 2 {
		return 0
	}
	n, _ := strconv.Atoi(m[2])
	return uint8(n)
}

func EveryMatchOK(text string) (values []string) {
	for _, m := range Version.FindAllStringSubmatch(text, -1) {
		if len(m) > 1 {
			values = append(values, m[2])
		}
	}
	return values
}

func Signed(line string) string {
	m := pair.FindStringSubmatch(line)
	if m == nil {
		return ""
	}
	n, err := strconv.Atoi(m[pair.SubexpIndex("value")])
	if err != nil {
		return ""
	}
	return strings.Repeat(" ", n) // finds negindex
}

func NineDigits(line string) (uint8, error) {
	m := count.FindStringSubmatch(line)
	if m == nil {
		return 0, nil
	}
	n, err := strconv.Atoi(m[1])
	return uint8(n), err // finds lossycast
}

func number(text string) int {
	n, err := strconv.Atoi(text)
	if err != nil {
		panic(err)
	}
	return n
}

func ThroughHelperOK(line string) string {
	if m := count.FindStringSubmatch(line); m != nil {
		return strings.Repeat(" ", number(m[1]))
	}
	return ""
}
