package revision

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review/git"
	"github.com/intlint/intlint/internal/review/modules"
	"github.com/intlint/intlint/internal/review/setup"
	"github.com/intlint/intlint/internal/rule"
)

// A Base is the merge base that a change is compared with.
type Base struct {
	Commit string // empty before the first commit

	repository *git.Repository
	subject    modules.Tree
	tree       modules.Tree // nil until it is asked for

	clones, unread []string // as in git.Changes; known once tree is
}

// A File is one that differs between the base and the state that is judged. A side that lacks it is nil.
type File struct{ Old, New []byte }

// Changes gives the files that differ and that the analysis reads, by absolute name.
func (b *Base) Changes(ctx context.Context) (map[string]File, error) {
	if b.tree == nil {
		changes, err := b.repository.ChangesSince(ctx, b.Commit, AffectsBuild)
		if err != nil {
			return nil, err
		}
		b.tree, b.clones, b.unread = treeBefore(changes), changes.Clones, changes.Unread
	}
	files := make(map[string]File)
	for _, tree := range []modules.Tree{b.tree, b.subject} {
		for name := range tree {
			if f := (File{b.tree.Read(name), b.subject.Read(name)}); !bytes.Equal(f.Old, f.New) {
				files[name] = f
			}
		}
	}
	return files, nil
}

// Had drops the packages with findings in an untracked clone. The analysis of the base sees
// such a clone, as the build may need it, but the base did not have it. Call Changes first.
func (b *Base) Had(packages []*finding.Package) []*finding.Package {
	isInClone := func(f finding.Finding) bool {
		return slices.ContainsFunc(b.clones, func(clone string) bool { return modules.IsBelow(clone, f.File) })
	}
	return slices.DeleteFunc(slices.Clone(packages), func(pkg *finding.Package) bool { return slices.ContainsFunc(pkg.AllFindings(), isInClone) })
}

// An Uncompared is a file or folder of which git has no earlier state, so that it counts as unchanged.
type Uncompared struct{ Name, Reason string }

// Uncompared lists those that hold some of findings. Call Changes first.
func (b *Base) Uncompared(ctx context.Context, findings []finding.Finding) ([]Uncompared, error) {
	ignored, err := b.repository.Ignored(ctx)
	var list []Uncompared
	add := func(names []string, reason string) {
		for _, name := range names {
			if slices.ContainsFunc(findings, func(f finding.Finding) bool { return modules.IsBelow(name, f.File) }) {
				list = append(list, Uncompared{name, reason})
			}
		}
	}
	add(b.unread, `this submodule lacks its commit of the merge base: run "git fetch --unshallow" in it`)
	add(ignored, "git ignores it")
	return list, err
}

// An Analysed is the analysis of a Base. Its file names are those that the files had in the working tree.
type Analysed struct {
	*setup.Result
	Changes map[string]File
}

// Analyse analyses the base as a does the present, but in the given detail. The packages are those
// that patterns name today, wherever their module lay then; any that did not exist are left out.
// The cheapest patterns are folders, as setup.Result.Dirs gives them.
func (b *Base) Analyse(ctx context.Context, a setup.Analysis, detail rule.Detail, patterns ...string) (*Analysed, error) {
	changes, err := b.Changes(ctx)
	if err != nil {
		return nil, err
	}
	today := a.Scope(patterns)
	a.Tree, a.Detail, a.Drive = maps.Clone(b.tree), detail, nil
	moves := b.moves(a.Project(), changes)
	if len(moves) > 0 {
		a.Resolver = a.Resolver.ForFiles(nil)
		a.Resolver.Today = func(source string) string {
			if dir, moved := moves[filepath.Dir(source)]; moved {
				return filepath.Join(dir, filepath.Base(source))
			}
			return source
		}
	}

	arguments := b.argumentsThen(a.Tree, today, moves)
	if len(arguments) == 0 || b.Commit == "" {
		return &Analysed{&setup.Result{Result: new(driver.Result), Scope: new(modules.Scope)}, changes}, nil
	}
	result, err := a.Run(ctx, arguments...)
	if err != nil {
		return nil, fmt.Errorf("cannot analyse the merge base %.12s: %w", b.Commit, err)
	}
	return &Analysed{result, changes}, nil
}

// moves gives today's folder for each of the base's whose package has gone elsewhere with its module.
func (b *Base) moves(project string, changes map[string]File) map[string]string {
	moves := make(map[string]string)
	isModuleFile := func(name string) bool { return filepath.Base(name) == "go.mod" && changes[name].New == nil }
	if !slices.ContainsFunc(slices.Collect(maps.Keys(changes)), isModuleFile) {
		return moves
	}
	today := b.subject.Packages(project)
	for path, then := range b.tree.Packages(project) {
		if now, ok := today[path]; ok && now != then {
			moves[then] = now
		}
	}
	return moves
}

// argumentsThen names the packages of today's scope at the base. It adds to tree what they need to load as they did.
func (b *Base) argumentsThen(tree modules.Tree, today *modules.Scope, moves map[string]string) []string {
	var arguments []string
	dirs := slices.Clone(today.Dirs)
	for _, load := range today.Loads {
		for _, pattern := range load.Patterns {
			switch name, isLocal := load.Local(pattern); {
			case !isLocal:
				arguments = append(arguments, pattern)
			case filepath.Ext(name) == ".go" && b.subject.Read(name) != nil:
				dirs = append(dirs, filepath.Dir(name))
			default:
				dirs = append(dirs, name) // one with a wildcard holds no files, and is among today.Dirs
			}
		}
	}
	for then, now := range moves {
		if slices.Contains(dirs, now) {
			dirs = append(dirs, then)
		}
	}
	slices.Sort(dirs)
	for _, dir := range slices.Compact(dirs) {
		followLinks(tree, dir)
		files := tree.GoFiles(dir)
		module := b.subject.ModuleOf(dir)
		switch {
		case len(files) == 0:
		case tree.ModuleOf(dir) != "" && today.Files[dir] != nil:
			// The folder would not stand for its files that are outside the build.
			arguments = append(arguments, slices.DeleteFunc(files, func(name string) bool {
				return !slices.Contains(today.Files[dir], name) && b.subject.Read(name) != nil
			})...)
		case tree.ModuleOf(dir) != "":
			arguments = append(arguments, dir)
		case module != "":
			// The code is older than its go.mod.
			delete(tree, filepath.Join(module, "go.mod"))
			delete(tree, filepath.Join(module, "go.sum"))
			arguments = append(arguments, dir)
		default:
			arguments = append(arguments, slices.DeleteFunc(files, func(name string) bool { return !today.Names(name) })...)
		}
	}
	return arguments
}

// followLinks gives the files in dir that are reached through a symbolic link the old contents of their targets.
func followLinks(tree modules.Tree, dir string) {
	for _, name := range modules.Tree(nil).GoFiles(dir) {
		if _, replaced := tree[name]; replaced {
			continue
		}
		if target, err := filepath.EvalSymlinks(name); err == nil {
			if content, changed := tree[target]; changed {
				tree[name] = content
			}
		}
	}
}
