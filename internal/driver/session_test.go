package driver_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/engine/halt"
)

// newSessionOnTop has a session analyse the package top of threeLayers, whose files have been lying there for a while.
func newSessionOnTop(t *testing.T) *project {
	p := newProject(t, threeLayers)
	p.Patterns, p.session = []string{"./top"}, driver.NewSession()
	p.age()
	return p
}

func (p *project) age() {
	then := time.Now().Add(-time.Hour)
	must(p.t, filepath.WalkDir(p.Dir, func(name string, _ fs.DirEntry, err error) error {
		return errors.Join(err, os.Chtimes(name, then, then))
	}))
}

func (p *project) overlay(name, before, after string) {
	name = filepath.Join(p.Dir, name)
	text, err := os.ReadFile(name)
	must(p.t, err)
	p.Overlay = map[string][]byte{name: []byte(strings.Replace(string(text), before, after, 1))}
}

var topFindings = threeLayersFindings[2:]

func TestSessionAgreesWithRunAfterEachChange(t *testing.T) {
	t.Parallel()
	p := newSessionOnTop(t)
	former := p.expect(topFindings...)
	for _, step := range []struct {
		what   string
		change func()
	}{
		{"a dependency on disk, at the same size", func() { p.edit("base/base.go", "-1", "-3") }},
		{"the same again at once", func() { p.edit("base/base.go", "-3", "-4") }},
		{"a dependency in the overlay", func() { p.overlay("base/base.go", "-4", "-5") }},
		{"a dependency's types", func() { p.overlay("base/base.go", "func Size", "type New int\n\nfunc Size") }},
		{"a type error", func() { p.overlay("mid/mid.go", "Find()", "Lost()") }},
		{"a new import", func() { p.overlay("top/top.go", `import "m/mid"`, "import \"m/mid\"\nimport _ \"m/side\"") }},
		{"a missing import", func() { p.overlay("top/top.go", `import "m/mid"`, "import \"m/mid\"\n\nimport _ \"m/late\"") }},
		{"its package", func() { p.write("late/late.go", "package late\n") }},
		{"a new file", func() { p.write("top/more.go", "package top\n\nfunc f() int { return -6 }\n\nfunc g() { _ = f() }\n") }},
		{"a build constraint", func() { p.edit("top/more.go", "package", "//go:build never\n\npackage") }},
		{"a new file in the overlay", func() {
			p.Overlay[filepath.Join(p.Dir, "top/new.go")] = []byte("package top\n\nfunc h() int { for range 3 {}; return -7 }\n\nfunc i() { _ = h() }\n")
		}},
		{"go.mod", func() { p.edit("go.mod", "1.24", "1.21") }},
		{"a removed file", func() { p.Overlay = nil; must(t, os.Remove(filepath.Join(p.Dir, "base/base.go"))) }},
	} {
		step.change()
		got := p.run()
		want, err := runConfig(t.Context(), p.Config)
		must(t, err)
		equal(t, "findings after a change to "+step.what, got.findings, want.findings)
		equal(t, "errors after a change to "+step.what, got.errors, want.errors)
		if slices.Equal(got.findings, former.findings) && slices.Equal(got.errors, former.errors) {
			t.Errorf("a change to %s shows nothing", step.what)
		}
		// Or the listing would be too fresh to be used again, and the next step would prove little.
		if former = got; !strings.Contains(step.what, "same size") {
			p.age()
			p.run()
		}
	}
}

func TestSessionAsksTheGoCommandOnlyWhenTheListingMayChange(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the go command is wrapped in a shell script")
	}
	program, err := exec.LookPath("go")
	must(t, err)
	bin := t.TempDir()
	log := filepath.Join(bin, "log")
	must(t, os.WriteFile(filepath.Join(bin, "go"), fmt.Appendf(nil, "#!/bin/sh\necho \"$1\" >>'%s'\nexec '%s' \"$@\"\n", log, program), 0o777))
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	wasAsked := func() bool { return os.Remove(log) == nil }

	p := newSessionOnTop(t)
	p.CacheDir = ""
	p.expect(topFindings...)
	if !wasAsked() {
		t.Fatal("the wrapper is not in use")
	}
	equal(t, "analysed again", p.expect(topFindings...).analysed, nil)
	p.overlay("top/top.go", "Find()\n", "Find() // edited\n")
	equal(t, "analysed after an edit", p.expect(topFindings...).analysed, []string{"m/top"})
	if wasAsked() {
		t.Error("an edit to a body started the go command")
	}

	p.session.Trim(t.Context())
	if p.run(); wasAsked() {
		t.Error("Trim dropped packages that were in use")
	}
	p.session.Trim(t.Context())
	p.session.Trim(t.Context())
	if p.run(); !wasAsked() {
		t.Error("Trim kept packages that were not in use")
	}
}

func TestSessionKeepsUnsavedTextOutOfTheCache(t *testing.T) {
	t.Parallel()
	p := newSessionOnTop(t)
	count := func() int {
		entries, err := filepath.Glob(filepath.Join(p.CacheDir, "*", "*"))
		must(t, err)
		return len(entries)
	}
	p.expect(topFindings...)
	before := count()
	for _, value := range []string{"-2", "-3"} {
		p.overlay("base/base.go", "-1", value)
		if got := p.run().findings; len(got) == 0 || !strings.Contains(got[0], value) {
			t.Errorf("got %q, want findings of %s", got, value)
		}
	}
	if after := count(); before == 0 || after != before {
		t.Errorf("the cache went from %d files to %d, want it to hold the saved dependencies alone", before, after)
	}
}

func TestSessionDiscardsAnAnalysisThatWasStopped(t *testing.T) {
	t.Parallel()
	p := newSessionOnTop(t)
	ctx, cancel := context.WithCancel(t.Context())
	collect, stopped := p.Collect.Run, false
	p.Collect.Run = func(pass *analysis.Pass) (result any, err error) {
		if ctx.Err() == nil {
			// An analyzer that outlives its own panics has something to return, which is not the truth.
			defer func() { stopped = recover() != nil }()
			pass.ResultOf[negatives] = []negativeCall(nil)
			result, err = collect(pass)
			cancel()
			halt.Of(pass).Check()
		}
		return collect(pass)
	}
	if _, err := p.session.Run(ctx, p.Config); !errors.Is(err, context.Canceled) || !stopped {
		t.Fatalf("got the error %v, and stopped is %t; want a stop within the package", err, stopped)
	}
	p.expect(topFindings...)
}
