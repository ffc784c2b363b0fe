package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/report"
	"github.com/intlint/intlint/internal/review"
	"github.com/intlint/intlint/internal/review/revision"
	"github.com/intlint/intlint/internal/rule/config"
)

// A linter is the root command.
type linter struct {
	analysis analysis
	output   output
	patterns []string

	baselineFile, writeBaseline, newFromRev string
	noBaseline, staged, fix, diff           bool

	subject    revision.Subject
	lostProofs bool
	past       review.Past
}

func newLintCommand() *cobra.Command {
	l := new(linter)
	cmd := &cobra.Command{
		Use:   "intlint [flags] [packages or files]",
		Short: "Find integer and indexing hazards in Go code",
		Long: `intlint finds integer and indexing hazards in Go code. It reports an operation
when there is evidence that a bad value reaches it, and with --strict whenever
it cannot prove the operation safe. The default package pattern is ./...

The exit status is 0 for clean, 1 for findings, and 2 if the run failed or was
incomplete.`,
		Example: `  intlint
  intlint --confidence=high
  intlint --strict=lossycast ./wire/...
  intlint --new-from-rev=origin/main --format=github
  go vet -vettool=$(which intlint) ./...`,
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, patterns []string) error {
			if err := checkNotEmpty(cmd); err != nil {
				return err
			}
			if len(patterns) > 0 && cmd.Flags().Changed("strict") && slices.Contains(ruleNames(), patterns[0]) {
				return fmt.Errorf("%s is a rule, not a package: write --strict=%[1]s", patterns[0])
			}
			warnOfIdleConfidence(l.analysis.resolver.Flags)
			l.patterns, l.subject = patterns, l.subjectOfFlags(cmd)
			return l.run(cmd.Context())
		},
	}
	l.analysis.addFlags(cmd, "strict", "confidence", "enable", "disable", "tests", "generated")
	l.analysis.addModuleFlag(cmd)
	l.addReportFlags(cmd)
	l.addLostProofsFlag(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&l.staged, "staged", false, "lint what git would commit, not the working tree; the default in a commit hook")
	flags.BoolVar(&l.fix, "fix", false, "apply the suggested fixes, and report what is left")
	flags.BoolVar(&l.diff, "diff", false, "print the suggested fixes as a patch, and change nothing")
	for _, other := range []string{"fix", "diff"} {
		cmd.MarkFlagsMutuallyExclusive("write-baseline", other)
	}
	return cmd
}

// addReportFlags gives cmd the flags that say which findings go where.
func (l *linter) addReportFlags(cmd *cobra.Command) {
	l.output.addFlags(cmd, report.Formats()...)
	flags := cmd.Flags()
	flags.StringVar(&l.newFromRev, "new-from-rev", "", "report only what is new since the merge base of this git `revision` and HEAD")
	flags.StringVar(&l.baselineFile, "baseline", "", "report only what is not in this `file`")
	flags.BoolVar(&l.noBaseline, "no-baseline", false, "ignore the baseline that the configuration names")
	flags.StringVar(&l.writeBaseline, "write-baseline", "", "record the findings in this `file`, for --baseline")
	cmd.MarkFlagsMutuallyExclusive("write-baseline", "new-from-rev")
	cmd.MarkFlagsMutuallyExclusive("baseline", "no-baseline")
}

func checkNotEmpty(cmd *cobra.Command) error {
	// In a CI script, an empty value is a variable that was not set.
	for _, name := range []string{"baseline", "write-baseline", "new-from-rev"} {
		if flag := cmd.Flags().Lookup(name); flag.Changed && flag.Value.String() == "" {
			return fmt.Errorf("--%s needs a value", name)
		}
	}
	return nil
}

func warnOfIdleConfidence(flags config.Layer) {
	allStrict := flags.Strict != nil && *flags.Strict == config.AllRules
	if allStrict && flags.Confidence != nil && *flags.Confidence == verdict.High {
		warn("warning: --confidence=high leaves nothing out, as --strict asks for all findings of every rule; name some with --strict=RULE")
	}
}

func (l *linter) run(ctx context.Context) error {
	if l.diff && l.output.format.value != "text" {
		return errors.New("--diff prints a patch, so it takes no --format")
	}
	// This goes first, as a failure is written to the output too.
	if err := l.checkOutput(); err != nil {
		return err
	}
	if err := l.prepare(ctx); err != nil {
		return l.fail(err)
	}
	if l.writeBaseline != "" {
		return l.recordBaseline(ctx)
	}
	run, err := l.lint(ctx)
	if err != nil {
		return l.fail(err)
	}
	var fixErr error
	if l.fix && !l.diff {
		run, fixErr = l.applyFixes(ctx, run)
	}
	writeErr := l.output.write(func(w io.Writer, opts report.Options) error {
		if l.diff {
			return l.writeDiff(w, run, opts)
		}
		opts.Blocks = opts.Blocks && !slices.ContainsFunc(run.Findings, l.isOffDisk)
		return report.Write(w, l.output.format.value, run, opts)
	})
	if err := conclude(run.Errors, fixErr, writeErr); err != nil || len(run.Findings) == 0 {
		return err
	}
	return errFindings
}

// prepare does all that can fail before the analysis starts.
func (l *linter) prepare(ctx context.Context) error {
	if err := l.checkNewBaseline(); err != nil {
		return err
	}
	if err := l.analysis.prepare(); err != nil {
		return err
	}
	if err := l.preparePast(ctx); err != nil {
		return err
	}
	return l.prepareLostProofs()
}

// fail puts err in the JSON report too. An empty report in another format would pass for a clean one.
func (l *linter) fail(err error) error {
	if l.output.format.value != "json" {
		return err
	}
	return errors.Join(err, l.output.write(func(w io.Writer, opts report.Options) error {
		return report.Write(w, "json", report.Run{Errors: []finding.Error{{Message: err.Error()}}}, opts)
	}))
}

// lint analyses the packages and leaves out the findings that are known.
func (l *linter) lint(ctx context.Context) (report.Run, error) {
	result, err := l.analysis.run(ctx, l.patterns)
	if err != nil {
		return report.Run{}, err
	}
	run := newRun(result.Result)
	if l.lostProofs {
		err = l.compareProofs(ctx, result, &run)
	} else {
		var known map[string]bool
		known, err = l.compare(ctx, result, run.Findings)
		leaveOut(&run, known)
	}
	if err != nil {
		return report.Run{}, err
	}
	l.noteUnstagedEdits(run.Findings)
	return run, nil
}

func newRun(result *driver.Result) report.Run {
	run := report.Run{Errors: errorsOf(result), Rules: ruleDocs(), Version: version()}
	for _, pkg := range result.Packages {
		run.Findings = append(run.Findings, pkg.Findings...)
		run.Counts.Add(pkg.Counts)
	}
	slices.SortFunc(run.Findings, finding.Compare)
	return run
}

func findings(n int) string {
	if n == 1 {
		return "1 finding"
	}
	return fmt.Sprintf("%d findings", n)
}
