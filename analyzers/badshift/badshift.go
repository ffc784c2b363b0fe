package badshift

import (
	_ "embed"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
)

//go:embed doc.go
var doc string

// Analyzer reports the findings of the badshift rule.
var Analyzer = rule.New(rule.Spec{Name: site.BadShift, DocFile: doc, Word: word, Fix: suggestFix})

func word(c rule.Case) rule.Words {
	switch c.Failure {
	case site.ShiftsOut:
		return rule.Words{
			Does: "shift out every bit",
			Help: "widen the value before shifting, or keep the count below its width",
		}
	case site.Wraps, site.WrapsInGuard:
		return rule.Words{
			Does: "lose high bits",
			Help: "limit " + c.Culprit() + " first, or shift in a wider type",
		}
	case site.WrapsBeforeWiden:
		return rule.Words{
			Does: "lose high bits before it is widened",
			Help: "convert to the wider type first, then shift",
		}
	}
	return rule.Words{}
}
