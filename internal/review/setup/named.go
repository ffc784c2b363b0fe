package setup

import (
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review/modules"
)

// A namedFile is an argument that the analysis of its package did not cover.
type namedFile struct {
	name, outcome string
}

// checkNamedFiles gives a named file that is not in its package's build a second chance on its own, as the go command does.
func (a Analysis) checkNamedFiles(ctx context.Context, r *Result) error {
	loaded := setOf(r.Files())
	for _, dir := range slices.Sorted(maps.Keys(r.Scope.Files)) {
		var outside []string
		path := a.Tree.ImportPath(dir)
		if a.holdsLoosePrograms(r, dir) && a.checkApart(ctx, r, r.Scope.Files[dir]) == nil {
			r.Errors = slices.DeleteFunc(r.Errors, func(e finding.Error) bool { return e.Package == path })
			continue
		}
		for _, name := range r.Scope.Files[dir] {
			settings, err := a.Resolver.For(name)
			switch {
			case err != nil || r.failed(path):
			case settings.Excluded:
				r.named = append(r.named, namedFile{name, "is not checked: the configuration excludes it"})
			case strings.HasSuffix(name, "_test.go") && !settings.Tests:
				r.named = append(r.named, namedFile{name, "is not checked: use --tests for test files"})
			case !settings.Generated && isGenerated(a.Tree.Read(name)):
				r.named = append(r.named, namedFile{name, "is not checked: use --generated for generated files"})
			case !loaded[name]:
				outside = append(outside, name)
			}
		}
		a.checkOutsideBuild(ctx, r, outside)
	}
	return ctx.Err()
}

// holdsLoosePrograms reports whether dir fails as a package because it was never meant to be one.
func (a Analysis) holdsLoosePrograms(r *Result, dir string) bool {
	return slices.ContainsFunc(r.Errors, func(e finding.Error) bool {
		return e.Package == a.Tree.ImportPath(dir) && (!modules.IsOwn(a.Tree.ModuleOf(dir), dir) || strings.Contains(e.Message, ": main redeclared"))
	})
}

func isGenerated(source []byte) bool {
	header, err := parser.ParseFile(token.NewFileSet(), "", source, parser.PackageClauseOnly|parser.ParseComments)
	return err == nil && ast.IsGenerated(header)
}

func (a Analysis) checkOutsideBuild(ctx context.Context, r *Result, files []string) {
	left := a.checkApart(ctx, r, files)
	for _, name := range files {
		outcome := "so it is checked without the rest of its package"
		if slices.Contains(left, name) {
			outcome = "and is not checked: set --tags, GOOS, GOARCH or CGO_ENABLED"
			// It may lack the rest of its package, but no build mends its syntax.
			if _, err := parser.ParseFile(token.NewFileSet(), a.Shorten(name), a.Tree.Read(name), parser.SkipObjectResolution); err != nil {
				r.Errors = append(r.Errors, finding.Error{Package: a.Tree.ImportPath(filepath.Dir(name)), Message: err.Error()})
			}
		}
		r.named = append(r.named, namedFile{name, fmt.Sprintf("is not part of the build for %s, %s", r.Target, outcome)})
	}
}

// checkApart analyses files as one package, or else each as its own. It returns those that compile in neither way.
func (a Analysis) checkApart(ctx context.Context, r *Result, files []string) (left []string) {
	// A DriverFunc plans one build, which these files are no part of.
	if len(files) == 0 || a.Drive != nil {
		return files
	}
	if apart, err := a.runLoad(ctx, a.Tree.Alone(files...)); err == nil && len(apart.Errors) == 0 && len(apart.Packages) > 0 {
		r.add(apart)
		return nil
	}
	if len(files) == 1 {
		return files
	}
	for _, name := range files {
		left = append(left, a.checkApart(ctx, r, []string{name})...)
	}
	return left
}
