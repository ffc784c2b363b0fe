package badshift

import (
	"go/ast"
	"go/token"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/rule/rewrite"
)

// suggestFix widens the operand of a shift whose result is widened anyway.
func suggestFix(pass *analysis.Pass, site hazard.Site, fault hazard.Fault) []analysis.SuggestedFix {
	if fault.Failure != hazard.WrapsBeforeWiden && fault.Failure != hazard.ShiftsOut {
		return nil
	}
	// A wider type gives back nothing that a right shift loses.
	if shift, ok := site.Node.(*ast.BinaryExpr); !ok || shift.Op != token.SHL {
		return nil
	}
	return rewrite.Widen(pass, site.Node)
}
