package hazard_test

import (
	"go/ast"
	"go/types"
	"slices"
	"testing"

	"github.com/intlint/intlint/internal/finding"
)

func TestValuesOfExpressions(t *testing.T) {
	pkg := example(t, "values")
	got := map[line][]string{}
	for _, v := range pkg.Result.Values(pkg.Syntax, func(_ *ast.File, expr ast.Expr) string { return types.ExprString(expr) }) {
		at := lineOf(pkg, v.Expr.Pos())
		got[at] = append(got[at], finding.Operand{Text: v.Text, Lo: v.Lo, Hi: v.Hi, Relations: v.Relations}.String())
	}
	wanted := marks(pkg, "// value: ")
	if len(wanted) == 0 {
		t.Fatal("the example marks no value")
	}
	for at, want := range wanted {
		if !slices.Contains(got[at], want) {
			t.Errorf("%s:%d has the values %q, want %q among them", at.file, at.number, got[at], want)
		}
	}
}
