package cli

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/intlint/intlint/internal/scaffold"
)

func newInitCommand() *cobra.Command {
	var forge choice
	cmd := &cobra.Command{
		Use:   "init [flags]",
		Short: "Set the repository up: a configuration and a CI job",
		Long: `Init finds the repository's modules, forge and default branch. At its root it
writes .intlint.yaml and a CI job that fails on new findings of high confidence
and on lost proofs. It changes no file that is already there.`,
		Example: "  intlint init\n  intlint init --forge=gitlab",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			dir, err := os.Getwd()
			if err != nil {
				return err
			}
			repository, err := scaffold.Survey(cmd.Context(), dir, scaffold.Forge(forge.value))
			if err != nil {
				return err
			}
			result, err := repository.Write()
			text := surveyText(repository) + filesText(result)
			if err == nil {
				text += stepsText(repository, result)
			}
			if _, printErr := fmt.Fprint(cmd.OutOrStdout(), text); err == nil {
				return printErr
			}
			return err
		},
	}
	forge.addFlag(cmd, "forge", "the `service` to write a job for", scaffold.Forges())
	return cmd
}

func surveyText(r *scaffold.Repository) string {
	modules, forge := strings.Join(r.Modules, ", "), string(r.Forge)
	if r.Workspace {
		modules += " (with go.work)"
	}
	if r.ForgeClue != "" {
		forge += " (from " + r.ForgeClue + ")"
	}
	return fmt.Sprintf("root:            %s\nmodules:         %s\nforge:           %s\ndefault branch:  %s\n\n", r.Root, modules, forge, r.DefaultBranch)
}

func filesText(result scaffold.Result) string {
	var text strings.Builder
	for _, name := range result.Written {
		fmt.Fprintln(&text, "wrote", name)
	}
	for _, name := range result.Kept {
		fmt.Fprintln(&text, "kept", name)
	}
	return text.String()
}

func stepsText(r *scaffold.Repository, result scaffold.Result) string {
	steps := []string{"At the root, see today's findings, and what a branch adds. Only those that it adds fail the job.\nintlint\n" + r.GateCommand()}
	steps = append(steps, result.Steps...)
	if len(result.Written) > 0 {
		steps = append(steps, "Commit "+strings.Join(result.Written, " and ")+".")
	}
	var text strings.Builder
	text.WriteString("\nNext:\n")
	for i, step := range steps {
		fmt.Fprintf(&text, "%d. %s\n", i+1, strings.ReplaceAll(step, "\n", "\n     "))
	}
	return text.String()
}
