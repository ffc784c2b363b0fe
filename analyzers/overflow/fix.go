package overflow

import (
	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/rule/rewrite"
)

// suggestFix widens the operands of arithmetic whose result is widened anyway.
func suggestFix(pass *analysis.Pass, site hazard.Site, fault hazard.Fault) []analysis.SuggestedFix {
	if fault.Failure != hazard.WrapsBeforeWiden {
		return nil
	}
	return rewrite.Widen(pass, site.Node)
}
