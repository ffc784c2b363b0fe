package report

import (
	"encoding/json"

	"github.com/intlint/intlint/internal/finding"
)

// jsonVersion changes when a field of the JSON reports is removed or changes its meaning.
const jsonVersion = 1

type jsonRun struct {
	Version  int               `json:"version"`
	Findings []finding.Finding `json:"findings"`
	Errors   []finding.Error   `json:"errors"`
}

func (p *printer) json(run Run) error {
	doc := jsonRun{Version: jsonVersion, Findings: listOf(run.Findings), Errors: listOf(run.Errors)}
	for i := range doc.Findings {
		f := &doc.Findings[i]
		f.File = p.Shorten(f.File)
		f.Trace = listOf(f.Trace)
		for j := range f.Trace {
			f.Trace[j].File = p.Shorten(f.Trace[j].File)
		}
	}
	return p.jsonEncoder().Encode(doc)
}

// listOf copies items to a slice that is [] in JSON, never null.
func listOf[T any](items []T) []T { return append([]T{}, items...) }

func (p *printer) jsonEncoder() *json.Encoder {
	enc := json.NewEncoder(p)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", "  ")
	return enc
}
