package overflow

import (
	"cmp"
	_ "embed"

	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/rule"
)

//go:embed doc.go
var doc string

// Analyzer reports the findings of the overflow rule.
var Analyzer = rule.New(rule.Spec{Name: hazard.Overflow, DocFile: doc, Word: word, Fix: suggestFix})

func word(c rule.Case) rule.Words {
	wrap := "wrap" + rule.With(" to ", c.Outcome)
	switch c.Failure {
	case hazard.WrapsBeforeWiden:
		return rule.Words{
			Does: wrap + " before it is widened",
			Help: "convert the operands to the wider type first",
		}
	case hazard.WrapsInGuard:
		return rule.Words{
			Does: wrap + " inside a check",
			Help: "subtract from or divide the limit instead, or compute in a wider type",
		}
	case hazard.Wraps, hazard.WrapsBelowZero:
		return rule.Words{
			Does: wrap,
			Help: "limit " + c.Culprit() + " first, or compute in a wider type",
		}
	case hazard.Accumulates:
		return rule.Words{
			Does: wrap + " after enough digits",
			Help: "stop with an error before the value exceeds its type, or use strconv",
		}
	case hazard.CounterWraps:
		return rule.Words{
			Message: cmp.Or(c.Subject, "the counter") + " wraps before " + c.Expr + " can end the loop" + rule.With(" when ", c.When),
			Help:    "give the counter the type of its bound, and keep the bound below that type's maximum",
		}
	}
	return rule.Words{}
}
