package analysed

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"os"
	"reflect"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/intlint/intlint/internal/execute/overlay"
	"github.com/intlint/intlint/internal/hazard"
)

// A Library is analysed packages that others can import. Loading and analysing
// the standard packages costs more than a program of a thousand functions does.
type Library struct {
	fset     *token.FileSet
	sizes    types.Sizes
	packages map[string]*types.Package
	facts    map[factKey]analysis.Fact
}

// A factKey has an object, or else a package.
type factKey struct {
	object types.Object
	pkg    *types.Package
	kind   reflect.Type
}

// LoadLibrary analyses some packages and all that they import.
func LoadLibrary(paths ...string) (*Library, error) {
	checked, err := TypeCheck(nil, paths...)
	if err != nil {
		return nil, err
	}
	l := &Library{packages: map[string]*types.Package{}, facts: map[factKey]analysis.Fact{}}
	for pkg := range packages.Postorder(checked.roots) {
		l.fset, l.sizes = pkg.Fset, pkg.TypesSizes
		if _, err := l.analyse(pkg); err != nil {
			return nil, err
		}
	}
	return l, nil
}

// Clone returns a library that can grow without affecting l.
func (l *Library) Clone() *Library {
	fset := token.NewFileSet()
	for file := range l.fset.Iterate {
		fset.AddExistingFiles(file)
	}
	return &Library{fset, l.sizes, maps.Clone(l.packages), maps.Clone(l.facts)}
}

// Import makes l a types.Importer.
func (l *Library) Import(path string) (*types.Package, error) {
	if pkg, ok := l.packages[path]; ok {
		return pkg, nil
	}
	return nil, fmt.Errorf("%s is not in the library", path)
}

// Add analyses a package that consists of the files, and lets later ones import it.
// A package that does not compile gives a types.Error or a scanner.ErrorList.
func (l *Library) Add(path string, files overlay.Files) (Package, error) {
	pkg := &packages.Package{PkgPath: path, Fset: l.fset, TypesSizes: l.sizes, TypesInfo: &types.Info{
		Types:        map[ast.Expr]types.TypeAndValue{},
		Instances:    map[*ast.Ident]types.Instance{},
		Defs:         map[*ast.Ident]types.Object{},
		Uses:         map[*ast.Ident]types.Object{},
		Implicits:    map[ast.Node]types.Object{},
		Selections:   map[*ast.SelectorExpr]*types.Selection{},
		Scopes:       map[ast.Node]*types.Scope{},
		FileVersions: map[*ast.File]string{},
	}}
	for _, name := range files.Names() {
		file, err := parse(l.fset, name, files[name])
		if err != nil {
			return Package{}, err
		}
		pkg.Syntax = append(pkg.Syntax, file)
	}
	var err error
	config := types.Config{Importer: l, Sizes: l.sizes}
	if pkg.Types, err = config.Check(path, l.fset, pkg.Syntax, pkg.TypesInfo); err != nil {
		return Package{}, err
	}
	result, err := l.analyse(pkg)
	return Package{Package: pkg, Result: result, replaced: files, objectFact: l.objectFact}, err
}

func (l *Library) analyse(pkg *packages.Package) (*hazard.Result, error) {
	l.packages[pkg.PkgPath] = pkg.Types
	result, err := hazard.Analyzer.Run(&analysis.Pass{
		Analyzer:     hazard.Analyzer,
		Fset:         l.fset,
		Files:        pkg.Syntax,
		OtherFiles:   pkg.OtherFiles,
		IgnoredFiles: pkg.IgnoredFiles,
		Pkg:          pkg.Types,
		TypesInfo:    pkg.TypesInfo,
		TypesSizes:   l.sizes,
		ReadFile:     os.ReadFile,

		ImportObjectFact:  l.objectFact,
		ImportPackageFact: func(pkg *types.Package, fact analysis.Fact) bool { return l.find(factKey{pkg: pkg}, fact) },
		ExportObjectFact:  func(object types.Object, fact analysis.Fact) { l.keep(factKey{object: object}, fact) },
		ExportPackageFact: func(fact analysis.Fact) { l.keep(factKey{pkg: pkg.Types}, fact) },
		AllObjectFacts:    l.objectFacts,
		AllPackageFacts:   l.packageFacts,
	})
	if err != nil {
		return nil, fmt.Errorf("analysing %s: %w", pkg.PkgPath, err)
	}
	return result.(*hazard.Result), nil
}

func (l *Library) keep(key factKey, fact analysis.Fact) {
	key.kind = reflect.TypeOf(fact)
	l.facts[key] = fact
}

func (l *Library) find(key factKey, fact analysis.Fact) bool {
	key.kind = reflect.TypeOf(fact)
	kept, ok := l.facts[key]
	if ok {
		reflect.ValueOf(fact).Elem().Set(reflect.ValueOf(kept).Elem())
	}
	return ok
}

func (l *Library) objectFact(object types.Object, fact analysis.Fact) bool {
	return l.find(factKey{object: object}, fact)
}

func (l *Library) objectFacts() (all []analysis.ObjectFact) {
	for key, fact := range l.facts {
		if key.object != nil {
			all = append(all, analysis.ObjectFact{Object: key.object, Fact: fact})
		}
	}
	return all
}

func (l *Library) packageFacts() (all []analysis.PackageFact) {
	for key, fact := range l.facts {
		if key.pkg != nil {
			all = append(all, analysis.PackageFact{Package: key.pkg, Fact: fact})
		}
	}
	return all
}
