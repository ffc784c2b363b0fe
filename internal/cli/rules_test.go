package cli

import (
	"flag"
	"fmt"
	"go/doc/comment"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/intlint/intlint/internal/report"
)

var update = flag.Bool("update", false, "rewrite docs/rules.md")

func rulesPage() string {
	var page strings.Builder
	page.WriteString("<!-- Generated from analyzers/*/doc.go by `make docs`. -->\n\n# Rules\n\n" +
		"`intlint explain RULE` prints the same text. A fault is reported once, by the most specific rule.\n\n" +
		"| rule | default | finds |\n|---|---|---|\n")
	for _, rule := range ruleDocs() {
		fmt.Fprintf(&page, "| [`%s`](#%[1]s) | %s | %s |\n", rule.Name, defaultState(rule), whatItFinds(rule))
	}
	for _, rule := range ruleDocs() {
		fmt.Fprintf(&page, "\n## %s\n", rule.Name)
		for _, block := range parseDoc(rule).Content {
			if code, ok := block.(*comment.Code); ok {
				fmt.Fprintf(&page, "\n```go\n%s```\n", code.Text)
			} else {
				fmt.Fprintf(&page, "\n%s", new(comment.Printer).Markdown(&comment.Doc{Content: []comment.Block{block}}))
			}
		}
	}
	return page.String()
}

func readDoc(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile("../../docs/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func TestRulesPageIsCurrent(t *testing.T) {
	if *update {
		if err := os.WriteFile("../../docs/rules.md", []byte(rulesPage()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if readDoc(t, "rules.md") != rulesPage() {
		t.Error(`docs/rules.md is out of date: run "make docs"`)
	}
}

func TestSettingsKnowEveryRule(t *testing.T) {
	if !slices.EqualFunc(ruleDocs(), ruleNames(), func(rule report.Rule, name string) bool { return rule.Name == name }) {
		t.Errorf("the analyzers are not %s", ruleNames())
	}
}

func TestEveryCommandAndFlagIsDocumented(t *testing.T) {
	page := readDoc(t, "cli.md")
	root := newRootCommand()
	for _, cmd := range slices.Concat([]*cobra.Command{root}, root.Commands()) {
		if !strings.Contains(page, "`"+cmd.CommandPath()) {
			t.Errorf("docs/cli.md does not mention %s", cmd.CommandPath())
		}
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if !strings.Contains(page, "`--"+f.Name) {
				t.Errorf("docs/cli.md does not mention --%s", f.Name)
			}
		})
	}
}
