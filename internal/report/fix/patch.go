package fix

import (
	"bytes"
	"errors"
	"go/format"
	"os"
	"slices"

	"github.com/aymanbagabas/go-udiff"

	"github.com/intlint/intlint/internal/finding"
)

// A patch holds fixes of one file that keep clear of each other. Each fix is its edits, in order.
type patch struct {
	fixes [][]finding.Edit
}

// add takes a fix in, unless it touches another. Two findings may share one
// fix, as both operations in uint64(a*b + c) do.
func (p *patch) add(edits []finding.Edit) bool {
	for _, taken := range p.fixes {
		if slices.Equal(taken, edits) {
			return true
		}
		if edits[0].Start <= taken[len(taken)-1].End && taken[0].Start <= edits[len(edits)-1].End {
			return false
		}
	}
	p.fixes = append(p.fixes, edits)
	return true
}

var errStale = errors.New("the fixes do not fit the file; it may have changed during the run")

func (p *patch) changeOf(file string) (change, error) {
	before, err := os.ReadFile(file)
	if err != nil {
		return change{}, err
	}
	var edits []udiff.Edit
	for _, edit := range slices.Concat(p.fixes...) {
		edits = append(edits, udiff.Edit{Start: edit.Start, End: edit.End, New: edit.NewText})
	}
	after, err := udiff.ApplyBytes(before, edits)
	if err != nil {
		return change{}, errStale
	}

	// An edit can change the spacing that gofmt wants around it. A file that
	// gofmt accepted should still pass, and any other keeps its own layout.
	tidy, err := formatLike(before, after)
	if err != nil {
		return change{}, errStale
	}
	if tidyBefore, err := formatLike(before, before); err == nil && bytes.Equal(tidyBefore, before) {
		after = tidy
	}
	return change{file, before, after}, nil
}

// formatLike is gofmt, but with the byte-order mark and line ends of original.
func formatLike(original, src []byte) ([]byte, error) {
	src, err := format.Source(src)
	if err != nil {
		return nil, err
	}
	if crlf := []byte("\r\n"); bytes.Contains(original, crlf) {
		src = bytes.ReplaceAll(src, []byte("\n"), crlf)
	}
	if mark := []byte("\ufeff"); bytes.HasPrefix(original, mark) {
		src = append(mark, src...)
	}
	return src, nil
}
