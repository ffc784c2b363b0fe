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

// MergeBase gives the commit at which HEAD left the history of rev. Its errors say what to fetch.
func MergeBase(ctx context.Context, dir, rev string) (string, error) {
	shallow, err := line(ctx, dir, "rev-parse", "--is-shallow-repository")
	if err != nil {
		return "", err
	}
	const deepen = `run "git fetch --unshallow", or clone with full history (fetch-depth: 0 on GitHub, GIT_DEPTH: 0 on GitLab)`
	commit, err := line(ctx, dir, "rev-parse", "--verify", "--quiet", "--end-of-options", rev+"^{commit}")
	if err != nil {
		advice := fetchAdvice(ctx, dir, rev)
		if shallow == "true" {
			advice += "; this clone is also shallow, so " + deepen
		}
		return "", fmt.Errorf("unknown revision %q: %s", rev, advice)
	}
	base, err := line(ctx, dir, "merge-base", commit, "HEAD")
	switch {
	case err == nil:
		return base, nil
	case shallow == "true":
		return "", fmt.Errorf("this clone is too shallow to hold the merge base of %s and HEAD: %s", rev, deepen)
	}
	return "", fmt.Errorf("%s and HEAD have no commit in common", rev)
}

func fetchAdvice(ctx context.Context, dir, rev string) string {
	if i := strings.IndexAny(rev, "~^"); i >= 0 {
		return fmt.Sprintf("check that the history of %s is fetched and reaches that far", rev[:i])
	}
	remote, branch := "origin", rev
	if first, rest, ok := strings.Cut(rev, "/"); ok {
		if _, err := line(ctx, dir, "config", "--get", "remote."+first+".url"); err == nil || first == remote {
			remote, branch = first, rest
		}
	}
	if len(rev) >= 7 && strings.Trim(rev, "0123456789abcdef") == "" {
		return fmt.Sprintf(`fetch it with "git fetch %s %s"`, remote, rev)
	}
	// A clone of a single branch makes no tracking branch unless it is told to.
	return fmt.Sprintf(`if it is a branch, run "git fetch %[1]s %[2]s:refs/remotes/%[1]s/%[2]s" and name it %[1]s/%[2]s`, remote, branch)
}

func line(ctx context.Context, dir string, args ...string) (string, error) {
	output, err := run(ctx, dir, "", args...)
	return strings.TrimRight(string(output), "\r\n"), err
}

// run runs git. If that fails, the error is what it printed.
func run(ctx context.Context, dir, input string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, "git", args...)
	cmd.Dir = dir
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
