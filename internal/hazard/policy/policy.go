// Package policy decides which witnesses are reported. It judges and does not
// analyse: it sees attributes alone, and the first row of the table that they match decides.
package policy

import (
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/verdict"
)

// A Row is one judgement.
type Row struct {
	Name    string
	When    Match
	Outcome Outcome
	Reason  string
}

// An Outcome is what a row makes of a witness.
type Outcome struct {
	Level      verdict.Verdict
	Confidence verdict.Confidence

	// Evidence is empty where the witness's source or form gives it.
	Evidence evidence.Kind
}

// Reports tells whether a witness that the row decides is a finding by default.
func (r *Row) Reports() bool { return r.Outcome.Level >= verdict.Likely }

// A Match is a condition on attributes. A field that is left out matches anything.
type Match struct {
	Harm   Harm // any of these; likewise down to Effect
	Source Source
	Needs  Extreme
	Check  Check

	Chooser Chooser
	Cost    Cost
	Effect  Effect

	With    Traits // all of these
	Without Traits // none of these
	Form    string // its name, or anyForm
}

func (m *Match) holds(a *Attributes) bool {
	return among(a.Harm, m.Harm) && among(a.Source, m.Source) && among(a.Needs, m.Needs) && among(a.Check, m.Check) &&
		among(a.Chooser, m.Chooser) && among(a.Cost, m.Cost) && among(a.Effect, m.Effect) &&
		a.Traits&m.With == m.With && a.Traits&m.Without == 0 &&
		(m.Form == "" || m.Form == a.Form || m.Form == anyForm && a.Form != "")
}

const anyForm = "any"

func among[Set ~uint64](value, wanted Set) bool { return wanted == 0 || value&wanted != 0 }

// Decide returns the first row that matches. For measurement, it passes over the row that is named by without.
func Decide(a Attributes, without string) *Row {
	for i := range Table {
		if row := &Table[i]; row.When.holds(&a) && row.Name != without {
			return row
		}
	}
	return &Otherwise
}
