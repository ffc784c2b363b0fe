package nogo

import (
	"go/ast"
	"go/types"
	"slices"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/analyzers"
	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/hazard/site"
)

// A bareRun runs analyzers on one package with the fields of a pass that nogo fills in.
type bareRun struct {
	t           *testing.T
	pkg         analysed.Package
	results     map[*analysis.Analyzer]any
	diagnostics []analysis.Diagnostic
}

func runBare(t *testing.T, pkg analysed.Package) *bareRun {
	r := &bareRun{t: t, pkg: pkg, results: map[*analysis.Analyzer]any{}}
	for _, a := range analyzers.All() {
		r.run(a)
	}
	return r
}

func (r *bareRun) run(a *analysis.Analyzer) {
	if _, done := r.results[a]; done {
		return
	}
	for _, required := range a.Requires {
		r.run(required)
	}
	info := *r.pkg.TypesInfo
	info.FileVersions = nil
	result, err := a.Run(&analysis.Pass{
		Analyzer: a, Fset: r.pkg.Fset, Files: r.pkg.Syntax, Pkg: r.pkg.Types, TypesInfo: &info, TypesSizes: r.pkg.TypesSizes,
		ResultOf:          r.results,
		Report:            func(d analysis.Diagnostic) { r.diagnostics = append(r.diagnostics, d) },
		ImportObjectFact:  func(types.Object, analysis.Fact) bool { return false },
		ImportPackageFact: func(*types.Package, analysis.Fact) bool { return false },
		ExportObjectFact:  func(types.Object, analysis.Fact) {},
		ExportPackageFact: func(analysis.Fact) {},
	})
	if err != nil {
		r.t.Fatalf("%s on %s: %v", a.Name, r.pkg.PkgPath, err)
	}
	r.results[a] = result
}

type operation struct {
	node ast.Node
	kind site.Kind
}

func proven(sites []site.Site) map[operation]bool {
	safe := map[operation]bool{}
	for _, s := range sites {
		if s.Verdict == verdict.Safe {
			safe[operation{s.Node, s.Kind}] = true
		}
	}
	return safe
}

// The oracles test the proofs that are made with all facts, so those that are made without must be among them.
func TestProofsAreFewerAndNoOthers(t *testing.T) {
	pkgs, err := analysed.Load(nil, "./testdata/assembly", "./testdata/oldloop",
		"archive/tar", "bufio", "encoding/json", "go/scanner", "math/big", "net/url", "regexp", "strconv", "strings", "time")
	if err != nil {
		t.Fatal(err)
	}
	var with, without, reported int
	for _, pkg := range pkgs {
		bare := runBare(t, pkg)
		result := bare.results[hazard.Analyzer].(*hazard.Result)
		if crashes := result.Crashes(); len(crashes) > 0 {
			t.Errorf("%s: %v", pkg.PkgPath, crashes)
		}
		// A second walk starts from the loop invariants of the first, as a function does of whose callers nothing is known.
		all, few := proven(slices.Concat(pkg.Result.Sites(), pkg.Result.ExplainedSites())), proven(result.Sites())
		for op := range few {
			if !all[op] {
				t.Errorf("%s: the %s is proven only when less is known", pkg.Position(op.node.Pos()), op.kind)
			}
		}
		with, without, reported = with+len(all), without+len(few), reported+len(bare.diagnostics)
	}
	t.Logf("%d proofs with all facts, %d with none; %d findings", with, without, reported)
	if without >= with || without < with*9/10 || reported == 0 {
		t.Error("want somewhat fewer proofs, and still some findings")
	}
}
