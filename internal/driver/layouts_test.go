package driver_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const library = "package lib\n\nfunc Find() int { return -1 }\n"

const libraryUser = "package app\n\nimport \"example.com/lib\"\n\nfunc Use() { _ = lib.Find() }\n"

func TestWorkspace(t *testing.T) {
	t.Parallel()
	p := newProject(t, `
-- go.work --
go 1.24
use ./app
use ./lib
-- app/go.mod --
module example.com/app
go 1.24
-- lib/go.mod --
module example.com/lib
go 1.24
`)
	p.write("lib/lib.go", library)
	p.write("app/app.go", libraryUser)
	for _, patterns := range [][]string{{"./app/...", "./lib/..."}, {"work"}} {
		p.Patterns = patterns
		p.expectTwice("app/app.go:5:18: lib.Find() is -1 from lib/lib.go:3:26")
	}
}

func TestVendoredModule(t *testing.T) {
	t.Parallel()
	p := newProject(t, `
-- go.mod --
module example.com/app
go 1.24
require example.com/lib v1.0.0
-- vendor/modules.txt --
# example.com/lib v1.0.0
## explicit; go 1.24
example.com/lib
`)
	p.write("vendor/example.com/lib/lib.go", library)
	p.write("app.go", libraryUser)
	p.expectTwice("app.go:5:18: lib.Find() is -1 from vendor/example.com/lib/lib.go:3:26")
	p.edit("vendor/example.com/lib/lib.go", "-1", "-2")
	p.expectTwice("app.go:5:18: lib.Find() is -2 from vendor/example.com/lib/lib.go:3:26")
}

func TestBuildTags(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.Patterns = []string{"./side"}
	p.write("side/tagged.go", "//go:build one && two\n\npackage side\n\nfunc more() { _ = miss() }\n")
	p.expect(threeLayersFindings[1])
	p.Tags = []string{"one", "two"}
	p.expectTwice(threeLayersFindings[1], "side/tagged.go:5:19: miss() is -2 from side/side.go:3:26")
}

func TestLineDirectives(t *testing.T) {
	t.Parallel()
	elsewhere := t.TempDir()
	absolute := filepath.Join(elsewhere, "fixed.y")
	archive := `
-- go.mod --
module m
go 1.24
-- gen/gen.go --
package gen

//line ../grammar.y:40:1
func miss() int {
	return -1
}

//line ` + absolute + `:7
func Use() { _ = miss() }
`
	want := filepath.ToSlash(absolute) + ":7: miss() is -1 from grammar.y:41:9"
	first := newProject(t, archive)
	first.expect(want)

	// The relative name moves with the checkout and the absolute one does not.
	second := newProjectIn(t, filepath.Join(t.TempDir(), "one", "deeper"), archive)
	second.CacheDir = first.CacheDir
	equal(t, "analysed", second.expect(want).analysed, nil)
}

func TestSingleFile(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.Patterns = []string{"top/top.go"}
	p.expectTwice(threeLayersFindings[2:]...)
}

func TestOddPaths(t *testing.T) {
	t.Parallel()
	p := newProjectIn(t, filepath.Join(t.TempDir(), "my café (1)"), threeLayers)
	must(t, os.Rename(filepath.Join(p.Dir, "side/side.go"), filepath.Join(p.Dir, "side/à part.go")))
	want := slices.Clone(threeLayersFindings)
	want[1] = strings.ReplaceAll(want[1], "side.go", "à part.go")
	p.expectTwice(want...)
}

func TestByteOrderMarkAndCRLF(t *testing.T) {
	t.Parallel()
	p := newProject(t, strings.ReplaceAll(threeLayers, "\npackage", "\n\ufeffpackage"))
	for _, name := range []string{"go.mod", "base/base.go", "top/top.go"} {
		text, err := os.ReadFile(filepath.Join(p.Dir, name))
		must(t, err)
		p.write(name, strings.ReplaceAll(string(text), "\n", "\r\n"))
	}
	p.expectTwice(threeLayersFindings...)
}

func TestOverlay(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.Patterns = []string{"./side"}
	p.expect(threeLayersFindings[1])
	p.Overlay = map[string][]byte{
		filepath.Join(p.Dir, "side", "side.go"):  []byte("package side\n"),
		filepath.Join(p.Dir, "side", "added.go"): []byte("package side\nimport \"m/mid\"\nfunc F() { mid.Lookup() }\n"),
	}
	p.expectTwice("side/added.go:3:12: mid.Lookup() is -1 from base/base.go:6:9")
	p.Overlay = nil
	p.expect(threeLayersFindings[1])
}

func TestTestFiles(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers+`
-- mid/mid_test.go --
package mid

func ForTest() int { return -6 }

func check() { _ = Lookup() }
-- mid/external_test.go --
package mid_test

import (
	"m/mid"
	"m/top"
)

func check() { top.Use(); _ = mid.ForTest() }
-- only/only_test.go --
package only

import "m/mid"

func check() { _ = mid.Lookup() }
`)
	p.expect(threeLayersFindings...)

	p.Tests = true
	only := "only/only_test.go:5:20: mid.Lookup() is -1 from base/base.go:6:9"
	p.expectTwice(slices.Insert(slices.Clone(threeLayersFindings), 1,
		"mid/mid_test.go:5:20: Lookup() is -1 from base/base.go:6:9",
		"mid/external_test.go:8:31: mid.ForTest() is -6 from mid/mid_test.go:3:29",
		only)...)

	p.edit("mid/mid_test.go", "Lookup", "absent")
	out := p.expectErrors("m/mid: mid/mid_test.go:5:20: undefined: absent", "m/mid_test: not analysed")
	equal(t, "findings beside a broken test", out.findings, slices.Insert(slices.Clone(threeLayersFindings), 1, only))
}

func TestCgo(t *testing.T) {
	t.Parallel()
	if enabled, err := exec.Command("go", "env", "CGO_ENABLED").Output(); err != nil || lines(enabled)[0] != "1" {
		t.Skip("cgo is not available")
	}
	const archive = `
-- go.mod --
module m
go 1.24
-- c/limits.h --
#define MISSING -1
-- c/c.go --
package c

// #include "./limits.h"
// struct opaque;
// static int zero(void) { return 0; }
import "C"

type Handle = *C.struct_opaque

func Find() int {
	_, _ = C.zero()
	return C.MISSING
}

func Use() { _ = Find() }
-- c/c_test.go --
package c
-- app/app.go --
package app

import "m/c"

func Use(c.Handle) { _ = c.Find() }
`
	p := newProject(t, archive)
	want := []string{"app/app.go:5:26: c.Find() is -1 from c/c.go:12:9", "c/c.go:15:18: Find() is -1 from c/c.go:12:9"}
	p.expect(want...)

	moved := newProject(t, archive)
	moved.CacheDir = p.CacheDir
	equal(t, "analysed in another checkout", moved.expect(want...).analysed, nil)

	p.Patterns = []string{"c/c.go"}
	p.expect(want[1])

	p.Patterns, p.Tests = []string{"./c"}, true
	p.edit("c/limits.h", "-1", "-2")
	p.expect("c/c.go:15:18: Find() is -2 from c/c.go:12:9")

	p.edit("c/c.go", "./limits.h", "absent.h")
	p.expectErrors("m/c: cgo failed: .*absent.h")
}
