package cli

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/intlint/intlint/internal/lsp"
)

func newLSPCommand() *cobra.Command {
	a, opts := new(analysis), lsp.Options{Version: version()}
	cmd := &cobra.Command{
		Use:   "lsp [flags]",
		Short: "Run a language server on standard input and output",
		Long: `Lsp is a language server for an editor to start beside gopls. It shows findings in
unsaved text, the range of an integer and the verdict of an operation on hover,
and offers fixes and suppressions as code actions.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return serve(cmd, a, opts) },
	}
	a.addFlags(cmd, "strict", "confidence", "enable", "disable", "tests", "generated")
	flags := cmd.Flags()
	flags.BoolVar(&opts.NoBaseline, "no-baseline", false, "ignore the baseline that the configuration names")
	flags.BoolVar(&opts.InlayHints, "inlay-hints", false, "mark each unproven operation")
	flags.Bool("stdio", false, "change nothing; some editors pass it to every server")
	return cmd
}

// serve leaves the configuration to the server, which must outlive a mistake in it.
func serve(cmd *cobra.Command, a *analysis, opts lsp.Options) error {
	opts.Flags, opts.CacheDir = a.resolver.Flags, a.cacheDir()
	if a.configFile != "" {
		name, err := filepath.Abs(a.configFile)
		if err != nil {
			return err
		}
		opts.ConfigFile = realName(name)
	}
	if cmd.Flags().Changed("tags") {
		opts.Tags = new(strings.Fields(strings.Join(a.tags, " ")))
	}
	// Only multichecker can write a memory profile, and the samples for it are never freed.
	runtime.MemProfileRate = 0
	// Whatever else gets printed must not pass for a message.
	protocol := os.Stdout
	os.Stdout = os.Stderr
	return lsp.Serve(cmd.Context(), os.Stdin, protocol, opts)
}
