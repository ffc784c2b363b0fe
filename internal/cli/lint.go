package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/report"
	"github.com/intlint/intlint/internal/report/fix"
	"github.com/intlint/intlint/internal/review/baseline"
	"github.com/intlint/intlint/internal/rule/config"
)

// A linter is the root command.
type linter struct {
	analysis analysis
	output   output
	patterns []string

	baselineFile, writeBaseline, newFromRev string
	fix, diff                               bool

	baseline *baseline.Baseline // nil without --baseline
	revision *revision          // nil without --new-from-rev
}

func newLintCommand() *cobra.Command {
	l := new(linter)
	cmd := &cobra.Command{
		Use:   "intlint [flags] [packages]",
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
			l.patterns = patterns
			return l.run(cmd.Context())
		},
	}
	l.analysis.addFlags(cmd, "strict", "confidence", "enable", "disable", "tests", "generated")
	l.addReportFlags(cmd)
	flags := cmd.Flags()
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
	flags.StringVar(&l.writeBaseline, "write-baseline", "", "record the findings in this `file`, for --baseline")
	cmd.MarkFlagsMutuallyExclusive("write-baseline", "new-from-rev")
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
		return report.Write(w, l.output.format.value, run, opts)
	})
	if err := conclude(run.Errors, fixErr, writeErr); err != nil || len(run.Findings) == 0 {
		return err
	}
	return errFindings
}

// prepare does all that can fail before the analysis starts.
func (l *linter) prepare(ctx context.Context) (err error) {
	if err := l.checkNewBaseline(); err != nil {
		return err
	}
	if err := l.analysis.prepare(); err != nil {
		return err
	}
	if l.baselineFile != "" && l.writeBaseline == "" {
		if l.baseline, err = baseline.Read(l.baselineFile); err != nil {
			return err
		}
	}
	if l.newFromRev != "" {
		if l.revision, err = findRevision(ctx, l.analysis.dir, l.newFromRev); err != nil {
			return fmt.Errorf("--new-from-rev: %w", err)
		}
	}
	return nil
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
	result, err := l.analysis.run(ctx, l.patterns, nil)
	if err != nil {
		return report.Run{}, err
	}
	run := newRun(result)
	known, err := l.known(ctx, result, run.Findings)
	if err != nil {
		return report.Run{}, err
	}
	leaveOut(&run, known)
	return run, nil
}

// known gives fingerprints that the baseline or the revision accounts for, among them all such of wanted.
func (l *linter) known(ctx context.Context, result *driver.Result, wanted []finding.Finding) (map[string]bool, error) {
	// Without the hidden findings, their entries would look gone and excuse new findings of the same shape.
	all := allFindings(result)
	known := map[string]bool{}
	if l.baseline != nil {
		known = l.baseline.Known(all)
	}
	isUnknown := func(f finding.Finding) bool { return !known[f.Fingerprint] }
	if l.revision != nil && slices.ContainsFunc(wanted, isUnknown) {
		old, err := l.revision.known(ctx, &l.analysis, l.patterns, result.Packages, all)
		if err != nil {
			return nil, err
		}
		maps.Copy(known, old)
	}
	return known, nil
}

func leaveOut(run *report.Run, known map[string]bool) {
	shown := len(run.Findings)
	run.Findings = slices.DeleteFunc(run.Findings, func(f finding.Finding) bool { return known[f.Fingerprint] })
	run.Known = shown - len(run.Findings)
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

// allFindings includes those that are hidden by their confidence.
func allFindings(result *driver.Result) []finding.Finding {
	var all []finding.Finding
	for _, pkg := range result.Packages {
		all = append(all, pkg.AllFindings()...)
	}
	slices.SortFunc(all, finding.Compare)
	return all
}

func (l *linter) recordBaseline(ctx context.Context) error {
	result, err := l.analysis.run(ctx, l.patterns, nil)
	if err != nil {
		return err
	}
	run := newRun(result)
	if conclude(run.Errors) != nil {
		return fmt.Errorf("%s was not written, as it would lack the findings of those packages", l.writeBaseline)
	}
	return l.saveBaseline(baseline.Of(result.Packages), run)
}

func (l *linter) saveBaseline(known *baseline.Baseline, run report.Run) error {
	if err := known.Write(l.writeBaseline); err != nil {
		return err
	}
	warn("recorded %s in %s", findings(known.Len()), l.writeBaseline)
	if l.output.format.value == "text" && l.output.file == "" {
		return nil
	}
	// Whoever asks for a report gets one.
	return l.output.write(func(w io.Writer, opts report.Options) error { return report.Write(w, l.output.format.value, run, opts) })
}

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
	left, err := fix.Diff(w, run.Findings, opts.Shorten)
	opts = l.output.options(os.Stderr)
	opts.Blocks = false
	return errors.Join(err, report.Write(os.Stderr, "text", report.Run{Findings: left}, opts))
}

func findings(n int) string {
	if n == 1 {
		return "1 finding"
	}
	return fmt.Sprintf("%d findings", n)
}
