package config

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
)

// maxVisited bounds the search for a pattern's match, as a file may lie in a home directory.
const maxVisited = 200_000

// IdlePatterns has a line for each pattern that matches no file, in the configuration files that
// apply to sources. It looks at the disk, so the answer does not depend on which packages are
// linted. project is the folder to search for a file that was named in place of the nearest.
func (r *Resolver) IdlePatterns(project string, sources []string) []Notice {
	var notices []Notice
	for _, file := range r.filesFor(sources) {
		idle := slices.Clone(file.exclude)
		for _, o := range file.overrides {
			idle = append(idle, o.paths...)
		}
		dropMatches := func(name string) {
			path := relativePath(file.dir, name)
			idle = slices.DeleteFunc(idle, func(p pattern) bool { return patterns{p}.match(path) })
		}
		for i := 0; i < len(sources) && len(idle) > 0; i++ {
			dropMatches(sources[i])
		}
		root, visited := file.dir, 0
		if file == r.File {
			root = project
		}
		// What cannot be listed is not analysed either.
		_ = filepath.WalkDir(root+string(filepath.Separator), func(name string, entry fs.DirEntry, err error) error {
			switch visited++; {
			case len(idle) == 0 || visited > maxVisited:
				idle = nil
				return filepath.SkipAll
			case err != nil:
			case entry.IsDir() && entry.Name() == ".git":
				return filepath.SkipDir
			case !entry.IsDir():
				dropMatches(name)
			}
			return nil
		})
		for _, p := range idle {
			key := "overrides"
			if slices.Contains(file.exclude, p) {
				key = "exclude"
			}
			notices = append(notices, Notice{file.name, fmt.Sprintf("the pattern %q of %s matches no file", p.written, key)})
		}
	}
	return notices
}
