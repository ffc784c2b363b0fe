package lsp

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/intlint/intlint/internal/finding"
)

// An encoding says what the characters of a position count.
type encoding string

const (
	inBytes encoding = "utf-8"
	inUTF16 encoding = "utf-16"
	inRunes encoding = "utf-32"
)

// chooseEncoding takes the client's favourite. Every client knows UTF-16.
func chooseEncoding(offered []encoding) encoding {
	for _, e := range offered {
		if e == inBytes || e == inUTF16 || e == inRunes {
			return e
		}
	}
	return inUTF16
}

// width gives the length of a character that takes size bytes.
func (e encoding) width(char rune, size int) int {
	switch e {
	case inBytes:
		return size
	case inUTF16:
		return utf16.RuneLen(char)
	}
	return 1
}

// A text is the content of a file. It converts between offsets, the protocol's positions and Go's.
type text struct {
	bytes    []byte // never nil, which a tree takes for a removed file
	encoding encoding
	lines    []int // where each starts; for the protocol, a carriage return alone ends one too
	goLines  []int // the same for Go, which knows only line feeds
}

func newText(content []byte, e encoding) *text {
	if content == nil {
		content = []byte{}
	}
	t := &text{bytes: content, encoding: e, lines: []int{0}, goLines: []int{0}}
	for i, b := range content {
		switch {
		case b == '\n':
			t.lines, t.goLines = append(t.lines, i+1), append(t.goLines, i+1)
		case b == '\r' && !bytes.HasPrefix(content[i+1:], []byte("\n")):
			t.lines = append(t.lines, i+1)
		}
	}
	return t
}

// replace returns the text after an edit, or nil if the span makes no sense.
func (t *text) replace(at span, with string) *text {
	start, end := t.offset(at.Start), t.offset(at.End)
	if start > end || min(at.Start.Line, at.Start.Character, at.End.Line, at.End.Character) < 0 {
		return nil
	}
	return newText(slices.Concat(t.bytes[:start], []byte(with), t.bytes[end:]), t.encoding)
}

// offset takes a position past the end of its line for that end, as the protocol asks.
func (t *text) offset(p position) int {
	if p.Line < 0 {
		return 0
	}
	if p.Line >= len(t.lines) {
		return len(t.bytes)
	}
	offset := t.lines[p.Line]
	for left := p.Character; offset < len(t.bytes); {
		char, size := utf8.DecodeRune(t.bytes[offset:])
		if left -= t.encoding.width(char, size); left < 0 || char == '\n' || char == '\r' {
			break
		}
		offset += size
	}
	return offset
}

func (t *text) position(offset int) position {
	offset = min(max(offset, 0), len(t.bytes))
	p := position{Line: lineAt(t.lines, offset)}
	for rest := t.bytes[t.lines[p.Line]:offset]; len(rest) > 0; {
		char, size := utf8.DecodeRune(rest)
		p.Character, rest = p.Character+t.encoding.width(char, size), rest[size:]
	}
	return p
}

// lineAt gives the index of the line that holds an offset.
func lineAt(starts []int, offset int) int {
	after, _ := slices.BinarySearch(starts, offset+1)
	return max(after-1, 0)
}

// An extent is the bytes [start, end) of a text.
type extent struct{ start, end int }

func (e extent) touches(other extent) bool { return e.start <= other.end && other.start <= e.end }

func (t *text) span(e extent) span { return span{t.position(e.start), t.position(e.end)} }

func (t *text) extentOfSpan(s span) extent { return extent{t.offset(s.Start), t.offset(s.End)} }

// extentOf locates what the analysis has found.
func (t *text) extentOf(start finding.Position, endLine, endColumn int) extent {
	from := t.offsetOf(start.Line, start.Column)
	return extent{from, max(from, t.offsetOf(endLine, endColumn))}
}

func (t *text) offsetOf(line, column int) int {
	whole := t.goLine(line)
	return min(whole.start+max(column, 1)-1, whole.end)
}

// goLine gives a line as Go counts them, from 1, without its ending.
func (t *text) goLine(line int) extent {
	if line < 1 {
		return extent{}
	}
	if line > len(t.goLines) {
		return extent{len(t.bytes), len(t.bytes)}
	}
	start := t.goLines[line-1]
	content, _, _ := bytes.Cut(t.bytes[start:], []byte("\n"))
	return extent{start, start + len(bytes.TrimSuffix(content, []byte("\r")))}
}

// withLineEndings gives new text the ending that the first line has.
func (t *text) withLineEndings(added string) string {
	if !bytes.HasPrefix(t.bytes[t.goLine(1).end:], []byte("\r\n")) {
		return added
	}
	return strings.ReplaceAll(strings.ReplaceAll(added, "\r\n", "\n"), "\n", "\r\n")
}
