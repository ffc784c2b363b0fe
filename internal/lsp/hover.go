package lsp

import (
	"context"
	"strings"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/report"
	"github.com/intlint/intlint/internal/rule"
)

// hover tells of the innermost integer expression under the cursor, and of the innermost operation.
func (s *server) hover(ctx context.Context, snap *snapshot, doc *document, params hoverParams) *hover {
	known := s.analyser.explain(ctx, snap, doc, rule.Values)
	cursor := doc.text.offset(params.Position)
	values, valueAt := innermost(doc.text, cursor, known.values, doc.text.extentOfValue)
	sites, siteAt := innermost(doc.text, cursor, known.sites, doc.text.extentOfSite)

	var parts []string
	at := siteAt
	if len(values) > 0 {
		parts, at = append(parts, values[0].Operand.String()+"\n"), valueAt
	}
	for _, site := range sites {
		parts = append(parts, report.Explanation(site, doc.reportOptions()))
	}
	if len(parts) == 0 {
		return nil
	}
	contents := markup{"plaintext", strings.TrimSuffix(strings.Join(parts, "\n"), "\n")}
	if s.takesMarkdown() {
		contents = markup{"markdown", "```text\n" + contents.Value + "\n```"}
	}
	return &hover{contents, doc.text.span(at)}
}

func (t *text) extentOfValue(v finding.Value) extent {
	return t.extentOf(v.Position, v.EndLine, v.EndColumn)
}
func (t *text) extentOfSite(s finding.Site) extent {
	return t.extentOf(s.Position, s.EndLine, s.EndColumn)
}

// innermost gives the items with the smallest extent around the cursor. One of many
// lines counts only on its first and last, as it may hold the whole body of a function.
func innermost[T any](t *text, cursor int, items []T, extentOf func(T) extent) (found []T, at extent) {
	line := lineAt(t.lines, cursor)
	for _, item := range items {
		switch e := extentOf(item); {
		case cursor < e.start || cursor >= e.end || lineAt(t.lines, e.start) != line && lineAt(t.lines, e.end) != line:
		case found == nil || e.end-e.start < at.end-at.start:
			found, at = []T{item}, e
		case e == at:
			found = append(found, item)
		}
	}
	return found, at
}
