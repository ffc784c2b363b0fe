package driver_test

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/intlint/intlint/internal/driver"
)

// expectAsUncached runs the project, which must give what it gives without a cache.
func (p *project) expectAsUncached() outcome {
	p.t.Helper()
	uncached := *p
	uncached.CacheDir = ""
	return p.expect(uncached.run().findings...)
}

// cacheEntries lists the index and data files of the project's cache.
func (p *project) cacheEntries() []string {
	p.t.Helper()
	names, err := filepath.Glob(filepath.Join(p.CacheDir, "??", "*-[ad]"))
	must(p.t, err)
	return names
}

func TestEditsReanalyseOnlyWhatTheyAffect(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.run()
	for _, step := range []struct {
		name, file, before, after string
		analysed                  []string
		last                      string // the last finding
	}{
		{
			"a body", "base/base.go", "return 8", "return 9",
			[]string{"m/base"}, "top/top.go:7:6: mid.New().Find() is -1 from base/base.go:6:9",
		},
		{
			"lines move", "base/base.go", "package base\n", "package base\n\n// Two more lines.\n",
			[]string{"m/base"}, "top/top.go:7:6: mid.New().Find() is -1 from base/base.go:8:9",
		},
		{
			"internals with facts", "base/base.go", "func Size", "type hidden int\nfunc (hidden) Get() int { return -5 }\nfunc Size",
			[]string{"m/base"}, "top/top.go:7:6: mid.New().Find() is -1 from base/base.go:8:9",
		},
		{
			"a fact", "base/base.go", "return -1", "return -3",
			[]string{"m/base", "m/mid", "m/top"}, "top/top.go:7:6: mid.New().Find() is -3 from base/base.go:8:9",
		},
		{
			"a declaration that mid does not pass on", "base/base.go", "func Size", "const More = 1\nfunc Size",
			[]string{"m/base", "m/mid"}, "top/top.go:7:6: mid.New().Find() is -3 from base/base.go:8:9",
		},
		{
			"mid loses its own facts", "mid/mid.go", "return New().Find()", "return 0",
			[]string{"m/mid", "m/top"}, "top/top.go:7:6: mid.New().Find() is -3 from base/base.go:8:9",
		},
		{
			"a fact seen only through mid's types", "base/base.go", "return -3", "return -4",
			[]string{"m/base", "m/top"}, "top/top.go:7:6: mid.New().Find() is -4 from base/base.go:8:9",
		},
		{
			"a directive", "top/top.go", "Find()", "Find() //quiet",
			[]string{"m/top"}, threeLayersFindings[1],
		},
	} {
		p.edit(step.file, step.before, step.after)
		out := p.expectAsUncached()
		equal(t, step.name+": analysed", out.analysed, step.analysed)
		equal(t, step.name+": last finding", out.findings[len(out.findings)-1:], []string{step.last})
	}
}

func TestTraceFollowsFunctionToAnotherFile(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.Patterns = []string{"./top"}
	p.run()
	must(t, os.Rename(filepath.Join(p.Dir, "base/base.go"), filepath.Join(p.Dir, "base/table.go")))
	out := p.expect(
		"top/top.go:6:6: mid.Lookup() is -1 from base/table.go:6:9",
		"top/top.go:7:6: mid.New().Find() is -1 from base/table.go:6:9")
	equal(t, "analysed", out.analysed, []string{"m/base"})
}

func TestAmbiguousAnchorIsDropped(t *testing.T) {
	t.Parallel()
	p := newProject(t, `
-- go.mod --
module m
go 1.24
-- a.go --
package a

func miss() int { return -1 }

func Use() { _ = miss() }
`)
	p.anchorAt("init")
	p.write("b.go", "package a\nfunc init() {}\nfunc init() {}\n")
	p.expectTwice("a.go:5:18: miss() is -1")
	p.write("b.go", "package a\n")
	p.expectTwice("a.go:5:18: miss() is -1")
	p.write("b.go", "package a\nfunc init() {}\n")
	p.expectTwice("a.go:5:18: miss() is -1 from b.go:2:26")
}

func TestSettingsKeyFindingsButNotFacts(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.Patterns = []string{"./mid"}
	p.run()
	p.setSuffix("!")
	equal(t, "analysed", p.expect("mid/mid.go:7:28: New().Find() is -1! from base/base.go:6:9").analysed, []string{"m/mid"})
	p.setSuffix("")
	equal(t, "analysed", p.expect(threeLayersFindings[0]).analysed, nil)
}

