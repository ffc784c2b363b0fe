package edits

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"sort"
	"strings"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/trace"
)

// A source is one side of a Go file.
type source struct {
	text   []byte
	file   *token.File
	syntax *ast.File

	// The tokens, without the punctuation that layout adds, and without comments other than contracts.
	words   []string
	offsets []int

	renamed map[string]string // what its identifiers are called after the change
}

// parse returns nil for a file that is absent or malformed.
func parse(name string, text []byte) *source {
	if text == nil {
		return nil
	}
	fset := token.NewFileSet()
	syntax, err := parser.ParseFile(fset, name, text, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	s := &source{text: text, file: fset.File(syntax.FileStart), syntax: syntax, renamed: map[string]string{}}
	var tokens scanner.Scanner
	scanned := token.NewFileSet().AddFile(name, -1, len(text))
	tokens.Init(scanned, text, nil, scanner.ScanComments)
	for {
		pos, tok, word := tokens.Scan()
		switch {
		case tok == token.EOF:
			return s
		case tok == token.SEMICOLON || tok == token.COMMA || tok == token.COMMENT && !strings.HasPrefix(word, "//intlint:range"):
			continue
		case word == "":
			word = tok.String()
		}
		s.words, s.offsets = append(s.words, word), append(s.offsets, scanned.Offset(pos))
	}
}

func (s *source) span(from, to token.Pos) Span {
	return Span{s, s.file.Offset(from), s.file.Offset(to)}
}

func (s *source) line(n int) string {
	if n < 1 || n > s.file.LineCount() {
		return ""
	}
	line, _, _ := bytes.Cut(s.text[s.file.Offset(s.file.LineStart(n)):], []byte("\n"))
	return string(line)
}

// A Span is a stretch of a file. The zero Span is nowhere.
type Span struct {
	source     *source
	start, end int
}

func (s Span) text() string {
	if s.source == nil {
		return ""
	}
	return string(s.source.text[s.start:s.end])
}

// tokens gives the range of the source's words that lie in s.
func (s Span) tokens() (first, limit int) {
	return sort.SearchInts(s.source.offsets, s.start), sort.SearchInts(s.source.offsets, s.end)
}

func (s Span) words() []string {
	if s.source == nil {
		return nil
	}
	first, limit := s.tokens()
	return s.source.words[first:limit]
}

// equals compares a span from before the change with one from after it.
func (s Span) equals(now Span) bool {
	return slices.EqualFunc(s.words(), now.words(), func(old, current string) bool { return old == current || s.source.renamed[old] == current })
}

// restored gives the text of a span from before the change, with the names that functions have after it.
func (s Span) restored() string {
	var splices []splice
	first, limit := s.tokens()
	for i := first; i < limit; i++ {
		word, at := s.source.words[i], s.source.offsets[i]-s.start
		if name, ok := s.source.renamed[word]; ok {
			splices = append(splices, splice{start: at, end: at + len(word), text: name})
		}
	}
	return string(apply([]byte(s.text()), splices))
}

func (s Span) positionAt(offset int) finding.Position {
	at := s.source.file.PositionFor(s.source.file.Pos(offset), false)
	return finding.Position{File: at.Filename, Line: at.Line, Column: at.Column}
}

// Position is that of the first token in s, or else of its start.
func (s Span) Position() finding.Position {
	if first, limit := s.tokens(); first < limit {
		return s.positionAt(s.source.offsets[first])
	}
	return s.positionAt(s.start)
}

// Holds reports whether a position lies in s.
func (s Span) Holds(at finding.Position) bool {
	return s.source != nil && s.positionAt(s.start).Compare(at) <= 0 && at.Compare(s.positionAt(s.end)) < 0
}

// Mention finds the first use of an identifier in s.
func (s Span) Mention(name string) (finding.Position, bool) {
	i := slices.Index(s.words(), name)
	if i < 0 {
		return finding.Position{}, false
	}
	first, _ := s.tokens()
	return s.positionAt(s.source.offsets[first+i]), true
}

// maxQuote is the number of characters that Quote gives at most.
const maxQuote = 72

// Quote gives the start of s on one line, without comments.
func (s Span) Quote() string {
	if s.source == nil {
		return ""
	}
	var line []rune
	first, limit := s.tokens()
	for i := first; i < limit && len(line) <= maxQuote; i++ {
		if i > first {
			line = append(line, []rune(s.source.separator(i))...)
		}
		line = append(line, []rune(strings.ReplaceAll(s.source.words[i], "\n", " "))...)
	}
	if len(line) > maxQuote {
		return string(line[:maxQuote-1]) + "…"
	}
	return string(line)
}

// separator gives what stands between the ith word and the one before it, as it would be on one line.
func (s *source) separator(i int) string {
	gap := string(s.text[min(s.offsets[i-1]+len(s.words[i-1]), s.offsets[i]):s.offsets[i]])
	switch {
	case strings.HasPrefix(gap, " ;"):
		return " ; "
	case strings.HasPrefix(gap, ",") || strings.HasPrefix(gap, ";"):
		return gap[:1] + " "
	case strings.Contains(gap, "\n") && s.words[i] != "}" && (token.IsIdentifier(s.words[i-1]) || strings.ContainsAny(s.words[i-1], ")]}0123456789")):
		return "; "
	case gap != "":
		return " "
	}
	return ""
}

// A declaration is a function, or one specification of variables, constants or a type.
type declaration struct {
	name    Name
	noun    string
	keyword string // that a specification needs to stand alone
	node    ast.Node
	head    Span // the comment above it; of a function, all before its name
	body    Span
	grouped bool
}

var nouns = map[token.Token]string{token.CONST: "constant", token.VAR: "variable", token.TYPE: "type"}

func (s *source) declarations() []*declaration {
	if s == nil {
		return nil
	}
	var all []*declaration
	for _, decl := range s.syntax.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			all = append(all, &declaration{
				name: Name{s.file.Name(), trace.DeclName(decl)}, noun: "function", node: decl,
				head: s.span(startOf(decl.Doc, decl), decl.Name.Pos()), body: s.span(decl.Name.End(), decl.End()),
			})
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				if decl.Tok != token.IMPORT {
					all = append(all, s.specification(decl, spec))
				}
			}
		}
	}
	return all
}

