package lossycast

import (
	"cmp"
	_ "embed"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
)

//go:embed doc.go
var doc string

// Analyzer reports the findings of the lossycast rule.
var Analyzer = rule.New(rule.Spec{Name: site.LossyCast, DocFile: doc, Word: word})

func word(c rule.Case) rule.Words {
	fits := "check that " + c.Culprit() + " fits" + rule.With(" in ", c.Limit)
	// A requirement does not tell the callee's types, so it is not known whether bits or the sign are lost.
	if c.Callee != "" && (c.Failure == site.Truncates || c.Failure == site.ChangesSign) {
		return rule.Words{Does: "convert a value that does not fit", Help: fits + " before the call"}
	}
	switch c.Failure {
	case site.Truncates:
		return rule.Words{
			Does: cmp.Or(rule.With("truncate to ", c.Outcome), "drop high bits"),
			Help: fits + " before converting",
		}
	case site.ChangesSign:
		return rule.Words{
			Does: "change sign" + rule.With(" to ", c.Outcome),
			Help: fits + " before converting",
		}
	case site.CheckedTooLate:
		return rule.Words{
			Does: cmp.Or(rule.With("truncate to ", c.Outcome), "drop high bits") + " before it is checked",
			Help: "check " + c.Culprit() + " itself, then convert it",
		}
	case site.FloatOutOfRange:
		return rule.Words{
			Does: "yield an arbitrary integer",
			Help: fits + ", and is not NaN, before converting",
		}
	}
	return rule.Words{}
}
