// Package finding holds the results of a run as plain data, fit for gob, JSON
// and every report. File names are absolute until a report shortens them.
package finding

import (
	"cmp"
	"fmt"
	"go/token"

	"github.com/intlint/intlint/internal/finding/trace"
	"github.com/intlint/intlint/internal/finding/verdict"
)

// A Position is a place in a file, after //line directives. Lines and columns
// start at 1 and columns count bytes. Column is 0 where a //line directive hides it.
type Position struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

// PositionOf locates pos.
func PositionOf(fset *token.FileSet, pos token.Pos) Position {
	p := fset.Position(pos)
	return Position{File: p.Filename, Line: p.Line, Column: p.Column}
}

func (p Position) String() string {
	if p.Column == 0 {
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// Compare orders positions by file, line and column.
func (p Position) Compare(q Position) int {
	return cmp.Or(cmp.Compare(p.File, q.File), cmp.Compare(p.Line, q.Line), cmp.Compare(p.Column, q.Column))
}

// A Finding is one reported fault.
type Finding struct {
	Rule       string             `json:"rule"`
	Level      verdict.Verdict    `json:"level"`
	Evidence   string             `json:"evidence"`
	Confidence verdict.Confidence `json:"confidence"`
	Position
	EndLine     int    `json:"endLine"`
	EndColumn   int    `json:"endColumn"` // exclusive
	Message     string `json:"message"`   // without the rule's name; see Headline
	Help        string `json:"help"`
	Fingerprint string `json:"fingerprint"` // unique in a run, and independent of file and line
	Shape       string `json:"-"`           // like Fingerprint, but for an unchanged function under any name, in any package
	Trace       []Step `json:"trace"`
	Input       string `json:"input,omitempty"` // of a confirmed finding: the name of the test, or the call as Go source
	Fixes       []Fix  `json:"-"`               // alternatives, the best first
	Func        string `json:"-"`               // the enclosing declaration
	Text        string `json:"-"`               // the operation as written, on one line
}

// Headline is the message with the rule's name, as it stands alone on a line.
func (f Finding) Headline() string { return f.Message + " (" + f.Rule + ")" }

// IsBlank reports whether f only holds the place of a finding that an execution could make.
func (f Finding) IsBlank() bool { return f.Message == "" }

// Compare gives the order in which findings are reported.
func Compare(a, b Finding) int {
	return cmp.Or(
		a.Position.Compare(b.Position),
		cmp.Compare(a.EndLine, b.EndLine),
		cmp.Compare(a.EndColumn, b.EndColumn),
		cmp.Compare(a.Rule, b.Rule),
		cmp.Compare(a.Message, b.Message),
		cmp.Compare(a.Fingerprint, b.Fingerprint),
	)
}

// A Step is one stop on a bad value's way to the operation. One in another
// package has only its Anchor, until the driver turns that into a Position.
type Step struct {
	Position
	Message string       `json:"message"`
	Anchor  trace.Anchor `json:"-"`
}

// A Fix is a set of edits that together remove a finding.
type Fix struct {
	Message string
	Edits   []Edit
}

// An Edit replaces the bytes [Start, End) of the file on disk, whatever //line directives say.
type Edit struct {
	File       string
	Start, End int
	NewText    string
}
