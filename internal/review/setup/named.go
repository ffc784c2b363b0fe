package setup

import (
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"slices"
	"strings"
)

// A namedFile is an argument that the analysis of its package did not cover.
type namedFile struct {
	name, outcome string
}

// checkNamedFiles gives a named file that is not in its package's build a second chance on its own, as the go command does.
func (a Analysis) checkNamedFiles(ctx context.Context, r *Result) error {
	loaded := setOf(r.Files())
	for _, dir := range slices.Sorted(maps.Keys(r.Scope.Files)) {
		for _, name := range r.Scope.Files[dir] {
			settings, err := a.Resolver.For(name)
			switch {
			case err != nil || r.failed(a.Tree.ImportPath(dir)):
			case settings.Excluded:
				r.named = append(r.named, namedFile{name, "is not checked: the configuration excludes it"})
			case strings.HasSuffix(name, "_test.go") && !settings.Tests:
				r.named = append(r.named, namedFile{name, "is not checked: use --tests for test files"})
			case !settings.Generated && isGenerated(a.Tree.Read(name)):
				r.named = append(r.named, namedFile{name, "is not checked: use --generated for generated files"})
			case !loaded[name]:
				if err := a.checkAlone(ctx, r, name); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func isGenerated(source []byte) bool {
	header, err := parser.ParseFile(token.NewFileSet(), "", source, parser.PackageClauseOnly|parser.ParseComments)
	return err == nil && ast.IsGenerated(header)
}

func (a Analysis) checkAlone(ctx context.Context, r *Result, name string) error {
	outcome := fmt.Sprintf("is not part of the build for %s, and is not checked: set --tags, GOOS, GOARCH or CGO_ENABLED", r.Target)
	// A DriverFunc plans one build, which this file is no part of.
	if a.Drive == nil {
		alone, err := a.runLoad(ctx, a.Tree.Alone(name))
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err == nil && len(alone.Errors) == 0 && len(alone.Packages) > 0 {
			outcome = fmt.Sprintf("is not part of the build for %s, so it is checked without the rest of its package", r.Target)
			r.add(alone)
		}
	}
	r.named = append(r.named, namedFile{name, outcome})
	return nil
}
