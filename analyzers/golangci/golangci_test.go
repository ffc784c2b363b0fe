package golangci_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/analysistest"

	_ "github.com/intlint/intlint/analyzers/golangci"
)

type settings = map[string]any

// build does what golangci-lint does with the plugin and its settings.
func build(raw settings) ([]*analysis.Analyzer, error) {
	newPlugin, err := register.GetPlugin("intlint")
	if err != nil {
		return nil, err
	}
	plugin, err := newPlugin(raw)
	if err != nil {
		return nil, err
	}
	analyzers, err := plugin.BuildAnalyzers()
	if err != nil {
		return nil, err
	}
	return analyzers, analysis.Validate(analyzers)
}

func mustBuild(t *testing.T, raw settings) []*analysis.Analyzer {
	t.Helper()
	analyzers, err := build(raw)
	if err != nil {
		t.Fatal(err)
	}
	return analyzers
}

func TestFindings(t *testing.T) {
	for pkg, raw := range map[string]settings{
		"defaults":   nil,
		"nolint":     nil,
		"confident":  {"confidence": "high"},
		"configured": {"disable": []string{"underflow", "directive"}, "strict": "bounds", "tests": false, "enable": nil},
	} {
		analysistest.Run(t, analysistest.TestData(), mustBuild(t, raw)[0], pkg)
	}
}

func TestBadSettings(t *testing.T) {
	for want, raw := range map[string]settings{
		"setting strikt: unknown; the settings are confidence, disable": {"strikt": true},
		`setting enable: unknown rule "bound"`:                          {"enable": []string{"bound"}},
		`setting confidence: unknown confidence "low"`:                  {"confidence": "low"},
		"setting tests: ": {"tests": "sometimes"},
	} {
		if _, err := build(raw); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%v gives %v, want %s", raw, err, want)
		}
	}
}

func TestCacheKeyFollowsTheConfiguration(t *testing.T) {
	t.Chdir(t.TempDir())
	namesWith := func(config string) (names []string) {
		if err := os.WriteFile(".intlint.yaml", []byte(config), 0o666); err != nil {
			t.Fatal(err)
		}
		for _, analyzer := range mustBuild(t, nil) {
			names = append(names, analyzer.Name)
		}
		return names
	}
	first, edited, again := namesWith("strict: true"), namesWith("strict: false"), namesWith("strict: true")
	if slices.Equal(first, edited) || !slices.Equal(first, again) {
		t.Errorf("the names are %v, after an edit %v, and after undoing it %v", first, edited, again)
	}
}
