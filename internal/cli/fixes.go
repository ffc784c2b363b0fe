package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/report"
	"github.com/intlint/intlint/internal/report/fix"
)

// maxFixRounds bounds the rounds that fixes which overlap need, one for each.
const maxFixRounds = 5

// applyFixes fixes what it can and lints again, so that what is left has its new positions.
func (l *linter) applyFixes(ctx context.Context, run report.Run) (report.Run, error) {
	fixed := 0
	defer func() {
		if fixed > 0 {
			warn("fixed %s", findings(fixed))
		}
	}()
	for range maxFixRounds {
		left, fixErr := fix.Apply(run.Findings)
		if len(left) == len(run.Findings) {
			return run, fixErr
		}
		fixed += len(run.Findings) - len(left)
		next, err := l.lint(ctx)
		if err != nil {
			run.Findings = left
			return run, errors.Join(fixErr, err)
		}
		if run = next; fixErr != nil {
			return run, fixErr
		}
	}
	return run, nil
}

// writeDiff keeps the patch clean: the findings that it does not fix go to standard error.
func (l *linter) writeDiff(w io.Writer, run report.Run, opts report.Options) error {
	if root := patchRoot(opts, run.Findings); root != opts.Dir {
		warn("the patch names files from %s: apply it there", root)
		opts.Dir = root
	}
	left, err := fix.Diff(w, run.Findings, opts.Shorten)
	opts = l.output.options(os.Stderr)
	opts.Blocks = false
	return errors.Join(err, report.Write(os.Stderr, "text", report.Run{Findings: left}, opts))
}

// patchRoot gives the directory that a patch's names start from, since patch and git refuse any that climbs:
// the working directory, or else the repository's root, or else the nearest that holds all the files.
func patchRoot(opts report.Options, findings []finding.Finding) string {
	holdsAll := func(dir string) bool {
		return !slices.ContainsFunc(findings, func(f finding.Finding) bool {
			if len(f.Fixes) == 0 || len(f.Fixes[0].Edits) == 0 {
				return false
			}
			path, err := filepath.Rel(dir, f.Fixes[0].Edits[0].File)
			return err != nil || !filepath.IsLocal(path)
		})
	}
	dir := opts.Dir
	if !holdsAll(dir) {
		dir = cmp.Or(opts.Root, dir)
	}
	for !holdsAll(dir) && dir != filepath.Dir(dir) {
		dir = filepath.Dir(dir)
	}
	return dir
}
