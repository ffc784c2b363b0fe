package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/execute/fuzz"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review/revision"
)

type fuzzer struct {
	executor
	time             time.Duration
	list, writeTests bool
	skip             string
	choice           fuzz.Choice
}

func newFuzzCommand() *cobra.Command {
	f := new(fuzzer)
	cmd := &cobra.Command{
		Use:   "fuzz [flags] [packages]",
		Short: "Search for inputs that make an unproven operation go wrong",
		Long: `Fuzz writes harnesses for the exported functions and methods that reach an
operation which is not proven safe, and runs them, and the project's own Fuzz
functions, on Go's fuzzer. It reports each operation that wraps, loses bits or
panics, with a small input. It changes no file unless asked to write tests.

This runs the packages' code. What can write files, start processes, use the
network or exit is left out, which is caution and not a sandbox.

The exit status is 0 for clean, 1 for findings, and 2 if a package did not
build or the run was interrupted.

To lint a package that is called fuzz, write ./fuzz`,
		Example: `  intlint fuzz --list
  intlint fuzz --time=5m --write-tests ./wire/...`,
		RunE: f.run,
	}
	f.addFlags(cmd)
	cmd.Flags().DurationVar(&f.time, "time", time.Minute, "how long to fuzz all the packages, builds and replays aside")
	cmd.Flags().BoolVar(&f.list, "list", false, "list the entry points, and why some are left out; run nothing")
	cmd.Flags().BoolVar(&f.writeTests, "write-tests", false, "write a Go test for each finding")
	cmd.Flags().StringVar(&f.skip, "skip", "", "never call the entry points whose names match this `regexp`")
	cmd.MarkFlagsMutuallyExclusive("list", "write-tests")
	cmd.MarkFlagsMutuallyExclusive("list", "write-baseline")
	return cmd
}

func (f *fuzzer) run(cmd *cobra.Command, patterns []string) (err error) {
	if f.time < time.Second {
		return errors.New("--time must be at least 1s")
	}
	if f.skip != "" {
		if f.choice.Skip, err = regexp.Compile(f.skip); err != nil {
			return fmt.Errorf("--skip: %w", err)
		}
	}
	if !f.list {
		return f.executor.run(cmd, patterns, f.fuzz)
	}
	plan, err := f.begin(cmd, patterns)
	if err != nil {
		return err
	}
	targets, err := f.targets(cmd.Context(), plan)
	if err != nil {
		return err
	}
	failures := errorsOf(plan.Static)
	for _, e := range failures {
		warn("%s: %s", e.Package, e.Message)
	}
	return conclude(failures, listEntries(targets))
}

func (f *fuzzer) targets(ctx context.Context, plan *execute.Plan) ([]*fuzz.Target, error) {
	var changes map[string]revision.File
	if base := f.past.Base; base != nil {
		var err error
		if changes, err = base.Changes(ctx); err != nil {
			return nil, err
		}
	}
	f.choice.Changed = func(file string) bool {
		_, isChanged := changes[file]
		return isChanged
	}
	return fuzz.Targets(ctx, plan, f.choice)
}

func listEntries(targets []*fuzz.Target) error {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, t := range targets {
		fmt.Fprintln(table, t.Package.Path)
		for _, e := range t.Entries {
			state := fmt.Sprintf("checked operations in reach: %d", e.Operations)
			if e.LeftOut != "" {
				state = "left out: " + e.LeftOut
			} else if e.FindsNoFiles {
				state += "; no file that its input names is opened"
			} else if e.IsOwn {
				state = "the project's own: it runs whatever its effects"
			}
			fmt.Fprintf(table, "  %s\t%s\n", e.Name, state)
		}
	}
	return table.Flush()
}

// lastWords is how long shrinking and replaying may go on after an interrupt.
const lastWords = 5 * time.Second

func (f *fuzzer) fuzz(ctx context.Context, plan *execute.Plan) (_ execution, err error) {
	targets, err := f.targets(ctx, plan)
	if err != nil {
		return execution{}, err
	}
	status := newStatusLine(os.Stderr, func() string { return "building the harnesses" })
	run, err := fuzz.Start(ctx, plan, targets)
	status.stop()
	defer func() { err = errors.Join(err, run.Close()) }()
	if err != nil {
		return execution{}, err
	}

	status = newStatusLine(os.Stderr, func() string {
		p := run.Progress()
		return fmt.Sprintf("fuzzing: %s left, %d entry points run, %s, %s", p.Left.Round(time.Second), p.Entered, reached(plan, p.Reached), findings(p.Failed))
	})
	err = run.Search(ctx, f.time, f.analysis.cacheDir())
	status.stop()

	confirming, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(lastWords, cancel) })()
	status = newStatusLine(os.Stderr, func() string { return "shrinking and replaying the inputs" })
	found, confirmErr := run.Confirm(confirming, f.analysis.cacheDir())
	status.stop()

	progress := run.Progress()
	for _, warning := range run.Warnings() {
		warn("warning: %s", warning)
	}
	if progress.Entered == 0 && len(plan.Operations) > 0 && ctx.Err() == nil {
		warn("warning: no entry point was run; see intlint fuzz --list")
	}
	done := execution{errors: run.Errors, reached: progress.Reached}
	for _, one := range found {
		done.findings = append(done.findings, one.Finding)
	}
	if f.writeTests {
		done.conclude = func(shown []finding.Finding) error { return f.write(found, shown) }
	}
	return done, errors.Join(err, confirmErr)
}

// write leaves out the tests of the findings that a baseline or a revision has.
func (f *fuzzer) write(found []fuzz.Found, shown []finding.Finding) error {
	var errs []error
	for _, one := range found {
		if !slices.ContainsFunc(shown, func(s finding.Finding) bool { return s.Fingerprint == one.Fingerprint }) {
			continue
		}
		name, err := one.WriteTest()
		if errs = append(errs, err); err == nil {
			warn("wrote %s", f.shortName(name))
		}
	}
	return errors.Join(errs...)
}

func (f *fuzzer) shortName(name string) string {
	if relative, err := filepath.Rel(f.analysis.dir, name); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	return name
}
