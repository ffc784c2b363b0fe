package report_test

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/report"
)

func TestPipeGetsOneLineAFinding(t *testing.T) {
	c := newCheckout(t)
	outside := c.findingAt("../other/a.go", "a - b", "a - b")
	wantText(t, c.print("text", runOf(c.frameFinding(), outside)),
		"wire/frame.go:5:9: total-4 wraps to 65532 when total is 0 (underflow)\n"+
			filepath.Join(c.Root, "other", "a.go")+":1:1: it wraps (underflow)\n")
	wantText(t, c.print("text", runOf()), "")
}

var colourCodes = regexp.MustCompile("\x1b\\[[0-9;]+m")

func TestTerminalGetsBlocks(t *testing.T) {
	c := newCheckout(t)
	c.Blocks = true
	run := runOf(c.frameFinding())
	run.Counts = finding.Counts{Operations: 40, Proven: 31, Strict: 5, Suppressed: 2, Hidden: 4}
	run.Known = 3
	const want = `wire/frame.go:5:9: total-4 wraps to 65532 when total is 0 (underflow)
   5 |     return total-4 > 0
     |            ^^^^^^^
   wire/frame.go:4:11: total is decoded here
   help: compare total with 4
   confidence: medium

1 finding (1 fixable with --fix, 3 already known, 2 suppressed, 4 of medium confidence left out). 31 of 40 operations proven safe; --strict would list 5 more.
`
	wantText(t, c.print("text", run), want)

	c.Color = true
	coloured := c.print("text", run)
	if coloured == want {
		t.Error("the block has no colour")
	}
	wantText(t, colourCodes.ReplaceAllString(coloured, ""), want)
}

func TestIncompleteRunDoesNotLookClean(t *testing.T) {
	c := newCheckout(t)
	c.Blocks = true
	wantText(t, c.print("text", report.Run{Errors: []finding.Error{{Package: "p", Message: "no"}}}),
		"No findings, but the run is incomplete. 0 of 0 operations proven safe; --strict would list 0 more.\n")
}

func TestExcerpt(t *testing.T) {
	long := strings.Repeat("é", 200)
	for _, test := range []struct {
		name, source, expr string
		alter              func(*finding.Finding)
		want               string
	}{
		{name: "wide and combining characters", source: "f(\"世e\u0301\", 界-b)", expr: "界-b",
			want: "   1 | f(\"世e\u0301\", 界-b)\n     |          ^^^^\n"},
		{name: "byte-order mark and CRLF", source: "\ufeffx = a-b\r\ny\r\n", expr: "a-b",
			want: "   1 | x = a-b\n     |     ^^^\n"},
		{name: "escape", source: "`\x1b[2J`, a-b", expr: "a-b",
			want: "   1 | `\\x1b[2J`, a-b\n     |            ^^^\n"},
		{name: "two lines", source: "x = a -\n\tb", expr: "a -\n\tb",
			want: "   1 | x = a -\n     |     ^^^\n"},
		{name: "long line", source: long + "a-b" + long, expr: "a-b",
			want: "   1 | …" + long[:100] + "a-b" + long[:100] + "…\n     | " + strings.Repeat(" ", 51) + "^^^\n"},
		{name: "no columns", source: "x = a-b", expr: "a-b", alter: func(f *finding.Finding) { f.Column, f.EndColumn = 0, 0 },
			want: "   1 | x = a-b\n"},
		{name: "column past the end", source: "x = a-b", expr: "a-b", alter: func(f *finding.Finding) { f.Column, f.EndColumn = 50, 53 },
			want: "   1 | x = a-b\n"},
		{name: "line past the end", source: "a-b", expr: "a-b", alter: func(f *finding.Finding) { f.Line = 9 }},
		{name: "no such file", source: "a-b", expr: "a-b", alter: func(f *finding.Finding) { f.File += ".y" }},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := newCheckout(t)
			c.Blocks = true
			f := c.findingAt("a.go", test.source, test.expr)
			if test.alter != nil {
				test.alter(&f)
			}
			block, _, _ := strings.Cut(c.print("text", runOf(f)), "   confidence:")
			_, excerpt, _ := strings.Cut(block, "\n")
			wantText(t, excerpt, test.want)
		})
	}
}
