package vettool

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/intlint/intlint/internal/driver/aliascycle"
	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/rule/config"
)

func readUnit(name string) (*unitchecker.Config, error) {
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	unit := new(unitchecker.Config)
	if err := json.Unmarshal(data, unit); err != nil {
		return nil, err
	}
	if unit.ImportPath == "" {
		return nil, fmt.Errorf("%s describes no package", name)
	}
	return unit, nil
}

// prepareUnit gives the description of the package to analyse, and the analyzers to do it with.
func prepareUnit(name string, args []string, resolver *config.Resolver, rules []*analysis.Analyzer) (string, []*analysis.Analyzer, error) {
	unit, err := readUnit(name)
	if err != nil {
		return "", nil, err
	}
	// A dependency has no archive for its fixes, which would go straight to its files.
	writesFixes := isSet(args, "fix") && !isSet(args, "diff")
	promoted := unit.VetxOnly && !writesFixes && sharesCacheEntryWithRoot(unit)
	silent := unit.VetxOnly && !promoted
	hazard.Analyzer.Requires = append(hazard.Analyzer.Requires, importable)
	for _, analyzer := range rules {
		run := analyzer.Run
		analyzer.Requires = append(analyzer.Requires, testBuild)
		analyzer.Run = func(pass *analysis.Pass) (any, error) {
			// A package that is rebuilt for another's tests is no root, and would repeat its findings.
			if silent || promoted && pass.ResultOf[testBuild].(bool) {
				return nil, nil
			}
			return run(pass)
		}
	}
	if silent {
		return name, rules, nil
	}
	if _, err := resolver.For(filepath.Join(unit.Dir, "any.go")); err != nil {
		return "", nil, err
	}
	if promoted {
		unit.VetxOnly = false
		data, err := json.Marshal(unit)
		if err != nil {
			return "", nil, err
		}
		name = filepath.Join(filepath.Dir(name), "promoted.cfg")
		return name, rules, os.WriteFile(name, data, 0o666)
	}
	return name, rules, nil
}

// sharesCacheEntryWithRoot reports whether go vet would take this run on a
// dependency of the user's own for a run on the package itself. Go 1.26 keeps
// both under one key, so the findings that the first leaves out would be lost.
// Reporting them every time is the lesser evil.
func sharesCacheEntryWithRoot(unit *unitchecker.Config) bool {
	// Go 1.27, which keeps the two apart, is the first to fill in Module.
	return unit.Module == nil && unit.ModulePath != "" && unit.ModuleVersion == "" && !hasInternalTests(unit)
}

// hasInternalTests reports whether the package is vetted together with test files, under a key of its own.
func hasInternalTests(unit *unitchecker.Config) bool {
	entries, _ := os.ReadDir(unit.Dir) // when in doubt, no finding is lost
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
		base := entry.Name()
		name := filepath.Join(unit.Dir, base)
		if !isTestFile(base) || base[0] == '.' || base[0] == '_' || slices.Contains(unit.IgnoredFiles, name) {
			return false
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.PackageClauseOnly)
		return err == nil && !strings.HasSuffix(file.Name.Name, "_test")
	})
}

func isTestFile(name string) bool { return strings.HasSuffix(name, "_test.go") }

// importable goes before all that looks at a package's types, which the driver exports afterwards.
var importable = &analysis.Analyzer{
	Name: "importable",
	Doc:  "break the cycles of generic aliases that export data cannot hold",
	Run: func(pass *analysis.Pass) (any, error) {
		aliascycle.Break(pass.Pkg)
		return nil, nil
	},
}

// testBuild finds out whether a package, or any that it depends on, is built with its test files.
var testBuild = &analysis.Analyzer{
	Name:       "testbuild",
	Doc:        "find the packages that are built for a test",
	FactTypes:  []analysis.Fact{new(builtForTest)},
	ResultType: reflect.TypeFor[bool](),
	Run: func(pass *analysis.Pass) (any, error) {
		forTest := len(pass.AllPackageFacts()) > 0 || slices.ContainsFunc(pass.Files, func(file *ast.File) bool {
			return isTestFile(pass.Fset.File(file.FileStart).Name())
		})
		if forTest {
			pass.ExportPackageFact(new(builtForTest))
		}
		return forTest, nil
	},
}

type builtForTest struct{}

func (*builtForTest) AFact() {}
