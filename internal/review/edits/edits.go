// Package edits takes a change to Go files apart into edits the size of a
// statement, and can undo any of them while the rest stay.
package edits

import (
	"bytes"
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/finding"
)

// Files holds both sides of the files that differ, by absolute name. A side on which a file does not exist has nil.
type Files map[string]Sides

// Sides are the contents of a file before and after a change.
type Sides struct{ Before, After []byte }

// A Name is that of a declaration, as a ledger has it, with its file.
type Name struct{ File, Name string }

// An Edit is one part of a change.
type Edit struct {
	Kind Kind

	// Before and After are the declaration that holds it. One is zero if a whole declaration comes or goes.
	Before, After Name
	Noun          string // what kind of declaration that is, such as "constant"

	// Position is in the changed tree. It is zero if the file is gone.
	Position finding.Position

	Old, New Span
	undo     []splice
}

// A Kind says what an edit does.
type Kind uint8

const (
	Replaced Kind = iota
	Removed
	Added
	Moved
	Exported // a function was renamed, and anyone can now call it
	Build    // the files other than Go source changed, such as go.mod
)

// Declaration names the declaration that e lies in, by its new name if it has one.
func (e *Edit) Declaration() Name { return cmp.Or(e.After, e.Before) }

// IsWhole reports whether e adds or removes a declaration.
func (e *Edit) IsWhole() bool { return e.Kind != Build && (e.Before == Name{} || e.After == Name{}) }

// A Change is a set of edits.
type Change struct {
	Edits []*Edit

	files         Files
	before, after map[string]*source
}

// Of compares the two sides. renamed gives the new names of the declarations that are known to have one.
func Of(files Files, renamed map[Name]Name) *Change {
	c := &Change{files: files, before: map[string]*source{}, after: map[string]*source{}}
	var old, current []*declaration
	var others []string
	for _, name := range slices.Sorted(maps.Keys(files)) {
		switch sides := files[name]; {
		case bytes.Equal(sides.Before, sides.After):
		case filepath.Ext(name) != ".go":
			others = append(others, name)
		default:
			c.before[name], c.after[name] = parse(name, sides.Before), parse(name, sides.After)
			old, current = append(old, c.before[name].declarations()...), append(current, c.after[name].declarations()...)
		}
	}
	c.noteRenamings(renamed)
	inFolder := func(d *declaration) Name { return Name{filepath.Dir(d.name.File), d.name.Name} }
	own := func(d *declaration) Name { return d.name }
	old, current = c.pair(old, current, func(d *declaration) Name { return cmp.Or(renamed[d.name], d.name) }, own)
	old, current = c.pair(old, current, inFolder, inFolder)
	for _, d := range old {
		c.Edits = append(c.Edits, c.removal(d))
	}
	for _, d := range current {
		c.Edits = append(c.Edits, addition(d))
	}
	if len(others) > 0 {
		c.Edits = append(c.Edits, c.buildEdit(others))
	}
	return c
}

// noteRenamings lets the old files' mentions of a renamed declaration count as unchanged.
func (c *Change) noteRenamings(renamed map[Name]Name) {
	for was, now := range renamed {
		for name, s := range c.before {
			if old, current := Identifier(was.Name), Identifier(now.Name); s != nil && old != current && filepath.Dir(name) == filepath.Dir(was.File) {
				s.renamed[old] = max(s.renamed[old], current) // of two methods with one name, always the same
			}
		}
	}
}

// pair compares the declarations that have equal keys, and returns the rest.
func (c *Change) pair(old, current []*declaration, oldKey, newKey func(*declaration) Name) (_, _ []*declaration) {
	byKey, paired := map[Name][]*declaration{}, map[*declaration]bool{}
	for _, d := range current {
		byKey[newKey(d)] = append(byKey[newKey(d)], d)
	}
	// Of several with one name, as init may be, the unchanged ones go first.
	for _, mayDiffer := range []bool{false, true} {
		for _, was := range old {
			candidates := byKey[oldKey(was)]
			i := slices.IndexFunc(candidates, func(d *declaration) bool { return !paired[d] && (mayDiffer || was.body.equals(d.body)) })
			if i >= 0 && !paired[was] {
				paired[was], paired[candidates[i]] = true, true
				c.Edits = append(c.Edits, compare(was, candidates[i])...)
			}
		}
	}
	isPaired := func(d *declaration) bool { return paired[d] }
	return slices.DeleteFunc(old, isPaired), slices.DeleteFunc(current, isPaired)
}

func (c *Change) removal(d *declaration) *Edit {
	e := &Edit{Kind: Removed, Before: d.name, Noun: d.noun, Old: d.whole()}
	end := len(c.files[d.name.File].After)
	e.undo = []splice{{d.name.File, end, end, "\n" + d.standalone() + "\n"}}
	if now := c.after[d.name.File]; now != nil {
		e.Position = finding.Position{File: d.name.File, Line: min(e.Old.Position().Line, now.file.LineCount()), Column: 1}
	}
	return e
}

func addition(d *declaration) *Edit {
	e := &Edit{Kind: Added, After: d.name, Noun: d.noun, New: d.whole(), undo: []splice{d.blank()}}
	e.Position = e.New.Position()
	return e
}

// buildEdit makes one edit of all the other files, since go.mod, go.sum and modules.txt hold only together.
func (c *Change) buildEdit(names []string) *Edit {
	name := names[max(0, slices.IndexFunc(names, func(name string) bool { return filepath.Base(name) == "go.mod" }))]
	e := &Edit{Kind: Build, Before: Name{File: name}, After: Name{File: name}}
	if sides := c.files[name]; sides.After != nil {
		same := 0
		for same < min(len(sides.Before), len(sides.After)-1) && sides.Before[same] == sides.After[same] {
			same++
		}
		e.Position = finding.Position{File: name, Line: 1 + bytes.Count(sides.After[:same], []byte("\n")), Column: 1}
	}
	return e
}

// Follow finds a line from before the change in the changed file, as near as it can to an expected one.
func (c *Change) Follow(old finding.Position, file string, expected int) (finding.Position, bool) {
	for _, e := range c.Edits {
		if e.Old.Holds(old) {
			return e.Position, e.Position.Line > 0
		}
	}
	was, changed := c.before[old.File]
	if !changed {
		return old, true
	}
	now := c.after[file]
	if was == nil || now == nil {
		return finding.Position{}, false
	}
	text, found := was.line(old.Line), finding.Position{}
	distance := func(line int) int { return max(line-expected, expected-line) }
	for line := 1; line <= now.file.LineCount(); line++ {
		if other := now.line(line); strings.TrimSpace(other) == strings.TrimSpace(text) && (found.Line == 0 || distance(line) < distance(found.Line)) {
			found = finding.Position{File: file, Line: line, Column: max(1, old.Column+len(other)-len(text))}
		}
	}
	return found, found.Line > 0
}
