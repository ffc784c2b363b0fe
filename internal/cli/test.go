package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/evidence"
)

func newTestCommand() *cobra.Command {
	e := new(executor)
	cmd := &cobra.Command{
		Use:   "test [flags] [packages] [-- go test flags]",
		Short: "Run the tests with a check on every unproven operation",
		Long: `Test runs the packages' own tests, with a check on each integer and indexing
operation that is not proven safe, and reports those that wrap, lose bits or
panic. It changes no file. The output of go test goes to standard error.

The exit status is 0 for clean, 1 for findings or a failed test, and 2 if a
package did not build or the run was interrupted.

To lint a package that is called test, write ./test`,
		Example: `  intlint test
  intlint test ./wire/... -- -race -run Decode`,
		RunE: func(cmd *cobra.Command, args []string) error {
			var goFlags []string
			if dash := cmd.ArgsLenAtDash(); dash >= 0 {
				args, goFlags = args[:dash], args[dash:]
			}
			if err := checkGoFlags(goFlags); err != nil {
				return err
			}
			return e.run(cmd, args, func(ctx context.Context, plan *execute.Plan) (execution, error) {
				return runTests(ctx, plan, e.patterns, goFlags)
			})
		},
	}
	e.addFlags(cmd)
	return cmd
}

// refusedGoFlags would have go test build something else than was analysed, or run nothing.
var refusedGoFlags = map[string]string{
	"tags":    "give it to intlint instead, as --tags",
	"C":       "change to the folder first",
	"overlay": "the checks are themselves an overlay",
	"modfile": "set it in GOFLAGS, so that the analysis sees it too",
	"cover":   "coverage is measured on the files as they are on disk, without the checks",
	"c":       "it runs no test",
}

func checkGoFlags(flags []string) error {
	for _, flag := range flags {
		name, _, _ := strings.Cut(strings.TrimLeft(flag, "-"), "=")
		if !strings.HasPrefix(flag, "-") {
			continue
		}
		if name == "args" {
			break
		}
		if strings.HasPrefix(name, "cover") {
			name = "cover"
		}
		if reason := refusedGoFlags[name]; reason != "" {
			return fmt.Errorf("-%s cannot be passed to go test: %s", name, reason)
		}
	}
	return nil
}

func runTests(ctx context.Context, plan *execute.Plan, patterns, goFlags []string) (_ execution, err error) {
	plan.LabelTests()
	session, err := plan.Start()
	if err != nil {
		return execution{}, err
	}
	defer func() { err = errors.Join(err, session.Close()) }()

	status := newStatusLine(os.Stderr, func() string {
		_ = session.Read() // The last read reports it.
		return fmt.Sprintf("testing: %s, %s", reached(plan, len(session.Reached)), findings(len(plan.Confirm(session.Failures, evidence.Test))))
	})
	result, err := session.Test(ctx, patterns, goFlags, status)
	status.stop()

	err = errors.Join(err, session.Read())
	done := execution{findings: plan.Findings(session.Failures, evidence.Test), reached: len(session.Reached), failed: result.Failed}
	for _, path := range result.Unbuilt {
		if !slices.ContainsFunc(plan.Static.Errors, func(e finding.Error) bool { return e.Package == path }) {
			done.errors = append(done.errors, finding.Error{Package: path, Message: "its tests do not build"})
		}
	}
	return done, err
}
