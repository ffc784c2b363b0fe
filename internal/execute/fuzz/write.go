package fuzz

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"go/format"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/intlint/intlint/internal/execute/harness"
)

// marker starts each test that is written. A file that has lost it is the user's.
const marker = "// Written by intlint fuzz, which may write it again unless this line is removed.\n"

// WriteTest writes what reproduces a finding among the tests of its package, and returns the name of the file.
// For one of the project's Fuzz functions that is an entry of its corpus, which go test runs.
func (f Found) WriteTest() (string, error) {
	id := fmt.Sprintf("%x", sha256.Sum256([]byte(f.Fingerprint)))[:8]
	if f.function != generatedFunction {
		text := f.note.Input.Text
		name := filepath.Join(f.Package.Dir, "testdata", "fuzz", f.function, corpusName(text))
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			return name, err
		}
		return name, create(name, text, func(old []byte) bool { return bytes.Equal(old, text) })
	}
	name := filepath.Join(f.Package.Dir, "intlint_"+id+"_test.go")
	text, err := f.test(id)
	if err != nil {
		return name, fmt.Errorf("%s was not written: %w", name, err)
	}
	return name, create(name, text, func(old []byte) bool { return bytes.HasPrefix(old, []byte(marker)) })
}

// create never writes through a link: a file of its own is removed and made anew.
func create(name string, text []byte, isOwn func(old []byte) bool) error {
	if info, err := os.Lstat(name); err == nil && info.Mode().IsRegular() {
		if old, err := os.ReadFile(name); err == nil && isOwn(old) {
			if err := os.Remove(name); err != nil {
				return err
			}
		}
	}
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s was not replaced, as intlint did not write it", name)
	} else if err != nil {
		return err
	}
	_, err = file.Write(text)
	return errors.Join(err, file.Close())
}

var callee = regexp.MustCompile(`^\w+\.(\w+)`)

func (f Found) test(id string) ([]byte, error) {
	imports, err := importBlock(f.note.Imports)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(f.note.Text, "\n")
	last := lines[len(lines)-1]
	subject := "Call"
	if match := callee.FindStringSubmatch(last); match != nil {
		subject = match[1]
	}
	name := "Test" + subject + camelCase(f.Rule) + "_" + id
	problem, _, _ := strings.Cut(f.Message, ", in ")
	expectation := "It passes once that no longer panics."
	if !f.panics {
		expectation = "That is silent, so this fails only under intlint test."
	}
	if strings.HasSuffix(last, harness.HasResults) {
		lines[len(lines)-1] = "t.Log(" + strings.TrimSuffix(last, harness.HasResults) + ")"
	}
	return format.Source(fmt.Appendf(nil, "%s\npackage %s_test\n\n%s\n// %s reaches %s, where %s.\n// %s\nfunc %[4]s(t *testing.T) {\n%[8]s\n}\n",
		marker, f.Package.Pkg.Name(), imports, name, filepath.Base(f.File), strings.Join(strings.Fields(problem), " "), expectation, strings.Join(lines, "\n")))
}

// importBlock writes imports that are given as NAME=PATH, those of the standard library first.
func importBlock(needed string) (string, error) {
	var standard, others, names []string
	for _, imported := range append(strings.Fields(needed), "testing=testing") {
		name, importPath, _ := strings.Cut(imported, "=")
		if slices.Contains(names, name) || name == "t" {
			return "", fmt.Errorf("it would need the name %s for two things", name)
		}
		names = append(names, name)
		line := fmt.Sprintf("%q\n", importPath)
		if name != path.Base(importPath) {
			line = name + " " + line
		}
		if first, _, _ := strings.Cut(importPath, "/"); strings.Contains(first, ".") {
			others = append(others, line)
		} else {
			standard = append(standard, line)
		}
	}
	return "import (\n" + strings.Join(standard, "") + "\n" + strings.Join(others, "") + ")\n", nil
}

func camelCase(rule string) string {
	var name []rune
	for word := range strings.SplitSeq(rule, "-") {
		for i, r := range word {
			if i == 0 {
				r = unicode.ToUpper(r)
			}
			name = append(name, r)
		}
	}
	return string(name)
}
