package lsp

import (
	"context"

	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/report"
	"github.com/intlint/intlint/internal/rule"
)

// inlayHints marks the end of each unproven operation.
func (s *server) inlayHints(ctx context.Context, snap *snapshot, doc *document, params rangeParams) []inlayHint {
	hints := []inlayHint{}
	if !snap.inlayHints {
		return hints
	}
	wanted := doc.text.extentOfSpan(params.Range)
	for _, site := range s.analyser.explain(ctx, snap, doc, rule.Everything).sites {
		if end := doc.text.extentOfSite(site).end; site.Verdict == verdict.Unproven && wanted.touches(extent{end, end}) {
			hints = append(hints, inlayHint{
				Position:    doc.text.position(end),
				Label:       site.Verdict.String() + " " + site.Kind,
				Tooltip:     report.Explanation(site, doc.reportOptions()),
				PaddingLeft: true,
			})
		}
	}
	return hints
}
