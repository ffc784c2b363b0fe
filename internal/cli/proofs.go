package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/intlint/intlint/internal/report"
	"github.com/intlint/intlint/internal/review/setup"
	"github.com/intlint/intlint/internal/rule"
)

const lostProofsFlag = "lost-proofs"

func (l *linter) addLostProofsFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&l.lostProofs, lostProofsFlag, false, "with --new-from-rev, also report the operations that were proven safe and no longer are")
}

// prepareLostProofs lets the flag win over the key. The key may serve runs without a revision too, so only the flag needs one.
func (l *linter) prepareLostProofs() error {
	a := &l.analysis
	switch flag := a.flags.Lookup(lostProofsFlag); {
	case flag == nil:
	case !flag.Changed:
		l.lostProofs = a.keys.LostProofs
	case l.lostProofs && l.newFromRev == "":
		return errors.New("--lost-proofs needs --new-from-rev, which names the revision whose proofs count")
	}
	if l.lostProofs = l.lostProofs && l.past.Base != nil; l.lostProofs {
		a.Detail = rule.Proofs
	}
	return nil
}

// compareProofs leaves out the findings that are known, and adds the lost proofs.
func (l *linter) compareProofs(ctx context.Context, result *setup.Result, run *report.Run) error {
	comparison, reported, err := l.past.CompareProofs(ctx, l.analysis.Analysis, result, run.Findings)
	if err != nil {
		return err
	}
	l.warnOf(comparison)
	leaveOut(run, comparison.Known)
	run.Findings = reported
	return nil
}
