package cli

import (
	"context"
	"maps"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review/modules"
	"github.com/intlint/intlint/internal/review/revision"
	"github.com/intlint/intlint/internal/rule/config"
	"github.com/intlint/intlint/internal/rule/textfile"
)

func (l *linter) subjectOfFlags(cmd *cobra.Command) revision.Subject {
	switch {
	case l.staged:
		return revision.Index
	case cmd.Flags().Changed("staged"):
		return revision.WorkingTree
	}
	return revision.AsHookImplies
}

// judge has a change's files and configuration count in place of the working tree's.
// A file that is named counts even if git does not track it.
func (l *linter) judge(ctx context.Context, change *revision.Change) error {
	a := &l.analysis
	a.Tree, a.resolver.Omitted = change.Tree, change.Clones
	for _, argument := range l.patterns {
		if name, err := filepath.Abs(argument); err == nil && a.Tree[name] == nil {
			delete(a.Tree, name)
			a.resolver.Omitted = slices.DeleteFunc(a.resolver.Omitted, func(clone string) bool { return modules.IsBelow(clone, name) })
		}
	}
	edited, err := l.editedSettings(ctx, change, func(base string) bool { return config.IsFileName(base) || base == filepath.Base(a.configFile) })
	if err != nil || len(edited) == 0 {
		return err
	}
	if err := a.resolver.ReadThrough(edited); err != nil {
		return err
	}
	return a.readKeys()
}

// editedSettings gives the configuration files or baselines whose edits are not part of change, and names them.
func (l *linter) editedSettings(ctx context.Context, change *revision.Change, matters func(base string) bool) (textfile.Overlay, error) {
	edited, err := change.Edited(ctx, matters)
	for _, name := range slices.Sorted(maps.Keys(edited)) {
		l.analysis.warnOnce(l.analysis.Shorten(name) + " differs on disk: only the edits that git has count")
	}
	return edited, err
}

// isOffDisk reports whether f is in a file that was analysed with another text than it has on disk.
func (l *linter) isOffDisk(f finding.Finding) bool {
	_, differs := l.analysis.Tree[f.File]
	return differs
}

// noteUnstagedEdits takes away the fixes that would be made to another text than they are for.
func (l *linter) noteUnstagedEdits(findings []finding.Finding) {
	for i, f := range findings {
		if l.isOffDisk(f) {
			findings[i].Fixes = nil
			l.analysis.warnOnce(l.analysis.Shorten(f.File) + " differs on disk: its findings are in the text that git has")
		}
	}
}
