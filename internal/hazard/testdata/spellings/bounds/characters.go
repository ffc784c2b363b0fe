package bounds

import (
	"regexp"
	"strings"
)

func BeforeColon(s string) string {
	at := strings.IndexByte(s, ':')
	if at < 0 {
		return s
	}
	return string([]rune(s)[:at]) // finds bounds
}

var wordStart = regexp.MustCompile(`\b\w`)

func DropWord(typed []rune) []rune {
	match := wordStart.FindStringIndex(string(typed))
	if match == nil {
		return typed
	}
	return typed[:match[0]] // finds bounds
}

func DropWordOK(typed []rune) []rune {
	text := string(typed)
	match := wordStart.FindStringIndex(text)
	if match == nil {
		return typed
	}
	return []rune(text[:match[0]])
}
