package rule

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/config"
)

func TestSentence(t *testing.T) {
	known := site.Fault{Verdict: verdict.Likely, Subject: "n", Value: "0"}
	for want, fault := range map[string]site.Fault{
		"f(n) wraps to 255 when n is 0":        known,
		"f(n) wraps to 255 when s is empty":    {Verdict: verdict.Certain, Subject: "n", Value: "0", When: "s is empty"},
		"f(n) may wrap to 255":                 {Verdict: verdict.Unproven, Subject: "n"},
		"f(n) makes f wrap to 255 when n is 0": {Verdict: verdict.Likely, Subject: "n", Value: "0", Callee: "f"},
		"f(n) may make f wrap to 255":          {Verdict: verdict.Unproven, Callee: "f"},
	} {
		if got := (Case{Fault: fault, Expr: "f(n)"}).Sentence(Words{Does: "wrap to 255"}); got != want {
			t.Errorf("got %q; want %q", got, want)
		}
	}
}

func TestOneLine(t *testing.T) {
	for source, want := range map[string]string{
		"xs[len(xs)-1]":               "xs[len(xs)-1]",
		"a - // why\r\n\tb":           "a - b",
		"uint8(\n\tf(a, \" b\"),\n)":  `uint8(f(a, " b"))`,
		"p.\n\tn /* count */ -= 0x10": "p.n -= 0x10",
	} {
		if got := oneLine([]byte(source)); got != want {
			t.Errorf("oneLine(%q) = %q; want %q", source, got, want)
		}
	}
}

// crashed is an analysis that gave up on one function.
type crashed struct {
	site.Note
}

func (*crashed) NarrowSites() []site.Site  { return nil }
func (c *crashed) Crashes() []site.Note    { return []site.Note{c.Note} }
func (*crashed) Exhausted() []site.Note    { return nil }
func (*crashed) BadContracts() []site.Note { return nil }

func TestACrashKeepsTheOtherFindings(t *testing.T) {
	const source = `package p
func hard(a, b uint) uint { return a - b } //intlint:ignore underflow the caller checks
func easy(a, b uint) uint { return a - b }`
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", source, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	New(Spec{Name: site.Underflow, Word: func(Case) Words { return Words{Does: "wrap"} }})
	sites := func([]*ast.File) []site.Site {
		difference := file.Decls[1].(*ast.FuncDecl).Body.List[0].(*ast.ReturnStmt).Results[0]
		return []site.Site{{Node: difference, Faults: []site.Fault{{Rule: site.Underflow, Verdict: verdict.Likely}}}}
	}
	pass := &analysis.Pass{Fset: fset, Files: []*ast.File{file}, Pkg: types.NewPackage("p", "p"), TypesInfo: new(types.Info)}
	result := &crashed{Note: site.Note{Pos: file.Decls[0].Pos(), Func: "hard", Message: "nil map"}}
	s, err := newSelection(pass, result, &config.Resolver{File: new(config.File)}, sites)
	if err != nil {
		t.Fatal(err)
	}

	// The suppression in the function that crashed is not called unused.
	pkg := s.collect()
	if len(pkg.Findings) != 1 || pkg.Findings[0].Headline() != "a - b wraps (underflow)" {
		t.Errorf("findings are %+v; want only that of easy", pkg.Findings)
	}
	if len(pkg.Errors) != 1 || !strings.HasPrefix(pkg.Errors[0].Message, "p.go:2:1: internal error") {
		t.Errorf("errors are %+v; want one at hard", pkg.Errors)
	}
}
