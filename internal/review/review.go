// Package review tells the findings that a change brings from those that a baseline or the merge base has.
package review

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review/baseline"
	"github.com/intlint/intlint/internal/review/modules"
	"github.com/intlint/intlint/internal/review/revision"
	"github.com/intlint/intlint/internal/review/setup"
)

// A Past is where known findings come from. Either field may be nil.
type Past struct {
	Baseline *baseline.Baseline
	Base     *revision.Base

	before *revision.Analysed // all that the change can affect, if that has been analysed already
}

// A Comparison is what a Past says of a result.
type Comparison struct {
	Known    map[string]bool  // fingerprints
	Stale    []baseline.Entry // the baseline's entries that no finding needs
	Warnings []string
}

// Compare finds which findings of a's result are known, among them all such of wanted.
func (p Past) Compare(ctx context.Context, a setup.Analysis, result *setup.Result, wanted []finding.Finding) (*Comparison, error) {
	a.Drive = nil
	c := &comparer{
		Comparison: Comparison{Known: make(map[string]bool)},
		analysis:   a,
		result:     result,
		// Without the hidden findings, their entries would look gone and excuse new findings of the same shape.
		findings: AllFindings(result.Result),
		wanted:   wanted,
		others:   make(map[string]*setup.Result),
	}
	if p.Baseline != nil {
		c.Stale = c.stale(ctx, c.match(ctx, p.Baseline))
	}
	if p.Base != nil && p.Base.Commit != "" && len(c.packagesWithNews()) > 0 {
		if err := c.compareWithBase(ctx, p.Base, p.before); err != nil {
			return nil, err
		}
	}
	return &c.Comparison, ctx.Err()
}

// AllFindings includes those that are hidden by their confidence.
func AllFindings(result *driver.Result) []finding.Finding {
	var all []finding.Finding
	for _, pkg := range result.Packages {
		all = append(all, pkg.AllFindings()...)
	}
	slices.SortFunc(all, finding.Compare)
	return all
}

type comparer struct {
	Comparison
	analysis         setup.Analysis
	result           *setup.Result
	findings, wanted []finding.Finding

	dirs   map[string]string        // of the project's packages, by import path; nil until it is asked for
	others map[string]*setup.Result // by directory; nil for one that could not be analysed
}

// match adds what b knows to Known, and returns the entries that it did not use.
func (c *comparer) match(ctx context.Context, b *baseline.Baseline) []baseline.Entry {
	known, unused := b.Match(c.findings, func(e baseline.Entry) bool { return c.isGone(ctx, e) })
	maps.Copy(c.Known, known)
	return unused
}

// isGone reports whether the finding of an entry, which the result lacks, is
// nowhere else either. That tells a move from a copy, and may cost an analysis.
func (c *comparer) isGone(ctx context.Context, e baseline.Entry) bool {
	if c.result.IsWhole(e.Package) {
		return true
	}
	dir := c.dirOf(e.Package)
	if dir == "" {
		return true
	}
	other, tried := c.others[dir]
	if !tried {
		other, _ = c.analysis.Run(ctx, dir) // what cannot be analysed excuses nothing
		c.others[dir] = other
	}
	return other != nil && len(other.Errors) == 0 &&
		!slices.ContainsFunc(AllFindings(other.Result), func(f finding.Finding) bool { return f.Fingerprint == e.Fingerprint })
}

// dirOf gives the folder of the project's package with this import path, or "".
func (c *comparer) dirOf(path string) string {
	if c.dirs == nil {
		c.dirs = c.analysis.Tree.Packages(c.analysis.Project())
		for _, root := range c.result.Roots {
			c.dirs[root.Path] = root.Dir
		}
	}
	if dir, ok := c.dirs[path]; ok {
		return dir
	}
	return c.dirs[strings.TrimSuffix(path, "_test")]
}

// packagesWithNews lists the import paths of the packages that have a wanted finding which is not known yet.
func (c *comparer) packagesWithNews() []string {
	news := make(map[string]bool)
	for _, f := range c.wanted {
		news[f.Fingerprint] = !c.Known[f.Fingerprint]
	}
	var paths []string
	for _, pkg := range c.result.Packages {
		if slices.ContainsFunc(pkg.AllFindings(), func(f finding.Finding) bool { return news[f.Fingerprint] }) {
			paths = append(paths, pkg.Path)
		}
	}
	return paths
}

