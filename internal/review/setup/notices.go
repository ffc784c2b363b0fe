package setup

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/rule/config"
)

// Notices has a line for each thing that a run left out although its user may not expect that.
func (a Analysis) Notices(r *Result, keys config.Run) []string {
	var lines []string
	for _, file := range r.named {
		lines = append(lines, a.Shorten(file.name)+" "+file.outcome)
	}
	if foreign := r.Scope.Foreign; len(foreign) > 0 && len(r.Scope.Loads) > 0 {
		lines = append(lines, "not Go source, so not checked: "+a.list(foreign))
	}
	if files := a.cgoFilesLeftOut(r); len(files) > 0 {
		lines = append(lines, fmt.Sprintf("cgo is off for %s, so these files are not checked: %s (set CGO_ENABLED=1, and CC for another target)", r.Target, a.list(files)))
	}
	files := r.Files()
	for _, notice := range slices.Concat(a.Resolver.IdlePatterns(a.Project(), files), a.Resolver.IgnoredRunKeys(keys, a.Dir, files)) {
		lines = append(lines, a.Shorten(notice.File)+": "+notice.Message)
	}
	return lines
}

func (a Analysis) cgoFilesLeftOut(r *Result) []string {
	if r.Target.Cgo || r.Target.GOOS == "" {
		return nil
	}
	// A package of cgo files alone is not among the roots.
	dirs := setOf(r.Scope.Dirs)
	for _, root := range r.Roots {
		if r.Scope.Files[root.Dir] == nil {
			dirs[root.Dir] = true
		}
	}
	var files []string
	loaded := setOf(r.Files())
	for _, dir := range slices.Sorted(maps.Keys(dirs)) {
		for _, name := range a.Tree.GoFiles(dir) {
			if loaded[name] || strings.HasSuffix(name, "_test.go") || !driver.NeedsCgo(name, r.Target, a.Tags) {
				continue
			}
			if settings, err := a.Resolver.For(name); err == nil && !settings.Excluded {
				files = append(files, name)
			}
		}
	}
	return files
}

// Shorten names a file relative to the working directory.
func (a Analysis) Shorten(name string) string {
	if path, err := filepath.Rel(a.Dir, name); err == nil {
		return path
	}
	return name
}

// list names the first few files.
func (a Analysis) list(names []string) string {
	const most = 10
	var short []string
	for _, name := range names[:min(len(names), most)] {
		short = append(short, a.Shorten(name))
	}
	if len(names) > most {
		short = append(short, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(short, ", ")
}

func setOf(names []string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}
