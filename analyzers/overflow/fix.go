package overflow

import (
	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/rewrite"
)

// suggestFix widens the operands of arithmetic whose result is widened anyway.
func suggestFix(pass *analysis.Pass, at site.Site, fault site.Fault) []analysis.SuggestedFix {
	if fault.Failure != site.WrapsBeforeWiden {
		return nil
	}
	return rewrite.Widen(pass, at.Node)
}