func (s *source) specification(decl *ast.GenDecl, spec ast.Spec) *declaration {
	d := &declaration{noun: nouns[decl.Tok], keyword: decl.Tok.String(), node: spec, grouped: decl.Lparen.IsValid()}
	var above, beside *ast.CommentGroup
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		d.name, above, beside = Name{s.file.Name(), spec.Name.Name}, spec.Doc, spec.Comment
	case *ast.ValueSpec:
		d.name, above, beside = Name{s.file.Name(), spec.Names[0].Name}, spec.Doc, spec.Comment
	}
	d.head, d.body = s.span(startOf(decl.Doc, decl), decl.Pos()), s.span(spec.Pos(), spec.End())
	if d.grouped {
		d.head = s.span(startOf(above, spec), spec.Pos())
	}
	if beside != nil {
		d.body = s.span(spec.Pos(), beside.End())
	}
	return d
}

func startOf(doc *ast.CommentGroup, node ast.Node) token.Pos {
	if doc != nil {
		return doc.Pos()
	}
	return node.Pos()
}

func (d *declaration) whole() Span { return Span{d.body.source, d.head.start, d.body.end} }

// standalone gives d as it can be added to the end of a file.
func (d *declaration) standalone() string {
	if d.grouped {
		return d.head.text() + d.keyword + " " + d.body.restored()
	}
	return d.whole().restored()
}

// blank takes a new declaration out of play. A function stays, with nothing in it, since other edits may call it.
func (d *declaration) blank() splice {
	s := d.body.source
	function, ok := d.node.(*ast.FuncDecl)
	if !ok || function.Body == nil {
		return d.whole().replacedBy("")
	}
	var zeros []string
	if results := function.Type.Results; results != nil {
		for _, result := range results.List {
			if len(result.Names) == 0 {
				zeros = append(zeros, "*new("+s.span(result.Type.Pos(), result.Type.End()).text()+")")
			}
		}
	}
	return s.span(function.Body.Pos(), function.Body.End()).replacedBy("{ return " + strings.Join(zeros, ", ") + " }")
}
