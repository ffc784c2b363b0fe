// Package git reads earlier revisions of a repository. It runs only commands
// that change neither the working tree nor the index.
package git

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Root gives the root of the repository that holds dir, or "" if there is none.
func Root(dir string) string {
	for {
		if _, err := os.Stat(filepath.Join(dir, ".git")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return ""
		}
		dir = parent
	}
}

// MergeBase gives the commit at which head left the history of rev, or "" if rev
// stands for the time before the first commit. Its errors say what to fetch.
func (r *Repository) MergeBase(ctx context.Context, rev, head string) (string, error) {
	parents := []string{head}
	// Once a merge is committed, what it brings in from rev is part of the base.
	if head == "HEAD" && r.hasCommit(ctx, "MERGE_HEAD") {
		parents = append(parents, "MERGE_HEAD")
	}
	if base, err := r.line(ctx, append([]string{"merge-base", "--end-of-options", rev}, parents...)...); err == nil {
		return base, nil
	}
	const deepen = `run "git fetch --unshallow", or clone with full history (fetch-depth: 0 on GitHub, GIT_DEPTH: 0 on GitLab)`
	switch exists := r.hasCommit(ctx, rev); {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case !exists && r.precedesHistory(ctx, rev), exists && !r.hasCommit(ctx, head):
		return "", nil
	case !exists && r.shallow:
		return "", fmt.Errorf("unknown revision %q: %s; this clone is also shallow, so %s", rev, r.fetchAdvice(ctx, rev), deepen)
	case !exists:
		return "", fmt.Errorf("unknown revision %q: %s", rev, r.fetchAdvice(ctx, rev))
	case r.shallow:
		return "", fmt.Errorf("this clone is too shallow to hold the merge base of %s and %s: %s", rev, head, deepen)
	}
	return "", fmt.Errorf("%s and %s have no commit in common", rev, head)
}

func (r *Repository) hasCommit(ctx context.Context, rev string) bool {
	_, err := r.line(ctx, "rev-parse", "--verify", "--quiet", "--end-of-options", rev+"^{commit}")
	return err == nil
}

var (
	firstParent = regexp.MustCompile(`^(.+)[~^]1?$`)

	// noCommit is what hooks and CI services give as the old end of a first push.
	noCommit = regexp.MustCompile(`^(0{40}|0{64})$`)
)

// precedesHistory reports whether rev, which is no commit, is a branch before its first commit, or that commit's parent.
func (r *Repository) precedesHistory(ctx context.Context, rev string) bool {
	if child := firstParent.FindStringSubmatch(rev); child != nil {
		return !r.shallow && r.hasCommit(ctx, child[1])
	}
	if rev == "HEAD" || rev == "@" || noCommit.MatchString(rev) {
		return true
	}
	branch, err := r.line(ctx, "symbolic-ref", "--short", "HEAD")
	return err == nil && branch == rev
}

// HasStagedChanges reports whether the index differs from HEAD, as it does before the first commit.
func (r *Repository) HasStagedChanges(ctx context.Context) bool {
	_, err := r.line(ctx, "diff-index", "--cached", "--quiet", "HEAD", "--")
	return err != nil
}

func (r *Repository) fetchAdvice(ctx context.Context, rev string) string {
	if i := strings.IndexAny(rev, "~^"); i >= 0 {
		return fmt.Sprintf("check that the history of %s is fetched and reaches that far", rev[:i])
	}
	remote, branch := "origin", rev
	if first, rest, ok := strings.Cut(rev, "/"); ok {
		if _, err := r.line(ctx, "config", "--get", "remote."+first+".url"); err == nil || first == remote {
			remote, branch = first, rest
		}
	}
	if len(rev) >= 7 && strings.Trim(rev, "0123456789abcdef") == "" {
		return fmt.Sprintf(`fetch it with "git fetch %s %s"`, remote, rev)
	}
	// A clone of a single branch makes no tracking branch unless it is told to.
	return fmt.Sprintf(`if it is a branch, run "git fetch %[1]s %[2]s:refs/remotes/%[1]s/%[2]s" and name it %[1]s/%[2]s`, remote, branch)
}

func (r *Repository) line(ctx context.Context, args ...string) (string, error) {
	output, err := r.run(ctx, "", args...)
	return strings.TrimRight(string(output), "\r\n"), err
}

// run runs git. If that fails, the error is what it printed.
func (r *Repository) run(ctx context.Context, input string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, "git", args...)
	cmd.Dir = r.top
	// To see whether a submodule is edited, git would otherwise refresh its index.
	cmd.Env = append(slices.Clip(r.env), "GIT_OPTIONAL_LOCKS=0")
	cmd.Stdin = strings.NewReader(input)
	var messages bytes.Buffer
	cmd.Stderr = &messages
	output, err := cmd.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		err = errors.New("no git command on PATH")
	case err != nil && messages.Len() > 0:
		err = fmt.Errorf("git: %s", strings.TrimPrefix(strings.TrimSpace(messages.String()), "fatal: "))
	case err != nil:
		err = fmt.Errorf("git %s: %w", args[0], err)
	}
	return output, err
}
