package rule

import (
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// LeastConfidence gives the confidence that every finding of a rule has at least.
// Contracts and directives are checks that the user wrote, so they need no record to be trusted.
func LeastConfidence(rule site.Rule) verdict.Confidence {
	if rule == site.ContractRule || rule == site.Directive {
		return verdict.High
	}
	return verdict.Medium
}

func (r report) confidence() verdict.Confidence {
	return max(r.fault.Confidence, LeastConfidence(r.fault.Rule))
}

// isHidden reports whether r is below the confidence that its file's settings ask for.
func (r report) isHidden() bool { return !r.file.settings.Shows(r.fault.Rule, r.confidence()) }
