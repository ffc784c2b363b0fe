package underflow

import (
	"cmp"
	_ "embed"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
)

//go:embed doc.go
var doc string

// Analyzer reports the findings of the underflow rule.
var Analyzer = rule.New(rule.Spec{Name: site.Underflow, DocFile: doc, Word: word, Fix: suggestFix})

func word(c rule.Case) rule.Words {
	switch c.Failure {
	case site.WrapsBelowZero, site.Wraps, site.WrapsInGuard, site.WrapsBeforeWiden:
		return rule.Words{
			Does: wraps(c),
			Help: guard(c),
		}
	case site.DifferenceTested:
		return rule.Words{
			Does: wraps(c) + " before it is tested",
			Help: "compare the operands with each other, not their unsigned difference with zero",
		}
	case site.EndlessCountdown, site.AlwaysTrue, site.AlwaysFalse:
		return rule.Words{
			Message: c.Expr + " cannot end the countdown: " + cmp.Or(c.Subject, "the counter") + " is unsigned and wraps" + rule.With(" to ", c.Outcome) + " instead of going below zero",
			Help:    "count down while the counter is above zero and use one less than it, or make it signed",
		}
	case site.NegativeIndex:
		return rule.Words{
			Does: "use " + cmp.Or(rule.With(c.Position()+" ", c.Value), "a negative "+c.Position()),
			Help: "check the length before subtracting from it",
		}
	case site.NegativeSize:
		return c.BadSize()
	case site.LowAboveHigh, site.PastEnd:
		return rule.Words{
			Does: "slice out of range",
			Help: "check the length before subtracting from it",
		}
	case site.ChangesSign, site.Truncates:
		return rule.Words{
			Does: "turn a negative difference into " + cmp.Or(c.Outcome, "a huge number"),
			Help: "check the operands before subtracting and converting",
		}
	}
	return rule.Words{}
}

func wraps(c rule.Case) string { return "wrap " + cmp.Or(rule.With("to ", c.Outcome), "below zero") }

// guard names the very check that is missing, where the subtraction is written out.
func guard(c rule.Case) string {
	var from, amount string
	switch node := c.Node.(type) {
	case *ast.BinaryExpr:
		if node.Op == token.SUB {
			from, amount = types.ExprString(node.X), types.ExprString(node.Y)
		}
	case *ast.AssignStmt:
		from, amount = types.ExprString(node.Lhs[0]), types.ExprString(node.Rhs[0])
	case *ast.IncDecStmt:
		from, amount = types.ExprString(node.X), "1"
	}
	if from == "" {
		return "check " + c.Culprit() + " before it is used in the subtraction"
	}
	return "return an error when " + from + " < " + amount
}
