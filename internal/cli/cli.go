// Package cli is intlint's command line.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/intlint/intlint/internal/lsp"
)

// The exit statuses.
const (
	exitClean    = 0
	exitFindings = 1
	exitFailed   = 2
)

// These end a command that has already said all there is to say.
var (
	errFindings   = errors.New("there are findings")
	errIncomplete = errors.New("the run is incomplete")
)

// Main runs the command that args name, and returns the exit status.
func Main(args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second interrupt ends the process at once.
	context.AfterFunc(ctx, stop)

	root := newRootCommand()
	root.SetArgs(args)
	switch err := root.ExecuteContext(ctx); {
	case err == nil:
		return exitClean
	case errors.Is(err, errFindings), errors.Is(err, lsp.ErrNoShutdown):
		return exitFindings
	case errors.Is(err, errIncomplete):
	case ctx.Err() != nil:
		warn("interrupted")
	default:
		warn("%v", err)
	}
	return exitFailed
}

func newRootCommand() *cobra.Command {
	root := newLintCommand()
	root.Version = version()
	root.SetVersionTemplate(versionLine() + "\n")
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(explainFlagError)
	root.AddCommand(
		newInitCommand(),
		newTestCommand(),
		newFuzzCommand(),
		newAuditCommand(),
		newWhyCommand(),
		newLSPCommand(),
		newRulesCommand(),
		newExplainCommand(),
		newCacheCommand(),
		newMulticheckerCommand(),
		newVersionCommand(),
	)
	return root
}

func explainFlagError(cmd *cobra.Command, err error) error {
	// Go's own tools take long flags with one dash.
	if _, written, ok := strings.Cut(err.Error(), "' in -"); ok {
		if name, _, _ := strings.Cut(written, "="); cmd.Flags().Lookup(name) != nil {
			return fmt.Errorf("flags take two dashes: --%s", written)
		}
	}
	return fmt.Errorf("%w\nRun \"%s --help\" for usage", err, cmd.CommandPath())
}
