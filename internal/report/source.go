package report

import (
	"math"
	"os"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/finding"
)

const byteOrderMark = "\ufeff"

// sources reads the files that a report quotes, each once.
type sources map[string]*source

// A source is the text of a file. One that cannot be read has no lines.
type source struct {
	text   string
	starts []int // the offset of each line
}

func (s *sources) get(file string) *source {
	src, ok := (*s)[file]
	if !ok {
		if *s == nil {
			*s = sources{}
		}
		src = readSource(file)
		(*s)[file] = src
	}
	return src
}

func readSource(file string) *source {
	// A //line directive can name anything, such as a pipe that never ends.
	if info, err := os.Stat(file); err != nil || !info.Mode().IsRegular() {
		return &source{}
	}
	data, err := os.ReadFile(file)
	if err != nil {
		return &source{}
	}
	src := &source{text: string(data)}
	offset := 0
	for line := range strings.Lines(src.text) {
		src.starts = append(src.starts, offset)
		offset += len(line)
	}
	return src
}

// line gives line n without its end. Go's columns count a byte-order mark, so it stays.
func (s *source) line(n int) (string, bool) {
	if n < 1 || n > len(s.starts) {
		return "", false
	}
	line, _, _ := strings.Cut(s.text[s.starts[n-1]:], "\n")
	return strings.TrimSuffix(line, "\r"), true
}

// column converts a byte column to a unit in which width measures text. The
// column stays as it is if the file does not have it.
func (s *source) column(line, column int, width func(string) int) int {
	text, ok := s.line(line)
	if !ok || column < 1 || column > len(text)+1 {
		return column
	}
	return width(strings.TrimPrefix(text[:column-1], byteOrderMark)) + 1
}

// A span is a stretch of a file in lines and byte columns. Its end is exclusive.
type span struct {
	line, column, endLine, endColumn int
}

func spanOf(f finding.Finding) span { return span{f.Line, f.Column, f.EndLine, f.EndColumn} }

// hasColumns is false where a //line directive hides the columns or tears the span apart.
func (s span) hasColumns() bool {
	return s.column > 0 && s.endColumn > 0 && (s.endLine > s.line || s.endLine == s.line && s.endColumn >= s.column)
}

// offsets gives the bytes of a span: its first line if it has no columns, and nothing beyond the file.
func (s *source) offsets(at span) (start, end int) {
	offset := func(line, column int) int {
		text, ok := s.line(line)
		if !ok {
			return len(s.text)
		}
		return s.starts[line-1] + min(column-1, len(text))
	}
	if !at.hasColumns() {
		return offset(at.line, 1), offset(at.line, math.MaxInt)
	}
	return offset(at.line, at.column), offset(at.endLine, at.endColumn)
}

func (s *source) lineAndColumn(offset int) (line, column int) {
	line, atStart := slices.BinarySearch(s.starts, offset)
	if atStart {
		line++
	}
	return line, offset - s.starts[line-1] + 1
}

// A replacement is a whole fix as one edit, which is how review tools offer it.
type replacement struct {
	span
	text, message string
}

// replacement joins the edits of the best fix for f, if it has one in its own file.
func (s *sources) replacement(f finding.Finding) (replacement, bool) {
	if len(f.Fixes) == 0 || len(f.Fixes[0].Edits) == 0 {
		return replacement{}, false
	}
	src := s.get(f.File)
	edits := slices.SortedStableFunc(slices.Values(f.Fixes[0].Edits), finding.CompareEdits)
	var text strings.Builder
	start := edits[0].Start
	end := start
	for _, edit := range edits {
		if edit.File != f.File || edit.Start < end || edit.End >= len(src.text) {
			return replacement{}, false
		}
		text.WriteString(src.text[end:edit.Start] + edit.NewText)
		end = edit.End
	}
	r := replacement{text: text.String(), message: f.Fixes[0].Message}
	r.line, r.column = src.lineAndColumn(start)
	r.endLine, r.endColumn = src.lineAndColumn(end)
	return r, true
}
