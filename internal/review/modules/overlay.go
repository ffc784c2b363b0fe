package modules

import (
	"bytes"
	"fmt"
	goversion "go/version"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
)

// prepare makes the go command see t, also where it would not look through an overlay.
func (t Tree) prepare(load *Load) {
	b := load.build
	t = t.withoutRemovedMembers(b.workspace)
	load.Overlay = maps.Clone(t)
	if b.root == "" {
		return
	}
	t.replaceVendoring(load)
	if existing := existingAncestor(load.Dir); existing != load.Dir {
		load.Overlay.runFrom(existing, load)
		b = load.build
	}
	if t[b.workspace] != nil && !Tree(nil).has(b.workspace) {
		// The go command would write it beside a go.work that is not there.
		if sums := b.workspace + ".sum"; load.Overlay[sums] == nil {
			load.Overlay[sums] = []byte{}
		}
	}
	switch onDisk := Tree(nil).workspaceOf(load.Dir); {
	case b.workspace == "" && (onDisk != nil || t.workspaceOf(load.Dir) != nil):
		load.Env = []string{"GOWORK=off"}
	case b.workspace != "" && (onDisk == nil || onDisk.file != b.workspace):
		load.Env = []string{"GOWORK=" + b.workspace}
	}
}

// withoutRemovedMembers mends a go.work that is not in git, and so may use a module which is only on disk.
func (t Tree) withoutRemovedMembers(workspace string) Tree {
	if _, replaced := t[workspace]; replaced || workspace == "" {
		return t
	}
	work, err := modfile.ParseWork(workspace, t.Read(workspace), nil)
	if err != nil {
		return t // the go command reports it
	}
	for _, use := range work.Use {
		name := filepath.Join(Real(absolute(filepath.Dir(workspace), use.Path)), "go.mod")
		if content, replaced := t[name]; replaced && content == nil && work.DropUse(use.Path) == nil {
			t = maps.Clone(t)
			t[workspace] = modfile.Format(work.Syntax)
		}
	}
	return t
}

func existingAncestor(dir string) string {
	for dir != filepath.Dir(dir) {
		if info, err := os.Stat(dir); err == nil && info.IsDir() {
			break
		}
		dir = filepath.Dir(dir)
	}
	return dir
}

// runFrom moves a load whose folder is only in t, since a process needs a real one to
// start in. From outside a module, the go command can reach it only through a workspace.
func (t Tree) runFrom(dir string, load *Load) {
	for i, pattern := range load.Patterns {
		if isLocal(pattern) {
			load.Patterns[i] = absolute(load.Dir, pattern)
		}
	}
	if load.Dir = dir; load.build.workspace != "" || IsBelow(load.build.root, dir) {
		return
	}
	version := "1.18" // the first with workspaces
	name := filepath.Join(load.build.root, "go.mod")
	if parsed, err := modfile.ParseLax(name, t.Read(name), nil); err == nil && parsed.Go != nil && goversion.Compare("go"+parsed.Go.Version, "go"+version) > 0 {
		version = parsed.Go.Version
	}
	load.build.workspace = filepath.Join(dir, "moved-module.work")
	t[load.build.workspace] = fmt.Appendf(nil, "go %s\n\nuse %s\n", version, modfile.AutoQuote(load.build.root))
	load.Flags = []string{"-mod=readonly"}
}

// A vendored is a module in vendor/modules.txt.
type vendored struct {
	path, version, goVersion string
}

func parseVendorList(text []byte) []vendored {
	var list []vendored
	for line := range strings.Lines(string(text)) {
		if fields := strings.Fields(line); len(fields) >= 3 && fields[0] == "#" && fields[2] != "=>" {
			list = append(list, vendored{path: fields[1], version: fields[2]})
		} else if notes, ok := strings.CutPrefix(line, "## "); ok && len(list) > 0 {
			for note := range strings.SplitSeq(notes, ";") {
				if version, ok := strings.CutPrefix(strings.TrimSpace(note), "go "); ok {
					list[len(list)-1].goVersion = version
				}
			}
		}
	}
	return list
}

// replaceVendoring deals with a build whose requirements differ from those on disk. The go
// command reads vendor/modules.txt past any overlay, and would refuse the mismatch.
// So vendoring is turned off, and each vendored module is replaced by its folder.
func (t Tree) replaceVendoring(load *Load) {
	b, disk := load.build, Tree(nil)
	vendor := filepath.Join(b.root, "vendor")
	listName := filepath.Join(vendor, "modules.txt")
	if len(t) == 0 || !t.has(listName) && !disk.has(listName) {
		return
	}
	main, inputs := filepath.Join(b.root, "go.mod"), []string{listName}
	if b.workspace != "" {
		main = b.workspace
		for _, member := range t.workspaceOf(b.root).members {
			inputs = append(inputs, filepath.Join(member, "go.mod"))
		}
	}
	if !slices.ContainsFunc(append(inputs, main), func(name string) bool { return !bytes.Equal(t.Read(name), disk.Read(name)) }) {
		return
	}
	list := t.Read(listName)
	if list == nil {
		// t had no vendor folder. Today's serves, as what it holds may be nowhere else on this machine.
		list = disk.Read(listName)
		maps.DeleteFunc(load.Overlay, func(name string, _ []byte) bool { return IsBelow(vendor, name) })
	}
	if forWorkspace := bytes.HasPrefix(list, []byte("## workspace")); forWorkspace != (b.workspace != "") {
		return // the go command ignores it
	}
	modules := parseVendorList(list)
	text, err := withReplacements(main, t.Read(main), vendor, modules, b.workspace != "")
	if err != nil {
		return // the go command reports it
	}
	load.Overlay[main], load.Flags = text, []string{"-mod=readonly"}
	for _, m := range modules {
		text := fmt.Appendf(nil, "module %s\n", modfile.AutoQuote(m.path))
		if m.goVersion != "" {
			text = fmt.Appendf(text, "go %s\n", m.goVersion)
		}
		load.Overlay[filepath.Join(vendor, m.path, "go.mod")] = text
	}
}

// withReplacements edits a go.mod or go.work to take modules from their folders in vendor.
func withReplacements(name string, text []byte, vendor string, modules []vendored, isWorkspace bool) ([]byte, error) {
	var file interface {
		AddReplace(oldPath, oldVersion, newPath, newVersion string) error
		Cleanup()
	}
	var syntax *modfile.FileSyntax
	if isWorkspace {
		work, err := modfile.ParseWork(name, text, nil)
		if err != nil {
			return nil, err
		}
		file, syntax = work, work.Syntax
	} else {
		mod, err := modfile.Parse(name, text, nil)
		if err != nil {
			return nil, err
		}
		// Before Go 1.17 the indirect requirements were only in the go.mod files that vendoring leaves out.
		for _, m := range modules {
			if !slices.ContainsFunc(mod.Require, func(r *modfile.Require) bool { return r.Mod.Path == m.path }) && predatesPruning(mod) {
				mod.AddNewRequire(m.path, m.version, true)
			}
		}
		file, syntax = mod, mod.Syntax
	}
	for _, m := range modules {
		// Without a version, this takes the place of every replacement of the module.
		if err := file.AddReplace(m.path, "", filepath.Join(vendor, m.path), ""); err != nil {
			return nil, err
		}
	}
	file.Cleanup()
	return modfile.Format(syntax), nil
}

func predatesPruning(mod *modfile.File) bool {
	return mod.Go == nil || goversion.Compare("go"+mod.Go.Version, "go1.17") < 0
}
