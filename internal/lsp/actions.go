package lsp

import (
	"context"
	"slices"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/hazard/site"
)

// codeActions offers, for each finding in a range, its fixes and then a suppression. It takes
// the findings from the text as it is, since the diagnostics that the client sends may be older.
func (s *server) codeActions(ctx context.Context, snap *snapshot, doc *document, params codeActionParams) []codeAction {
	actions := []codeAction{}
	if only := params.Context.Only; len(only) > 0 && !slices.Contains(only, quickFix) && !slices.Contains(only, "") {
		return actions
	}
	c, p := s.analyser.check(ctx, snap, snap.groupOf(doc)), s.newPresenter(snap, doc)
	settings, err := c.resolver.For(doc.name)
	maySuppress := err == nil && !settings.ForbidSuppressions

	wanted := doc.text.extentOfSpan(params.Range)
	for _, f := range c.findings {
		if f.File != doc.name || !wanted.touches(doc.text.extentOf(f.Position, f.EndLine, f.EndColumn)) {
			continue
		}
		about := []diagnostic{p.diagnostic(f)}
		for i, fix := range f.Fixes {
			if !slices.ContainsFunc(fix.Edits, func(e finding.Edit) bool { return e.File != doc.name }) {
				actions = append(actions, codeAction{fix.Message, quickFix, about, i == 0, p.workspaceEdit(fix.Edits...)})
			}
		}
		if edit, ok := suppression(doc.text, f); ok && maySuppress && f.Rule != string(site.Directive) {
			actions = append(actions, codeAction{"Suppress " + f.Rule + " here, with a reason", quickFix, about, false, p.workspaceEdit(edit)})
		}
	}
	return actions
}

// workspaceEdit names the version where the client can check it.
func (p *presenter) workspaceEdit(edits ...finding.Edit) workspaceEdit {
	var converted []textEdit
	for _, e := range slices.SortedStableFunc(slices.Values(edits), finding.CompareEdits) {
		converted = append(converted, textEdit{p.doc.text.span(extent{e.Start, e.End}), p.doc.text.withLineEndings(e.NewText)})
	}
	if p.client.Workspace.WorkspaceEdit.DocumentChanges {
		return workspaceEdit{DocumentChanges: []documentEdit{{documentID{p.doc.uri, p.doc.version}, converted}}}
	}
	return workspaceEdit{Changes: map[uri][]textEdit{p.doc.uri: converted}}
}
