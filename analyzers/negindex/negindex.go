package negindex

import (
	_ "embed"
	"strings"

	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
)

//go:embed doc.go
var doc string

// Analyzer reports the findings of the negindex rule.
var Analyzer = rule.New(rule.Spec{Name: site.NegIndex, DocFile: doc, Word: word, Fix: suggestFix})

func word(c rule.Case) rule.Words {
	help := "check that " + c.Culprit() + " >= 0 first"
	if c.Evidence == evidence.Sentinel {
		help = "handle the case that nothing was found"
		// A sum that holds the result of a search is not negative just when the search fails.
		if strings.HasPrefix(c.When, c.Culprit()+" is ") {
			help += ": " + c.Culprit() + " < 0"
		}
	}
	switch c.Failure {
	case site.NegativeIndex:
		return rule.Words{
			Does: "use a negative " + c.Position(),
			Help: help,
		}
	case site.CountsFromSentinel:
		return rule.Words{
			Does: "compute a wrong position",
			Help: help,
		}
	case site.NegativeSize:
		return c.BadSize()
	case site.NegativeShift:
		return rule.Words{
			Does: "shift by a negative count",
			Help: help,
		}
	}
	return rule.Words{}
}
