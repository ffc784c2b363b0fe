package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/intlint/intlint/internal/report"
	"github.com/intlint/intlint/internal/rule"
)

func newAuditCommand() *cobra.Command {
	a, out := &analysis{detail: rule.Everything}, new(output)
	cmd := &cobra.Command{
		Use:   "audit [flags] [packages or files]",
		Short: "Show every operation's verdict, and every suppression",
		Long: `Audit counts the operations of each package by kind and verdict. It lists every
suppression with its reason, and marks those that can be deleted because their
operation is proven safe. Findings do not change its exit status.`,
		Example: "  intlint audit ./wire/...\n  intlint audit --format=html --output=audit.html",
		RunE: func(cmd *cobra.Command, patterns []string) error {
			if err := out.check(a.configuration()); err != nil {
				return err
			}
			if err := a.prepare(); err != nil {
				return err
			}
			result, err := a.run(cmd.Context(), patterns)
			if err != nil {
				return err
			}
			audit := report.Audit{Target: result.Target.String(), Errors: errorsOf(result.Result)}
			for _, pkg := range result.Packages {
				audit.Packages = append(audit.Packages, *pkg)
			}
			return conclude(audit.Errors, out.write(func(w io.Writer, opts report.Options) error {
				return report.WriteAudit(w, out.format.value, audit, opts)
			}))
		},
	}
	a.addFlags(cmd, "tests", "generated")
	a.addModuleFlag(cmd)
	out.addFlags(cmd, report.AuditFormats()...)
	return cmd
}
