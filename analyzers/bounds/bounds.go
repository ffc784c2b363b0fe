package bounds

import (
	"cmp"
	_ "embed"

	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
)

//go:embed doc.go
var doc string

// Analyzer reports the findings of the bounds rule.
var Analyzer = rule.New(rule.Spec{Name: site.Bounds, DocFile: doc, Word: word})

func word(c rule.Case) rule.Words {
	help := "check " + cmp.Or(c.Subject, "the index") + " against " + cmp.Or(c.Limit, "the length") + " first"
	if c.Evidence == evidence.WrongGuard {
		help = "tighten the check: it lets " + cmp.Or(c.Subject, "the index") + " go beyond the last element"
	}
	switch c.Failure {
	case site.PastEnd:
		return rule.Words{
			Does: "run past the end",
			Help: help,
		}
	case site.LowAboveHigh:
		return rule.Words{
			Does: "put the low bound above the high one",
			Help: "check the order of the bounds first",
		}
	}
	return rule.Words{}
}
