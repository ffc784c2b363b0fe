package analyzers_test

import (
	"go/doc/comment"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/intlint/intlint/analyzers"
	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/rule"
	"github.com/intlint/intlint/internal/rule/config"
)

func TestRules(t *testing.T) {
	for _, analyzer := range analyzers.All() {
		t.Run(analyzer.Name, func(t *testing.T) {
			analysistest.Run(t, analysistest.TestData(), analyzer, "./"+analyzer.Name)
		})
	}
}

// A rule's bad example has one finding, of that rule, and its good example has none.
func TestExamplesInTheDocumentation(t *testing.T) {
	dir := t.TempDir()
	write := func(name, content string) {
		name = filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write("go.mod", "module examples\n\ngo 1.24\n")
	want := make(map[string][]string)
	for _, analyzer := range analyzers.All() {
		examples := codeIn(analyzer.Doc)
		if len(examples) != 2 {
			t.Fatalf("%s has %d examples; want a bad one and a good one", analyzer.Name, len(examples))
		}
		write(analyzer.Name+"/bad/p.go", asFile(examples[0]))
		write(analyzer.Name+"/good/p.go", asFile(examples[1]))
		want["examples/"+analyzer.Name+"/bad"] = []string{analyzer.Name}
	}
	// A malformed suppression leaves its finding standing.
	want["examples/directive/bad"] = []string{"underflow", "directive"}

	resolver := &config.Resolver{File: new(config.File), Flags: config.Layer{Enable: config.AllRules}}
	result, err := driver.Run(t.Context(), driver.Config{
		Dir:      dir,
		Patterns: []string{"./..."},
		Facts:    hazard.Analyzer,
		Collect:  rule.Collector(resolver, rule.Findings),
	})
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Errors) > 0 {
		t.Fatal(result.Errors)
	}
	for _, pkg := range result.Packages {
		var got []string
		for _, f := range pkg.Findings {
			got = append(got, f.Rule)
		}
		if !slices.Equal(got, want[pkg.Path]) {
			t.Errorf("%s has findings of %q; want %q", pkg.Path, got, want[pkg.Path])
		}
	}
}

func codeIn(doc string) []string {
	var blocks []string
	for _, block := range new(comment.Parser).Parse(doc).Content {
		if code, ok := block.(*comment.Code); ok {
			blocks = append(blocks, code.Text)
		}
	}
	return blocks
}

func asFile(declarations string) string {
	header := "package p\n\n"
	for _, pkg := range []string{"encoding/binary", "math", "strconv", "strings"} {
		if strings.Contains(declarations, path.Base(pkg)+".") {
			header += "import \"" + pkg + "\"\n\n"
		}
	}
	return header + declarations
}
