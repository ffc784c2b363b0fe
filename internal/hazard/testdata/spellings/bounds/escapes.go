package bounds

import (
	"encoding/hex"
	"strings"
)

func Unescaped(s string) (string, bool) {
	if s == "" || s[0] != '"' {
		return "", false
	}
	s = s[1:]
	at := 0
	for ; at < len(s) && s[at] != '"'; at++ {
		if s[at] == '\\' {
			at++
		}
	}
	if at == len(s) {
		return "", false
	}
	return s[:at], true // finds bounds
}

func UnescapedOK(s string) (string, bool) {
	at := 0
	for ; at < len(s) && s[at] != '"'; at++ {
		if s[at] == '\\' {
			at++
		}
	}
	if at >= len(s) {
		return "", false
	}
	return s[:at], true
}

func AfterWord(line []byte) []byte {
	i := 0
	for i < len(line) && line[i] != ' ' {
		if line[i] == '^' {
			i += 2
		} else {
			i++
		}
	}
	return line[i:] // finds bounds
}

func AfterWordOK(line string, isPair func(string) bool) string {
	i := 0
	for i < len(line) && line[i] != ' ' {
		if isPair(line[i:]) {
			i += 2
		} else {
			i++
		}
	}
	return line[i:]
}

type suite struct{ nonceSize int }

var suites = []suite{{12}, {24}}

func suiteFor(name string) *suite {
	if name == "short" {
		return &suites[0]
	}
	return &suites[1]
}

func SaltOK(header string) ([]byte, error) {
	name, digits, _ := strings.Cut(header, ",")
	nonce, err := hex.DecodeString(digits)
	if err != nil || len(nonce) != suiteFor(name).nonceSize {
		return nil, err
	}
	return nonce[:8], nil
}
