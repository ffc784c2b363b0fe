package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/rule"
	"github.com/intlint/intlint/internal/rule/config"
)

// An analysis is how a command has packages loaded and analysed.
type analysis struct {
	resolver   config.Resolver
	detail     rule.Detail
	dir        string // where the go command runs
	configFile string
	tags       []string
	noCache    bool

	tests       bool // whether test files are loaded
	warnedCache bool
	loaded      sync.Map // the names of the roots' Go files
}

// addFlags gives cmd the flags for loading, and the named ones for settings.
func (a *analysis) addFlags(cmd *cobra.Command, settings ...string) {
	flags := cmd.Flags()
	flags.SortFlags = false
	var shared flag.FlagSet
	a.resolver.Flags.AddFlags(&shared)
	for _, name := range settings {
		setting := pflag.PFlagFromGoFlag(shared.Lookup(name))
		flags.AddFlag(setting)
		if setting.NoOptDefVal != "" {
			setting.Value = switchValue{setting.Value}
		}
		switch name {
		case "strict", "enable", "disable":
			complete(cmd, name, ruleNames())
		case "confidence":
			complete(cmd, name, []string{verdict.High.String(), verdict.Medium.String()})
		}
	}
	flags.StringVar(&a.configFile, "config", "", "read the settings from this `file`, not from the nearest .intlint.yaml")
	flags.StringSliceVar(&a.tags, "tags", nil, "build `tags`, separated by commas")
	flags.BoolVar(&a.noCache, "no-cache", false, "neither read nor write the cache")
}

// A switchValue shows in the help as a flag that needs no value.
type switchValue struct{ pflag.Value }

func (switchValue) Type() string { return "bool" }

func complete(cmd *cobra.Command, flag string, values []string) {
	if err := cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)); err != nil {
		panic(err) // the flag does not exist
	}
}

// prepare reads the configuration, so that a mistake in it costs no analysis.
func (a *analysis) prepare() (err error) {
	if a.dir == "" {
		if a.dir, err = os.Getwd(); err != nil {
			return err
		}
	}
	if a.configFile != "" {
		if a.resolver.File, err = config.Load(a.configFile); err != nil {
			return err
		}
	}
	a.tests, err = a.resolver.MayWantTests(a.dir)
	return err
}

// run analyses the packages that patterns name, as they would be with overlay in place.
func (a *analysis) run(ctx context.Context, patterns []string, overlay map[string][]byte) (*driver.Result, error) {
	return a.runWith(ctx, patterns, overlay, driver.Run)
}

// A driverFunc is driver.Run, or a function that calls it.
type driverFunc func(context.Context, driver.Config) (*driver.Result, error)

func (a *analysis) runWith(ctx context.Context, patterns []string, overlay map[string][]byte, drive driverFunc) (*driver.Result, error) {
	if len(patterns) == 0 {
		patterns = []string{"./..."}
	}
	progress := newProgress(os.Stderr)
	defer progress.clear()

	var wantsTests atomic.Bool
	cfg := driver.Config{
		Dir:      a.dir,
		Patterns: patterns,
		Tags:     strings.Fields(strings.Join(a.tags, " ")),
		Tests:    a.tests,
		Overlay:  overlay,
		CacheDir: a.cacheDir(),
		Facts:    hazard.Analyzer,
		Collect:  rule.Collector(&a.resolver, a.detail),
		Progress: progress.show,
		Key: func(root driver.Root) ([]byte, error) {
			wants, err := a.resolver.MayWantTests(root.Dir)
			if err != nil {
				return nil, err
			}
			if wants {
				wantsTests.Store(true)
			}
			for _, name := range root.Files {
				a.loaded.Store(name, true)
			}
			return a.settingsKey(root)
		},
	}
	result, err := drive(ctx, cfg)
	// A configuration file further down may ask for tests, which shows only now.
	if err == nil && wantsTests.Load() && !a.tests {
		a.tests, cfg.Tests = true, true
		result, err = drive(ctx, cfg)
	}
	if err == nil && result.CacheErr != nil {
		progress.clear()
		a.warnCache(result.CacheErr)
	}
	return result, err
}

func (a *analysis) hasLoaded(file string) bool {
	_, ok := a.loaded.Load(file)
	return ok
}

func (a *analysis) settingsKey(root driver.Root) ([]byte, error) {
	key := fmt.Appendln(nil, a.detail)
	for _, name := range root.Files {
		settings, err := a.resolver.For(name)
		if err != nil {
			return nil, err
		}
		key = fmt.Appendf(key, "%q %#v\n", filepath.Base(name), settings)
	}
	return key, nil
}

func (a *analysis) cacheDir() string {
	if a.noCache {
		return ""
	}
	dir, err := driver.DefaultCacheDir()
	if err != nil {
		a.warnCache(err)
	}
	return dir
}

func (a *analysis) warnCache(err error) {
	if !a.warnedCache {
		a.warnedCache = true
		warn("warning: the cache is not usable, which costs time but no findings: %v", err)
	}
}

// errorsOf lists all that went wrong in a run.
func errorsOf(result *driver.Result) []finding.Error {
	errs := slices.Clone(result.Errors)
	for _, pkg := range result.Packages {
		errs = append(errs, pkg.Errors...)
	}
	return errs
}

// conclude shows errs, after the results so that they are seen, and fails if there are any.
func conclude(errs []finding.Error, others ...error) error {
	for _, err := range errs {
		warn("%s: %s", err.Package, err.Message)
	}
	if err := errors.Join(others...); err != nil || len(errs) == 0 {
		return err
	}
	return errIncomplete
}
