package hazard_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// TestSpellings checks that hazards, guards and idioms are known by kind, however they are written.
//
// A line of the test data that ends in "// finds RULE" must have one default
// finding, of that rule; "// finds RULE or RULE" is for a fault that two rules
// describe. No other line may have any. A function named XOK is the correct twin of X.
func TestSpellings(t *testing.T) {
	t.Chdir(filepath.Join("testdata", "spellings"))
	t.Setenv("GOARCH", "amd64") // the markers assume a 64-bit int
	// Listing the files here, and not only in go list, lets go test's cache notice a new one.
	if files, err := filepath.Glob(filepath.Join("*", "*.go")); err != nil || len(files) == 0 {
		t.Fatalf("no test data (error: %v)", err)
	}
	pkgs, err := analysed.Load(nil, "./...")
	if err != nil {
		t.Fatal(err)
	}
	for _, pkg := range pkgs {
		t.Run(pkg.Name, func(t *testing.T) {
			if err := pkg.Crashes(); err != nil {
				t.Error(err)
			}
			sites := pkg.Result.Sites()
			// The rule is off by default, and the other packages are not written for 32 bits.
			if pkg.Name == string(site.Portability) {
				sites = slices.Concat(sites, pkg.Result.NarrowSites())
			}
			checkMarkers(t, pkg, sites)
		})
	}
}

func checkMarkers(t *testing.T, pkg analysed.Package, sites []site.Site) {
	unmet := markedLines(pkg)
	for _, op := range sites {
		if len(op.Faults) == 0 || op.Faults[0].Verdict < verdict.Likely {
			continue
		}
		fault, at := op.Faults[0], pkg.Position(op.Node.Pos())
		line := sourceLine{at.Filename, at.Line}
		if !slices.Contains(unmet[line], string(fault.Rule)) {
			t.Errorf("%s: unexpected %s finding in %s (evidence: %s)", line, fault.Rule, op.Func, fault.Evidence)
			continue
		}
		delete(unmet, line)
	}
	for line, rules := range unmet {
		t.Errorf("%s: no %s finding", line, strings.Join(rules, " or "))
	}
}

type sourceLine struct {
	file   string
	number int
}

func (l sourceLine) String() string { return fmt.Sprintf("%s:%d", l.file, l.number) }

// markedLines gives the rules that each marker accepts.
func markedLines(pkg analysed.Package) map[sourceLine][]string {
	marked := map[sourceLine][]string{}
	for _, file := range pkg.Syntax {
		for _, group := range file.Comments {
			for _, comment := range group.List {
				if rules, ok := strings.CutPrefix(comment.Text, "// finds "); ok {
					at := pkg.Position(comment.Pos())
					marked[sourceLine{at.Filename, at.Line}] = strings.Split(rules, " or ")
				}
			}
		}
	}
	return marked
}