func (c *comparer) compareWithBase(ctx context.Context, base *revision.Base, before *revision.Analysed) error {
	changes, err := base.Changes(ctx)
	if err != nil {
		return err
	}
	if err := c.warnOfUncompared(ctx, base); err != nil {
		return err
	}
	if len(changes) == 0 {
		c.match(ctx, baseline.Of(base.Had(c.result.Packages)))
		return nil
	}
	if before == nil {
		patterns := patternsOf(c.analysis.Tree, c.result, c.result.Dirs(c.packagesWithNews()...))
		if before, err = base.Analyse(ctx, c.analysis, c.analysis.Detail, patterns...); err != nil {
			return err
		}
	}
	c.match(ctx, baseline.Of(base.Had(before.Packages)))
	if len(c.packagesWithNews()) == 0 {
		return nil
	}

	// What is left may have moved here from a package that was not looked at.
	if origins := c.origins(changes, before); len(origins) > 0 {
		// A failure leaves the findings new, which is the safe side.
		if more, err := base.Analyse(ctx, c.analysis, c.analysis.Detail, origins...); err == nil {
			c.match(ctx, baseline.Of(base.Had(slices.Concat(before.Packages, more.Packages))))
		}
	}
	c.warnOfBrokenBase(base, before)
	return nil
}

// patternsOf names the packages in some folders. Outside a module or its build, only the files of a root name one.
func patternsOf(tree modules.Tree, result *setup.Result, folders []string) []string {
	var patterns []string
	loose := result.Dirs(driver.NamedFiles)
	for _, dir := range folders {
		if tree.ModuleOf(dir) != "" && !slices.Contains(loose, dir) {
			patterns = append(patterns, dir)
			continue
		}
		for _, root := range result.Roots {
			if root.Dir == dir {
				patterns = append(patterns, root.Files...)
			}
		}
	}
	return patterns
}

// origins lists the folders, other than those of before, from which a function may have gone.
func (c *comparer) origins(changes map[string]revision.File, before *revision.Analysed) []string {
	dirs, project := make(map[string]bool), c.analysis.Project()
	for name, file := range changes {
		if dir := filepath.Dir(name); filepath.Ext(name) == ".go" && file.Old != nil && modules.IsOwn(project, dir) {
			dirs[dir] = true
		}
	}
	for _, root := range before.Roots {
		delete(dirs, root.Dir)
	}
	return slices.Sorted(maps.Keys(dirs))
}

// warnOfUncompared names the places where a new finding would pass for an old one.
func (c *comparer) warnOfUncompared(ctx context.Context, base *revision.Base) error {
	unknown := slices.DeleteFunc(slices.Clone(c.wanted), func(f finding.Finding) bool { return c.Known[f.Fingerprint] })
	places, err := base.Uncompared(ctx, unknown)
	for _, place := range places {
		c.Warnings = append(c.Warnings, fmt.Sprintf("%s counts as unchanged, so its findings may pass for old ones: %s", c.analysis.Shorten(place.Name), place.Reason))
	}
	return err
}

// warnOfBrokenBase makes no error of it, as the change that repairs a broken branch must be able to pass.
func (c *comparer) warnOfBrokenBase(base *revision.Base, before *revision.Analysed) {
	mayBeOld := func(f finding.Finding) bool {
		file, changed := before.Changes[f.File]
		return !c.Known[f.Fingerprint] && (!changed || file.Old != nil)
	}
	for _, pkg := range c.result.Packages {
		analysed := slices.ContainsFunc(before.Packages, func(old *finding.Package) bool { return old.Path == pkg.Path })
		i := slices.IndexFunc(before.Errors, func(e finding.Error) bool { return e.Package == pkg.Path })
		if i < 0 && !analysed {
			// The error may be that of the whole module, or of a workspace that did not get as far as import paths.
			i = slices.IndexFunc(before.Errors, func(e finding.Error) bool {
				return strings.HasPrefix(pkg.Path, e.Package+"/") || filepath.IsAbs(e.Package)
			})
		}
		if i >= 0 && slices.ContainsFunc(pkg.Findings, mayBeOld) {
			c.Warnings = append(c.Warnings, fmt.Sprintf("%s does not load at the merge base %.12s, so all its findings count as new: %s",
				pkg.Path, base.Commit, before.Errors[i].Message))
		}
	}
}
