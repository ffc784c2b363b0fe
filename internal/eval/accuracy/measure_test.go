package accuracy

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/execute/overlay"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

var (
	measure = flag.Bool("measure", false, "run the measurements, which take minutes")
	listDir = flag.String("lists", "", "a directory for the lists of places behind the figures")
)

func skipUnlessMeasuring(t *testing.T) {
	if !*measure {
		t.Skip("slow; run with -measure")
	}
}

func load(t *testing.T, replaced overlay.Files, patterns ...string) []analysed.Package {
	pkgs, err := analysed.Load(replaced, patterns...)
	if err != nil {
		t.Fatal(err)
	}
	return pkgs
}

func isReported(at site.Site) bool {
	return len(at.Faults) > 0 && at.Faults[0].Verdict >= verdict.Likely
}

func percent(part, whole int) float64 { return 100 * float64(part) / float64(whole) }

func saveList(t *testing.T, name string, lines []string) {
	if *listDir == "" {
		return
	}
	if err := os.MkdirAll(*listDir, 0o777); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(*listDir, name)
	if err := os.WriteFile(path, []byte(strings.Join(slices.Sorted(slices.Values(lines)), "")), 0o666); err != nil {
		t.Fatal(err)
	}
	t.Logf("%d places listed in %s", len(lines), path)
}
