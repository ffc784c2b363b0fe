package config

import (
	"flag"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

func load(t *testing.T, text string) (*File, error) {
	t.Helper()
	name := filepath.Join(t.TempDir(), ".intlint.yaml")
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	file, err := Load(name)
	if file != nil {
		file.name, file.dir = "", ""
		forgetSpelling(file.exclude)
		for _, o := range file.overrides {
			forgetSpelling(o.paths)
		}
	}
	return file, err
}

func forgetSpelling(list patterns) {
	for i := range list {
		list[i].written = ""
	}
}

func TestVersion1(t *testing.T) {
	file, err := Load("testdata/version1.yaml")
	if err != nil {
		t.Fatal(err)
	}
	base := Settings{Enabled: AllRules &^ SetOf(site.IntCompare), Strict: SetOf(site.LossyCast), Generated: true, ForbidSuppressions: true}
	excluded, wire := base, base
	excluded.Excluded = true
	wire.Strict, wire.Tests = AllRules, true
	legacy := wire
	legacy.Enabled &^= SetOf(site.Underflow)
	legacy.ForbidSuppressions = false
	for path, want := range map[string]Settings{
		"a.go":                  base,
		"a/wire/a.go":           base,
		"third_party/a/a.go":    excluded,
		"a/b/a.pb.go":           excluded,
		"wire/a.go":             wire,
		"cmd/a/main.go":         wire,
		"wire/donne\u0301es.go": legacy,
	} {
		if got, err := (&Resolver{File: file}).For(filepath.Join(file.dir, path)); got != want || err != nil {
			t.Errorf("%s has %+v, %v; want %+v", path, got, err, want)
		}
	}
}

func TestOtherSpellingsMeanTheSame(t *testing.T) {
	want, err := load(t, "disable: [bounds, divzero]\ntests: true\nexclude: [a/b]\noverrides: [{paths: [c], strict: [bounds]}]\n")
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		"\ufeffDISABLE: [Bounds, DIVZERO]\r\nTests: TRUE\r\nExclude: [a/b]\r\nOverrides: [{Paths: [c], Strict: [BOUNDS]}]\r\n",
		"disable:\u00a0bounds, divzero\ntests: yes\nexclude: a/b\noverrides:\n  paths: c\n  strict: bounds\n",
		"--- # caf\xe9\ndisable: [&b bounds, divzero]\nenable:\ntests: 'true'\nexclude: .\\a\\b\\\noverrides: [{paths: c/, strict: *b}]\n---\n",
	} {
		if got, err := load(t, text); !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %+v, %v; want %+v", text, got, err, want)
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"tests: true\ndisabled: bounds":            `:2: unknown key "disabled": did you mean "disable"?`,
		"enable:\n  - bounds\n  - lossy-cast":      `:3: unknown rule "lossy-cast": did you mean "lossycast"?`,
		"overrides:\n  - path: a":                  `:2: unknown key "path": did you mean "paths"?`,
		"overrides:\n  - tests: true":              ":2: an override needs paths",
		"tests: true\nTests: false":                ":2: tests is already set on line 1",
		"confidence: low":                          `:1: unknown confidence "low": want high or medium`,
		"confidence: [medium, high]":               ":1: confidence takes one value",
		"tests: maybe":                             ":1: tests must be true or false",
		"enable: {bounds: true}":                   ":1: enable takes a value or a list",
		"- tests":                                  `:1: expected "key: value"`,
		"version: 2":                               ":1: this intlint reads version 1",
		"exclude: 'a['":                            `:1: "a[" is not a valid path pattern`,
		"exclude: caf\xe9":                         "save the file as UTF-8",
		"exclude: *.pb.go":                         "put quotes around",
		"exclude:\n\t- a":                          "not tabs",
		"tests: true\n---\ntests: false":           ":3: a second YAML document",
		"exclude: &a [*a]":                         "limit of 16 levels",
		"a: " + strings.Repeat("[", 500_000):       "limit of 16 levels",
		"a: [" + strings.Repeat("b,", 30000) + "]": "limit of 20000 values",
		strings.Repeat("#\n", 1<<20):               "limit of 1 MiB",
	} {
		if _, err := load(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50q gives %v; want %q", text, err, want)
		}
	}
}

