package setup

import (
	"bytes"
	"go/scanner"
	"go/token"
	"os"
	"slices"

	"github.com/intlint/intlint/internal/finding"
)

// placeInRealFiles undoes the //line directives that name a missing file, which no editor
// can open and no review can show. It comes after the cache, which does not know what exists.
func (a Analysis) placeInRealFiles(r *Result) {
	files := make(map[string][]string)
	for _, root := range r.Roots {
		files[root.Path] = root.Files
	}
	for _, pkg := range r.Packages {
		p := placer{analysis: a, files: files[pkg.Path]}
		p.moveFindings(pkg.Findings)
		p.moveFindings(pkg.Hidden)
		for i := range pkg.Sites {
			site := &pkg.Sites[i]
			p.moveSpan(&site.Position, &site.EndLine, &site.EndColumn, site.Text)
			p.moveFindings(site.Faults)
		}
		for i := range pkg.Values {
			value := &pkg.Values[i]
			p.moveSpan(&value.Position, &value.EndLine, &value.EndColumn, value.Text)
		}
		for i := range pkg.Suppressions {
			p.moveSpan(&pkg.Suppressions[i].Position, new(int), new(int), "//")
		}
		for i := range pkg.Exhausted {
			p.moveSpan(&pkg.Exhausted[i].Position, new(int), new(int), "")
		}
	}
}

// A placer finds where in a package's files a position lies that a //line directive gave.
type placer struct {
	analysis Analysis
	files    []string
	stays    map[string]bool                    // by file name
	tokens   map[finding.Position][]placedToken // by the position that they claim
}

type placedToken struct {
	real finding.Position
	rest []byte // the source from the token on
}

func (p *placer) moveFindings(findings []finding.Finding) {
	for i := range findings {
		f := &findings[i]
		p.moveSpan(&f.Position, &f.EndLine, &f.EndColumn, f.Text)
		for j := range f.Trace {
			p.moveSpan(&f.Trace[j].Position, new(int), new(int), "")
		}
	}
}

// moveSpan moves a span that starts with text. A directive that hides the columns makes all
// the tokens of a line claim one position, and the text tells which is meant.
func (p *placer) moveSpan(start *finding.Position, endLine, endColumn *int, text string) {
	if !p.analysis.RealPlaces && p.exists(start.File) {
		return
	}
	if p.tokens == nil {
		p.scan()
	}
	candidates := p.tokens[*start]
	if len(candidates) == 0 {
		return
	}
	best, longest := candidates[0], 0
	for _, candidate := range candidates {
		if n := commonPrefix(candidate.rest, text); n > longest {
			best, longest = candidate, n
		}
	}
	lines := max(*endLine-start.Line, 0)
	switch {
	case start.Column > 0 && lines == 0:
		*endColumn += best.real.Column - start.Column
	case start.Column == 0 && longest == len(text):
		*endColumn = best.real.Column + len(text)
	case start.Column == 0:
		lines, *endColumn = 0, best.real.Column+max(longest, 1)
	}
	*start, *endLine = best.real, best.real.Line+lines
}

func (p *placer) exists(name string) bool {
	if p.stays == nil {
		p.stays = setOf(p.files)
	}
	stays, known := p.stays[name]
	if !known {
		_, err := os.Stat(name)
		stays = err == nil
		p.stays[name] = stays
	}
	return stays
}

// scan notes the tokens that are in their place too, since a directive may name a file of the package.
func (p *placer) scan() {
	p.tokens = make(map[finding.Position][]placedToken)
	if !slices.ContainsFunc(p.files, p.hasDirectives) {
		return
	}
	for _, name := range p.files {
		source, fset := p.analysis.Tree.Read(name), token.NewFileSet()
		var tokens scanner.Scanner
		tokens.Init(fset.AddFile(name, -1, len(source)), source, nil, scanner.ScanComments)
		for pos, tok, _ := tokens.Scan(); tok != token.EOF; pos, tok, _ = tokens.Scan() {
			claimed, at := finding.PositionOf(fset, pos), fset.PositionFor(pos, false)
			real := finding.Position{File: name, Line: at.Line, Column: at.Column}
			p.tokens[claimed] = append(p.tokens[claimed], placedToken{real, source[at.Offset:]})
		}
	}
}

func (p *placer) hasDirectives(name string) bool {
	source := p.analysis.Tree.Read(name)
	return bytes.Contains(source, []byte("//line ")) || bytes.Contains(source, []byte("/*line "))
}

func commonPrefix(source []byte, text string) int {
	n := 0
	for n < len(source) && n < len(text) && source[n] == text[n] {
		n++
	}
	return n
}
