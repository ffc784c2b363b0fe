// Package revision says which two states of a repository a run compares, and analyses the earlier one.
//
// Neither state need be on disk. Each is analysed in place, through an overlay of the files
// that differ, so the ignored files that a build needs are there and unchanged packages
// come from the cache.
package revision

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"github.com/intlint/intlint/internal/driver/outfile"
	"github.com/intlint/intlint/internal/review/git"
	"github.com/intlint/intlint/internal/review/modules"
)

// A Subject says which state of the files is judged.
type Subject uint8

const (
	WorkingTree Subject = iota
	Index
	AsHookImplies // what is being committed or pushed; outside a hook, the working tree
)

// A Change is the state that is judged, and the one that it is compared with.
type Change struct {
	Tree   modules.Tree
	Clones []string // the untracked repositories that Tree has only because the build may need them
	Base   *Base    // nil if all findings are to be reported
	Notice string   // says why there is no Base if one was asked for, or why a hook has the working tree judged

	// differences compares the working tree with the state that is judged. It is nil if they are one.
	differences func(ctx context.Context, matters func(path string) bool) (*git.Changes, error)
}

// A hook is what git and pre-commit tell the programs that they run.
type hook struct {
	committing bool   // git commit is waiting
	preCommit  bool   // the program pre-commit is the caller
	from, to   string // its range, as on a push
}

func callingHook(dir string) hook {
	if git.Root(dir) == "" {
		return hook{} // the hook has copied the files elsewhere
	}
	return hook{
		committing: os.Getenv("GIT_INDEX_FILE") != "",
		preCommit:  os.Getenv("PRE_COMMIT") != "",
		from:       os.Getenv("PRE_COMMIT_FROM_REF"),
		to:         os.Getenv("PRE_COMMIT_TO_REF"),
	}
}

// Open finds the change from the merge base of rev, which may be empty for none, to subject.
func Open(ctx context.Context, dir, rev string, subject Subject) (*Change, error) {
	h := callingHook(dir)
	if subject == AsHookImplies && h == (hook{}) {
		subject = WorkingTree
	}
	c := &Change{Tree: make(modules.Tree)}
	if rev == "" && subject == WorkingTree {
		return c, nil
	}
	repository, err := git.Open(ctx, dir)
	if err != nil && rev == "" && subject == AsHookImplies && ctx.Err() == nil {
		// Nobody asked for git, which a hook's container may lack.
		c.Notice = fmt.Sprintf("the working tree is linted, as what is being committed cannot be read: %v", err)
		return c, nil
	}
	if err != nil {
		return nil, err
	}
	// With no commit in the making, as under "pre-commit run --all-files", HEAD is no base: it is what is judged.
	idle := h.preCommit && !h.committing && h.from == "" && !repository.HasStagedChanges(ctx)
	switch isHead := rev == "HEAD" || rev == "@"; {
	case isHead && h.from != "":
		rev = h.from
	case isHead && idle:
		rev, c.Notice = "", "pre-commit gave no range and nothing is staged, so all findings are reported, not only those since HEAD"
	}

	head := "HEAD"
	switch {
	case subject == WorkingTree:
	case subject == AsHookImplies && h.from != "":
		head = cmp.Or(h.to, head)
		c.differences = func(ctx context.Context, matters func(path string) bool) (*git.Changes, error) {
			return repository.ChangesSince(ctx, head, matters)
		}
	case subject == AsHookImplies && idle:
		c.differences = repository.Untracked
	default:
		c.differences = repository.Unstaged
	}
	if c.differences != nil {
		changes, err := c.differences(ctx, AffectsBuild)
		if err != nil {
			return nil, err
		}
		c.Tree, c.Clones = treeBefore(changes), changes.Clones
	}
	if rev != "" {
		c.Base = &Base{repository: repository, subject: c.Tree}
		if c.Base.Commit, err = repository.MergeBase(ctx, rev, head); err != nil {
			return nil, fmt.Errorf("--new-from-rev: %w", err)
		}
	}
	return c, nil
}

// Edited gives the judged content of those tracked files that have another on disk, for the base names that matter.
func (c *Change) Edited(ctx context.Context, matters func(base string) bool) (map[string][]byte, error) {
	if c.differences == nil {
		return nil, nil
	}
	changes, err := c.differences(ctx, func(path string) bool { return matters(filepath.Base(path)) })
	if err != nil {
		return nil, err
	}
	return treeBefore(&git.Changes{Before: changes.Before}), nil
}

// AffectsBuild reports whether a file of the repository is one that the analysis reads.
func AffectsBuild(path string) bool {
	// Only a module cache has such folders, and the go command refuses an overlay there.
	return outfile.IsBuildInput(path) && !strings.Contains(filepath.Dir(path), "@v")
}

// treeBefore gives the files as they are without changes.
func treeBefore(changes *git.Changes) modules.Tree {
	tree := make(modules.Tree)
	for name, content := range changes.Before {
		// git also lists a file that was only touched.
		if now := modules.Tree(nil).Read(name); now == nil || string(now) != string(content) {
			tree[name] = content
		}
	}
	for _, name := range changes.Added {
		tree[name] = nil
	}
	linked := make(modules.Tree)
	for name, target := range changes.Links {
		if content := tree.Read(target); !bytes.Equal(content, modules.Tree(nil).Read(name)) {
			linked[name] = content
		}
	}
	maps.Copy(tree, linked)
	// A Go installation that a CI job unpacked into the checkout is no part of the change.
	for _, name := range changes.Added {
		if filepath.Base(name) == "go.mod" && modules.Tree(nil).ModulePath(filepath.Dir(name)) == "std" {
			installation := filepath.Dir(filepath.Dir(name)) + string(filepath.Separator)
			maps.DeleteFunc(tree, func(name string, _ []byte) bool { return strings.HasPrefix(name, installation) })
		}
	}
	return tree
}
