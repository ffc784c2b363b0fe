package negindex

import (
	"cmp"
	_ "embed"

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
		help = "handle the case that nothing was found: " + c.Culprit() + " < 0"
	}
	switch c.Failure {
	case site.NegativeIndex:
		return rule.Words{
			Does: "use a negative " + position(c),
			Help: help,
		}
	case site.CountsFromSentinel:
		return rule.Words{
			Does: "compute a wrong position",
			Help: help,
		}
	case site.NegativeSize:
		return rule.Words{
			Does: "use a size or count that is too small",
			Help: "check that " + c.Culprit() + " is " + cmp.Or(rule.With("within ", c.Limit), "not negative") + " first",
		}
	case site.NegativeShift:
		return rule.Words{
			Does: "shift by a negative count",
			Help: help,
		}
	}
	return rule.Words{}
}

func position(c rule.Case) string {
	if c.Kind == site.Slice {
		return "bound"
	}
	return "index"
}
