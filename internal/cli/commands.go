package cli

import (
	"fmt"
	"os/signal"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/driver/vettool"
)

func newCacheCommand() *cobra.Command {
	cache := &cobra.Command{
		Use:   "cache",
		Short: "Manage the cache, which $INTLINT_CACHE moves",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cache.AddCommand(&cobra.Command{
		Use:   "clean",
		Short: "Remove all cached results",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			dir, err := driver.DefaultCacheDir()
			if err != nil {
				return err
			}
			return driver.CleanCache(dir)
		},
	})
	return cache
}

func newMulticheckerCommand() *cobra.Command {
	return &cobra.Command{
		Use:                "multichecker [flags] packages",
		Short:              "Run the rules under the stock x/tools driver",
		DisableFlagParsing: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := driver.CheckToolchain(cmd.Context()); err != nil {
				return err
			}
			// The stock driver watches no context, so signals must end the process again.
			signal.Reset()
			vettool.Multichecker(args)
			return nil
		},
	}
}

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintln(cmd.OutOrStdout(), versionLine())
			return err
		},
	}
}

// version is what the go command stamped: a tag, or a pseudo-version for any other commit.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

func versionLine() string {
	return fmt.Sprintf("intlint %s, built with %s for %s/%s", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

func oneArgument(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%s takes one %s", cmd.Name(), what)
		}
		return nil
	}
}
