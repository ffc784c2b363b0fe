// Package rewritetest tests a rule's fixes apart from the analysis, which may never send it the odd cases.
package rewritetest

import (
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"
	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/hazard/site"
)

// A Suite tests the fixes of one kind of fault.
type Suite struct {
	Suggest      func(*analysis.Pass, site.Site, site.Fault) []analysis.SuggestedFix
	Fault        site.Fault
	Declarations string // in scope in every case
}

// Fixes checks that the statements before, whose site stands in «guillemets», become after.
func (s Suite) Fixes(t *testing.T, before, after string) {
	t.Helper()
	source, edits := s.suggest(t, before)
	fixed, err := udiff.Apply(source, edits)
	if err != nil || len(edits) == 0 {
		t.Errorf("%s: no usable fix (%v)", before, err)
		return
	}
	check(t, fixed)
	got, _ := format.Source([]byte(fixed))
	if want, err := format.Source([]byte(s.file(after))); err != nil || string(got) != string(want) {
		t.Errorf("%s: (%v)\n%s", before, err, udiff.Unified("want", "got", string(want), string(got)))
	}
}

// Leaves checks that there is no fix for the site in statements.
func (s Suite) Leaves(t *testing.T, statements string) {
	t.Helper()
	if _, edits := s.suggest(t, statements); len(edits) > 0 {
		t.Errorf("%s: unwanted fix %v", statements, edits)
	}
}

func (s Suite) file(statements string) string {
	return "package p\n\n" + s.Declarations + "\n\nfunc f() {\n" + statements + "\n}\n"
}

func (s Suite) suggest(t *testing.T, statements string) (source string, edits []udiff.Edit) {
	t.Helper()
	before, rest, _ := strings.Cut(s.file(statements), "«")
	marked, after, _ := strings.Cut(rest, "»")
	source = before + marked + after
	pass := check(t, source)
	file := pass.Fset.File(pass.Files[0].Pos())
	for node := range ast.Preorder(pass.Files[0]) {
		if file.Offset(node.Pos()) != len(before) || file.Offset(node.End()) != len(before+marked) {
			continue
		}
		for _, fix := range s.Suggest(pass, site.Site{Node: node}, s.Fault) {
			for _, edit := range fix.TextEdits {
				edits = append(edits, udiff.Edit{Start: file.Offset(edit.Pos), End: file.Offset(edit.End), New: string(edit.NewText)})
			}
		}
		return source, edits
	}
	t.Fatalf("%s: no node is marked", statements)
	return "", nil
}

// check parses and type-checks source.
func check(t *testing.T, source string) *analysis.Pass {
	t.Helper()
	pass := &analysis.Pass{
		Fset:       token.NewFileSet(),
		TypesInfo:  &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}},
		TypesSizes: types.SizesFor("gc", "amd64"),
		ReadFile:   func(string) ([]byte, error) { return []byte(source), nil },
	}
	file, err := parser.ParseFile(pass.Fset, "p.go", source, parser.ParseComments)
	if err == nil {
		pass.Files = []*ast.File{file}
		pass.Pkg, err = (&types.Config{Sizes: pass.TypesSizes}).Check("p", pass.Fset, pass.Files, pass.TypesInfo)
	}
	if err != nil {
		t.Fatalf("%v in:\n%s", err, source)
	}
	return pass
}
