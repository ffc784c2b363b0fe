// Package report writes the results of a run for people and for other programs.
//
// Messages quote the analysed source, and file names come from it too, so every
// format treats both as text that must not be interpreted.
package report

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
)

// How reports name their source.
const (
	toolName = "intlint"
	toolURL  = "https://github.com/intlint/intlint"
)

// RuleURL is the address of a rule's documentation.
func RuleURL(name string) string { return toolURL + "/blob/main/docs/rules.md#" + name }

// A Run is the outcome of linting. Its file names are absolute.
type Run struct {
	Findings []finding.Finding // in the order to print
	Errors   []finding.Error   // json, sarif, github and rdjson carry them; showing them to the user is the caller's job
	Counts   finding.Counts
	Known    int    // findings left out because a baseline or an earlier revision has them
	Rules    []Rule // every rule that a finding may name
	Version  string // of the program

	Execution *Execution // nil unless the code was run
}

// An Execution counts the operations that had a check, and those of them that ran.
type Execution struct{ Checked, Reached int }

// A Rule is the documentation of a rule.
type Rule struct {
	Name string
	Doc  string // as in analysis.Analyzer: a one-line summary, then paragraphs

	Confidence verdict.Confidence // that all its findings have at least
}

// Options say where a report is read.
type Options struct {
	Dir    string // the working directory; files below it are named relative to it
	Root   string // the repository's root, for the formats that name files from there; Dir if empty
	Blocks bool   // text only: show source, trace, help and the closing count, as for a terminal
	Color  bool
}

// A printer writes one report.
type printer struct {
	*bufio.Writer // keeps the first error for Flush
	Options
	sources sources
}

// A format is one way of printing a T.
type format[T Run | Audit] struct {
	name  string
	print func(*printer, T) error
}

var runFormats = []format[Run]{
	{"text", (*printer).text},
	{"json", (*printer).json},
	{"sarif", (*printer).sarif},
	{"github", (*printer).github},
	{"gitlab", (*printer).gitlab},
	{"checkstyle", (*printer).checkstyle},
	{"rdjson", (*printer).rdjson},
}

// Formats lists the formats that Write knows, the default first.
func Formats() []string { return formatNames(runFormats) }

// Write prints run in the named format.
func Write(w io.Writer, format string, run Run, opts Options) error {
	return write(w, runFormats, format, run, opts)
}

func formatNames[T Run | Audit](formats []format[T]) []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	return names
}

func write[T Run | Audit](w io.Writer, formats []format[T], name string, content T, opts Options) error {
	names := formatNames(formats)
	i := slices.Index(names, name)
	if i < 0 {
		return fmt.Errorf("unknown format %q; the formats are %s", name, strings.Join(names, ", "))
	}
	p := newPrinter(w, opts)
	if err := formats[i].print(p, content); err != nil {
		return err
	}
	return p.Flush()
}

func newPrinter(w io.Writer, opts Options) *printer {
	return &printer{Writer: bufio.NewWriter(w), Options: opts}
}

// A scale holds a format's three grades of finding. Confidence decides the grade, since
// a gate on the top one should stop what is worth a change.
type scale[Grade string | int] struct{ high, medium, unproven Grade }

func (s scale[Grade]) of(f finding.Finding) Grade {
	switch {
	case f.Confidence == verdict.High:
		return s.high
	case f.Level >= verdict.Likely:
		return s.medium
	default:
		return s.unproven
	}
}
