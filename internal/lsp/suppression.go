package lsp

import (
	"bytes"
	"go/scanner"
	"go/token"

	"github.com/intlint/intlint/internal/finding"
)

// suppression inserts a directive for f that lacks its reason, and so is itself reported until that is written.
// It goes at the end of f's line, where it covers the least, or else above. It reports false if neither can take one.
func suppression(t *text, f finding.Finding) (finding.Edit, bool) {
	directive, line := "//intlint:ignore "+f.Rule+" ", t.goLine(f.Line)
	content := t.bytes[line.start:line.end]
	switch endIsFree, startIsFree := freeEnds(t, line); {
	case endIsFree:
		return finding.Edit{Start: line.start + len(bytes.TrimRight(content, " \t")), End: line.end, NewText: " " + directive}, true
	case startIsFree:
		indent := content[:len(content)-len(bytes.TrimLeft(content, " \t"))]
		return finding.Edit{Start: line.start, End: line.start, NewText: string(indent) + directive + "\n"}, true
	}
	return finding.Edit{}, false
}

// freeEnds reports whether a comment can follow a line, and whether one above would cover it.
func freeEnds(t *text, line extent) (end, start bool) {
	file := token.NewFileSet().AddFile("", -1, len(t.bytes))
	var tokens scanner.Scanner
	tokens.Init(file, t.bytes, nil, scanner.ScanComments)
	end, start = true, true
	for isFirst := true; ; {
		pos, tok, literal := tokens.Scan()
		offset := file.Offset(pos)
		if tok == token.EOF || offset >= line.end {
			return end, start
		}
		// The literal lacks carriage returns, so its length does not say where it ends.
		lastLine := lineAt(t.goLines, offset)
		if tok == token.COMMENT || tok == token.STRING {
			lastLine += bytes.Count([]byte(literal), []byte("\n"))
		}
		switch own := lineAt(t.goLines, line.start); {
		case offset < line.start:
			start = start && lastLine < own
			continue
		case lastLine > own || tok == token.COMMENT && literal[1] == '/':
			end = false
		}
		if isFirst && (tok == token.RBRACE || tok == token.RPAREN || tok == token.RBRACK) {
			start = false
		}
		isFirst = false
	}
}
