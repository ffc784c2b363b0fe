package policy

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the table in docs/policy.md")

const (
	pageFile   = "../../../docs/policy.md"
	tableStart = "<!-- Generated from internal/hazard/policy by `make docs`. -->\n"
)

func (m Match) String() string {
	var parts []string
	for _, anyOf := range [][]string{
		harms.of(m.Harm), sources.of(m.Source), extremes.of(m.Needs), checks.of(m.Check),
		choosers.of(m.Chooser), costs.of(m.Cost), effects.of(m.Effect),
	} {
		if anyOf != nil {
			parts = append(parts, strings.Join(anyOf, " or "))
		}
	}
	parts = append(parts, traits.of(m.With)...)
	for _, name := range traits.of(m.Without) {
		parts = append(parts, "not "+name)
	}
	if m.Form != "" {
		parts = append(parts, "form:"+m.Form)
	}
	return strings.Join(parts, "; ")
}

func markdown() string {
	var page strings.Builder
	page.WriteString("| row | when | outcome | because |\n|---|---|---|---|\n")
	for _, row := range append(slices.Clone(Table), Otherwise) {
		outcome := row.Outcome.Level.String()
		if row.Reports() {
			outcome += ", " + row.Outcome.Confidence.String()
		}
		fmt.Fprintf(&page, "| `%s` | %s | %s | %s |\n", row.Name, row.When, outcome, row.Reason)
	}
	return page.String()
}

func TestPageIsCurrent(t *testing.T) {
	data, err := os.ReadFile(pageFile)
	if err != nil {
		t.Fatal(err)
	}
	prose, table, _ := strings.Cut(strings.ReplaceAll(string(data), "\r\n", "\n"), tableStart)
	switch {
	case *update:
		if err := os.WriteFile(pageFile, []byte(prose+tableStart+markdown()), 0o666); err != nil {
			t.Fatal(err)
		}
	case table != markdown():
		t.Error(`docs/policy.md is out of date: run "make docs"`)
	}
}
