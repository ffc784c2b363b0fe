package lsp

import (
	"os"
	"path/filepath"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/report"
)

// A presenter turns the findings of a document into diagnostics.
type presenter struct {
	*server
	snap   *snapshot
	doc    *document
	closed map[string]*text // the other files that traces lead to
}

func (s *server) newPresenter(snap *snapshot, doc *document) *presenter {
	return &presenter{s, snap, doc, make(map[string]*text)}
}

func (s *server) diagnosticsOf(snap *snapshot, doc *document, findings []finding.Finding) []diagnostic {
	var diagnostics []diagnostic
	p := s.newPresenter(snap, doc)
	for _, f := range findings {
		if f.File == doc.name {
			diagnostics = append(diagnostics, p.diagnostic(f))
		}
	}
	return diagnostics
}

func (p *presenter) diagnostic(f finding.Finding) diagnostic {
	d := diagnostic{
		Range:    p.doc.text.span(p.doc.text.extentOf(f.Position, f.EndLine, f.EndColumn)),
		Severity: severityWarning, // errors are the compiler's
		Code:     f.Rule,
		Source:   "intlint",
		Message:  f.Message,
	}
	if f.Level < verdict.Likely {
		d.Severity = severityInformation
	}
	abilities := p.client.TextDocument.PublishDiagnostics
	if abilities.CodeDescriptionSupport {
		d.CodeDescription = &codeDescription{report.RuleURL(f.Rule)}
	}
	for _, step := range f.Trace {
		if abilities.RelatedInformation {
			d.RelatedInformation = append(d.RelatedInformation, relatedInformation{p.locate(step.Position), step.Message})
		} else {
			step.File = p.doc.reportOptions().Shorten(step.File)
			d.Message += "\n" + step.Position.String() + ": " + step.Message
		}
	}
	if f.Help != "" {
		d.Message += "\nhelp: " + f.Help
	}
	return d
}

// reportOptions name files from the document's folder.
func (doc *document) reportOptions() report.Options {
	return report.Options{Dir: filepath.Dir(doc.name)}
}

func (p *presenter) locate(at finding.Position) location {
	if doc := p.snap.analysed()[at.File]; doc != nil {
		return location{doc.uri, doc.text.span(doc.text.extentOf(at, at.Line, at.Column))}
	}
	content := p.closed[at.File]
	if content == nil {
		content = newText(readRegular(at.File), p.encoding)
		p.closed[at.File] = content
	}
	return location{p.doc.uriOf(at.File), content.span(content.extentOf(at, at.Line, at.Column))}
}

// readRegular gives nothing for a file that is missing or special: a //line directive in a dependency can name anything.
func readRegular(name string) []byte {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	return disk.Read(name)
}
