package driver

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/build"
	"os"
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

// NamedFiles is the import path of the package that .go files make when they are given as patterns.
const NamedFiles = "command-line-arguments"

// NoMatch is the message of the error for a pattern that names no package.
const NoMatch = "the pattern matched no packages"

// A loader gets metadata from the go command.
type loader struct {
	cfg     *Config
	tools   *toolchain
	implied map[string][]*packages.Package // see loadImplied
	memory  *memory                        // nil outside a session
}

func (l *loader) load(ctx context.Context, mode packages.LoadMode, tests bool, patterns ...string) ([]*packages.Package, error) {
	flags, remove, err := l.buildFlags()
	if err != nil {
		return nil, err
	}
	defer remove()
	pkgs, err := packages.Load(&packages.Config{
		Context:    ctx,
		Mode:       mode,
		Dir:        l.cfg.Dir,
		BuildFlags: flags,
		Env:        append(os.Environ(), l.cfg.Env...),
		Tests:      tests,
	}, patterns...)
	if err != nil {
		// go/packages puts the exit status before the go command's own words.
		if _, words, ok := strings.Cut(err.Error(), "stderr: "); ok && words != "" {
			err = errors.New(strings.TrimSpace(words))
		}
	}
	return pkgs, err
}

// buildFlags gives the go command's flags, and a function that removes the files which they name.
func (l *loader) buildFlags() (flags []string, remove func(), err error) {
	flags = slices.Clone(l.cfg.GoFlags)
	if len(l.cfg.Tags) > 0 { // an empty flag would override the tags in GOFLAGS
		flags = append(flags, "-tags="+strings.Join(l.cfg.Tags, ","))
	}
	if len(l.cfg.Overlay) == 0 {
		return flags, func() {}, nil
	}
	dir, err := os.MkdirTemp("", "intlint-overlay-")
	if err != nil {
		return nil, nil, err
	}
	remove = func() { _ = os.RemoveAll(dir) } // a leftover in the temporary folder does no harm
	index, err := WriteOverlay(dir, l.cfg.Overlay)
	if err != nil {
		remove()
		return nil, nil, err
	}
	return append(flags, "-overlay="+index), remove, nil
}

// WriteOverlay stores files in dir, and returns the name to give to the flag -overlay.
// A nil content removes a file, which the overlay of go/packages cannot.
func WriteOverlay(dir string, overlay map[string][]byte) (index string, err error) {
	replace := make(map[string]string, len(overlay))
	for name, content := range overlay {
		if replace[name] = ""; content == nil {
			continue
		}
		replace[name] = filepath.Join(dir, fmt.Sprintf("%d-%s", len(replace), filepath.Base(name)))
		if err := os.WriteFile(replace[name], content, 0o600); err != nil {
			return "", err
		}
	}
	text, err := json.Marshal(struct{ Replace map[string]string }{replace})
	if err != nil {
		return "", err
	}
	index = filepath.Join(dir, "overlay.json")
	return index, os.WriteFile(index, text, 0o600)
}

// matchesAny asks the go command whether pattern names a package.
func (l *loader) matchesAny(ctx context.Context, pattern string) (bool, error) {
	flags, remove, err := l.buildFlags()
	if err != nil {
		return false, err
	}
	defer remove()
	stdout, err := runGo(ctx, l.cfg.Dir, l.cfg.Env, slices.Concat([]string{"list", "-e", "-find"}, flags, []string{"--", pattern})...)
	return len(stdout) > 0, err
}

// match returns the packages that the patterns name, and an error for each pattern that names none.
func (l *loader) match(ctx context.Context) (matched []*packages.Package, unmatched []finding.Error, err error) {
	matched, err = l.load(ctx, metadata, l.cfg.Tests, l.cfg.Patterns...)
	if l.tools.outsideModule() && len(l.cfg.Overlay) == 0 && !slices.ContainsFunc(matched, hasFiles) && !namesFiles(l.cfg.Patterns) {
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
		found, err := l.matchesAny(ctx, pattern)
		if err != nil {
			return nil, nil, err
		}
		if !found || len(matched) == 0 {
			unmatched = append(unmatched, finding.Error{Package: pattern, Message: NoMatch})
		}
	}
	for _, pkg := range matched {
		if pkg.ID == NamedFiles && !l.cfg.Tests && !hasFiles(pkg) && len(pkg.Errors) == 0 {
			unmatched = append(unmatched, finding.Error{Package: NamedFiles, Message: "only test files were named: use --tests"})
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
