package expected

import (
	"fmt"
	"strings"
)

func hostOK(address string) string { return address[:strings.LastIndexByte(address, ':')] }

func Dial(name string, port int) string { return hostOK(fmt.Sprintf("%s:%d", name, port)) }

func host(address string) string { return address[:strings.LastIndexByte(address, ':')] } // finds negindex

func Listen(name string) string { return host(name+":80") + host(name) }

func secondOK(key string) string { return strings.Split(key, "|")[1] }

func key(a, b string) string { return strings.Join([]string{a, b}, "|") }

func Second(a, b string) string { return secondOK(key(a, b)) }

func JoinedList(parts []string) string {
	all := strings.Join(parts, "|")
	return all[:strings.Index(all, "|")] // finds negindex
}

func FromMarkerOK(s string) string {
	i := strings.Index(s, "id=")
	if i < 0 {
		return ""
	}
	return s[i:][:strings.IndexByte(s[i:], '=')]
}

func FromMarker(s string) string {
	i := strings.Index(s, "id=")
	if i < 0 {
		return ""
	}
	return s[i:][:strings.IndexByte(s[i:], ';')] // finds negindex
}

func TrimmedOK(s string) string {
	if !strings.Contains(s, "=") {
		return ""
	}
	s = strings.ToLower(strings.TrimSpace(s))
	return s[:strings.Index(s, "=")]
}

func Replaced(s string) string {
	if !strings.Contains(s, "=") {
		return ""
	}
	s = strings.ReplaceAll(s, "==", "")
	return s[:strings.Index(s, "=")] // finds negindex
}
