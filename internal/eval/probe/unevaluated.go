package probe

import (
	"go/ast"
	"strings"

	"github.com/intlint/intlint/internal/finding/verdict"
)

// skipped returns statements for the body of a loop whose operand is not evaluated.
// A probe within the operand would be a call, and Go would then evaluate it.
func (r *rewriter) skipped(operand ast.Expr) string {
	var statements strings.Builder
	for node := range ast.Preorder(operand) {
		if r.Sites[node].Verdict == verdict.Certain {
			statements.WriteString(call("Skipped", r.register(node)) + ";")
		}
	}
	return statements.String()
}
