package report

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"github.com/intlint/intlint/internal/finding/verdict"
)

// A style is the parameter of an ANSI graphic rendition.
type style string

const (
	bold   style = "1"
	faint  style = "2"
	red    style = "1;31"
	green  style = "1;32"
	yellow style = "1;33"
	blue   style = "1;34"
	cyan   style = "1;36"
)

var verdictStyles = [...]style{
	verdict.Safe:      green,
	verdict.Intended:  blue,
	verdict.Unproven:  yellow,
	verdict.Likely:    red,
	verdict.Certain:   red,
	verdict.Confirmed: red,
}

func (p *printer) paint(s style, text string) string {
	if !p.Color {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[0m"
}

// printable spells out, as Go escapes, whatever could break a line, steer a
// terminal or reorder the text around it. Tabs stay.
func printable(text string) string {
	var b strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		invalid := r == utf8.RuneError && size == 1
		if invalid || r != '\t' && unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			b.WriteString(strings.Trim(strconv.QuoteToASCII(text[:size]), `"`))
		} else {
			b.WriteString(text[:size])
		}
		text = text[size:]
	}
	return b.String()
}

const (
	indent = "   "

	// An excerpt keeps this many bytes on either side of an operation, so that
	// a table on one line does not fill the screen.
	excerptContext = 100
)

// excerpt shows the first line of an operation and underlines the operation.
func (p *printer) excerpt(file string, at span, level verdict.Verdict) {
	line, ok := p.sources.get(file).line(at.line)
	if !ok {
		return
	}
	start, end := 0, 0
	if at.hasColumns() && at.column <= len(line) {
		start, end = at.column-1, len(line)
		if at.endLine == at.line {
			end = min(end, at.endColumn-1)
		}
	}
	before := displayed(keepLast(strings.TrimPrefix(line[:start], byteOrderMark), excerptContext))
	marked := displayed(keepFirst(line[start:end], 2*excerptContext))
	after := displayed(keepFirst(line[end:], excerptContext))

	number := strconv.Itoa(at.line)
	fmt.Fprintf(p, "%s%s %s%s%s\n", indent, p.paint(faint, number+" |"), before, marked, after)
	if marked != "" {
		gutter := p.paint(faint, strings.Repeat(" ", len(number))+" |")
		carets := p.paint(verdictStyles[level], strings.Repeat("^", uniseg.StringWidth(marked)))
		fmt.Fprintf(p, "%s%s %s%s\n", indent, gutter, strings.Repeat(" ", uniseg.StringWidth(before)), carets)
	}
}

// displayed is source text with a width that does not depend on tab stops.
func displayed(text string) string {
	return strings.ReplaceAll(printable(text), "\t", "    ")
}

func keepFirst(text string, size int) string {
	for i := range text {
		if i >= size {
			return text[:i] + "…"
		}
	}
	return text
}

func keepLast(text string, size int) string {
	if len(text) <= size {
		return text
	}
	for i := range text {
		if len(text)-i <= size {
			return "…" + text[i:]
		}
	}
	return "…"
}
