package seed

import (
	"cmp"
	"go/parser"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	maxEntries  = 10_000    // that are looked at under one folder
	maxFileSize = 256 << 10 // that is read of one file
	maxDataSize = 8 << 20   // that is read beside one package
)

var (
	dataFolder = regexp.MustCompile(`(?i)^[_.]?(test[-_]?(data|files|cases|vectors|suite)?|tests|fixtures?|samples?|examples?|corpus|corpora|fuzz|fuzzing|golden)$`)
	notData    = regexp.MustCompile(`(?i)^(\.|readme|licen[cs]e|makefile$|go\.(mod|sum)$)|\.(go|sh)$`)

	// caseSeparator matches a line of punctuation between cases, or a txtar header.
	caseSeparator = regexp.MustCompile(`^([-=#/*%~][-=#/*%~ ]{2,}|-- .* --)$`)
)

type dataFile struct {
	path string
	size int64
}

// dataTexts reads the test data beside a package, spread over its folders and kinds of file.
func dataTexts(dir string, tests *suite) []Text {
	var byFile [][]Text
	size := 0
	for _, file := range first(dataFiles(dir), maxTexts) {
		content := readStart(file.path, maxFileSize)
		// Go keeps the corpus of a fuzz test in a folder of its name.
		var targets []string
		for _, d := range tests.byName[filepath.Base(filepath.Dir(file.path))] {
			targets = union(targets, d.targets)
		}
		byFile = append(byFile, textsFor(targets, casesIn(content, tests)))
		if size += len(content); size > maxDataSize {
			break
		}
	}
	return interleave(byFile)
}

// dataFiles follows no symbolic link, so it stays inside dir.
func dataFiles(dir string) []dataFile {
	var kinds [][]dataFile
	places := map[string]int{}
	entries, _ := os.ReadDir(dir) // what cannot be read suggests nothing
	for _, folder := range entries {
		if !folder.IsDir() || !dataFolder.MatchString(folder.Name()) {
			continue
		}
		root, seen := filepath.Join(dir, folder.Name()), 0
		_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if seen++; seen > maxEntries {
				return fs.SkipAll
			}
			if err != nil || path == root {
				return nil
			}
			if entry.IsDir() && strings.HasPrefix(entry.Name(), ".") {
				return fs.SkipDir
			}
			if !entry.Type().IsRegular() || notData.MatchString(entry.Name()) {
				return nil
			}
			if info, err := entry.Info(); err == nil && info.Size() > 0 {
				kind := filepath.Join(filepath.Dir(path), "*"+filepath.Ext(path))
				if _, ok := places[kind]; !ok {
					places[kind], kinds = len(kinds), append(kinds, nil)
				}
				kinds[places[kind]] = append(kinds[places[kind]], dataFile{path, info.Size()})
			}
			return nil
		})
	}
	bySize := func(a, b dataFile) int { return cmp.Compare(a.size, b.size) }
	for _, files := range kinds {
		slices.SortStableFunc(files, bySize)
	}
	slices.SortStableFunc(kinds, func(a, b []dataFile) int { return bySize(a[0], b[0]) })
	return interleave(kinds)
}

// readStart returns as much of a file as can be read, up to a limit.
func readStart(path string, limit int64) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	data, _ := io.ReadAll(io.LimitReader(file, limit))
	return string(data)
}

// casesIn lists the inputs that a file holds.
func casesIn(content string, tests *suite) []string {
	if values, ok := strings.CutPrefix(content, "go test fuzz v1"); ok {
		return corpusValues(values, tests)
	}
	if decoded, ok := plainHex(content); ok {
		return []string{decoded, content}
	}
	start := content[:min(len(content), maxTextSize)]
	isText := !strings.Contains(start, "\x00") && (utf8.ValidString(content) || len(content) == maxFileSize)
	if len(content) <= maxTextSize || !isText {
		return []string{start}
	}
	cases := split(content, caseSeparator.MatchString)
	if len(cases) < 3 {
		cases = split(content, func(line string) bool { return line == "" })
	}
	// The start of the whole comes too, in case the file is one long input.
	return append([]string{start}, first(scatter(cases), maxTexts)...)
}

func corpusValues(lines string, tests *suite) []string {
	var values []string
	e := evaluator{suite: tests, globals: map[*declaration]constantValue{}}
	for line := range strings.Lines(lines) {
		if expr, err := parser.ParseExpr(line); err == nil {
			values = append(values, e.eval(expr).text)
		}
	}
	return values
}

func split(content string, isSeparator func(line string) bool) []string {
	var cases []string
	var current strings.Builder
	end := func() {
		if strings.TrimSpace(current.String()) != "" {
			cases = append(cases, current.String())
		}
		current.Reset()
	}
	for line := range strings.Lines(content) {
		if isSeparator(strings.TrimSpace(line)) {
			end()
		} else {
			current.WriteString(line)
		}
	}
	end()
	return cases
}
