package soundness

import (
	"flag"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/eval/probe"
	"github.com/intlint/intlint/internal/eval/program"
	"github.com/intlint/intlint/internal/execute/overlay"
	"github.com/intlint/intlint/internal/hazard/site"
)

var standard = flag.String("std", "", `standard packages to run with probes, separated by commas, or "all" for the usual list`)

// integerHeavy lists standard packages that the runtime does not import, and that have quick tests.
var integerHeavy = []string{
	"archive/tar", "archive/zip", "bufio", "bytes", "compress/bzip2", "compress/flate", "compress/lzw",
	"container/heap", "debug/dwarf", "encoding/ascii85", "encoding/asn1", "encoding/base32", "encoding/base64",
	"encoding/binary", "encoding/csv", "encoding/gob", "encoding/hex", "encoding/json", "fmt", "go/scanner",
	"image", "image/color", "image/draw", "image/gif", "image/jpeg", "image/png", "index/suffixarray",
	"internal/zstd", "math/big", "net/netip", "regexp", "regexp/syntax", "sort", "strings", "text/tabwriter", "unicode/utf16",
}

// probedKinds never panic, so a probe leaves the order of a statement's panics alone.
var probedKinds = []site.Kind{site.Conversion, site.Subtraction, site.Addition, site.Multiplication, site.Negation}

var (
	passedTest = regexp.MustCompile(`(?m)^--- PASS: `)
	failedTest = regexp.MustCompile(`(?m)^--- FAIL: (\S+)`)
)

func TestStandardPackages(t *testing.T) {
	paths := strings.Split(*standard, ",")
	switch *standard {
	case "":
		t.Skip("slow; run with -std=all")
	case "all":
		paths = integerHeavy
	}
	build, files := instrumentStandard(t, paths)
	out, err := files.Go(t.Context(), "test", append([]string{"-short", "-v", "-vet=off", "-count=1"}, paths...)...)
	passed := len(passedTest.FindAll(out, -1))
	if crash := program.CrashIn(out); crash != nil || passed == 0 {
		t.Errorf("the tests did not run to their end: %v\n%s", err, crash)
	}
	// Probes defeat inlining, so a test that counts allocations may fail. Its reports still count.
	for _, match := range failedTest.FindAllSubmatch(out, -1) {
		t.Logf("%s fails with probes in place", match[1])
	}
	if err := build.Record(out); err != nil {
		t.Fatal(err)
	}
	for _, r := range build.Refutations() {
		t.Errorf("%s: %s: %s", refuted, r.Position, r.Message)
	}
	total := tallyOf(build.Probes)
	t.Logf("%d packages, %d tests passed: %v", len(paths), passed, total)
	if total.safe == 0 {
		t.Error("no proof was executed")
	}
}

func instrumentStandard(t *testing.T, paths []string) (*probe.Build, overlay.Files) {
	pkgs, err := analysed.LoadWithTests(paths...)
	if err != nil {
		t.Fatal(err)
	}
	build := &probe.Build{WatchPath: "internal/watch", CheckPath: "internal/check"}
	for _, pkg := range pkgs {
		if err := pkg.Crashes(); err != nil {
			t.Fatal(err)
		}
		sites := slices.DeleteFunc(slices.Clone(pkg.Result.ExplainedSites()), func(at site.Site) bool {
			return !slices.Contains(probedKinds, at.Kind)
		})
		if err := build.Instrument(pkg, sites); err != nil {
			t.Fatal(err)
		}
	}
	unsafeDir, err := overlay.Dir("unsafe")
	if err != nil {
		t.Fatal(err)
	}
	files, err := build.Files(filepath.Dir(unsafeDir))
	if err != nil {
		t.Fatal(err)
	}
	return build, files
}
