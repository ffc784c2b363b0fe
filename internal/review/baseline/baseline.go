// Package baseline tells new findings from known ones, and keeps the known ones in a file.
package baseline

import (
	"cmp"
	"slices"

	"github.com/intlint/intlint/internal/finding"
)

// A Baseline is a set of known findings.
type Baseline struct {
	entries []Entry
}

// An Entry is matched by its fingerprint or its shape. The other fields are for the people who review the file.
type Entry struct {
	Package     string `json:"package"`
	Function    string `json:"function"`
	Rule        string `json:"rule"`
	Code        string `json:"code"`
	Fingerprint string `json:"fingerprint"`
	Shape       string `json:"shape"`
	FoundBy     string `json:"foundBy,omitempty"` // "execution" for a finding that only test or fuzz makes
}

// Of gives the baseline that knows all the findings of these packages, whatever their confidence.
func Of(packages []*finding.Package) *Baseline {
	b := new(Baseline)
	for _, pkg := range packages {
		for _, f := range pkg.AllFindings() {
			e := Entry{Package: pkg.Path, Function: f.Func, Rule: f.Rule, Code: f.Text, Fingerprint: f.Fingerprint, Shape: f.Shape}
			if f.IsBlank() {
				e.FoundBy = "execution"
			}
			b.entries = append(b.entries, e)
		}
	}
	slices.SortFunc(b.entries, func(x, y Entry) int {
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

// OfEntries gives the baseline that has just these entries.
func OfEntries(entries []Entry) *Baseline { return &Baseline{entries} }

// Len is the number of findings in b.
func (b *Baseline) Len() int { return len(b.entries) }

// Match gives the fingerprints of those findings that b accounts for, and the entries that are left over.
// Each entry accounts for one: the finding with its fingerprint or, if that is gone, one of the same
// shape, as when a function is renamed or changes package. As findings may be those of only
// some packages, isGone has the last word on that. It is asked only where the answer matters.
func (b *Baseline) Match(findings []finding.Finding, isGone func(Entry) bool) (known map[string]bool, unused []Entry) {
	present := make(map[string]bool)
	for _, f := range findings {
		present[f.Fingerprint] = true
	}
	known = make(map[string]bool)
	var absent []Entry
	for _, e := range b.entries {
		if present[e.Fingerprint] {
			known[e.Fingerprint] = true
		} else {
			absent = append(absent, e)
		}
	}
	unknown := make(map[string][]string) // fingerprints by shape
	for _, f := range findings {
		if !known[f.Fingerprint] && f.Shape != "" {
			unknown[f.Shape] = append(unknown[f.Shape], f.Fingerprint)
		}
	}
	for _, e := range absent {
		if heirs := unknown[e.Shape]; len(heirs) > 0 && isGone(e) {
			known[heirs[0]], unknown[e.Shape] = true, heirs[1:]
		} else {
			unused = append(unused, e)
		}
	}
	return known, unused
}
