// Package fix applies the fixes of findings to files, or shows them as a diff.
package fix

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/aymanbagabas/go-udiff"
	"github.com/natefinch/atomic"

	"github.com/intlint/intlint/internal/finding"
)

// Apply makes the best fix of each finding and returns the findings that are
// left: those without a fix, those whose fix overlaps an earlier one, and those
// in a file that could not be changed, which the error names. Each file is
// replaced atomically.
func Apply(findings []finding.Finding) (left []finding.Finding, err error) {
	return forEachChange(findings, change.write)
}

// Diff is Apply, but prints a unified diff and changes nothing. The diff names
// each file as shorten does, and is fit for `git apply` and `patch -p1`.
func Diff(w io.Writer, findings []finding.Finding, shorten func(file string) string) (left []finding.Finding, err error) {
	return forEachChange(findings, func(c change) error {
		name := strings.TrimPrefix(filepath.ToSlash(shorten(c.file)), "/")
		_, err := io.WriteString(w, udiff.Unified(diffLabel("a/"+name), diffLabel("b/"+name), string(c.before), string(c.after)))
		return err
	})
}

// Overlay is Apply, but returns the new contents by file name and changes nothing.
func Overlay(findings []finding.Finding) (files map[string][]byte, left []finding.Finding, err error) {
	files = make(map[string][]byte)
	left, err = forEachChange(findings, func(c change) error {
		files[c.file] = c.after
		return nil
	})
	return files, left, err
}

// A change is the effect of all the fixes in one file.
type change struct {
	file          string
	before, after []byte
}

func forEachChange(findings []finding.Finding, do func(change) error) ([]finding.Finding, error) {
	byFile := map[string]*patch{}
	takenBy := make([]*patch, len(findings))
	for i, f := range findings {
		file, edits, ok := bestEdits(f)
		if !ok {
			continue
		}
		if byFile[file] == nil {
			byFile[file] = new(patch)
		}
		if byFile[file].add(edits) {
			takenBy[i] = byFile[file]
		}
	}

	var errs []error
	done := map[*patch]bool{}
	for _, file := range slices.Sorted(maps.Keys(byFile)) {
		c, err := byFile[file].changeOf(file)
		if err == nil {
			err = do(c)
		}
		if err != nil {
			errs = append(errs, fmt.Errorf("cannot fix %s: %w", file, err))
		}
		done[byFile[file]] = err == nil
	}

	var left []finding.Finding
	for i, f := range findings {
		if !done[takenBy[i]] {
			left = append(left, f)
		}
	}
	return left, errors.Join(errs...)
}

// bestEdits gives the edits of the first fix of f, in order. A fix that spans
// files could not be atomic, and does not count.
func bestEdits(f finding.Finding) (file string, edits []finding.Edit, ok bool) {
	if len(f.Fixes) == 0 || len(f.Fixes[0].Edits) == 0 {
		return "", nil, false
	}
	edits = slices.SortedStableFunc(slices.Values(f.Fixes[0].Edits), finding.CompareEdits)
	file = edits[0].File
	return file, edits, !slices.ContainsFunc(edits, func(e finding.Edit) bool { return e.File != file })
}

func (c change) write() error {
	// Renaming over a link would replace the link and leave its target as it was.
	target, err := filepath.EvalSymlinks(c.file)
	if err != nil {
		return err
	}
	info, err := os.Stat(target)
	if err != nil {
		return err
	}
	// A rename pays no heed to the file's mode, which is all that guards the module cache from root.
	if info.Mode().Perm()&0o222 == 0 {
		return errors.New("the file is read-only")
	}
	return atomic.WriteFile(target, bytes.NewReader(c.after))
}

// diffLabel writes a file name so that git and patch can tell where it ends.
func diffLabel(name string) string {
	switch {
	case strings.ContainsFunc(name, unicode.IsControl):
		return strconv.Quote(name)
	case strings.Contains(name, " "):
		return name + "\t"
	default:
		return name
	}
}
