package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/report"
	"github.com/intlint/intlint/internal/review"
	"github.com/intlint/intlint/internal/review/baseline"
	"github.com/intlint/intlint/internal/review/setup"
	"github.com/intlint/intlint/internal/rule"
)

// An executor is what the commands that run the user's code share: all but the running.
type executor struct {
	linter
	static *setup.Result // set by begin
}

// An execution is what came of running the code.
type execution struct {
	findings []finding.Finding
	errors   []finding.Error
	reached  int  // operations
	failed   bool // the status is 1 even without findings

	// conclude, if set, is given the findings that were reported.
	conclude func(shown []finding.Finding) error
}

func (e *executor) addFlags(cmd *cobra.Command) {
	e.analysis.addFlags(cmd, "confidence", "enable", "disable", "tests", "generated")
	e.addReportFlags(cmd)
}

// run plans the checks, has perform run them, and reports. What perform returns
// beside an error is reported too, so after an interrupt it should return what it has found.
func (e *executor) run(cmd *cobra.Command, patterns []string, perform func(context.Context, *execute.Plan) (execution, error)) error {
	ctx := cmd.Context()
	plan, err := e.begin(cmd, patterns)
	if err != nil {
		return err
	}
	// This comes first, as nothing can be analysed after an interrupt.
	known, err := e.compare(ctx, e.static, review.AllFindings(plan.Static))
	if err != nil {
		return e.fail(err)
	}
	done, err := perform(ctx, plan)
	if ctx.Err() != nil {
		err = errors.New("interrupted")
	}

	run := newRun(plan.Static)
	run.Findings, run.Errors = done.findings, append(run.Errors, done.errors...)
	run.Counts.Hidden = 0 // It has counted static findings.
	run.Execution = &report.Execution{Checked: len(plan.Operations), Reached: done.reached}
	if e.writeBaseline != "" {
		if conclude(run.Errors) != nil || err != nil {
			return errors.Join(err, fmt.Errorf("%s was not written, as the run is incomplete", e.writeBaseline))
		}
		return e.saveBaseline(baseline.Of(withConfirmed(plan.Static.Packages, done.findings)), run)
	}
	leaveOut(&run, known)
	e.hideUnsure(&run)
	shown := run
	if err != nil {
		shown.Errors = append(slices.Clone(run.Errors), finding.Error{Message: err.Error()})
	}
	writeErr := e.output.write(func(w io.Writer, opts report.Options) error {
		if !opts.Blocks || e.output.format.value != "text" {
			defer warn("%s", reached(plan, done.reached))
		}
		return report.Write(w, e.output.format.value, shown, opts)
	})
	if done.conclude != nil {
		writeErr = errors.Join(writeErr, done.conclude(run.Findings))
	}
	if err := conclude(run.Errors, err, writeErr); err != nil || len(run.Findings) == 0 && !done.failed {
		return err
	}
	return errFindings
}

// hideUnsure leaves out the findings below the confidence that their files' settings ask for.
func (e *executor) hideUnsure(run *report.Run) {
	run.Findings = slices.DeleteFunc(run.Findings, func(f finding.Finding) bool {
		settings, err := e.analysis.resolver.For(f.File)
		isHidden := err == nil && !settings.Shows(site.Rule(f.Rule), f.Confidence) // The analysis has reported an error.
		if isHidden {
			run.Counts.Hidden++
		}
		return isHidden
	})
}

// begin checks the flags, and plans the checks.
func (e *executor) begin(cmd *cobra.Command, patterns []string) (*execute.Plan, error) {
	if e.patterns = patterns; len(patterns) == 0 {
		e.patterns = []string{"./..."}
	}
	e.analysis.detail = rule.Candidates
	if err := errors.Join(checkNotEmpty(cmd), e.checkOutput()); err != nil {
		return nil, err
	}
	if err := e.prepare(cmd.Context()); err != nil {
		return nil, e.fail(err)
	}
	plan, err := e.plan(cmd.Context())
	if err != nil {
		return nil, e.fail(err)
	}
	return plan, nil
}

func (e *executor) plan(ctx context.Context) (plan *execute.Plan, err error) {
	scope, err := e.narrowToOneBuild()
	if err != nil {
		return nil, err
	}
	e.analysis.Drive = func(ctx context.Context, cfg driver.Config) (_ *driver.Result, err error) {
		if plan, err = execute.Prepare(ctx, cfg, &e.analysis.resolver); err != nil {
			return nil, err
		}
		return plan.Static, nil
	}
	if e.static, err = e.analysis.runScope(ctx, scope); err != nil {
		return nil, err
	}
	for _, pkg := range plan.Packages {
		if pkg.Unchecked != "" {
			warn("warning: %s has no checks, as %s", pkg.Path, pkg.Unchecked)
		}
	}
	return plan, nil
}

// withConfirmed gives the static findings and the confirmed ones, so that one baseline serves every command.
func withConfirmed(packages []*finding.Package, confirmed []finding.Finding) []*finding.Package {
	var kept []*finding.Package
	for _, pkg := range packages {
		kept = append(kept, &finding.Package{Path: pkg.Path, Findings: slices.DeleteFunc(pkg.AllFindings(), func(f finding.Finding) bool {
			confirms := func(c finding.Finding) bool { return c.Fingerprint == f.Fingerprint }
			return f.IsBlank() && !slices.ContainsFunc(confirmed, confirms)
		})})
	}
	return kept
}

func reached(plan *execute.Plan, n int) string {
	return fmt.Sprintf("%d of %d checked operations reached", n, len(plan.Operations))
}
