package git

import (
	"cmp"
	"context"
	"slices"
	"strings"
)

// A Remote is another repository that this one fetches from.
type Remote struct{ Name, URL string }

// Remotes lists the remotes, origin first.
func (r *Repository) Remotes(ctx context.Context) ([]Remote, error) {
	names, err := r.line(ctx, "remote")
	if err != nil {
		return nil, err
	}
	var remotes []Remote
	for _, name := range strings.Fields(names) {
		url, err := r.line(ctx, "remote", "get-url", "--", name)
		if err != nil {
			return nil, err
		}
		if name == "origin" {
			remotes = slices.Insert(remotes, 0, Remote{name, url})
		} else {
			remotes = append(remotes, Remote{name, url})
		}
	}
	return remotes, nil
}

// DefaultBranch gives the name of the default branch, and the revision by which this clone knows it.
// It asks no server: if no remote's HEAD is recorded, it takes a customary name, or else the current branch.
func (r *Repository) DefaultBranch(ctx context.Context, remotes []Remote) (name, revision string) {
	for _, remote := range remotes {
		prefix := "refs/remotes/" + remote.Name + "/"
		if target, err := r.line(ctx, "symbolic-ref", "--quiet", prefix+"HEAD"); err == nil {
			return strings.TrimPrefix(target, prefix), strings.TrimPrefix(target, "refs/remotes/")
		}
	}
	has := func(ref string) bool {
		_, err := r.line(ctx, "show-ref", "--verify", "--quiet", ref)
		return err == nil
	}
	customary := []string{"main", "master", "trunk", "develop"}
	for _, remote := range remotes {
		for _, name := range customary {
			if has("refs/remotes/" + remote.Name + "/" + name) {
				return name, remote.Name + "/" + name
			}
		}
	}
	for _, name := range customary {
		if has("refs/heads/" + name) {
			return name, name
		}
	}
	current, _ := r.line(ctx, "branch", "--show-current") // empty if there is none
	name = cmp.Or(current, customary[0])
	return name, name
}
