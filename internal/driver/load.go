package driver

import (
	"context"
	"errors"
	"fmt"
	"go/build"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/intlint/intlint/internal/finding"
)

// metadata leaves out the compiled files and the type sizes. Either makes the
// go command prepare a build of every package, at several times the cost.
const metadata = packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedDeps |
	packages.NeedModule | packages.NeedForTest

// namedFiles is the import path of the package that .go files make when they are given as patterns.
const namedFiles = "command-line-arguments"

// A loader gets metadata from the go command.
type loader struct {
	cfg   *Config
	tools *toolchain
}

func (l *loader) load(ctx context.Context, mode packages.LoadMode, tests bool, patterns ...string) ([]*packages.Package, error) {
	pkgs, err := packages.Load(&packages.Config{
		Context:    ctx,
		Mode:       mode,
		Dir:        l.cfg.Dir,
		BuildFlags: l.buildFlags(),
		Tests:      tests,
		Overlay:    l.cfg.Overlay,
	}, patterns...)
	if err != nil {
		// go/packages puts the exit status before the go command's own words.
		if _, words, ok := strings.Cut(err.Error(), "stderr: "); ok && words != "" {
			err = errors.New(strings.TrimSpace(words))
		}
	}
	return pkgs, err
}

func (l *loader) buildFlags() []string {
	if len(l.cfg.Tags) == 0 {
		return nil // an empty flag would override the tags in GOFLAGS
	}
	return []string{"-tags=" + strings.Join(l.cfg.Tags, ",")}
}

// match returns the packages that the patterns name, and an error for each pattern that names none.
func (l *loader) match(ctx context.Context) (matched []*packages.Package, unmatched []finding.Error, err error) {
	matched, err = l.load(ctx, metadata, l.cfg.Tests, l.cfg.Patterns...)
	if l.tools.outsideModule() && !slices.ContainsFunc(matched, hasFiles) && !namesFiles(l.cfg.Patterns) {
		// The go command's messages for this case seldom mention go.mod.
		return nil, nil, fmt.Errorf("%s: no go.mod in %s or any directory above it: run intlint inside a module, or make one with \"go mod init\"",
			strings.Join(l.cfg.Patterns, " "), l.cfg.Dir)
	}
	if err != nil {
		return nil, nil, err
	}
	for _, pattern := range l.cfg.Patterns {
		if l.plainlyMatched(pattern, matched) {
			continue
		}
		// go/packages drops the go command's warnings, and some of its errors, so ask again.
		stdout, err := runGo(ctx, l.cfg.Dir, slices.Concat([]string{"list", "-e", "-find"}, l.buildFlags(), []string{"--", pattern})...)
		if err != nil {
			return nil, nil, err
		}
		if len(stdout) == 0 || len(matched) == 0 {
			unmatched = append(unmatched, finding.Error{Package: pattern, Message: "the pattern matched no packages"})
		}
	}
	for _, pkg := range matched {
		if pkg.ID == namedFiles && !l.cfg.Tests && !hasFiles(pkg) && len(pkg.Errors) == 0 {
			unmatched = append(unmatched, finding.Error{Package: namedFiles, Message: "only test files were named: use --tests"})
		}
	}
	return matched, unmatched, nil
}

func hasFiles(pkg *packages.Package) bool { return len(pkg.GoFiles) > 0 }

func namesFiles(patterns []string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool { return strings.HasSuffix(pattern, ".go") })
}

// plainlyMatched reports whether it is clear, without asking the go command,
// that pattern accounts for one of the matched packages.
func (l *loader) plainlyMatched(pattern string, matched []*packages.Package) bool {
	if len(matched) == 0 {
		return false
	}
	if len(l.cfg.Patterns) == 1 || !strings.Contains(pattern, "...") {
		return true // without a wildcard, a miss comes back as a package with an error
	}
	tree, ok := strings.CutSuffix(pattern, "/...")
	if !ok {
		return false
	}
	if build.IsLocalImport(tree) {
		tree = filepath.Join(l.cfg.Dir, tree)
	}
	return slices.ContainsFunc(matched, func(pkg *packages.Package) bool {
		return strings.HasPrefix(pkg.PkgPath+"/", tree+"/") || filepath.IsAbs(tree) && isBelow(tree, pkg.Dir)
	})
}

// chooseRoots picks the packages to report so that each file is in exactly one.
// With tests, the go command lists a package both with and without its test
// files, and adds a generated main package. The second result has the ones
// without test files that were passed over, by import path.
func chooseRoots(matched []*packages.Package) (roots []*packages.Package, withoutTests map[string]*packages.Package) {
	hasVariant := make(map[string]bool)
	isTestMain := make(map[string]bool)
	for _, pkg := range matched {
		if pkg.ForTest != "" {
			isTestMain[pkg.ForTest+".test"] = true
		}
		if pkg.ForTest == pkg.PkgPath {
			hasVariant[pkg.PkgPath] = true
		}
	}
	withoutTests = make(map[string]*packages.Package)
	for _, pkg := range matched {
		switch {
		case isTestMain[pkg.ID]:
		case hasVariant[pkg.ID] && len(pkg.Errors) == 0:
			withoutTests[pkg.PkgPath] = pkg
		default:
			roots = append(roots, pkg)
		}
	}
	return roots, withoutTests
}
