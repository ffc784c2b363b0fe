package git

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Repository is the working tree that holds a directory.
type Repository struct {
	top     string
	env     []string
	shallow bool
	name    func(path string) string // the absolute name of a path in the repository

	untracked []string // nil until it is asked for
}

// Open finds the repository that holds dir.
func Open(ctx context.Context, dir string) (*Repository, error) {
	r := &Repository{top: dir, env: os.Environ()}
	// A hook in a linked worktree gets GIT_DIR alone, which makes git take any directory for the top.
	if !filepath.IsAbs(os.Getenv("GIT_WORK_TREE")) && Root(dir) != "" {
		r.env = without(r.env, "GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR")
	}
	output, err := r.line(ctx, "rev-parse", "--is-shallow-repository", "--absolute-git-dir", "--show-toplevel")
	if err != nil {
		return nil, err
	}
	lines := strings.SplitN(strings.ReplaceAll(output, "\r\n", "\n"), "\n", 3)
	if len(lines) < 3 {
		return nil, fmt.Errorf("git rev-parse printed %q", output)
	}
	gitDir := filepath.Clean(lines[1])
	r.shallow, r.top = lines[0] == "true", filepath.Clean(lines[2])
	// From here on git runs at the top, where relative names would mean something else.
	r.env = append(r.env, "GIT_DIR="+gitDir, "GIT_WORK_TREE="+r.top)
	if !r.ownsIndex(gitDir) {
		r.env = without(r.env, "GIT_INDEX_FILE")
	}
	r.name, err = namer(dir, r.top)
	return r, err
}

// ownsIndex reports whether $GIT_INDEX_FILE, by which a hook learns of "git commit -a" or a
// partial commit, is this repository's. The hook may have gone on into another.
func (r *Repository) ownsIndex(gitDir string) bool {
	index := os.Getenv("GIT_INDEX_FILE")
	if !filepath.IsAbs(index) {
		index = filepath.Join(r.top, index)
	}
	if info, err := os.Stat(index); err != nil || info.IsDir() {
		return false
	}
	theirs, err := os.Stat(filepath.Join(filepath.Dir(index), "HEAD"))
	if err != nil {
		return true // it belongs to no repository
	}
	ours, err := os.Stat(filepath.Join(gitDir, "HEAD"))
	return err == nil && os.SameFile(ours, theirs)
}

// submodule gives the submodule at path, or nil if it is not checked out.
func (r *Repository) submodule(path string) *Repository {
	top := filepath.Join(r.top, path)
	if Root(top) != top {
		return nil
	}
	return &Repository{
		top:  top,
		env:  without(r.env, "GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE"),
		name: func(inner string) string { return r.name(filepath.Join(path, inner)) },
	}
}

func without(env []string, names ...string) []string {
	return slices.DeleteFunc(slices.Clone(env), func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		return slices.Contains(names, name)
	})
}

// namer spells a repository's paths as the go command does when it runs in
// dir: through the symbolic links that lead there, which git resolves.
func namer(dir, top string) (func(path string) string, error) {
	resolved, err := filepath.EvalSymlinks(dir)
	// The link may be any of dir's elements. What lies above it keeps its real name.
	for dir != resolved && filepath.Base(dir) == filepath.Base(resolved) {
		if parent, err := filepath.EvalSymlinks(filepath.Dir(dir)); err != nil || parent != filepath.Dir(resolved) {
			break
		}
		dir, resolved = filepath.Dir(dir), filepath.Dir(resolved)
	}
	return func(path string) string {
		name := filepath.Join(top, path)
		if rel, err := filepath.Rel(resolved, name); err == nil && filepath.IsLocal(rel) {
			return filepath.Join(dir, rel)
		}
		return name
	}, err
}
