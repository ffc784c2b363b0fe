package driver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/packages"
)

// cgoImports are imported by the code that cgo generates. The go command lists
// them only after it has run cgo, which a repeat run has no need of.
var cgoImports = []string{"runtime/cgo", "syscall"}

func importsC(text []byte) bool {
	if !bytes.Contains(text, []byte(`"C"`)) {
		return false
	}
	// A syntax error is reported when the file is parsed in full.
	file, _ := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly|parser.SkipObjectResolution)
	return slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"C"` })
}

// NeedsCgo reports whether a Go file would be built for target if cgo were on, and only then.
func NeedsCgo(name string, target Target, tags []string) bool {
	withCgo := build.Default
	withCgo.GOOS, withCgo.GOARCH, withCgo.BuildTags, withCgo.CgoEnabled = target.GOOS, target.GOARCH, tags, true
	if matches, err := withCgo.MatchFile(filepath.Split(name)); err != nil || !matches {
		return false
	}
	text, err := os.ReadFile(name)
	return err == nil && importsC(text)
}

func (n *node) usesCgo() bool { return len(n.sources.cgoFiles) > 0 }

// missingCgoImports lists the implied imports that are needed and have no node.
func missingCgoImports(byID map[string]*node) []string {
	for _, n := range byID {
		if n.usesCgo() {
			return slices.DeleteFunc(slices.Clone(cgoImports), func(path string) bool { return byID[path] != nil })
		}
	}
	return nil
}

// loadImplied lists some of cgoImports, unless it has before.
func (l *loader) loadImplied(ctx context.Context, paths []string) ([]*packages.Package, error) {
	key := strings.Join(paths, " ")
	if l.implied[key] == nil {
		pkgs, err := l.load(ctx, metadata, false, paths...)
		if err != nil {
			return nil, err
		}
		l.implied[key] = pkgs
	}
	return l.implied[key], nil
}

// impliedImports returns what n imports once cgo has run, beyond what its files say.
func impliedImports(n *node, byID map[string]*node) map[string]*node {
	imports := make(map[string]*node)
	if !n.usesCgo() {
		return imports
	}
	_, variant, _ := strings.Cut(n.ID, " ")
	for _, path := range cgoImports {
		if rebuilt := byID[path+" "+variant]; rebuilt != nil {
			imports[path] = rebuilt
		} else if plain := byID[path]; plain != nil {
			imports[path] = plain
		}
	}
	return imports
}

// A preprocessor runs cgo on all the packages of a graph that use it, the first time that one needs it.
type preprocessor struct {
	compiled func() (map[string]*packages.Package, error) // by import path
}

func (l *loader) newPreprocessor(ctx context.Context, g graph) preprocessor {
	// Test files cannot use cgo, so a package's test variants share its output.
	var paths, files []string
	for _, n := range g {
		switch {
		case !n.usesCgo():
		case n.PkgPath == NamedFiles:
			files = l.cfg.Patterns
		case !slices.Contains(paths, n.PkgPath):
			paths = append(paths, n.PkgPath)
		}
	}
	return preprocessor{sync.OnceValues(func() (map[string]*packages.Package, error) {
		byPath := make(map[string]*packages.Package)
		for _, patterns := range [][]string{paths, files} { // the go command refuses a mixture
			if len(patterns) == 0 {
				continue
			}
			pkgs, err := l.load(ctx, packages.NeedName|packages.NeedFiles|packages.NeedCompiledGoFiles, false, patterns...)
			if err != nil {
				return nil, err
			}
			for _, pkg := range pkgs {
				byPath[pkg.PkgPath] = pkg
			}
		}
		return byPath, nil
	})}
}

// generated returns the files that take the place of n's cgo files. They are
// named as if they lay in n's directory, to keep the location of Go's build
// cache out of the results. The type checker allows no methods on a type from a
// file whose name begins with _cgo_.
func (p preprocessor) generated(n *node) ([]source, error) {
	if !n.usesCgo() {
		return nil, nil
	}
	byPath, err := p.compiled()
	if err != nil {
		return nil, err
	}
	var sources []source
	if pkg := byPath[n.PkgPath]; pkg != nil {
		if len(pkg.Errors) > 0 {
			return nil, fmt.Errorf("cgo failed: %s", pkg.Errors[0].Msg)
		}
		for _, name := range pkg.CompiledGoFiles {
			if slices.Contains(pkg.GoFiles, name) {
				continue
			}
			text, err := os.ReadFile(name)
			if err != nil {
				return nil, err
			}
			sources = append(sources, source{filepath.Join(n.Dir, fmt.Sprintf("cgo_output_%d.go", len(sources))), text})
		}
	}
	if len(sources) == 0 {
		return nil, errors.New("cgo failed: \"go build\" shows why")
	}
	return sources, nil
}
