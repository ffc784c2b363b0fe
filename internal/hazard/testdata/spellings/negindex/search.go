package negindex

import (
	"bytes"
	"iter"
	"slices"
	"strings"
	"unicode"

	"example.com/spellings/depot"
)

func Scheme(url []byte) []byte {
	colon := bytes.IndexByte(url, ':')
	return url[:colon] // finds negindex
}

func SchemeOK(url []byte) []byte {
	colon := bytes.IndexByte(url, ':')
	if 0 > colon {
		return nil
	}
	return url[:colon]
}

func Extension(name string) string {
	dot := strings.LastIndexByte(name, '.')
	return name[dot:] // finds negindex
}

func ExtensionOK(name string) string {
	dot := strings.LastIndexByte(name, '.')
	if dot == -1 {
		return ""
	}
	return name[dot:]
}

func Lead(line []byte) []byte {
	return line[:bytes.Index(line, []byte("--"))] // finds negindex
}

func LeadOK(line []byte) []byte {
	if !bytes.Contains(line, []byte("--")) {
		return line
	}
	return line[:bytes.Index(line, []byte("--"))]
}

func Word(text string) string {
	end := strings.IndexFunc(text, unicode.IsSpace)
	return text[:end] // finds negindex
}

func WordOK(text string) string {
	end := strings.IndexFunc(text, unicode.IsSpace)
	if end < 0 {
		end = len(text)
	}
	return text[:end]
}

func Clause(text string) string {
	end := strings.IndexAny(text, ",;")
	found := end != 0
	if found {
		return text[:end] // finds negindex
	}
	return text
}

func ClauseOK(text string) string {
	end := strings.IndexAny(text, ",;")
	found := end >= 0
	if found {
		return text[:end]
	}
	return text
}

func Replace[T comparable](items []T, old, with T) {
	at := slices.Index(items, old)
	items[at] = with // finds negindex
}

func ReplaceOK[T comparable](items []T, old, with T) {
	at := slices.Index(items, old)
	if !(at >= 0) {
		return
	}
	items[at] = with
}

func (g *Game) Play(mark rune) {
	at := slices.IndexFunc(g.Cells, unicode.IsSpace)
	g.Cells[at] = mark // finds negindex
}

func (g *Game) PlayOK(mark rune) {
	at := slices.IndexFunc(g.Cells, unicode.IsSpace)
	switch at {
	case -1:
		return
	}
	g.Cells[at] = mark
}

func Rename(names []string, old string) {
	at := depot.Locate(names, old)
	names[at] = "" // finds negindex
}

func RenameOK(names []string, old string) {
	at := depot.Locate(names, old)
	if at < 0 {
		return
	}
	names[at] = ""
}

func equals(s string) int { return strings.IndexRune(s, '=') }

func keyEnd(s string) int { return equals(s) }

func Key(s string) string {
	end := keyEnd(s)
	return s[:end] // finds negindex
}

func equalsOK(s string) int { return strings.IndexRune(s, '=') }

func keyEndOK(s string) int { return equalsOK(s) }

func KeyOK(s string) string {
	end := keyEndOK(s)
	if end <= -1 {
		return s
	}
	return s[:end]
}

func Heaviest(loads []int) int {
	best := -1
	for i, load := range loads {
		if load > 100 {
			best = i
		}
	}
	return loads[best] // finds negindex
}

func HeaviestOK(loads []int) int {
	best := -1
	for i, load := range loads {
		if load > 100 {
			best = i
		}
	}
	if best == -1 {
		return 0
	}
	return loads[best]
}

func Users(lines iter.Seq[string]) (users []string) {
	for line := range lines {
		at := strings.Index(line, "#")
		users = append(users, line[:at]) // finds negindex
	}
	return
}

func UsersOK(lines iter.Seq[string]) (users []string) {
	for line := range lines {
		at := strings.Index(line, "#")
		if at < 0 {
			continue
		}
		users = append(users, line[:at])
	}
	return
}

func Cutter(sep byte) func([]byte) []byte {
	return func(b []byte) []byte {
		return b[:bytes.LastIndexByte(b, sep)] // finds negindex
	}
}

func CutterOK(sep byte) func([]byte) []byte {
	return func(b []byte) []byte {
		return b[:bytes.LastIndexByte(b, sep)+1]
	}
}

func blankOK(rows []string, done func()) (at int) {
	defer done()
	at = -1
	for i, row := range rows {
		if row == "" {
			at = i
		}
	}
	return
}

func FillOK(rows []string, done func()) {
	at := blankOK(rows, done)
	if at < 0 {
		return
	}
	rows[at] = "-"
}

func Host(addr string) string {
	at := strings.Index(addr, ":")
	if addr == "::" {
		goto whole
	}
	return addr[:at] // finds negindex
whole:
	return addr
}

func HostOK(addr string) string {
	at := strings.Index(addr, ":")
	if at < 0 {
		goto whole
	}
	if addr == "::" {
		goto whole
	}
	return addr[:at]
whole:
	return addr
}

func blank(rows []string, done func()) (at int) {
	defer done()
	at = -1
	for i, row := range rows {
		if row == "" {
			at = i
		}
	}
	return
}

func Fill(rows []string, done func()) {
	at := blank(rows, done)
	rows[at] = "-" // finds negindex
}

type Quitter interface{ Quit(why string) }

func AfterQuitOK(line string, q Quitter) string {
	colon := strings.IndexByte(line, ':')
	if colon < 0 {
		q.Quit("no colon")
	}
	return line[:colon]
}

func AfterScheme(address string) string {
	return address[strings.Index(address, "://")+3:] // finds negindex
}

func BeforeSecondColon(line string) string {
	first := strings.IndexByte(line, ':')
	if first < 0 {
		return ""
	}
	rest := line[first+1:]
	return rest[:strings.IndexByte(rest, ':')] // finds negindex
}

func LazyKey(line string) func() string {
	equals := strings.IndexByte(line, '=')
	return func() string { return line[:equals] } // finds negindex
}

func LazyKeyOK(line string) func() string {
	equals := strings.IndexByte(line, '=')
	if equals < 0 {
		return nil
	}
	return func() string { return line[:equals] }
}
