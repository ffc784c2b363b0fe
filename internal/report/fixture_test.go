package report_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/report"
)

// A checkout is a repository whose module, the working directory, lies below its root.
type checkout struct {
	*testing.T
	report.Options
}

func newCheckout(t *testing.T) checkout {
	root := t.TempDir()
	return checkout{t, report.Options{Root: root, Dir: filepath.Join(root, "service")}}
}

// file writes a file of the module and returns its absolute name.
func (c checkout) file(name, text string) string {
	c.Helper()
	path := filepath.Join(c.Dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		c.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		c.Fatal(err)
	}
	return path
}

// findingAt is a finding at the first occurrence of expr in a new file.
func (c checkout) findingAt(name, text, expr string) finding.Finding {
	c.Helper()
	file := c.file(name, text)
	start := strings.Index(text, expr)
	end := positionAt(file, text, start+len(expr))
	return finding.Finding{
		Rule: "underflow", Level: verdict.Likely, Evidence: "param", Fingerprint: "0a1b",
		Position: positionAt(file, text, start), EndLine: end.Line, EndColumn: end.Column,
		Message: "it wraps",
	}
}

func positionAt(file, text string, offset int) finding.Position {
	before := text[:offset]
	return finding.Position{File: file, Line: strings.Count(before, "\n") + 1, Column: offset - strings.LastIndex(before, "\n")}
}

const frameSource = `package wire

func Body(b []byte) bool {
	total := uint16(b[0])
	return total-4 > 0
}
`

// frameFinding has every part that a finding can have.
func (c checkout) frameFinding() finding.Finding {
	f := c.findingAt("wire/frame.go", frameSource, "total-4")
	f.Evidence = "decoded"
	f.Message = "total-4 wraps to 65532 when total is 0"
	f.Help = "compare total with 4"
	f.Trace = []finding.Step{{Position: positionAt(f.File, frameSource, strings.Index(frameSource, "uint16")), Message: "total is decoded here"}}
	minus := strings.Index(frameSource, "-")
	f.Fixes = []finding.Fix{{Message: "compare the operands", Edits: []finding.Edit{
		{File: f.File, Start: minus + 2, End: minus + 6},
		{File: f.File, Start: minus, End: minus + 1, NewText: " > "},
	}}}
	return f
}

var rules = []report.Rule{
	{Name: "bounds", Doc: "find indexes past the end"},
	{Name: "underflow", Doc: "find differences that wrap\n\nAn unsigned difference\nnever goes below zero.\n\nMore."},
}

func (c checkout) print(format string, run report.Run) string {
	c.Helper()
	run.Rules = rules
	var out strings.Builder
	if err := report.Write(&out, format, run, c.Options); err != nil {
		c.Fatal(err)
	}
	return out.String()
}

func runOf(findings ...finding.Finding) report.Run { return report.Run{Findings: findings} }

func wantText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

// wantJSON compares two documents, whatever their layout and order of keys.
func wantJSON(t *testing.T, got, want string) {
	t.Helper()
	canonical := func(text string) string {
		out, err := json.MarshalIndent(decode[any](t, text), "", " ")
		if err != nil {
			t.Fatal(err)
		}
		return string(out)
	}
	wantText(t, canonical(got), canonical(want))
}

func decode[T any](t *testing.T, text string) (doc T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &doc); err != nil {
		t.Fatalf("%v in:\n%s", err, text)
	}
	return doc
}
