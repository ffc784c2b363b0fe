package signedbyte

import (
	_ "embed"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
)

//go:embed doc.go
var doc string

// Analyzer reports the findings of the signedbyte rule.
var Analyzer = rule.New(rule.Spec{Name: site.SignedByte, DocFile: doc, Word: word, Fix: suggestFix})

func word(c rule.Case) rule.Words {
	switch c.Failure {
	case site.SignExtends, site.ChangesSign, site.Truncates:
		return rule.Words{
			Does: "spread the sign of a byte over the high bits" + rule.With(", giving ", c.Outcome),
			Help: "keep the byte unsigned, or mask it with 0xff after widening",
		}
	case site.SignedBits:
		return rule.Words{
			Does: "treat the top bit of a byte as a sign" + rule.With(", giving ", c.Outcome),
			Help: "convert to uint8 before shifting or dividing",
		}
	case site.NegativeIndex, site.NegativeSize, site.NegativeShift, site.PastEnd:
		return rule.Words{
			Does: "use a signed byte as a negative " + c.Position(),
			Help: "convert " + c.Culprit() + " to uint8 first",
		}
	case site.AlwaysTrue:
		return rule.Words{
			Message: c.Test() + " is always true: " + signedRange(c),
			Help:    "compare it as a uint8",
		}
	case site.AlwaysFalse:
		return rule.Words{
			Message: c.Test() + " is always false: " + signedRange(c),
			Help:    "compare it as a uint8",
		}
	}
	return rule.Words{}
}

func signedRange(c rule.Case) string { return c.Culprit() + " is a signed byte, so it is -128..127" }
