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

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/review/modules"
	"github.com/intlint/intlint/internal/review/setup"
	"github.com/intlint/intlint/internal/rule"
	"github.com/intlint/intlint/internal/rule/config"
)

// An analysis is how a command has packages loaded and analysed.
type analysis struct {
	setup.Analysis // filled in by prepare

	flags      *pflag.FlagSet
	resolver   config.Resolver
	detail     rule.Detail
	dir        string // where the run starts
	configFile string
	tags       []string
	allModules bool
	noCache    bool

	keys        config.Run // as the configuration has them
	warned      []string
	warnedCache bool
}

// addFlags gives cmd the flags for loading, and the named ones for settings.
func (a *analysis) addFlags(cmd *cobra.Command, settings ...string) {
	flags := cmd.Flags()
	a.flags, flags.SortFlags = flags, false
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

// addModuleFlag is for the commands whose results from several modules can be joined.
func (a *analysis) addModuleFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.allModules, "all-modules", false, "let ./... go on into nested modules")
}

// prepare reads the configuration, so that a mistake in it costs no analysis.
func (a *analysis) prepare() (err error) {
	if a.Resolver != nil {
		return nil
	}
	if a.dir == "" {
		if a.dir, err = workingDirectory(); err != nil {
			return err
		}
	}
	if a.configFile != "" {
		name, err := filepath.Abs(a.configFile)
		if err != nil {
			return err
		}
		if a.resolver.File, err = config.Load(realName(name)); err != nil {
			return err
		}
	}
	return a.readKeys()
}

// readKeys lets the flags win over the keys.
func (a *analysis) readKeys() (err error) {
	if a.keys, err = a.resolver.RunIn(a.dir); err != nil {
		return err
	}
	if a.flags.Changed("tags") {
		a.keys.Tags = strings.Fields(strings.Join(a.tags, " "))
	}
	if a.flags.Changed("all-modules") {
		a.keys.AllModules = a.allModules
	}
	a.Dir, a.Resolver, a.Detail, a.CacheDir = a.dir, &a.resolver, a.detail, a.cacheDir()
	a.Tags, a.AllModules = a.keys.Tags, a.keys.AllModules
	return nil
}

// workingDirectory also drops its symbolic links from $PWD, so that every relative name is resolved alike.
func workingDirectory() (string, error) {
	dir, err := os.Getwd()
	if err != nil {
		return "", err
	}
	dir = modules.Real(dir)
	return dir, os.Setenv("PWD", dir)
}

// realName gives an absolute file name as the results of an analysis spell it.
func realName(name string) string {
	return filepath.Join(modules.Real(filepath.Dir(name)), filepath.Base(name))
}

// run analyses the packages and files that arguments name.
func (a *analysis) run(ctx context.Context, arguments []string) (*setup.Result, error) {
	return a.runScope(ctx, a.Scope(arguments))
}

// runScope also says what the run leaves out.
func (a *analysis) runScope(ctx context.Context, scope *modules.Scope) (*setup.Result, error) {
	a.noteSkippedModules(scope.Skipped)
	result, err := a.runQuietly(ctx, scope)
	if err != nil {
		return nil, err
	}
	for _, notice := range a.Notices(result, a.keys) {
		a.warnOnce(notice)
	}
	return result, nil
}

func (a *analysis) runQuietly(ctx context.Context, scope *modules.Scope) (*setup.Result, error) {
	progress := newProgress(os.Stderr)
	shown := a.Analysis
	shown.Progress = progress.show
	result, err := shown.RunScope(ctx, scope)
	progress.clear()
	if err == nil && result.CacheErr != nil {
		a.warnCache(result.CacheErr)
	}
	return result, err
}

func (a *analysis) noteSkippedModules(roots []string) {
	if len(roots) == 0 {
		return
	}
	var names []string
	for _, root := range roots {
		names = append(names, filepath.ToSlash(a.Shorten(root)))
	}
	advice := "--all-modules takes them in"
	if a.flags.Lookup("all-modules") == nil {
		advice = "run the command in each"
	}
	a.warnOnce(fmt.Sprintf("skipped other modules: %s (%s)", strings.Join(names, ", "), advice))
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

// warnOnce keeps the rounds of --fix from repeating themselves.
func (a *analysis) warnOnce(line string) {
	if !slices.Contains(a.warned, line) {
		a.warned = append(a.warned, line)
		warn("%s", line)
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
