package proofs_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/intlint/intlint/internal/eval/revisions"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review/edits"
	"github.com/intlint/intlint/internal/review/proofs"
	"github.com/intlint/intlint/internal/rule"
)

var update = flag.Bool("update", false, "rewrite what the cases want")

// TestChanges runs the cases in testdata. In their files, a line that starts with "-" exists only before
// the change and one with "+" only after it. The file "want" has the findings, and the count of further analyses.
func TestChanges(t *testing.T) {
	cases, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(cases) == 0 {
		t.Fatal("no cases", err)
	}
	cache := t.TempDir()
	for _, name := range cases {
		t.Run(strings.TrimSuffix(filepath.Base(name), ".txtar"), func(t *testing.T) {
			t.Parallel()
			archive, err := txtar.ParseFile(name)
			if err != nil {
				t.Fatal(err)
			}
			want := &archive.Files[len(archive.Files)-1]
			got := report(t, cache, archive.Files[:len(archive.Files)-1])
			if *update {
				want.Data = []byte(got)
				check(t, os.WriteFile(name, txtar.Format(archive), 0o666))
			} else if got != string(want.Data) {
				t.Errorf("got:\n%s\nwant:\n%s", got, want.Data)
			}
		})
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func report(t *testing.T, cache string, sources []txtar.File) string {
	pair := &revisions.Pair{Dir: t.TempDir(), CacheDir: cache, Old: map[string][]byte{}, New: map[string][]byte{}}
	check(t, os.WriteFile(filepath.Join(pair.Dir, "go.mod"), []byte("module m\n\ngo 1.26\n"), 0o666))
	files := edits.Files{}
	for _, source := range sources {
		name := filepath.Join(pair.Dir, source.Name)
		check(t, os.MkdirAll(filepath.Dir(name), 0o777))
		sides := edits.Sides{Before: side(source.Data, "-", "+"), After: side(source.Data, "+", "-")}
		if files[name] = sides; sides.Before != nil {
			pair.Old[name] = sides.Before
		}
		if sides.After != nil {
			pair.New[name] = sides.After
		}
	}
	before, err := pair.Before([]string{"./..."}, rule.Inquiry{})
	check(t, err)
	after, err := pair.After([]string{"./..."}, rule.Inquiry{}, nil)
	check(t, err)
	var reported []finding.Finding
	for _, pkg := range after {
		reported = append(reported, pkg.Findings...)
	}
	if len(before) == 0 || len(after) == 0 {
		t.Fatal("a side does not compile")
	}
	pair.Runs = 0
	comparison, err := proofs.Compare(before, after, pair)
	check(t, err)
	reported, err = comparison.Report(reported, files, func([]finding.Finding) map[string]bool { return nil })
	check(t, err)

	var text strings.Builder
	for _, f := range reported {
		fmt.Fprintf(&text, "%s: %s [%s]\n", f.Position, f.Headline(), f.Evidence)
		for _, step := range f.Trace {
			fmt.Fprintf(&text, "\t%s: %s\n", step.Position, step.Message)
		}
	}
	fmt.Fprintf(&text, "further analyses: %d\n", pair.Runs)
	return filepath.ToSlash(strings.ReplaceAll(text.String(), pair.Dir+string(filepath.Separator), ""))
}

// repeated matches a line that stands for many, in each of which # is its number.
var repeated = regexp.MustCompile(`^(.*) // (\d+) times\n`)

// side gives one side of a file, or nil if it has no lines there.
func side(text []byte, own, other string) []byte {
	var lines []byte
	for line := range strings.Lines(string(text)) {
		if strings.HasPrefix(line, other) {
			continue
		}
		line, count := strings.TrimPrefix(line, own), 1
		if match := repeated.FindStringSubmatch(line); match != nil {
			line = match[1] + "\n"
			count, _ = strconv.Atoi(match[2])
		}
		for i := range count {
			lines = append(lines, strings.ReplaceAll(line, "#", strconv.Itoa(i))...)
		}
	}
	return lines
}
