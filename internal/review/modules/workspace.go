package modules

import (
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"
)

// A workspace is a go.work file.
type workspace struct {
	file    string
	members []string // the roots of its modules
	broken  bool     // the go command will say how
}

// workspaceOf gives the workspace that the go command would use in dir, or nil.
func (t Tree) workspaceOf(dir string) *workspace {
	w := &workspace{file: os.Getenv("GOWORK")}
	switch w.file {
	case "off":
		return nil
	case "", "auto":
		root := t.nearest(dir, "go.work")
		if root == "" {
			return nil
		}
		w.file = filepath.Join(root, "go.work")
	}
	content := t.Read(w.file)
	parsed, err := modfile.ParseWork(w.file, content, nil)
	if w.broken = err != nil || content == nil || !filepath.IsAbs(w.file); w.broken {
		return w
	}
	for _, use := range parsed.Use {
		w.members = append(w.members, absolute(filepath.Dir(w.file), use.Path))
	}
	return w
}

func (w *workspace) uses(module string) bool {
	return w != nil && (w.broken || slices.ContainsFunc(w.members, func(member string) bool {
		return member == module || Real(member) == module
	}))
}

// A goBuild is a module, or a workspace of several, with their dependencies.
type goBuild struct {
	root      string // the folder of go.mod or go.work; empty outside any
	workspace string // the go.work file; empty for a module on its own
}

// buildOf gives the build that the packages in dir belong to. A module
// that the workspace around it does not use is built on its own.
func (t Tree) buildOf(dir string) goBuild {
	module := t.ModuleOf(dir)
	if w := t.workspaceOf(dir); w != nil && (module == "" || w.uses(module) || dir == filepath.Dir(w.file) && dir != module) {
		return goBuild{filepath.Dir(w.file), w.file}
	}
	return goBuild{root: module}
}

// replaces reports whether the build takes a dependency from the folder module, and knows it by that
// folder. The go command takes any folder below the main module for a package of that module.
func (t Tree) replaces(b goBuild, module string) bool {
	if IsBelow(b.root, module) {
		return false
	}
	name := filepath.Join(b.root, "go.mod")
	parsed, err := modfile.Parse(name, t.Read(name), nil)
	return err == nil && slices.ContainsFunc(parsed.Replace, func(r *modfile.Replace) bool {
		isRequired := slices.ContainsFunc(parsed.Require, func(q *modfile.Require) bool { return q.Mod.Path == r.Old.Path })
		return isRequired && r.New.Version == "" && absolute(b.root, r.New.Path) == module
	})
}

func absolute(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}
