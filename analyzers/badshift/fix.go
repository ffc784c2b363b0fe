package badshift

import (
	"go/ast"
	"go/token"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/rewrite"
)

// suggestFix widens the operand of a shift whose result is widened anyway.
func suggestFix(pass *analysis.Pass, at site.Site, fault site.Fault) []analysis.SuggestedFix {
	if fault.Failure != site.WrapsBeforeWiden && fault.Failure != site.ShiftsOut {
		return nil
	}
	// A wider type gives back nothing that a right shift loses.
	if shift, ok := at.Node.(*ast.BinaryExpr); !ok || shift.Op != token.SHL {
		return nil
	}
	return rewrite.Widen(pass, at.Node)
}
