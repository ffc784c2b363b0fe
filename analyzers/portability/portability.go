package portability

import (
	_ "embed"

	"github.com/intlint/intlint/analyzers/badshift"
	"github.com/intlint/intlint/analyzers/bounds"
	"github.com/intlint/intlint/analyzers/contract"
	"github.com/intlint/intlint/analyzers/divzero"
	"github.com/intlint/intlint/analyzers/intcompare"
	"github.com/intlint/intlint/analyzers/lossycast"
	"github.com/intlint/intlint/analyzers/negindex"
	"github.com/intlint/intlint/analyzers/overflow"
	"github.com/intlint/intlint/analyzers/signedbyte"
	"github.com/intlint/intlint/analyzers/underflow"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
)

//go:embed doc.go
var doc string

// Analyzer reports the findings of the portability rule.
var Analyzer = rule.New(rule.Spec{Name: site.Portability, DocFile: doc, Word: word})

// word borrows the words of the rule that would own the fault on a 32-bit target.
func word(c rule.Case) rule.Words {
	words := rule.WordAs(c, lossycast.Analyzer, negindex.Analyzer, bounds.Analyzer, intcompare.Analyzer, divzero.Analyzer,
		overflow.Analyzer, badshift.Analyzer, underflow.Analyzer, signedbyte.Analyzer, contract.Analyzer)
	return rule.Words{Message: "where int has 32 bits, " + c.Sentence(words), Help: words.Help}
}
