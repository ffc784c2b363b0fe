// Package driver loads packages and runs analyzers over them, quickly and in
// little memory.
//
// It asks go/packages for metadata only and compiles nothing. Packages are
// parsed, type-checked and analysed in dependency order on all cores. All that
// outlives a package's turn is what it exports: its types as export data
// without positions, and its facts. Importers always read those in serialised
// form, whether they were computed a moment ago or come from the cache, so the
// two cases cannot differ, and an importer sees what it would under go vet.
//
// Every package has an outline: its types, and the facts that its declarations
// give. The facts of its code are derived only if an importer asks for one.
//
// The cache holds up to three kinds of entry for a package. Its outline is keyed by
// its sources and the outlines of its imports. Its derived facts and its findings
// also rest on the derived facts that they consulted, and findings on the settings.
// None holds the checkout's location or a position in another package: both are
// filled in afterwards.
//
// A Session is the same driver for a process that lives on, such as a language server.
package driver

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/intlint/intlint/internal/finding"
)

// A Config says what to analyse, and how.
type Config struct {
	Dir      string            // where the go command runs; empty for the working directory
	Patterns []string          // as the go command takes them; the packages they match are the roots
	Tags     []string          // build tags
	Tests    bool              // analyse the roots with their test files
	Overlay  map[string][]byte // contents that replace or add files, by absolute name; nil removes one
	Env      []string          // added to the go command's environment
	GoFlags  []string          // further build flags
	CacheDir string            // see DefaultCacheDir; empty for no cache

	// Facts runs on the roots, and on the dependencies that are asked about. No
	// analyzer that Collect requires may have other facts.
	Facts     *analysis.Analyzer
	Shortcuts Shortcuts

	// Collect, and all that it requires, runs on the roots. Its result is a
	// *finding.Package. Diagnostics are discarded. Pass.ReadFile serves the
	// package's Go files, those given to cgo included, and nothing else.
	Collect *analysis.Analyzer

	// AlwaysCollect runs Collect even on a root whose result is cached, for the sake of its effects.
	AlwaysCollect bool

	// Key returns everything that Collect's result for a root depends on,
	// other than its sources and its imports. It should not hold the checkout's
	// location. It may be nil, and is called concurrently.
	Key func(Root) ([]byte, error)

	// Progress is called after each package, one call at a time. It may be nil.
	Progress func(Progress)
}

// A Root is a package that the patterns matched.
type Root struct {
	Path  string   // import path
	Dir   string   // absolute
	Files []string // its Go files, absolute
}

// Progress says how far a run has come.
type Progress struct {
	Done, Total int    // packages, dependencies included
	Package     string // the import path of the one just done
	Cached      bool   // whether the cache had all that was needed of it
}

// A Result is the outcome of a run.
type Result struct {
	Packages []*finding.Package // the roots that were analysed, by import path
	Errors   []finding.Error    // why others were not; the Errors of Packages are not repeated here
	Target   Target

	// CacheErr says why the cache could not be opened or written. The other
	// fields are complete regardless.
	CacheErr error
}

// Run analyses the packages that cfg names. An error means that none could be
// analysed, or that ctx was cancelled; trouble with some is in Result.Errors.
func Run(ctx context.Context, cfg Config) (*Result, error) {
	result, err := run(ctx, &cfg)
	if ctx.Err() != nil {
		// Whatever else failed may have done so only because of this.
		return nil, ctx.Err()
	}
	return result, err
}

func run(ctx context.Context, cfg *Config) (*Result, error) {
	if err := cfg.prepare(); err != nil {
		return nil, err
	}
	defer paceCollections()()

	tools, err := findToolchain(ctx, cfg.Dir, cfg.Env...)
	if err != nil {
		return nil, err
	}
	loader := &loader{cfg: cfg, tools: tools, implied: make(map[string][]*packages.Package)}
	matched, unmatched, err := loader.match(ctx)
	if err != nil {
		return nil, err
	}
	return newRunner(ctx, loader, openStore(cfg, tools)).analyseMatched(ctx, matched, unmatched)
}

// prepare checks the analyzers and makes Dir absolute.
func (cfg *Config) prepare() (err error) {
	if err := analysis.Validate([]*analysis.Analyzer{cfg.Facts, cfg.Collect}); err != nil {
		return err
	}
	if cfg.Collect.ResultType != reflect.TypeFor[*finding.Package]() {
		return fmt.Errorf("the result of analyzer %s is not a *finding.Package", cfg.Collect.Name)
	}
	if len(cfg.Patterns) == 0 {
		return errors.New("no packages named")
	}
	if err := registerFacts(cfg.Facts); err != nil {
		return err
	}
	cfg.Dir, err = filepath.Abs(cfg.Dir)
	return err
}
