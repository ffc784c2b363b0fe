package driver_test

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
)

// withLibrary has a module that uses a library in four ways: it calls a function,
// calls a method, names a constant, and imports a package that does the same.
const withLibrary = `
-- go.mod --
module m
go 1.24
require LIB v0.0.0
replace LIB => ./lib
-- app/app.go --
package app

import (
	"LIB/called"
	"LIB/method"
	"LIB/named"
)

func Use(t method.Table) {
	_ = called.Find()
	_ = t.Find()
	_ = named.Size
}
-- later/later.go --
package later

import "LIB/named"

func Use() { _ = named.Find() }
-- lib/go.mod --
module LIB
go 1.24
-- lib/called/called.go --
package called

func Find() int { return -1 }
-- lib/method/method.go --
package method

type Table struct{}

func (Table) Find() int { return -2 }
-- lib/named/named.go --
package named

import "LIB/deep"

const Size = 4

func Find() int { return deep.Find() }
-- lib/deep/deep.go --
package deep

func Find() int { return -3 }
`

var appFindings = []string{
	"app/app.go:10:6: called.Find() is -1 from lib/called/called.go:3:26",
	"app/app.go:11:6: t.Find() is -2 from lib/method/method.go:5:34",
}

const laterFinding = "later/later.go:5:18: named.Find() is -3 from lib/deep/deep.go:3:26"

// A lazyProject analyses its library only on demand, and knows when it does.
type lazyProject struct {
	*project
	library string
	log     chan string
}

func newLazyProject(t *testing.T) *lazyProject {
	library := strings.ToLower(t.Name()) + ".test"
	p := &lazyProject{newProject(t, strings.ReplaceAll(withLibrary, "LIB", library)), library, make(chan string, 16)}
	p.Patterns = []string{"./app"}
	p.Shortcuts.Outline = &analysis.Analyzer{Name: "outline", Doc: "nothing is declared", Run: func(*analysis.Pass) (any, error) { return nil, nil }}
	analyses.Store(library, p.log)
	return p
}

// expectAnalysed checks which of the library's packages were analysed since it was last called.
func (p *lazyProject) expectAnalysed(want ...string) {
	p.t.Helper()
	var got []string
	for len(p.log) > 0 {
		got = append(got, strings.TrimPrefix(<-p.log, p.library+"/"))
	}
	slices.Sort(got)
	equal(p.t, "analysed in the library", got, want)
}

func TestDependenciesAreAnalysedOnDemand(t *testing.T) {
	t.Parallel()
	p := newLazyProject(t)
	p.expect(appFindings...)
	p.expectAnalysed("called", "method")
	p.expect(appFindings...)
	p.expectAnalysed()

	p.Patterns = []string{"./..."}
	p.expectTwice(append(slices.Clone(appFindings), laterFinding)...)
	p.expectAnalysed("deep", "named")
}

func TestForesightChangesNoResult(t *testing.T) {
	t.Parallel()
	p := newLazyProject(t)
	p.Patterns = []string{"./..."}
	p.Shortcuts.AsksAbout = func(string, string) bool { return false }
	p.expectTwice(append(slices.Clone(appFindings), laterFinding)...)
	p.expectAnalysed("called", "deep", "method", "named")
}

func TestRevisionsOfADependencyShareTheCache(t *testing.T) {
	t.Parallel()
	p := newLazyProject(t)
	p.Patterns = []string{"./later"}
	before, after := "-3", "-7"
	for round := range 4 {
		out := p.expect(strings.Replace(laterFinding, "-3", before, 1))
		if round < 2 {
			p.expectAnalysed("deep", "named")
		} else {
			p.expectAnalysed()
			equal(t, "analysed", out.analysed, nil)
		}
		p.edit("lib/deep/deep.go", before, after)
		before, after = after, before
	}
}

func TestMistakeInADependencyCountsWhenItIsAskedAbout(t *testing.T) {
	t.Parallel()
	p := newLazyProject(t)
	p.edit("lib/deep/deep.go", "return -3", "return missing")
	p.expectTwice(appFindings...)

	p.Patterns = []string{"./..."}
	for range 2 {
		out := p.expectErrors("m/later: not analysed: it depends on .*/named", ".*/deep: .*undefined: missing", ".*/named: not analysed: it depends on .*/deep")
		equal(t, "findings", out.findings, appFindings)
	}
}

func TestMistakeInTheUsersOwnCodeAlwaysCounts(t *testing.T) {
	t.Parallel()
	p := newLazyProject(t)
	p.write("own/own.go", "package own\n\nfunc F() int { return missing }\n")
	p.write("app/more.go", "package app\n\nimport _ \"m/own\"\n")
	p.expectErrors("m/app: not analysed: it depends on m/own", "m/own: .*undefined: missing")
}
