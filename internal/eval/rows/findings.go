package main

import (
	"context"
	"crypto/rand"
	"fmt"
	"go/ast"
	"go/token"
	"reflect"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/hazard/site"
)

// findingsWithout gives the places of the findings in hand-written code: under "" as they are,
// and under each name with that row or form switched off. Dependencies are analysed as usual.
func findingsWithout(names []string, dir string, patterns []string) (map[string][]token.Position, error) {
	var mu sync.Mutex
	found := map[string][]token.Position{}
	collect := func(pass *analysis.Pass) (any, error) {
		result := pass.ResultOf[hazard.Analyzer].(*hazard.Result)
		usual := placesOf(pass, result.ExplainedSites())
		for _, name := range append([]string{""}, names...) {
			places := usual
			if name != "" {
				if sites, differs := result.SitesWithout(name); differs {
					places = placesOf(pass, sites)
				}
			}
			mu.Lock()
			found[name] = append(found[name], places...)
			mu.Unlock()
		}
		return &finding.Package{Path: pass.Pkg.Path()}, nil
	}
	cache, err := driver.DefaultCacheDir()
	if err != nil {
		return nil, err
	}
	result, err := driver.Run(context.Background(), driver.Config{
		Dir: dir, Patterns: patterns, CacheDir: cache, Facts: hazard.Analyzer,
		Collect: &analysis.Analyzer{Name: "rows", Doc: "switch rows off", Requires: []*analysis.Analyzer{hazard.Analyzer}, ResultType: reflect.TypeFor[*finding.Package](), Run: collect},
		// The places are not in the result, so a cached one is of no use.
		Key: func(driver.Root) ([]byte, error) { return []byte(rand.Text()), nil },
	})
	if err == nil && len(result.Errors) > 0 {
		err = fmt.Errorf("%s: %s", result.Errors[0].Package, result.Errors[0].Message)
	}
	return found, err
}

func placesOf(pass *analysis.Pass, sites []site.Site) []token.Position {
	var places []token.Position
	for _, s := range sites {
		pos := s.Node.Pos()
		isGenerated := func(file *ast.File) bool {
			return file.FileStart <= pos && pos < file.FileEnd && summary.IsGenerated(file)
		}
		if s.Verdict >= verdict.Likely && !slices.ContainsFunc(pass.Files, isGenerated) {
			places = append(places, pass.Fset.Position(pos))
		}
	}
	return places
}
