// Package revisions analyses both sides of a change that exists only in memory, for the measurement and the tests of lost proofs.
package revisions

import (
	"context"
	"fmt"
	"maps"

	_ "github.com/intlint/intlint/analyzers" // for the wording of the rules
	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/rule"
	"github.com/intlint/intlint/internal/rule/config"
)

// A Pair is two overlays on the files in Dir. It is a proofs.Analyser.
type Pair struct {
	Dir, CacheDir string
	Old, New      map[string][]byte

	// Runs counts the analyses that were made.
	Runs int
}

// Before analyses packages with the old overlay.
func (p *Pair) Before(patterns []string, inquiry rule.Inquiry) ([]*finding.Package, error) {
	return p.analyse(patterns, inquiry, p.Old)
}

// After analyses packages with the new overlay, and another on top of it.
func (p *Pair) After(patterns []string, inquiry rule.Inquiry, overlay map[string][]byte) ([]*finding.Package, error) {
	both := map[string][]byte{}
	maps.Copy(both, p.New)
	maps.Copy(both, overlay)
	return p.analyse(patterns, inquiry, both)
}

func (p *Pair) analyse(patterns []string, inquiry rule.Inquiry, overlay map[string][]byte) ([]*finding.Package, error) {
	p.Runs++
	result, err := driver.Run(context.Background(), driver.Config{
		Dir: p.Dir, Patterns: patterns, Overlay: overlay, CacheDir: p.CacheDir,
		Facts: hazard.Analyzer, Collect: rule.LedgerCollector(new(config.Resolver), inquiry),
		Key: func(root driver.Root) ([]byte, error) { return inquiry.Key(root.Path), nil },
	})
	if err != nil {
		return nil, fmt.Errorf("analysing %v: %w", patterns, err)
	}
	return result.Packages, nil
}
