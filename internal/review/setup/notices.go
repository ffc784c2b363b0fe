package setup

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review/git"
	"github.com/intlint/intlint/internal/rule/config"
)

// A namedFile is an argument that the analysis of its package did not cover.
type namedFile struct {
	name, outcome string
}

// checkNamedFiles gives a named file that is not in its package's build a second chance on its own, as the go command does.
func (a Analysis) checkNamedFiles(ctx context.Context, r *Result) error {
	loaded := setOf(r.Files())
	for _, dir := range slices.Sorted(maps.Keys(r.Scope.Files)) {
		for _, name := range r.Scope.Files[dir] {
			settings, err := a.Resolver.For(name)
			switch {
			case err != nil || r.failed(a.Tree.ImportPath(dir)):
			case settings.Excluded:
				r.named = append(r.named, namedFile{name, "is not checked: the configuration excludes it"})
			case strings.HasSuffix(name, "_test.go") && !settings.Tests:
				r.named = append(r.named, namedFile{name, "is not checked: use --tests for test files"})
			case !loaded[name]:
				if err := a.checkAlone(ctx, r, name); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (a Analysis) checkAlone(ctx context.Context, r *Result, name string) error {
	outcome := fmt.Sprintf("is not part of the build for %s, and is not checked: set --tags, GOOS, GOARCH or CGO_ENABLED", r.Target)
	// A DriverFunc plans one build, which this file is no part of.
	if a.Drive == nil {
		alone, err := a.runLoad(ctx, a.Tree.Alone(name))
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err == nil && len(alone.Errors) == 0 && len(alone.Packages) > 0 {
			outcome = fmt.Sprintf("is not part of the build for %s, so it is checked without the rest of its package", r.Target)
			r.add(alone)
		}
	}
	r.named = append(r.named, namedFile{name, outcome})
	return nil
}

// failed reports whether the package with this import path has errors.
func (r *Result) failed(path string) bool {
	return slices.ContainsFunc(r.Errors, func(e finding.Error) bool { return e.Package == path })
}

// IsWhole reports whether r has all the findings of the package with this import path.
func (r *Result) IsWhole(path string) bool {
	i, ok := slices.BinarySearchFunc(r.Roots, path, func(root driver.Root, path string) int { return cmp.Compare(root.Path, path) })
	return ok && r.Scope.Files[r.Roots[i].Dir] == nil && !r.failed(path)
}

// Project gives the root of the repository, or else of the module, or else the working directory.
func (a Analysis) Project() string { return cmp.Or(git.Root(a.Dir), a.Tree.ModuleOf(a.Dir), a.Dir) }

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
