package entry_test

import (
	"go/ast"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/execute/entry"
	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/rule/config"
)

// TestFind holds each exported function of the test module to its "effect:" and "reaches:" comments, or their absence.
func TestFind(t *testing.T) {
	dir, err := filepath.Abs("testdata/m")
	if err != nil {
		t.Fatal(err)
	}
	cfg := driver.Config{Dir: dir, Patterns: []string{"./..."}, Tests: true, Facts: hazard.Analyzer}
	plan, err := execute.Prepare(t.Context(), cfg, &config.Resolver{})
	if err != nil {
		t.Fatal(err)
	}
	if len(plan.Static.Errors) > 0 || len(plan.Operations) == 0 {
		t.Fatalf("%d operations, and errors %v", len(plan.Operations), plan.Static.Errors)
	}
	found, err := entry.Find(t.Context(), plan)
	if err != nil {
		t.Fatal(err)
	}
	for _, pkg := range plan.Packages {
		decls, points := exported(pkg), found[pkg].Own
		points = slices.DeleteFunc(points, func(p entry.Point) bool { _, isVariable := p.Object.(*types.Var); return isVariable })
		if len(points) != len(decls) {
			t.Fatalf("%s has %d points, want %d", pkg.Path, len(points), len(decls))
		}
		for i, point := range points {
			name := point.Object.Name()
			if point.Object != pkg.TypesInfo.Defs[decls[i].Name] {
				t.Fatalf("point %d is %s, want %s", i, name, decls[i].Name)
			}
			want := comment(decls[i], "effect: ")
			if !strings.Contains(point.Effect, want) || want == "" && point.Effect != "" {
				t.Errorf("%s has the effect %q, want %q", name, point.Effect, want)
			}
			if got, want := len(point.Openings) > 0 && point.Effect == "", strings.Contains(decls[i].Doc.Text(), "blanked"); got != want {
				t.Errorf("%s has the openings %v", name, point.Openings)
			}
			if got, want := reached(plan, point), comment(decls[i], "reaches: "); got != want {
				t.Errorf("%s reaches %q, want %q", name, got, want)
			}
		}
	}
}

func exported(pkg *execute.Package) []*ast.FuncDecl {
	var decls []*ast.FuncDecl
	for _, file := range pkg.Files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok && decl.Name.IsExported() && decl.Name.Name != "InTest" {
				decls = append(decls, decl)
			}
		}
	}
	return decls
}

func comment(decl *ast.FuncDecl, prefix string) string {
	_, rest, _ := strings.Cut(decl.Doc.Text(), prefix)
	return strings.TrimSpace(rest)
}

func reached(plan *execute.Plan, point entry.Point) string {
	var names []string
	for _, id := range point.Reaches {
		name := plan.Operations[id].Site.Func
		names = append(names, name[strings.LastIndex(name, ".")+1:])
	}
	return strings.Join(slices.Compact(names), " ")
}
