package driver_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/txtar"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/finding"
)

// threeLayers has a value travel from base through mid to top, which does not import base.
const threeLayers = `
-- go.mod --
module m
go 1.24
-- base/base.go --
package base

type Table[T any] struct{}

func (Table[T]) Find() int {
	return -1
}

func Size() int { return helper() }

func helper() int { return 8 }
-- mid/mid.go --
package mid

import "m/base"

func New() base.Table[string] { return base.Table[string]{} }

func Lookup() int { return New().Find() }
-- top/top.go --
package top

import "m/mid"

func Use() {
	_ = mid.Lookup()
	_ = mid.New().Find()
}
-- side/side.go --
package side

func miss() int { return -2 }

func Use() { _ = miss() }
`

var threeLayersFindings = []string{
	"mid/mid.go:7:28: New().Find() is -1 from base/base.go:6:9",
	"side/side.go:5:18: miss() is -2 from side/side.go:3:26",
	"top/top.go:6:6: mid.Lookup() is -1 from base/base.go:6:9",
	"top/top.go:7:6: mid.New().Find() is -1 from base/base.go:6:9",
}

// A project is a directory of sources with the settings of a run on it.
type project struct {
	t *testing.T
	driver.Config
	session *driver.Session // nil for driver.Run
}

func newProject(t *testing.T, archive string) *project {
	return newProjectIn(t, t.TempDir(), archive)
}

func newProjectIn(t *testing.T, dir, archive string) *project {
	p := &project{t: t, Config: newConfig(dir, t.TempDir())}
	p.add(archive)
	return p
}

func newConfig(dir, cacheDir string) driver.Config {
	return driver.Config{Dir: dir, Patterns: []string{"./..."}, CacheDir: cacheDir, Facts: negatives, Collect: newCollector("")}
}

func (p *project) add(archive string) {
	for _, file := range txtar.Parse([]byte(archive)).Files {
		p.write(file.Name, string(file.Data))
	}
}

func (p *project) write(name, text string) {
	p.t.Helper()
	name = filepath.Join(p.Dir, name)
	must(p.t, os.MkdirAll(filepath.Dir(name), 0o777))
	must(p.t, os.WriteFile(name, []byte(text), 0o666))
}

func (p *project) edit(name, before, after string) {
	p.t.Helper()
	text, err := os.ReadFile(filepath.Join(p.Dir, name))
	must(p.t, err)
	if !strings.Contains(string(text), before) {
		p.t.Fatalf("%s does not contain %q", name, before)
	}
	p.write(name, strings.Replace(string(text), before, after, 1))
}

func (p *project) setSuffix(suffix string) {
	p.Collect = newCollector(suffix)
	p.Key = func(driver.Root) ([]byte, error) { return []byte(suffix), nil }
}

// An outcome is a Result in a form that is easy to compare.
type outcome struct {
	findings []string
	errors   []string
	analysed []string // the packages that did not come from the cache, sorted
	cacheErr error
}

func runConfig(ctx context.Context, cfg driver.Config) (outcome, error) {
	return runWith(ctx, driver.Run, cfg)
}

func runWith(ctx context.Context, run func(context.Context, driver.Config) (*driver.Result, error), cfg driver.Config) (outcome, error) {
	var out outcome
	progress := cfg.Progress
	cfg.Progress = func(p driver.Progress) {
		if !p.Cached {
			out.analysed = append(out.analysed, p.Package)
		}
		if progress != nil {
			progress(p)
		}
	}
	result, err := run(ctx, cfg)
	if err != nil {
		return out, err
	}
	slices.Sort(out.analysed)
	out.cacheErr = result.CacheErr
	place := func(p finding.Position) string {
		return filepath.ToSlash(strings.TrimPrefix(p.String(), cfg.Dir+string(filepath.Separator)))
	}
	for _, pkg := range result.Packages {
		for _, f := range pkg.Findings {
			line := fmt.Sprintf("%s: %s", place(f.Position), f.Message)
			for _, step := range f.Trace {
				line += " from " + place(step.Position)
			}
			out.findings = append(out.findings, line)
		}
	}
	for _, err := range result.Errors {
		out.errors = append(out.errors, err.Package+": "+filepath.ToSlash(err.Message))
	}
	return out, nil
}

func (p *project) run() outcome {
	p.t.Helper()
	run := driver.Run
	if p.session != nil {
		run = p.session.Run
	}
	out, err := runWith(p.t.Context(), run, p.Config)
	must(p.t, err)
	return out
}

// expect runs the project, which must give exactly these findings and no error.
func (p *project) expect(findings ...string) outcome {
	p.t.Helper()
	out := p.run()
	equal(p.t, "errors", out.errors, nil)
	equal(p.t, "findings", out.findings, findings)
	return out
}

// expectTwice is expect, once more from the cache alone.
func (p *project) expectTwice(findings ...string) {
	p.t.Helper()
	p.expect(findings...)
	equal(p.t, "analysed again", p.expect(findings...).analysed, nil)
}

func equal(t *testing.T, what string, got, want []string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s:\n\t%s\nwant:\n\t%s", what, strings.Join(got, "\n\t"), strings.Join(want, "\n\t"))
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// expectErrors runs the project, whose errors must match the regular expressions in order.
func (p *project) expectErrors(patterns ...string) outcome {
	p.t.Helper()
	out := p.run()
	matches := func(message, pattern string) bool { return regexp.MustCompile("^(?s)" + pattern).MatchString(message) }
	if !slices.EqualFunc(out.errors, patterns, matches) {
		equal(p.t, "errors", out.errors, patterns)
	}
	return out
}

// expectFailure runs the project, which must fail as a whole with a message that holds each of the phrases.
func (p *project) expectFailure(phrases ...string) {
	p.t.Helper()
	out, err := runConfig(p.t.Context(), p.Config)
	for _, phrase := range phrases {
		if err == nil || !strings.Contains(err.Error(), phrase) {
			p.t.Errorf("got %+v and error %v, want an error with %q", out, err, phrase)
		}
	}
}

// anchorAt makes every trace point into the named function.
func (p *project) anchorAt(function string) {
	run := p.Collect.Run
	p.Collect.Run = func(pass *analysis.Pass) (any, error) {
		result, err := run(pass)
		for _, f := range result.(*finding.Package).Findings {
			f.Trace[0].Anchor.Func = function
		}
		return result, err
	}
}
