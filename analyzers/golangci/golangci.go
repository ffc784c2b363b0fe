// Package golangci registers intlint as a module plugin of golangci-lint v2,
// under the name "intlint". A custom build imports it for that effect alone.
//
// The plugin follows .intlint.yaml. Its settings are the flags enable, disable,
// strict, confidence, tests and generated, and like them win over the file.
package golangci

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/analyzers"
	"github.com/intlint/intlint/internal/rule"
	"github.com/intlint/intlint/internal/rule/config"
)

const name = "intlint"

func init() { register.Plugin(name, newPlugin) }

type plugin struct {
	resolver *config.Resolver
}

func newPlugin(raw any) (register.LinterPlugin, error) {
	settings, err := register.DecodeSettings[map[string]any](raw)
	if err != nil {
		return nil, err
	}
	resolver := new(config.Resolver)
	flags := flag.NewFlagSet(name, flag.ContinueOnError)
	resolver.Flags.AddFlags(flags)
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		if err := set(flags, key, settings[key]); err != nil {
			return nil, fmt.Errorf("setting %s: %w", key, err)
		}
	}
	return plugin{resolver}, nil
}

// set gives a flag a value from YAML, or each of a list of them.
func set(flags *flag.FlagSet, key string, value any) error {
	if flags.Lookup(key) == nil {
		var known []string
		flags.VisitAll(func(f *flag.Flag) { known = append(known, f.Name) })
		return fmt.Errorf("unknown; the settings are %s", strings.Join(known, ", "))
	}
	values, isList := value.([]any)
	if !isList && value != nil {
		values = []any{value}
	}
	for _, value := range values {
		if err := flags.Set(key, fmt.Sprint(value)); err != nil {
			return err
		}
	}
	return nil
}

func (plugin) GetLoadMode() string { return register.LoadModeTypesInfo }

func (p plugin) BuildAnalyzers() ([]*analysis.Analyzer, error) {
	marker, err := settingsMarker()
	if err != nil {
		return nil, err
	}
	return []*analysis.Analyzer{combined(rule.Configure(analyzers.All(), p.resolver)), marker}, nil
}

// combined runs the rules as one analyzer with the plugin's name. Under any
// other, golangci-lint puts that name before a message that already ends with it.
func combined(rules []*analysis.Analyzer) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:     name,
		Doc:      "finds integer and indexing hazards",
		Requires: rules[0].Requires, // the same for every rule
		Run: func(pass *analysis.Pass) (any, error) {
			for _, rule := range rules {
				if _, err := rule.Run(pass); err != nil {
					return nil, err
				}
			}
			return nil, vouchForNoLints(pass)
		},
	}
}

// vouchForNoLints gives golangci-lint something to silence at each //nolint that is needed.
// The rules have already left out what it covers, so nolintlint would call it unused.
func vouchForNoLints(pass *analysis.Pass) error {
	needed, err := rule.NeededNoLints(pass)
	for _, pos := range needed {
		pass.Reportf(pos, "this comment suppresses a finding")
	}
	return err
}

// settingsMarker gives an idle analyzer that is named after the configuration
// files. golangci-lint's cache knows nothing of those files, but its keys hold
// the analyzers' names.
func settingsMarker() (*analysis.Analyzer, error) {
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	hash := sha256.New()
	for _, file := range config.FilesAround(dir) {
		content, _ := os.ReadFile(file)
		fmt.Fprintf(hash, "%q %q\n", file, content)
	}
	return &analysis.Analyzer{
		Name: fmt.Sprintf("%s_settings_%.8x", name, hash.Sum(nil)),
		Doc:  "makes cached findings depend on .intlint.yaml",
		Run:  func(*analysis.Pass) (any, error) { return nil, nil },
	}, nil
}
