package cli

import (
	"context"
	"fmt"
	"maps"
	"path"
	"slices"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review/baseline"
	"github.com/intlint/intlint/internal/review/git"
)

// A revision is the commit that --new-from-rev compares with. It is analysed
// in place, through an overlay of the files that differ, so the untracked
// files that a build needs are there and unchanged packages come from the cache.
type revision struct {
	commit string
}

func findRevision(ctx context.Context, dir, rev string) (*revision, error) {
	commit, err := git.MergeBase(ctx, dir, rev)
	return &revision{commit}, err
}

// absentFile stands for a Go file that does not exist, which an overlay cannot say.
var absentFile = []byte("//go:build absent && !absent\n\npackage absent\n")

// known gives the fingerprints of those findings that the revision has too. They are all the findings of packages.
func (r *revision) known(ctx context.Context, a *analysis, patterns []string, packages []*finding.Package, findings []finding.Finding) (map[string]bool, error) {
	changes, err := git.ChangesSince(ctx, a.dir, r.commit, affectsBuild)
	if err != nil {
		return nil, err
	}
	overlay := maps.Clone(changes.Before)
	for _, name := range changes.Added {
		if path.Ext(name) == ".go" {
			overlay[name] = absentFile
		}
	}
	if len(overlay) == 0 {
		return baseline.Of(packages).Known(findings), nil
	}
	before, err := a.run(ctx, patterns, overlay)
	if err != nil {
		return nil, fmt.Errorf("cannot analyse the merge base %.12s: %w", r.commit, err)
	}
	known := baseline.Of(before.Packages).Known(findings)

	// The change that repairs a broken branch must be able to pass, so this is no error.
	mayBeOld := func(f finding.Finding) bool { return !known[f.Fingerprint] && !slices.Contains(changes.Added, f.File) }
	for _, pkg := range packages {
		i := slices.IndexFunc(before.Errors, func(e finding.Error) bool { return e.Package == pkg.Path })
		if i >= 0 && slices.ContainsFunc(pkg.Findings, mayBeOld) {
			warn("warning: %s does not load at the merge base %.12s, so all its findings count as new: %s", pkg.Path, r.commit, before.Errors[i].Message)
		}
	}
	return known, nil
}

func affectsBuild(file string) bool {
	return slices.Contains([]string{".go", ".c", ".h"}, path.Ext(file)) ||
		slices.Contains([]string{"go.mod", "go.sum", "go.work", "go.work.sum", "modules.txt"}, path.Base(file))
}
