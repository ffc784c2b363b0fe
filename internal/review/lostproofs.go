package review

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review/baseline"
	"github.com/intlint/intlint/internal/review/edits"
	"github.com/intlint/intlint/internal/review/modules"
	"github.com/intlint/intlint/internal/review/proofs"
	"github.com/intlint/intlint/internal/review/revision"
	"github.com/intlint/intlint/internal/review/setup"
	"github.com/intlint/intlint/internal/rule"
)

// CompareProofs is Compare for a result with the detail rule.Proofs. It also gives what
// is to be reported: those of wanted that are not known, and the lost proofs.
func (p Past) CompareProofs(ctx context.Context, a setup.Analysis, result *setup.Result, wanted []finding.Finding) (*Comparison, []finding.Finding, error) {
	a.Drive = nil
	s := &sides{ctx: ctx, analysis: a, base: p.Base, result: result}
	var err error
	if p.before, err = s.analyseAffected(); err != nil {
		return nil, nil, err
	}
	comparison, err := p.Compare(ctx, a, result, wanted)
	if err != nil {
		return nil, nil, err
	}
	reported := slices.DeleteFunc(slices.Clone(wanted), func(f finding.Finding) bool { return comparison.Known[f.Fingerprint] })
	if p.before == nil {
		return comparison, reported, nil
	}
	comparison.Warnings = append(comparison.Warnings, s.brokenAtBase(p.before)...)
	lost, err := proofs.Compare(p.before.Packages, result.Packages, s)
	if err != nil {
		return nil, nil, err
	}
	files := make(edits.Files)
	for name, file := range p.before.Changes {
		files[name] = edits.Sides{Before: file.Old, After: file.New}
	}
	reported, err = lost.Report(reported, files, func(lost []finding.Finding) map[string]bool { return p.accepted(result, lost) })
	return comparison, reported, err
}

// accepted gives the fingerprints of the lost proofs that the baseline has.
func (p Past) accepted(result *setup.Result, lost []finding.Finding) map[string]bool {
	if p.Baseline == nil {
		return nil
	}
	known, _ := p.Baseline.Match(append(AllFindings(result.Result), lost...), func(e baseline.Entry) bool { return result.IsWhole(e.Package) })
	return known
}

// sides analyses packages at the merge base and as they are judged. It is a proofs.Analyser.
type sides struct {
	ctx      context.Context
	analysis setup.Analysis
	base     *revision.Base
	result   *setup.Result
}

// analyseAffected analyses the base of the packages that the change can affect. It gives nil if there are none.
func (s *sides) analyseAffected() (*revision.Analysed, error) {
	if s.base == nil || s.base.Commit == "" {
		return nil, nil
	}
	changes, err := s.base.Changes(s.ctx)
	if err != nil || len(changes) == 0 {
		return nil, err
	}
	paths := s.affected(changes)
	if len(paths) == 0 {
		return nil, nil
	}
	folders, project := s.result.Dirs(paths...), s.analysis.Project()
	folderOf := make(map[string]string)
	for _, root := range s.result.Roots {
		folderOf[root.Path] = root.Dir
	}
	// A package that is gone may have moved.
	for _, name := range slices.Sorted(maps.Keys(changes)) {
		dir := filepath.Dir(name)
		if changes[name].New == nil && !slices.Contains(folders, dir) && modules.IsOwn(project, dir) && len(s.analysis.Tree.GoFiles(dir)) == 0 {
			folders = append(folders, dir)
		}
	}
	before, err := s.base.Analyse(s.ctx, s.analysis, rule.Proofs, s.patterns(folders)...)
	if err != nil {
		return nil, err
	}
	// The other packages were then as they are now.
	for _, pkg := range s.result.Packages {
		if !slices.Contains(folders, folderOf[pkg.Path]) {
			before.Packages = append(before.Packages, pkg)
		}
	}
	return before, nil
}

// affected lists the roots with a changed file and those that import them. If the roots
// do not hold the whole change, the ways by which it reaches them are not known, and all count.
func (s *sides) affected(changes map[string]revision.File) []string {
	inFolder, importers := make(map[string][]string), make(map[string][]string)
	var all, reached []string
	for _, root := range s.result.Roots {
		all, inFolder[root.Dir] = append(all, root.Path), append(inFolder[root.Dir], root.Path)
	}
	for _, pkg := range s.result.Packages {
		for _, imported := range pkg.Ledger.Imports {
			importers[imported] = append(importers[imported], pkg.Path)
		}
	}
	for name := range changes {
		dir := filepath.Dir(name)
		paths := inFolder[dir]
		if len(paths) == 0 || filepath.Ext(name) != ".go" || !slices.Contains(s.result.Scope.Modules, s.analysis.Tree.ModuleOf(dir)) {
			return all
		}
		reached = append(reached, paths...)
	}
	seen := make(map[string]bool)
	for i := 0; i < len(reached); i++ {
		if !seen[reached[i]] {
			seen[reached[i]], reached = true, append(reached, importers[reached[i]]...)
		}
	}
	return slices.Sorted(maps.Keys(seen))
}

func (s *sides) patterns(folders []string) []string {
	return patternsOf(s.analysis.Tree, s.result, folders)
}

// brokenAtBase makes no error of it, as the change that repairs a broken branch must be able to pass.
func (s *sides) brokenAtBase(before *revision.Analysed) []string {
	var broken []string
	for _, e := range before.Errors {
		if !slices.Contains(broken, e.Package) && slices.ContainsFunc(s.result.Packages, func(pkg *finding.Package) bool {
			return strings.HasPrefix(pkg.Path+"/", e.Package+"/")
		}) {
			broken = append(broken, e.Package)
		}
	}
	if len(broken) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("no proofs are compared in what does not load at the merge base %.12s: %s", s.base.Commit, strings.Join(broken, ", "))}
}

// Before and After serve explanations, so an analysis that fails costs detail and no finding.
func (s *sides) Before(folders []string, inquiry rule.Inquiry) ([]*finding.Package, error) {
	a := s.analysis
	a.Inquiry = inquiry
	if before, err := s.base.Analyse(s.ctx, a, rule.Proofs, s.patterns(folders)...); err == nil {
		return before.Packages, nil
	}
	return nil, s.ctx.Err()
}

func (s *sides) After(folders []string, inquiry rule.Inquiry, overlay map[string][]byte) ([]*finding.Package, error) {
	a := s.analysis
	a.Inquiry, a.Tree = inquiry, make(modules.Tree)
	maps.Copy(a.Tree, s.analysis.Tree)
	maps.Copy(a.Tree, overlay)
	if patterns := s.patterns(folders); len(patterns) > 0 {
		if after, err := a.Run(s.ctx, patterns...); err == nil {
			return after.Packages, nil
		}
	}
	return nil, s.ctx.Err()
}
