package overflow

import (
	"cmp"
	_ "embed"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
)

//go:embed doc.go
var doc string

// Analyzer reports the findings of the overflow rule.
var Analyzer = rule.New(rule.Spec{Name: site.Overflow, DocFile: doc, Word: word, Fix: suggestFix})

func word(c rule.Case) rule.Words {
	wrap := "wrap" + rule.With(" to ", c.Outcome)
	switch c.Failure {
	case site.WrapsBeforeWiden:
		return rule.Words{
			Does: wrap + " before it is widened",
			Help: "convert the operands to the wider type first",
		}
	case site.WrapsInGuard:
		return rule.Words{
			Does: wrap + " inside a check",
			Help: "subtract from or divide the limit instead, or compute in a wider type",
		}
	case site.Wraps, site.WrapsBelowZero:
		return rule.Words{
			Does: wrap,
			Help: "limit " + c.Culprit() + " first, or compute in a wider type",
		}
	case site.Accumulates:
		return rule.Words{
			Does: wrap + " after enough digits",
			Help: "stop with an error before the value exceeds its type, or use strconv",
		}
	case site.CounterWraps:
		return rule.Words{
			Message: cmp.Or(c.Subject, "the counter") + " wraps before " + c.Expr + " can end the loop" + rule.With(" when ", c.When),
			Help:    "give the counter the type of its bound, and keep the bound below that type's maximum",
		}
	}
	return rule.Words{}
}
