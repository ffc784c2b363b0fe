package contract

import (
	_ "embed"

	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
)

//go:embed doc.go
var doc string

// Analyzer reports the findings of the contract rule.
var Analyzer = rule.New(rule.Spec{Name: site.ContractRule, DocFile: doc, Word: word})

func word(c rule.Case) rule.Words {
	if c.Failure != site.OutsideContract {
		return rule.Words{}
	}
	declared := "the declared range" + rule.With(" ", c.Limit) + rule.With(" of ", c.Callee)
	message := c.Expr + " is not shown to meet " + declared + rule.With(": "+c.Culprit()+" can be ", c.Value)
	if c.Verdict > verdict.Unproven {
		message = c.Expr + " breaks " + declared + c.Condition()
	}
	return rule.Words{Message: message, Help: "check or clamp " + c.Culprit() + " first, or widen the range"}
}
