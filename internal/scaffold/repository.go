package scaffold

import (
	"cmp"
	"context"
	"fmt"
	"go/version"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/intlint/intlint/internal/review/git"
	"github.com/intlint/intlint/internal/review/modules"
)

// A Repository is what the configuration and the job depend on.
type Repository struct {
	Root          string   // of the git repository; without one, of the workspace or module
	Modules       []string // their directories, from the root, with forward slashes
	Workspace     bool     // the root has a go.work
	Forge         Forge
	ForgeClue     string // what gave the forge away; empty if it was chosen, or there is none
	DefaultBranch string

	defaultRevision string // how this clone names the default branch
}

// Survey describes the repository that holds dir.
func Survey(ctx context.Context, dir string, forge Forge) (*Repository, error) {
	r := &Repository{Root: rootOf(modules.Real(dir)), Forge: forge}
	r.Workspace = r.has("go.work")
	if r.findModules(); len(r.Modules) == 0 {
		return nil, fmt.Errorf(`there is no Go module in %s: run "go mod init" first`, r.Root)
	}
	remotes, err := r.askGit(ctx)
	if err != nil {
		return nil, err
	}
	if r.Forge == Auto {
		r.Forge, r.ForgeClue = r.findForge(remotes)
	}
	return r, nil
}

// askGit sets the default branch, and gives the remotes.
func (r *Repository) askGit(ctx context.Context) ([]git.Remote, error) {
	if git.Root(r.Root) == "" {
		r.DefaultBranch, r.defaultRevision = "main", "origin/main"
		return nil, nil
	}
	clone, err := git.Open(ctx, r.Root)
	if err != nil {
		return nil, err
	}
	remotes, err := clone.Remotes(ctx)
	r.DefaultBranch, r.defaultRevision = clone.DefaultBranch(ctx, remotes)
	return remotes, err
}

func rootOf(dir string) string {
	var disk modules.Tree
	for above := dir; git.Root(dir) == "" && above != filepath.Dir(above); above = filepath.Dir(above) {
		if disk.Read(filepath.Join(above, "go.work")) != nil {
			return above
		}
	}
	return cmp.Or(git.Root(dir), disk.ModuleOf(dir), dir)
}

// findModules finds those that --all-modules takes in.
func (r *Repository) findModules() {
	var disk modules.Tree
	var dirs []string
	for _, dir := range append(disk.Resolve(modules.Request{Dir: r.Root, AllModules: true}).Dirs, r.Root) {
		if module := disk.ModuleOf(dir); module != "" && filepath.IsLocal(r.relative(module)) {
			dirs = append(dirs, r.relative(module))
		}
	}
	slices.Sort(dirs)
	r.Modules = slices.Compact(dirs)
}

func (r *Repository) relative(name string) string {
	if rel, err := filepath.Rel(r.Root, name); err == nil {
		return filepath.ToSlash(rel)
	}
	return name
}

// AllModules reports whether a run at the root needs --all-modules to reach all the code.
func (r *Repository) AllModules() bool { return len(r.Modules) > 1 || r.Modules[0] != "." }

// minimumGo is the release that intlint's go.mod asks for.
const minimumGo = "go1.26"

// newestGo gives the go.work or go.mod that asks for the newest Go, and that version.
func (r *Repository) newestGo() (file, goVersion string) {
	files := []string{"go.work"}
	for _, module := range r.Modules {
		files = append(files, path.Join(module, "go.mod"))
	}
	for _, name := range files {
		// The lax parser passes over the directives that only go.work has.
		parsed, err := modfile.ParseLax(name, modules.Tree(nil).Read(filepath.Join(r.Root, name)), nil)
		if err == nil && parsed.Go != nil && version.Compare("go"+parsed.Go.Version, goVersion) > 0 {
			file, goVersion = name, "go"+parsed.Go.Version
		}
	}
	return file, goVersion
}

// GoRelease is the oldest release, such as 1.26, that builds both intlint and every module.
func (r *Repository) GoRelease() string {
	_, newest := r.newestGo()
	return strings.TrimPrefix(slices.MaxFunc([]string{minimumGo, version.Lang(newest)}, version.Compare), "go")
}
