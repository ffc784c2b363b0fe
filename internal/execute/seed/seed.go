// Package seed finds inputs to start a fuzzer from, in what a package's authors already wrote.
//
// Coverage alone seldom leads a fuzzer past a magic number or a keyword. Tests, test data and
// comments hold whole inputs that get past them, and the code names the words and the numbers
// that it looks for. A wrong guess costs the fuzzer one run, so the package guesses freely.
package seed

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/intlint/intlint/internal/execute"
)

const (
	maxTexts    = 600
	maxTextSize = 4 << 10
	maxWords    = 400
	maxWordSize = 32
	maxNumbers  = 200

	// fewTexts is the number below which a package is probably tested through another.
	fewTexts = 100
)

// Material is what a package's own code and tests suggest as input.
type Material struct {
	Texts   []Text   // whole inputs, the most promising first; at most 600, none over 4 KiB
	Words   []string // keywords, separators and magic numbers that the code looks for; at most 400, none over 32 bytes
	Numbers []int64  // numbers at which the code changes its behaviour; at most 200
}

// A Text is one input.
type Text struct {
	Bytes []byte
	For   []string // the names of the package's exported functions or methods that the test around it calls, sorted
}

// Gather reads the package's syntax, its test files and its test data. It runs nothing, and its result is the same each time.
func Gather(plan *execute.Plan, pkg *execute.Package) Material {
	return Material{Texts: texts(pkg), Words: words(plan, pkg), Numbers: numbers(plan, pkg)}
}

func texts(pkg *execute.Package) []Text {
	own := textsIn(pkg, pkg.Dir)
	all := slices.Concat(own, commentTexts(pkg))
	if len(merge(own)) < fewTexts {
		var borrowed [][]Text
		for _, dir := range parents(pkg.Dir) {
			borrowed = append(borrowed, textsIn(pkg, dir))
		}
		all = append(all, interleave(borrowed)...)
	}
	return first(merge(all), maxTexts)
}

// textsIn gives the tests of a folder and its data equal shares, so that neither crowds out the other.
func textsIn(pkg *execute.Package, dir string) []Text {
	tests := readSuite(pkg, dir)
	return interleave([][]Text{merge(tests.texts()), merge(dataTexts(dir, tests))})
}

// parents lists the folders above dir up to the root of its module, nearest first. Outside a module there are none.
func parents(dir string) []string {
	var dirs []string
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dirs
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return nil
		}
		dir, dirs = parent, append(dirs, parent)
	}
}
