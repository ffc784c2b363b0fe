package report

import "github.com/intlint/intlint/internal/finding"

var rdjsonSeverities = scale[string]{"ERROR", "WARNING", "INFO"}

// An rdjsonResult is a report in reviewdog's diagnostic format, whose columns count bytes as Go's do.
type rdjsonResult struct {
	Source struct {
		Name string `json:"name"`
	} `json:"source"`
	Diagnostics []rdjsonDiagnostic `json:"diagnostics"`
}

type rdjsonDiagnostic struct {
	Message  string         `json:"message"`
	Location rdjsonLocation `json:"location"` // even if empty: reviewdog crashes without one
	Severity string         `json:"severity"`
	Code     struct {
		Value string `json:"value"`
		URL   string `json:"url"`
	} `json:"code,omitzero"`
	Suggestions []rdjsonSuggestion `json:"suggestions,omitempty"`
	Related     []rdjsonRelated    `json:"related_locations,omitempty"`
}

type rdjsonLocation struct {
	Path  string      `json:"path"`
	Range rdjsonRange `json:"range,omitzero"`
}

type rdjsonRange struct {
	Start rdjsonPosition `json:"start"`
	End   rdjsonPosition `json:"end,omitzero"`
}

type rdjsonPosition struct {
	Line   int `json:"line"`
	Column int `json:"column,omitempty"`
}

type rdjsonSuggestion struct {
	Range rdjsonRange `json:"range"`
	Text  string      `json:"text"`
}

type rdjsonRelated struct {
	Message  string         `json:"message"`
	Location rdjsonLocation `json:"location"`
}

func (p *printer) rdjson(run Run) error {
	doc := rdjsonResult{Diagnostics: []rdjsonDiagnostic{}}
	doc.Source.Name = toolName
	// At the end of a pipe, reviewdog would take an incomplete run for a clean one.
	for _, e := range run.Errors {
		doc.Diagnostics = append(doc.Diagnostics, rdjsonDiagnostic{Message: printable(errorText(e)), Severity: rdjsonSeverities.high})
	}
	for _, f := range run.Findings {
		doc.Diagnostics = append(doc.Diagnostics, p.rdjsonDiagnostic(f))
	}
	return p.jsonEncoder().Encode(doc)
}

func (p *printer) rdjsonDiagnostic(f finding.Finding) rdjsonDiagnostic {
	d := rdjsonDiagnostic{
		Message:  withHelp(f),
		Location: rdjsonLocation{p.Shorten(f.File), rdjsonRangeOf(spanOf(f))},
		Severity: rdjsonSeverities.of(f),
	}
	d.Code.Value, d.Code.URL = f.Rule, RuleURL(f.Rule)
	if r, ok := p.sources.replacement(f); ok {
		d.Suggestions = []rdjsonSuggestion{{rdjsonRangeOf(r.span), r.text}}
	}
	for _, step := range f.Trace {
		if step.File != "" {
			at := rdjsonRangeOf(span{line: step.Line, column: step.Column})
			d.Related = append(d.Related, rdjsonRelated{printable(step.Message), rdjsonLocation{p.Shorten(step.File), at}})
		}
	}
	return d
}

func rdjsonRangeOf(at span) rdjsonRange {
	r := rdjsonRange{Start: rdjsonPosition{at.line, at.column}}
	if at.hasColumns() {
		r.End = rdjsonPosition{at.endLine, at.endColumn}
	}
	return r
}
