// Package baseline tells new findings from known ones, and keeps the known ones in a file.
package baseline

import (
	"cmp"
	"slices"

	"github.com/intlint/intlint/internal/finding"
)

// A Baseline is a set of known findings.
type Baseline struct {
	entries []entry
}

// An entry is matched by its last two fields. The others are for the people who review the file.
type entry struct {
	Package     string `json:"package"`
	Function    string `json:"function"`
	Rule        string `json:"rule"`
	Code        string `json:"code"`
	Fingerprint string `json:"fingerprint"`
	Shape       string `json:"shape"`
}

// Of gives the baseline that knows all the findings of these packages, whatever their confidence.
func Of(packages []*finding.Package) *Baseline {
	b := new(Baseline)
	for _, pkg := range packages {
		for _, f := range pkg.AllFindings() {
			b.entries = append(b.entries, entry{pkg.Path, f.Func, f.Rule, f.Text, f.Fingerprint, f.Shape})
		}
	}
	slices.SortFunc(b.entries, func(x, y entry) int {
		return cmp.Or(
			cmp.Compare(x.Package, y.Package),
			cmp.Compare(x.Function, y.Function),
			cmp.Compare(x.Rule, y.Rule),
			cmp.Compare(x.Code, y.Code),
			cmp.Compare(x.Fingerprint, y.Fingerprint),
		)
	})
	return b
}

// Len is the number of findings in b.
func (b *Baseline) Len() int { return len(b.entries) }

// Known gives the fingerprints of those findings that b accounts for. Each
// entry accounts for one: the finding with its fingerprint or, if that is gone,
// one of the same shape, as when a function is renamed or changes package.
func (b *Baseline) Known(findings []finding.Finding) map[string]bool {
	present := make(map[string]bool)
	for _, f := range findings {
		present[f.Fingerprint] = true
	}
	known := make(map[string]bool)
	gone := make(map[string]int) // by shape
	for _, e := range b.entries {
		if present[e.Fingerprint] {
			known[e.Fingerprint] = true
		} else if e.Shape != "" {
			gone[e.Shape]++
		}
	}
	for _, f := range findings {
		if !known[f.Fingerprint] && gone[f.Shape] > 0 {
			gone[f.Shape]--
			known[f.Fingerprint] = true
		}
	}
	return known
}
