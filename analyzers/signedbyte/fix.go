package signedbyte

import (
	"go/token"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/rewrite"
)

// suggestFix masks off the bits that a signed byte's sign has spread over:
// uint32(b) becomes uint32(b) & 0xff.
func suggestFix(pass *analysis.Pass, at site.Site, fault site.Fault) []analysis.SuggestedFix {
	call, ok := rewrite.Conversion(pass.TypesInfo, at.Node)
	if !ok || fault.Failure != site.SignExtends {
		return nil
	}
	from, _ := rewrite.IntegerOf(pass, call.Args[0])
	to, _ := rewrite.IntegerOf(pass, call)
	if from != (rewrite.Integer{Bits: 8, Signed: true}) || to.Bits <= from.Bits {
		return nil
	}

	editor := rewrite.At(pass, call)
	if editor.NeedsParens(call, token.AND) {
		editor.Insert(call.Pos(), "(")
		editor.Insert(call.End(), " & 0xff)")
	} else {
		editor.Insert(call.End(), " & 0xff")
	}
	return editor.Fix(call, "mask the byte with 0xff")
}
