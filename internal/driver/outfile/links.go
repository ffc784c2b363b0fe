package outfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// linkChain lists name and each name that symbolic links lead on to. The last need not exist.
func linkChain(name string) []string {
	const maxLinks = 64 // more than any system follows
	chain := []string{name}
	for range maxLinks {
		target, err := os.Readlink(name)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			// Join would cancel ".." against a directory that may itself be a link.
			target = directoryOf(name) + string(filepath.Separator) + target
		}
		name, chain = target, append(chain, target)
	}
	return chain
}

// directoryOf gives the directory that holds path: absolute, and without links if it exists.
func directoryOf(path string) string {
	dir, _ := filepath.Split(path)
	if !filepath.IsAbs(dir) {
		if working, err := os.Getwd(); err == nil {
			dir = working + string(filepath.Separator) + dir
		}
	}
	if resolved, err := filepath.EvalSymlinks(dir); err == nil {
		return resolved
	}
	return filepath.Clean(dir)
}

// isSame reports whether two names lead to one file, or will once it is written.
func isSame(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB)
	}
	return destination(a) == destination(b)
}

func destination(name string) string {
	chain := linkChain(name)
	last := chain[len(chain)-1]
	return filepath.Join(directoryOf(last), filepath.Base(last))
}

// otherName finds a file with a role that is a hard or symbolic link to name.
// Links cannot be followed backwards, so it looks through the code around name
// and around the working directory.
func otherName(name string, info fs.FileInfo) (found string) {
	hardLinked := mayHaveHardLinks(info)
	for _, dir := range slices.Compact([]string{outermostModule(directoryOf(".")), outermostModule(directoryOf(name))}) {
		isModule := hasModuleFile(dir)
		// What cannot be listed is not built either.
		_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil || path == dir:
			case entry.IsDir():
				if !isModule || entry.Name() == ".git" || entry.Name() == "node_modules" {
					return filepath.SkipDir
				}
			case (hardLinked || entry.Type()&fs.ModeSymlink != 0) && roleOf(path) != "":
				if other, err := os.Stat(path); err == nil && os.SameFile(info, other) {
					found = path
					return filepath.SkipAll
				}
			}
			return nil
		})
	}
	return found
}

// outermostModule gives the highest module or workspace that holds dir, or else dir.
func outermostModule(dir string) string {
	root := dir
	for parent := filepath.Dir(dir); parent != dir; dir, parent = parent, filepath.Dir(parent) {
		if hasModuleFile(parent) {
			root = parent
		}
	}
	return root
}

func hasModuleFile(dir string) bool {
	return slices.ContainsFunc([]string{"go.mod", "go.work"}, func(base string) bool {
		_, err := os.Stat(filepath.Join(dir, base))
		return err == nil
	})
}
