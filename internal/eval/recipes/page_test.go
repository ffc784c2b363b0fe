package recipes

import (
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
)

// A recipe is a code block of docs/ci.md: the heading above it, and its place among that heading's blocks.
type recipe struct {
	heading string
	index   int
}

var claimed []recipe

// claim is for package-level variables, so that every claim is made whichever tests run.
func claim(heading string, index int) recipe {
	claimed = append(claimed, recipe{heading, index})
	return recipe{heading, index}
}

func recipesOnPage(t *testing.T) map[recipe]string {
	blocks := map[recipe]string{}
	var next recipe
	inBlock := false
	for line := range strings.Lines(readFile(t, sourceRoot+"/docs/ci.md")) {
		switch {
		case strings.HasPrefix(line, "```"):
			if inBlock {
				next.index++
			}
			inBlock = !inBlock
		case inBlock:
			blocks[next] += line
		case strings.HasPrefix(line, "#"):
			next = recipe{heading: strings.Trim(line, "# \n")}
		}
	}
	return blocks
}

func (r recipe) text(t *testing.T) string {
	t.Helper()
	text, ok := recipesOnPage(t)[r]
	if !ok {
		t.Fatalf("docs/ci.md has no block %d under %q", r.index, r.heading)
	}
	return text
}

func TestEveryRecipeHasATest(t *testing.T) {
	for r := range maps.Keys(recipesOnPage(t)) {
		if !slices.Contains(claimed, r) {
			t.Errorf("no test runs block %d under %q", r.index, r.heading)
		}
	}
}

// edited replaces text that must be there.
func edited(t *testing.T, text, old, replacement string) string {
	t.Helper()
	if !strings.Contains(text, old) {
		t.Fatalf("there is no %q in:\n%s", old, text)
	}
	return strings.ReplaceAll(text, old, replacement)
}

func readFile(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(name)
	check(t, err)
	return string(content)
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
