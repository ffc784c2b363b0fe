// Package analyzers lists intlint's rules, for drivers built on go/analysis.
//
// Each analyzer follows the nearest .intlint.yaml and honours suppression
// comments, so it reports what the intlint command reports.
package analyzers

import (
	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/analyzers/badshift"
	"github.com/intlint/intlint/analyzers/bounds"
	"github.com/intlint/intlint/analyzers/contract"
	"github.com/intlint/intlint/analyzers/directive"
	"github.com/intlint/intlint/analyzers/divzero"
	"github.com/intlint/intlint/analyzers/intcompare"
	"github.com/intlint/intlint/analyzers/lossycast"
	"github.com/intlint/intlint/analyzers/negindex"
	"github.com/intlint/intlint/analyzers/overflow"
	"github.com/intlint/intlint/analyzers/portability"
	"github.com/intlint/intlint/analyzers/signedbyte"
	"github.com/intlint/intlint/analyzers/underflow"
)

// All gives the analyzer of every rule, in the order of the documentation.
func All() []*analysis.Analyzer {
	return []*analysis.Analyzer{
		underflow.Analyzer,
		lossycast.Analyzer,
		signedbyte.Analyzer,
		negindex.Analyzer,
		bounds.Analyzer,
		overflow.Analyzer,
		intcompare.Analyzer,
		badshift.Analyzer,
		divzero.Analyzer,
		portability.Analyzer,
		contract.Analyzer,
		directive.Analyzer,
	}
}
