package hazard_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/finding/verdict"
)

// TestContracts compares the rules that --strict would report on each line with those after "// want".
func TestContracts(t *testing.T) {
	for _, name := range []string{"contracts", "client"} {
		pkg := example(t, name)
		got, want := map[line]string{}, marks(pkg, "// want")
		for _, site := range pkg.Result.Sites() {
			if len(site.Faults) > 0 {
				got[lineOf(pkg, site.Node.Pos())] += " " + string(site.Faults[0].Rule)
			}
		}
		all := maps.Clone(want)
		maps.Copy(all, got)
		for at := range all {
			if got[at] != want[at] {
				t.Errorf("%s:%d: got %q; want %q", at.file, at.number, got[at], want[at])
			}
		}
	}
}

func TestMalformedContractsSayWhatIsWrong(t *testing.T) {
	pkg := example(t, "contracts")
	want := marks(pkg, "// next: ")
	for _, note := range pkg.Result.BadContracts() {
		above := lineOf(pkg, note.Pos)
		above.number -= 2
		if text, ok := want[above]; !ok || !strings.Contains(note.Message, text) {
			t.Errorf("%s: got %q; want %q", pkg.Position(note.Pos), note.Message, text)
		}
		delete(want, above)
	}
	for at, text := range want {
		t.Errorf("%s:%d: nothing says %q", at.file, at.number+2, text)
	}
}

func TestWrapsMakesOperationsIntended(t *testing.T) {
	for _, name := range []string{"contracts", "client"} {
		pkg := example(t, name)
		open := marks(pkg, "// intended")
		for _, site := range pkg.Result.ExplainedSites() {
			if site.Verdict == verdict.Intended && strings.Contains(site.Reason, "//intlint:wraps") {
				delete(open, lineOf(pkg, site.Node.Pos()))
			}
		}
		for at := range open {
			t.Errorf("%s:%d: no operation is intended by the directive", at.file, at.number)
		}
	}
}
