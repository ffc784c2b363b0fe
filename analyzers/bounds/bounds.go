package bounds

import (
	"cmp"
	_ "embed"
	"strings"

	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule"
)

//go:embed doc.go
var doc string

// Analyzer reports the findings of the bounds rule.
var Analyzer = rule.New(rule.Spec{Name: site.Bounds, DocFile: doc, Word: word})

func word(c rule.Case) rule.Words {
	switch {
	case c.Failure == site.PastEnd:
		return rule.Words{
			Does: "run past the end" + rule.With(" at length ", c.Length),
			Help: lengthCheck(c),
		}
	case c.Failure == site.LowAboveHigh && c.Kind == site.Make:
		return rule.Words{
			Does: "ask for a length above the capacity",
			Help: "check the length against the capacity first",
		}
	case c.Failure == site.LowAboveHigh:
		return rule.Words{
			Does: "put the low bound above the high one",
			Help: "check the order of the bounds first",
		}
	}
	return rule.Words{}
}

// lengthCheck names the check that is missing, or too loose.
func lengthCheck(c rule.Case) string {
	limit, relation := cmp.Or(c.Limit, "the length"), " <= "
	if c.Kind == site.Index {
		relation = " < "
	}
	if c.Kind == site.Index && c.Subject == limit {
		return "the last element is at " + limit + "-1"
	}
	condition := cmp.Or(c.Subject, c.Value, "the "+c.Position()) + relation + limit
	if c.Callee != "" {
		condition = limit + " is enough for " + c.Callee
		if strings.HasPrefix(c.Subject, "cap(") {
			condition = c.Subject + " is enough for " + c.Callee
		} else if c.Limit == "" {
			condition = c.Culprit() + " is within what " + c.Callee + " can index"
		}
	}
	help := "check that " + condition + " first"
	if c.Evidence == evidence.WrongGuard {
		help = "tighten the check: it must ensure that " + condition
	}
	if c.UpToCap {
		help += "; a larger bound takes in spare capacity, and panics beyond it"
	}
	return help
}
