package baseline

import (
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/finding"
)

const version1 = "testdata/version1.json"

func contentOf(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func readText(t *testing.T, text string) (*Baseline, error) {
	t.Helper()
	name := filepath.Join(t.TempDir(), "baseline.json")
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return Read(name, nil)
}

func TestVersion1SurvivesARoundTrip(t *testing.T) {
	b, err := Read(version1, nil)
	if err != nil {
		t.Fatal(err)
	}
	name := filepath.Join(t.TempDir(), "again.json")
	if err := b.Write(name); err != nil {
		t.Fatal(err)
	}
	if got, want := contentOf(t, name), contentOf(t, version1); got != want {
		t.Errorf("wrote\n%s\nwant\n%s", got, want)
	}
}

func TestOtherSpellingsMeanTheSame(t *testing.T) {
	want := &Baseline{[]Entry{{Fingerprint: strings.Repeat("a", 32), Shape: "b"}}}
	clean := "{\"version\": 1,\n\"findings\": [{\"fingerprint\": \"" + strings.Repeat("a", 32) + "\", \"shape\": \"b\"}]}\n"
	for _, text := range []string{
		"\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"\xff\xfe" + strings.Join(strings.Split(clean, ""), "\x00") + "\x00",
		strings.ToUpper(clean),
		strings.NewReplacer("[", "", "]", "").Replace(clean),
		strings.Replace(clean, "1", `"1"`, 1),
	} {
		if got, err := readText(t, text); !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %+v, %v", text, got, err)
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"":                                 ":1: not a valid baseline",
		"{\n\"version\": 1,\n<<<<<<< HEAD": ":3: not a valid baseline",
		`[]`:                               "expected an object",
		`{"findings": []}`:                 "expected an object",
		`{"version": 2, "entries": 0}`:     "it has version 2",
		`{"version": 1, "findings": 3}`:    "must be a list",
		`{"version": 1, "findings": [{}]}`: "finding 1 has no fingerprint",
		strings.Repeat("[", 1<<20):         "limit of 16 levels",
		strings.Repeat(" ", maxSize+1):     "limit of 32 MiB",
	} {
		if _, err := readText(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q gives %v; want %q", text, err, want)
		}
	}
}

func TestAnEntryAccountsForOneFinding(t *testing.T) {
	b := &Baseline{[]Entry{{Fingerprint: "stays", Shape: "s"}, {Fingerprint: "gone", Shape: "g"}, {Fingerprint: "not linted", Shape: "n"}}}
	known, unused := b.Match([]finding.Finding{
		{Fingerprint: "copied", Shape: "s"},
		{Fingerprint: "stays", Shape: "edited"},
		{Fingerprint: "moved", Shape: "g"},
		{Fingerprint: "moved twice", Shape: "g"},
		{Fingerprint: "copied from afar", Shape: "n"},
	}, func(e Entry) bool { return e.Fingerprint != "not linted" })
	if len(unused) != 1 || unused[0].Fingerprint != "not linted" {
		t.Errorf("unused entries are %v", unused)
	}
	if got, want := slices.Sorted(maps.Keys(known)), []string{"moved", "stays"}; !slices.Equal(got, want) {
		t.Errorf("known findings are %q; want %q", got, want)
	}
}
