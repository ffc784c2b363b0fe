package divzero

import (
	"cmp"
	_ "embed"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
)

//go:embed doc.go
var doc string

// Analyzer reports the findings of the divzero rule.
var Analyzer = rule.New(rule.Spec{Name: site.DivZero, DocFile: doc, Word: word})

func word(c rule.Case) rule.Words {
	switch c.Failure {
	case site.DividesByZero:
		return rule.Words{
			Does: "divide by zero",
			Help: "handle the case that " + cmp.Or(c.Subject, "the divisor") + " is 0 first",
		}
	}
	return rule.Words{}
}
