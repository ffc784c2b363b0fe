package main

import (
	"cmp"
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A bug is a fault in a package, as it was before its fix.
type bug struct {
	id, dir  string
	patterns []string
	file     string
	lines    [][2]int // first and last
}

func (b bug) liesAt(at token.Position) bool {
	return at.Filename == b.file && slices.ContainsFunc(b.lines, func(span [2]int) bool { return span[0] <= at.Line && at.Line <= span[1] })
}

func readBugs(list, trees string) ([]bug, error) {
	text, err := os.ReadFile(list)
	if err != nil {
		return nil, err
	}
	if trees, err = filepath.Abs(trees); err != nil {
		return nil, err
	}
	header, rows, _ := strings.Cut(string(text), "\n")
	var bugs []bug
	for row := range strings.Lines(rows) {
		field := map[string]string{}
		values := strings.Split(strings.TrimSuffix(row, "\n"), "\t")
		for i, name := range strings.Split(header, "\t") {
			if i < len(values) {
				field[name] = values[i]
			}
		}
		tree := filepath.Join(trees, field["fix_commit"], "before")
		b := bug{id: field["id"], dir: filepath.Join(tree, field["module_dir"]), patterns: []string{field["package"]}, file: filepath.Join(tree, field["file"])}
		if b.lines, err = parseSpans(field["before_lines"]); err != nil {
			return nil, fmt.Errorf("%s: %s: %w", list, b.id, err)
		}
		bugs = append(bugs, b)
	}
	return bugs, nil
}

// parseSpans reads "3,7-9".
func parseSpans(text string) ([][2]int, error) {
	var spans [][2]int
	for part := range strings.SplitSeq(text, ",") {
		from, to, _ := strings.Cut(part, "-")
		first, errFirst := strconv.Atoi(from)
		last, errLast := strconv.Atoi(cmp.Or(to, from))
		if err := cmp.Or(errFirst, errLast); err != nil {
			return nil, err
		}
		spans = append(spans, [2]int{first, last})
	}
	return spans, nil
}