func TestBadSettingsFailOneRoot(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.Key = func(root driver.Root) ([]byte, error) {
		if root.Path == "m/mid" {
			return nil, errors.New("bad settings")
		}
		return nil, nil
	}
	out := p.run()
	equal(t, "errors", out.errors, []string{"m/mid: bad settings"})
	equal(t, "findings", out.findings, threeLayersFindings[1:])
}

func TestKeyCoversTargetAndLanguage(t *testing.T) {
	p := newProject(t, `
-- go.mod --
module m
go 1.24
-- a.go --
package a

import "unsafe"

func word() int { return -int(unsafe.Sizeof(0)) + 0 }

func Use() {
	for range 3 {
		_ = word()
	}
}
`)
	t.Setenv("GOOS", "linux")
	t.Setenv("GOARCH", "amd64")
	p.expectTwice("a.go:9:7: word() is -8 from a.go:5:26")
	t.Setenv("GOARCH", "386")
	p.expectTwice("a.go:9:7: word() is -4 from a.go:5:26")
	p.edit("go.mod", "1.24", "1.21")
	p.expectErrors("m: a.go:8:12: .*requires go1.22")
}

func TestCacheServesAnotherCheckout(t *testing.T) {
	t.Parallel()
	first := newProject(t, threeLayers)
	first.run()
	for _, name := range first.cacheEntries() {
		data, err := os.ReadFile(name)
		must(t, err)
		if bytes.Contains(data, []byte(first.Dir)) {
			t.Errorf("%s holds the checkout's location", name)
		}
	}

	second := newProject(t, threeLayers)
	must(t, os.CopyFS(second.CacheDir, os.DirFS(first.CacheDir)))
	equal(t, "analysed", second.expect(threeLayersFindings...).analysed, nil)
}

func TestEditDuringRunIsNotCachedAsTheOldText(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.Patterns = []string{"./mid"}
	p.Key = func(driver.Root) ([]byte, error) { // called after the file is hashed and before it is parsed
		p.edit("mid/mid.go", "return New().Find()", "return 0")
		return nil, nil
	}
	p.expect()
	p.Key = nil
	p.add(threeLayers)
	p.expect(threeLayersFindings[0])
}

func TestOldEntriesAreTrimmed(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.run()
	before := p.cacheEntries()
	longAgo := time.Now().AddDate(0, 0, -30)
	for _, name := range before {
		must(t, os.Chtimes(name, longAgo, longAgo))
	}
	must(t, os.Remove(filepath.Join(p.CacheDir, "trim.txt")))

	p.Patterns = []string{"./side"}
	p.expectTwice(threeLayersFindings[1])
	if after := p.cacheEntries(); len(after) != 4 {
		t.Errorf("%d of %d files remain, want two each for the outline and the findings of one package", len(after), len(before))
	}
}

func TestCleanCacheLeavesOtherFiles(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	p.run()
	others := []string{filepath.Join(p.CacheDir, "notes"), filepath.Join(p.CacheDir, "ab", "notes")}
	for _, name := range others {
		must(t, os.WriteFile(name, nil, 0o666))
	}
	must(t, driver.CleanCache(p.CacheDir))
	equal(t, "entries", p.cacheEntries(), nil)
	for _, name := range others {
		_, err := os.Stat(name)
		must(t, err)
	}

	absent := filepath.Join(p.CacheDir, "absent")
	must(t, driver.CleanCache(absent))
	if _, err := os.Stat(absent); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("cleaning made %s: %v", absent, err)
	}
}

func TestDefaultCacheDir(t *testing.T) {
	want := t.TempDir()
	t.Setenv("INTLINT_CACHE", want)
	if got, err := driver.DefaultCacheDir(); got != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestAgreesWithGoVet(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	suffix := ""
	for _, edit := range []func(){
		func() {},
		func() { p.edit("base/base.go", "return -1", "return -7") },
		func() { p.edit("top/top.go", "Lookup()", "Lookup() //quiet") },
		func() { suffix = "!" },
	} {
		edit()
		p.setSuffix(suffix)
		var headlines []string
		for _, line := range p.expectAsUncached().findings {
			headline, _, _ := strings.Cut(line, " from ")
			headlines = append(headlines, headline)
		}
		vetted := p.vet(suffix)
		slices.Sort(vetted)
		equal(t, "go vet", vetted, headlines)
	}
}
