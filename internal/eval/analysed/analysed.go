// Package analysed loads packages and keeps their syntax beside their verdicts,
// which the harnesses need and the product's driver discards.
package analysed

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/packages"

	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/execute/overlay"
	"github.com/intlint/intlint/internal/hazard"
)

// A Package is a type-checked package with the result of its analysis.
type Package struct {
	*packages.Package
	Result *hazard.Result

	replaced   overlay.Files
	objectFact func(types.Object, analysis.Fact) bool
}

// Load analyses the packages that match the patterns, as they are with some files replaced.
func Load(replaced overlay.Files, patterns ...string) ([]Package, error) {
	checked, err := TypeCheck(replaced, patterns...)
	if err != nil {
		return nil, err
	}
	return checked.Analyse()
}

// LoadWithTests analyses each package as if its in-package test files were
// ordinary ones. Tests call unexported functions with arguments that the package
// itself never passes, so only what is proven this way must hold while they run.
func LoadWithTests(paths ...string) ([]Package, error) {
	checked, err := typeCheck(&packages.Config{Tests: true}, paths)
	if err != nil {
		return nil, err
	}
	fullest := map[string]*packages.Package{}
	for _, root := range checked.roots {
		if other := fullest[root.PkgPath]; other == nil || len(root.Syntax) > len(other.Syntax) {
			fullest[root.PkgPath] = root
		}
	}
	checked.roots = nil
	for _, path := range paths {
		if fullest[path] == nil {
			return nil, fmt.Errorf("%s is not an import path", path)
		}
		checked.roots = append(checked.roots, fullest[path])
	}
	return checked.Analyse()
}

// Checked is packages that are ready for analysis.
type Checked struct {
	roots    []*packages.Package
	replaced overlay.Files
}

// TypeCheck is the first half of Load.
func TypeCheck(replaced overlay.Files, patterns ...string) (*Checked, error) {
	return typeCheck(&packages.Config{Overlay: replaced}, patterns)
}

// testDisguise is added to the name of a test file, so that the analysis does not know it for one.
const testDisguise = "~"

func parse(fset *token.FileSet, name string, source []byte) (*ast.File, error) {
	if strings.HasSuffix(name, "_test.go") {
		name += testDisguise
	}
	// Object resolution refuses deep nesting.
	return parser.ParseFile(fset, name, source, parser.ParseComments|parser.SkipObjectResolution)
}

func typeCheck(config *packages.Config, patterns []string) (*Checked, error) {
	config.Mode = packages.LoadAllSyntax | packages.NeedModule
	config.Env = append(os.Environ(), overlay.NoCgo)
	config.ParseFile = parse
	roots, err := packages.Load(config, patterns...)
	if err != nil {
		return nil, err
	}
	for pkg := range packages.Postorder(roots) {
		if len(pkg.Errors) > 0 {
			return nil, fmt.Errorf("loading %s: %w", pkg.PkgPath, pkg.Errors[0])
		}
	}
	return &Checked{roots, config.Overlay}, nil
}

// Analyse is the second half of Load.
func (c *Checked) Analyse() ([]Package, error) {
	graph, err := checker.Analyze([]*analysis.Analyzer{hazard.Analyzer}, c.roots, nil)
	if err != nil {
		return nil, err
	}
	var loaded []Package
	for _, action := range graph.Roots {
		if action.Err != nil {
			return nil, fmt.Errorf("analysing %s: %w", action.Package.PkgPath, action.Err)
		}
		loaded = append(loaded, Package{action.Package, action.Result.(*hazard.Result), c.replaced, action.ObjectFact})
	}
	return loaded, nil
}

// Crashes returns an error that names each function whose analysis panicked, or nil.
func (p Package) Crashes() error {
	var errs []error
	for _, note := range p.Result.Crashes() {
		errs = append(errs, fmt.Errorf("%s: analysing %s: %s", p.Position(note.Pos), note.Func, note.Message))
	}
	return errors.Join(errs...)
}

// Summary returns what the package tells its importers of a function, or nil.
func (p Package) Summary(fn *types.Func) *spec.Func {
	if fact := new(summary.FuncFact); p.objectFact(fn, fact) {
		return &fact.Func
	}
	return nil
}

// Position locates pos in the file as it is stored, whatever //line comments say.
func (p Package) Position(pos token.Pos) token.Position { return p.Fset.PositionFor(pos, false) }

// Source returns the name and the text of one of the package's files.
func (p Package) Source(file *ast.File) (name string, text []byte, err error) {
	name = p.Position(file.FileStart).Filename
	if text, ok := p.replaced[name]; ok {
		return name, text, nil
	}
	text, err = os.ReadFile(name)
	return name, text, err
}

// IsTest reports whether a file of p is a test file.
func (p Package) IsTest(file *ast.File) bool {
	return strings.HasSuffix(p.Position(file.FileStart).Filename, testDisguise)
}

// FileOf returns the file of p that holds pos, or nil.
func (p Package) FileOf(pos token.Pos) *ast.File {
	for _, file := range p.Syntax {
		if file.FileStart <= pos && pos <= file.FileEnd {
			return file
		}
	}
	return nil
}

// HandWritten reports whether a file of p is neither generated nor vendored.
func (p Package) HandWritten(file *ast.File) bool {
	return !ast.IsGenerated(file) && !strings.HasPrefix(p.PkgPath, "vendor/")
}
