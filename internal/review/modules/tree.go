// Package modules turns the arguments of a command into runs of the go command, which
// sees one module or workspace at a time. It reads files and starts no process.
package modules

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
)

// A Tree is the files on disk, with these contents in their place. A nil content removes a file.
type Tree map[string][]byte

// Read gives the content of a file, or nil if there is none.
func (t Tree) Read(name string) []byte {
	if content, ok := t[name]; ok {
		return content
	}
	content, err := os.ReadFile(name)
	if err != nil {
		return nil // the go command says why, if it needs the file
	}
	return content
}

func (t Tree) has(name string) bool {
	if content, ok := t[name]; ok {
		return content != nil
	}
	info, err := os.Stat(name)
	return err == nil && !info.IsDir()
}

// nearest gives the first directory from dir upwards that has the named file, or "".
func (t Tree) nearest(dir, base string) string {
	for !t.has(filepath.Join(dir, base)) {
		parent := filepath.Dir(dir)
		if parent == dir {
			return ""
		}
		dir = parent
	}
	return dir
}

// ModuleOf gives the root of the module that holds dir, or "".
func (t Tree) ModuleOf(dir string) string { return t.nearest(dir, "go.mod") }

// ModulePath gives the path that the module at root declares, or "".
func (t Tree) ModulePath(root string) string {
	return modfile.ModulePath(t.Read(filepath.Join(root, "go.mod")))
}

// isFence reports whether the go.mod at root declares nothing, and only keeps its folder out of the module around it.
func (t Tree) isFence(root string) bool {
	// ParseLax would pass over a misspelled module line.
	parsed, err := modfile.Parse("go.mod", t.Read(filepath.Join(root, "go.mod")), nil)
	return err == nil && parsed.Module == nil && len(parsed.Require) == 0
}

// Outermost gives the highest module or workspace that holds dir, or else dir.
func (t Tree) Outermost(dir string) string {
	root := dir
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if t.has(filepath.Join(dir, "go.mod")) || t.has(filepath.Join(dir, "go.work")) {
			root = dir
		}
	}
	return root
}

// ImportPath gives that of the package in dir, or "" outside a module.
func (t Tree) ImportPath(dir string) string {
	root := t.ModuleOf(dir)
	if root == "" {
		return ""
	}
	return t.ModulePath(root) + filepath.ToSlash(strings.TrimPrefix(dir, root))
}

// GoFiles lists the files in dir that the go command takes for Go source.
func (t Tree) GoFiles(dir string) []string {
	var names []string
	entries, _ := os.ReadDir(dir) // it may exist only in t
	for _, entry := range entries {
		name := filepath.Join(dir, entry.Name())
		if _, replaced := t[name]; !replaced && !entry.IsDir() && isGoFile(name) {
			names = append(names, name)
		}
	}
	for name, content := range t {
		if content != nil && filepath.Dir(name) == dir && isGoFile(name) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func isGoFile(name string) bool { return filepath.Ext(name) == ".go" && !isHidden(filepath.Base(name)) }

func isHidden(base string) bool { return strings.HasPrefix(base, ".") || strings.HasPrefix(base, "_") }

// isPassedOver reports whether a folder of this name holds none of the project's own packages. Those of a module cache have a version.
func isPassedOver(base string) bool {
	return isHidden(base) || base == "testdata" || base == "vendor" || base == "node_modules" || strings.Contains(base, "@v")
}

// IsOwn reports whether a walk from root enters dir.
func IsOwn(root, dir string) bool {
	path, err := filepath.Rel(root, dir)
	return err == nil && (path == "." || filepath.IsLocal(path) && !slices.ContainsFunc(strings.Split(path, string(filepath.Separator)), isPassedOver))
}

// packageDirs lists the folders in and below root that have Go files, in any module.
func (t Tree) packageDirs(root string) []string {
	dirs := make(map[string]bool)
	var walk func(dir string)
	walk = func(dir string) {
		entries, _ := os.ReadDir(dir) // the go command reports a folder that it cannot list
		for _, entry := range entries {
			switch name := filepath.Join(dir, entry.Name()); {
			case entry.IsDir() && !isPassedOver(entry.Name()):
				walk(name)
			case !entry.IsDir() && isGoFile(name):
				if _, replaced := t[name]; !replaced {
					dirs[dir] = true
				}
			}
		}
	}
	walk(root)
	for name, content := range t {
		if content != nil && isGoFile(name) && IsOwn(root, filepath.Dir(name)) {
			dirs[filepath.Dir(name)] = true
		}
	}
	return slices.Sorted(maps.Keys(dirs))
}

// Packages gives the folders of the packages in and below root, by import path.
func (t Tree) Packages(root string) map[string]string {
	byPath := make(map[string]string)
	for _, dir := range t.packageDirs(root) {
		byPath[t.ImportPath(dir)] = dir
	}
	return byPath
}

// Real gives dir without symbolic links, which is how git and a replace directive know it.
// The links stay where the go command needs them to find the module or the workspace.
func Real(dir string) string {
	resolved, err := filepath.EvalSymlinks(dir)
	if err != nil {
		return dir
	}
	var disk Tree
	for _, base := range []string{"go.mod", "go.work"} {
		if resolved != dir && disk.nearest(dir, base) != "" && disk.nearest(resolved, base) == "" {
			return dir
		}
	}
	return resolved
}

// IsBelow reports whether name is root, or lies in it.
func IsBelow(root, name string) bool {
	path, err := filepath.Rel(root, name)
	return err == nil && filepath.IsLocal(path)
}
