package driver_test

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestBrokenPackageIsNamedAndOthersAreReported(t *testing.T) {
	t.Parallel()
	const heldUp = "m/user: not analysed: it depends on m/bad, which has errors"
	for name, test := range map[string]struct {
		source string
		errors []string
	}{
		"syntax error":        {"package bad\nfunc F() { if }\n", []string{"m/bad: bad/bad.go:2:15: ", heldUp}},
		"syntax error on top": {"packag bad\n", []string{"m/bad: bad/bad.go:1:1: expected 'package'", heldUp}},
		"empty file":          {"", []string{"m/bad: bad/bad.go:1:1: expected 'package'", heldUp}},
		"type error":          {"package bad\nvar X int = y\n", []string{"m/bad: bad/bad.go:2:13: undefined: y", heldUp}},
		"error in two parts":  {"package bad\nvar X int\nvar X int\n", []string{"m/bad: bad/bad.go:3:5: X redeclared.*bad/bad.go:2:5: other", heldUp}},
		"excluded by tags":    {"//go:build never\n\npackage bad\n", []string{"m/bad: .*build constraints exclude all Go files", heldUp}},
		"panic in analyzer":   {"package bad\nfunc panicInAnalyzer() {}\n", []string{"m/bad: internal error: planted panic$", heldUp}},
		"error in analyzer":   {"package bad\nfunc failInAnalyzer() {}\n", []string{"m/bad: negatives: planted failure$", heldUp}},
		"import cycle": {"package bad\nimport _ \"m/user\"\n", []string{
			"m/bad: .*import cycle not allowed",
			heldUp,
		}},
		"missing dependency": {"package bad\nimport _ \"example.com/absent\"\n", []string{
			"example.com/absent: bad/bad.go:2:8: no required module provides package example.com/absent",
			"m/bad: not analysed: it depends on example.com/absent",
			"m/user: not analysed: it depends on example.com/absent",
		}},
	} {
		t.Run(name, func(t *testing.T) {
			p := newProject(t, threeLayers)
			p.write("bad/bad.go", test.source)
			p.write("user/user.go", "package user\nimport _ \"m/bad\"\n")
			for range 2 { // the cache must not make the second run clean
				equal(t, "findings", p.expectErrors(test.errors...).findings, threeLayersFindings)
			}
		})
	}
}

func TestLongListOfErrorsIsCut(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.write("side/more.go", "package side\n"+strings.Repeat("var _ int = \"\"\n", 25))
	if errs := p.run().errors; len(errs) != 11 || errs[10] != "m/side: and 15 more errors" {
		t.Errorf("got %q", errs)
	}
}

func TestPatternMatchesNothing(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.write("docs/readme.txt", "")
	for pattern, want := range map[string]string{
		"./docs/...":   `./docs/...: the pattern matched no packages`,
		"m/absent/...": `m/absent/...: the pattern matched no packages`,
		"./si...x":     `./si...x: the pattern matched no packages`,
		"./absent/...": `./absent/...: .*absent`,
		"./absent":     `./absent: .*not found`,
		"./docs":       `./docs: no Go files`,
	} {
		p.Patterns = []string{pattern}
		equal(t, "findings", p.expectErrors(want).findings, nil)
		p.Patterns = []string{"./si...", pattern, "./mid/..."}
		equal(t, "findings", p.expectErrors(want).findings, threeLayersFindings[:2])
	}
}

func TestBadFileArguments(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.write("side/side_test.go", "package side\n")
	p.Patterns = []string{"absent.go"}
	p.expectErrors(".*absent.go")
	p.Patterns = []string{"side/side.go", "mid/mid.go"}
	p.expectErrors(".*must all be in one directory")
	p.Patterns = []string{"side/side_test.go"}
	p.expectErrors(".*use --tests")
}

func TestBadGoMod(t *testing.T) {
	t.Setenv("GOTOOLCHAIN", "local")
	p := newProject(t, threeLayers)
	for _, pattern := range []string{"./...", "side/side.go"} {
		p.Patterns = []string{pattern}
		p.write("go.mod", "module m\nrequir x\n")
		p.expectFailure("go.mod:2: unknown directive")
		p.write("go.mod", "module m\ngo 1.999\n")
		p.expectFailure("go.mod requires go >= 1.999")
	}
}

func TestNoGoMod(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	must(t, os.Remove(filepath.Join(p.Dir, "go.mod")))
	for _, pattern := range []string{"./...", ".", "./side"} {
		p.Patterns = []string{pattern}
		p.expectFailure("no go.mod", "go mod init")
	}
	// Neither files nor standard packages need one.
	p.Patterns = []string{"side/side.go"}
	p.expect(threeLayersFindings[1])
	p.Patterns = []string{"cmp"}
	if out := p.run(); len(out.errors) > 0 || len(out.analysed) != 1 {
		t.Errorf("got %+v", out)
	}
}

func TestNoGoCommand(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	newProject(t, threeLayers).expectFailure("no go command on PATH")
}

func TestNewerToolchain(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for the go command is a shell script")
	}
	bin := t.TempDir()
	script := "#!/bin/sh\necho '{\"GOVERSION\": \"go1.999.1\", \"GOARCH\": \"amd64\"}'\n"
	must(t, os.WriteFile(filepath.Join(bin, "go"), []byte(script), 0o777))
	t.Setenv("PATH", bin)
	newProject(t, threeLayers).expectFailure("go1.999.1", runtime.Version(), "rebuild", "go install")
}

func TestUnknownTarget(t *testing.T) {
	t.Setenv("GOARCH", "abacus")
	newProject(t, threeLayers).expectFailure("abacus")
}
