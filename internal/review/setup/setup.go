// Package setup has packages analysed under the settings. It joins the configuration,
// the modules and the driver, so that every front end gets the same results from the same cache.
package setup

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/review/git"
	"github.com/intlint/intlint/internal/review/modules"
	"github.com/intlint/intlint/internal/rule"
	"github.com/intlint/intlint/internal/rule/config"
)

// An Analysis says how packages are loaded and analysed. A copy may be changed to analyse in another way.
type Analysis struct {
	Dir        string // the working directory, absolute
	Resolver   *config.Resolver
	Detail     rule.Detail
	Inquiry    rule.Inquiry // for the detail rule.Proofs
	Tags       []string
	AllModules bool
	Tree       modules.Tree // nil for the files on disk
	CacheDir   string       // empty for no cache

	// RealPlaces ignores //line directives. Otherwise one counts if the file that it names exists.
	RealPlaces bool

	Progress func(driver.Progress) // may be nil
	Drive    DriverFunc            // nil for the Run of Session, or else driver.Run
	Session  *driver.Session       // may be nil
}

// A DriverFunc is driver.Run, or a function that calls it.
type DriverFunc func(context.Context, driver.Config) (*driver.Result, error)

// Project gives the root of the repository, or else the outermost module or workspace around the working directory.
func (a Analysis) Project() string { return cmp.Or(git.Root(a.Dir), a.Tree.Outermost(a.Dir)) }

// Scope says what the patterns and files of a command line come to.
func (a Analysis) Scope(arguments []string) *modules.Scope {
	return a.Tree.Resolve(modules.Request{Dir: a.Dir, Arguments: arguments, AllModules: a.AllModules, Excluded: a.Resolver.ExcludesFolder})
}

// Run analyses the packages and files that arguments name; none stands for ./...
func (a Analysis) Run(ctx context.Context, arguments ...string) (*Result, error) {
	return a.RunScope(ctx, a.Scope(arguments))
}

// RunScope analyses a scope. An error means that nothing could be analysed.
func (a Analysis) RunScope(ctx context.Context, scope *modules.Scope) (*Result, error) {
	if len(scope.Files) > 0 || a.Resolver.Only != nil {
		a.Resolver = a.Resolver.ForFiles(scope.Files)
	}
	r := &Result{Result: new(driver.Result), Scope: scope}
	for _, name := range scope.Missing {
		r.Errors = append(r.Errors, finding.Error{Package: name, Message: "no such file"})
	}
	if len(scope.Loads) == 0 {
		for _, name := range scope.Foreign {
			r.Errors = append(r.Errors, finding.Error{Package: name, Message: "neither a package nor a Go file"})
		}
	}
	for _, load := range scope.Loads {
		part, err := a.runLoad(ctx, load)
		switch {
		case err == nil:
			r.add(part)
		case len(scope.Loads) == 1 || ctx.Err() != nil:
			return nil, err
		default:
			// A module that does not load must not hide the findings in the others.
			r.Errors = append(r.Errors, finding.Error{Package: cmp.Or(a.Tree.ImportPath(load.Dir), load.Dir), Message: err.Error()})
		}
	}
	if err := a.checkNamedFiles(ctx, r); err != nil {
		return nil, err
	}
	if len(r.Packages)+len(r.Errors)+len(scope.Files) == 0 && len(scope.Loads) > 0 && len(scope.Loads[0].Implied) > 0 {
		r.Errors = append(r.Errors, finding.Error{Package: scope.Loads[0].Implied[0], Message: driver.NoMatch})
	}
	slices.SortStableFunc(r.Packages, func(a, b *finding.Package) int { return cmp.Compare(a.Path, b.Path) })
	slices.SortStableFunc(r.Roots, func(a, b driver.Root) int { return cmp.Compare(a.Path, b.Path) })
	return r, nil
}

// Config gives what the driver needs for one load.
func (a Analysis) Config(load *modules.Load) (driver.Config, error) {
	tests, err := a.Resolver.MayWantTests(load.Dir)
	return driver.Config{
		Dir:       load.Dir,
		Patterns:  load.Patterns,
		Tags:      a.Tags,
		Tests:     tests,
		Overlay:   load.Overlay,
		Env:       load.Env,
		GoFlags:   load.Flags,
		CacheDir:  a.CacheDir,
		Facts:     hazard.Analyzer,
		Shortcuts: driver.Shortcuts{Outline: hazard.Outline, AsksAbout: summary.IsSummarised, Abridge: summary.AbridgeTables},
		Collect:   a.collector(),
		Key:       a.settingsKey,
		Progress:  a.Progress,
	}, err
}

func (a Analysis) collector() *analysis.Analyzer {
	if a.Detail == rule.Proofs {
		return rule.LedgerCollector(a.Resolver, a.Inquiry)
	}
	return rule.Collector(a.Resolver, a.Detail)
}

func (a Analysis) settingsKey(root driver.Root) ([]byte, error) {
	key := fmt.Appendln(a.Inquiry.Key(root.Path), a.Detail)
	for _, name := range root.Files {
		settings, err := a.Resolver.For(name)
		if err != nil {
			return nil, err
		}
		key = fmt.Appendf(key, "%q %#v\n", filepath.Base(name), settings)
	}
	return key, nil
}

func (a Analysis) runLoad(ctx context.Context, load *modules.Load) (*Result, error) {
	cfg, err := a.Config(load)
	if err != nil {
		return nil, err
	}
	var mutex sync.Mutex
	r := new(Result)
	cfg.Key = func(root driver.Root) ([]byte, error) {
		mutex.Lock()
		r.Roots = append(r.Roots, root)
		mutex.Unlock()
		return a.settingsKey(root)
	}
	drive := a.Drive
	switch {
	case drive != nil:
	case a.Session != nil:
		drive = a.Session.Run
	default:
		drive = driver.Run
	}
	r.Result, err = drive(ctx, cfg)
	// A configuration file further down may ask for tests, which shows only now.
	if err == nil && !cfg.Tests && slices.ContainsFunc(r.Roots, a.mayWantTests) {
		r.Roots, cfg.Tests = nil, true
		r.Result, err = drive(ctx, cfg)
	}
	if err != nil {
		return nil, err
	}
	r.Errors = slices.DeleteFunc(r.Errors, func(e finding.Error) bool { return isEmptyImplied(load, e) })
	a.placeInRealFiles(r)
	return r, nil
}

func (a Analysis) mayWantTests(root driver.Root) bool {
	wants, _ := a.Resolver.MayWantTests(root.Dir) // the package has the error already
	return wants
}

// isEmptyImplied reports whether e says only that a pattern which nobody wrote has no code for this target.
func isEmptyImplied(load *modules.Load, e finding.Error) bool {
	return slices.ContainsFunc(load.Implied, func(pattern string) bool {
		isEmpty := func(words string) bool { return strings.HasSuffix(e.Message, words+" Go files in "+pattern) }
		return e.Package == pattern && e.Message == driver.NoMatch || isEmpty("build constraints exclude all") || isEmpty("no")
	})
}