func TestPatterns(t *testing.T) {
	for _, test := range []struct{ pattern, matches, spares string }{
		{"gen", "a/gen/b/x.go", "general/x.go"},
		{"./gen", "gen/x.go", "a/gen/x.go"},
		{"/gen/", "gen/x.go", "a/gen/x.go"},
		{"gen/...", "gen/a/x.go", "a/gen/x.go"},
		{"gen/**", "gen/a/x.go", "a/gen/x.go"},
		{"*_string.go", "a/kind_string.go", "a/string.go"},
		{"a/*.go", "a/x.go", "a/b/x.go"},
		{"**/z/{x,y}.go", "z/y.go", "z/w.go"},
	} {
		var p patterns
		if err := p.add(test.pattern); err != nil || !p.match(test.matches) || p.match(test.spares) {
			t.Errorf("%q (%q, %v) must match %s and not %s", test.pattern, p, err, test.matches, test.spares)
		}
	}
}

func TestFlags(t *testing.T) {
	bounds, standard := SetOf(site.Bounds), Defaults().Enabled
	for args, want := range map[string]Settings{
		"-strict":                        {Enabled: standard, Strict: AllRules},
		"-strict=portability":            {Enabled: AllRules, Strict: SetOf(site.Portability)},
		"-strict=bounds -disable=bounds": {Enabled: standard &^ bounds, Strict: bounds},
		"-disable=all -enable=bounds":    {Enabled: bounds},
		"-enable=all -disable=bounds":    {Enabled: AllRules &^ bounds},
	} {
		resolver := &Resolver{File: new(File)}
		var flags flag.FlagSet
		resolver.Flags.AddFlags(&flags)
		if err := flags.Parse(strings.Fields(args)); err != nil {
			t.Fatal(err)
		}
		if got, err := resolver.For("a.go"); got != want || err != nil {
			t.Errorf("%s gives %+v, %v; want %+v", args, got, err, want)
		}
	}
}

func TestConfidenceMeetsStrict(t *testing.T) {
	for _, test := range []struct {
		file, flags string
		showsMedium bool // of the rule bounds
	}{
		{"", "", true},
		{"Confidence: ' HIGH'", "", false},
		{"confidence: high", "-confidence=medium", true},
		{"confidence: high\noverrides: {paths: a.go, confidence: medium}", "", true},
		{"confidence: high\nstrict: bounds", "", true},
		{"confidence: high\nstrict: divzero", "", false},
		{"confidence: high", "-strict", true},
		{"strict: bounds", "-confidence=high", false},
		{"strict: bounds\noverrides: {paths: a.go, confidence: high}", "", false},
		{"", "-strict=bounds -confidence=high", true},
	} {
		file, err := load(t, test.file)
		if err != nil {
			t.Fatal(err)
		}
		resolver := &Resolver{File: file}
		var flags flag.FlagSet
		resolver.Flags.AddFlags(&flags)
		if err := flags.Parse(strings.Fields(test.flags)); err != nil {
			t.Fatal(err)
		}
		got, err := resolver.For("a.go")
		if err != nil || got.Shows(site.Bounds, verdict.Medium) != test.showsMedium || !got.Shows(site.Bounds, verdict.High) {
			t.Errorf("%+v gives %+v, %v", test, got, err)
		}
	}
}

func TestTwoFilesInOneDirectory(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{".intlint.yaml", ".intlint.yml"} {
		if err := os.WriteFile(filepath.Join(dir, name), nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := new(Resolver).For(filepath.Join(dir, "p", "a.go")); err == nil || !strings.Contains(err.Error(), "keep one") {
		t.Errorf("got %v; want an error that names both", err)
	}
}
