package cli

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/report"
	"github.com/intlint/intlint/internal/review"
	"github.com/intlint/intlint/internal/review/baseline"
	"github.com/intlint/intlint/internal/review/revision"
	"github.com/intlint/intlint/internal/review/setup"
)

// baselineName gives the baseline that the flags or else the configuration name, or "".
func (l *linter) baselineName() string {
	if l.baselineFile != "" || l.noBaseline || l.analysis.keys.Baseline == "" {
		return l.baselineFile
	}
	return l.analysis.Shorten(l.analysis.keys.Baseline)
}

// preparePast finds the states of the repository that are compared, and reads the baseline.
func (l *linter) preparePast(ctx context.Context) error {
	change, err := revision.Open(ctx, l.analysis.dir, l.newFromRev, l.subject)
	if err != nil {
		return err
	}
	if change.Notice != "" {
		warn("%s", change.Notice)
	}
	l.past.Base = change.Base
	if err := l.judge(ctx, change); err != nil {
		return err
	}
	name := l.baselineName()
	if name == "" || l.writeBaseline != "" {
		return nil
	}
	edited, err := l.editedSettings(ctx, change, func(base string) bool { return base == filepath.Base(name) })
	if err == nil {
		l.past.Baseline, err = baseline.Read(name, edited)
	}
	return err
}

// compare gives fingerprints that the baseline or the revision accounts for, among them all such of wanted.
func (l *linter) compare(ctx context.Context, result *setup.Result, wanted []finding.Finding) (map[string]bool, error) {
	comparison, err := l.past.Compare(ctx, l.analysis.Analysis, result, wanted)
	if err != nil {
		return nil, err
	}
	l.warnOf(comparison)
	return comparison.Known, nil
}

func (l *linter) warnOf(comparison *review.Comparison) {
	for _, warning := range comparison.Warnings {
		l.analysis.warnOnce("warning: " + warning)
	}
	if len(comparison.Stale) > 0 {
		l.analysis.warnOnce(describeStale(l.baselineName(), comparison.Stale))
	}
}

func describeStale(file string, stale []baseline.Entry) string {
	const most = 3
	var names []string
	for _, e := range stale[:min(len(stale), most)] {
		names = append(names, fmt.Sprintf("%s in %s.%s", e.Rule, e.Package, e.Function))
	}
	if len(stale) > most {
		names = append(names, "…")
	}
	count := fmt.Sprintf("%d stale entries, which match", len(stale))
	if len(stale) == 1 {
		count = "1 stale entry, which matches"
	}
	return fmt.Sprintf("the baseline %s has %s no finding (%s): drop what is no longer needed with --write-baseline=%[1]s", file, count, strings.Join(names, ", "))
}

func leaveOut(run *report.Run, known map[string]bool) {
	shown := len(run.Findings)
	run.Findings = slices.DeleteFunc(run.Findings, func(f finding.Finding) bool { return known[f.Fingerprint] })
	run.Known = shown - len(run.Findings)
}

func (l *linter) recordBaseline(ctx context.Context) error {
	result, err := l.analysis.run(ctx, l.patterns)
	if err != nil {
		return err
	}
	run := newRun(result.Result)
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
