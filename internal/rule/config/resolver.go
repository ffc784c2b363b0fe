package config

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/intlint/intlint/internal/rule/textfile"
)

// A Resolver gives each source file its settings. The zero value follows the
// configuration files alone. It is safe for concurrent use once its fields are set.
type Resolver struct {
	Flags Layer
	File  *File // if set, used in place of the nearest file

	// NoExclusions includes the files that the configuration excludes.
	NoExclusions bool

	// Only lists, for some directories, the source files in them that are not excluded.
	Only map[string][]string

	// Today, if set, gives the name by which a source file of an earlier revision finds its settings.
	Today func(source string) string

	// Omitted lists folders in which nothing is reported.
	Omitted []string

	overlay textfile.Overlay

	mu      sync.Mutex
	nearest map[string]lookup // by directory
}

type lookup struct {
	file *File
	err  error
}

// For gives the settings of the source file with this absolute name.
func (r *Resolver) For(source string) (Settings, error) {
	settings := Defaults()
	if r.Today != nil {
		source = r.Today(source)
	}
	file, err := r.fileFor(filepath.Dir(source))
	if err != nil {
		return settings, err
	}
	if file != nil {
		file.apply(&settings, relativePath(file.dir, source))
	}
	r.Flags.apply(&settings)
	settings.Excluded = settings.Excluded && !r.NoExclusions
	if only, ok := r.Only[filepath.Dir(source)]; ok && !slices.Contains(only, source) {
		settings.Excluded = true
	}
	if slices.ContainsFunc(r.Omitted, func(dir string) bool { return strings.HasPrefix(source, dir+string(filepath.Separator)) }) {
		settings.Excluded = true
	}
	return settings, nil
}

// ReadThrough has the configuration files read again, through overlay.
func (r *Resolver) ReadThrough(overlay textfile.Overlay) (err error) {
	r.overlay, r.nearest = overlay, nil
	if r.File != nil {
		r.File, err = loadThrough(r.File.name, overlay)
	}
	return err
}

// ForFiles gives a resolver like r, with another Only.
func (r *Resolver) ForFiles(only map[string][]string) *Resolver {
	return &Resolver{Flags: r.Flags, File: r.File, NoExclusions: r.NoExclusions, Today: r.Today, Only: only, Omitted: r.Omitted, overlay: r.overlay}
}

// ExcludesFolder reports whether the configuration around dir excludes all that is in it. A file in dir itself has no say.
func (r *Resolver) ExcludesFolder(dir string) bool {
	file, _ := r.fileFor(filepath.Dir(dir)) // a file that cannot be read excludes nothing
	return file != nil && !r.NoExclusions && file.exclude.match(relativePath(file.dir, dir))
}

// MayWantTests reports whether test files in or below dir may have to be checked.
func (r *Resolver) MayWantTests(dir string) (bool, error) {
	file, err := r.fileFor(dir)
	if r.Flags.Tests != nil {
		return *r.Flags.Tests, err
	}
	return file != nil && file.mayWantTests(), err
}

// relativePath gives source as the patterns of a file in dir see it. A file
// that is kept apart from the code speaks of paths from the working directory.
func relativePath(dir, source string) string {
	if path, err := filepath.Rel(dir, source); err == nil && filepath.IsLocal(path) {
		return filepath.ToSlash(path)
	}
	if wd, err := os.Getwd(); err == nil {
		if path, err := filepath.Rel(wd, source); err == nil {
			source = path
		}
	}
	return filepath.ToSlash(source)
}

func (r *Resolver) fileFor(dir string) (*File, error) {
	if r.File != nil {
		return r.File, nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.nearest == nil {
		r.nearest = make(map[string]lookup)
	}
	found := r.search(dir)
	return found.file, found.err
}

func (r *Resolver) search(dir string) lookup {
	found, ok := r.nearest[dir]
	if ok {
		return found
	}
	names, parent := scan(dir)
	switch {
	case len(names) > 1:
		found.err = fmt.Errorf("both %s and %s exist: keep one", names[0], names[1])
	case len(names) == 1:
		found.file, found.err = loadThrough(names[0], r.overlay)
	case parent != "":
		found = r.search(parent)
	}
	r.nearest[dir] = found
	return found
}

// scan lists the configuration files in dir, and gives the directory to search
// next, which is empty at the root of a repository or of the file system.
func scan(dir string) (names []string, parent string) {
	if parent = filepath.Dir(dir); parent == dir {
		parent = ""
	}
	// A directory that cannot be listed, as above a home directory, holds no settings.
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if IsFileName(entry.Name()) {
			names = append(names, filepath.Join(dir, entry.Name()))
		}
		if entry.Name() == ".git" || entry.Name() == ".hg" || entry.Name() == ".jj" {
			parent = ""
		}
	}
	return names, parent
}

// IsFileName reports whether a base name is that of a configuration file.
func IsFileName(name string) bool {
	return strings.EqualFold(name, ".intlint.yaml") || strings.EqualFold(name, ".intlint.yml")
}

// FilesAround lists every configuration file that can apply to source in or below dir.
func FilesAround(dir string) []string {
	names := FilesAbove(dir)
	// The walk cannot fail: what it may not read, no analysis reads either.
	_ = filepath.WalkDir(dir+string(filepath.Separator), func(path string, entry os.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.IsDir() && entry.Name() == ".git":
			return filepath.SkipDir
		case IsFileName(entry.Name()):
			names = append(names, path)
		}
		return nil
	})
	return names
}

// FilesAbove lists the configuration files from dir up to the root of its repository.
func FilesAbove(dir string) []string {
	var all []string
	for dir != "" {
		var names []string
		names, dir = scan(dir)
		all = append(all, names...)
	}
	return all
}
