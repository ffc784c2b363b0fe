package fixes

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/execute/overlay"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/report/fix"
	"github.com/intlint/intlint/internal/rule"
	"github.com/intlint/intlint/internal/rule/config"

	_ "github.com/intlint/intlint/analyzers" // registers the rules and their fixes
)

var patterns = flag.String("packages", "", "the packages to fix, such as \"std cmd\"")

func TestFixedCodeCompiles(t *testing.T) {
	if *patterns == "" {
		t.Skip("slow; run with -packages")
	}
	t.Setenv("CGO_ENABLED", "0") // as the overlay builds
	for name, strict := range map[string]config.RuleSet{"default": 0, "strict": config.AllRules} {
		t.Run(name, func(t *testing.T) {
			packages, pending := fixable(t, strict)
			if len(pending) == 0 {
				t.Fatal("no finding has a fix")
			}
			t.Logf("%d findings in %d packages have a fix", len(pending), len(packages))
			// Fixes that overlap cannot be made together, so each round takes those that the last one left.
			for len(pending) > 0 {
				files, left, err := fix.Overlay(pending)
				if err != nil {
					t.Fatal(err)
				}
				// Unlike go build, this compiles without linking or writing a program.
				if out, err := overlay.Files(files).Go(t.Context(), "list", append([]string{"-export"}, packages...)...); err != nil {
					t.Fatalf("%v\n%s", err, out)
				}
				t.Logf("%d made in %d files, which compile", len(pending)-len(left), len(files))
				pending = left
			}
		})
	}
}

// fixable lists the findings that have a fix, and their packages.
func fixable(t *testing.T, strict config.RuleSet) (packages []string, findings []finding.Finding) {
	result, err := driver.Run(t.Context(), driver.Config{
		Patterns: strings.Fields(*patterns),
		Facts:    hazard.Analyzer,
		Collect:  rule.Collector(&config.Resolver{Flags: config.Layer{Strict: &strict}}, rule.Findings),
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, err := range result.Errors {
		t.Errorf("%s: %s", err.Package, err.Message)
	}
	for _, pkg := range result.Packages {
		withFix := slices.DeleteFunc(pkg.Findings, func(f finding.Finding) bool { return len(f.Fixes) == 0 })
		if len(withFix) > 0 {
			packages, findings = append(packages, pkg.Path), append(findings, withFix...)
		}
	}
	return packages, findings
}
