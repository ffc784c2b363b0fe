package intcompare

import (
	_ "embed"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
)

//go:embed doc.go
var doc string

// Analyzer reports the findings of the intcompare rule.
var Analyzer = rule.New(rule.Spec{Name: site.IntCompare, DocFile: doc, Word: word})

func word(c rule.Case) rule.Words {
	const help = "test the value before it is converted, or compare it with something that its type can hold"
	because := rule.With(": "+c.Culprit()+" is limited to ", c.Limit)
	switch c.Failure {
	case site.AlwaysTrue, site.EndlessCountdown:
		return rule.Words{
			Message: c.Test() + " is always true" + because,
			Help:    help,
		}
	case site.AlwaysFalse:
		return rule.Words{
			Message: c.Test() + " is always false" + because,
			Help:    help,
		}
	}
	return rule.Words{}
}
