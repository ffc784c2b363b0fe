package cli

import (
	"fmt"
	"go/doc/comment"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/intlint/intlint/analyzers"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/report"
	"github.com/intlint/intlint/internal/rule"
	"github.com/intlint/intlint/internal/rule/config"
)

func newRulesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "rules",
		Short: "List the rules",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			fmt.Fprintln(table, "RULE\tDEFAULT\tFINDS")
			for _, rule := range ruleDocs() {
				fmt.Fprintf(table, "%s\t%s\t%s\n", rule.Name, defaultState(rule), whatItFinds(rule))
			}
			return table.Flush()
		},
	}
}

func newExplainCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "explain RULE",
		Short:     "Describe a rule, with an example",
		Args:      oneArgument("RULE: " + strings.Join(ruleNames(), ", ")),
		ValidArgs: ruleNames(),
		RunE: func(cmd *cobra.Command, args []string) error {
			name, err := config.ParseRule(args[0])
			if err != nil {
				return err
			}
			for _, rule := range ruleDocs() {
				if rule.Name == string(name) {
					_, err = cmd.OutOrStdout().Write(new(comment.Printer).Text(parseDoc(rule)))
				}
			}
			return err
		},
	}
}

func ruleDocs() []report.Rule {
	var rules []report.Rule
	for _, analyzer := range analyzers.All() {
		rules = append(rules, report.Rule{Name: analyzer.Name, Doc: analyzer.Doc, Confidence: rule.LeastConfidence(site.Rule(analyzer.Name))})
	}
	return rules
}

func ruleNames() []string { return strings.Split(config.AllRules.String(), ",") }

func parseDoc(rule report.Rule) *comment.Doc {
	return new(comment.Parser).Parse(rule.Name + " " + rule.Doc)
}

func whatItFinds(rule report.Rule) string {
	summary, _, _ := strings.Cut(rule.Doc, "\n\n")
	return strings.TrimSuffix(strings.TrimPrefix(strings.ReplaceAll(summary, "\n", " "), "finds "), ".")
}

func defaultState(rule report.Rule) string {
	if config.Defaults().Enabled.Has(site.Rule(rule.Name)) {
		return "on"
	}
	return "off"
}
