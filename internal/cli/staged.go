package cli

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review/modules"
	"github.com/intlint/intlint/internal/review/revision"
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

// judge has tree analysed in place of the working tree. A file that is named counts even if git does not track it.
func (l *linter) judge(tree modules.Tree) {
	for _, argument := range l.patterns {
		if name, err := filepath.Abs(argument); err == nil && tree[name] == nil {
			delete(tree, name)
		}
	}
	l.analysis.Tree = tree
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
