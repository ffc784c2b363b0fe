package entry

import (
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
	"golang.org/x/tools/go/packages"

	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/rule"
)

// A unit is a loaded package.
type unit struct {
	types   *types.Package
	imports []*unit

	isLeaf bool // the table stands for its bodies
	isOwn  bool // a root, or in the module of one

	initialisers []*node
	startUp      *string // the effect of the initialisers, its imports' included, once it is known
}

// load builds the graph. It asks the go command for the names of files alone, so that nothing is compiled, nor cgo run.
func load(ctx context.Context, plan *execute.Plan) (*graph, error) {
	cfg := &packages.Config{
		Context: ctx,
		Dir:     plan.Dir(),
		Mode:    packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedDeps | packages.NeedModule,
	}
	if tags := plan.Tags(); len(tags) > 0 {
		cfg.BuildFlags = []string{"-tags=" + strings.Join(tags, ",")}
	}
	var paths []string
	for _, pkg := range plan.Packages {
		paths = append(paths, patterns(pkg)...)
	}
	g := newGraph()
	if len(paths) == 0 {
		return g, nil
	}
	roots, err := packages.Load(cfg, paths...)
	if err != nil {
		return nil, fmt.Errorf("finding entry points: %w", err)
	}
	modules := map[string]bool{}
	for _, root := range roots {
		if root.Module != nil {
			modules[root.Module.Path] = true
		}
	}
	fset := token.NewFileSet()
	for pkg := range packages.Postorder(roots) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		u := &unit{isOwn: slices.Contains(roots, pkg) || pkg.Module != nil && modules[pkg.Module.Path]}
		u.isLeaf = !u.isOwn && isTabled(pkg)
		if err := g.add(u, pkg, fset); err != nil {
			return nil, fmt.Errorf("finding entry points: %w", err)
		}
	}
	g.linkCalledVariables()
	g.linkStores()
	return g, nil
}

// patterns returns what names a root to the go command, without its tests.
func patterns(pkg *execute.Package) []string {
	var files []string
	for _, file := range pkg.Files {
		if name, _ := rule.WrittenName(pkg.Fset, file); !strings.HasSuffix(name, "_test.go") {
			files = append(files, name)
		}
	}
	if len(files) == 0 || pkg.Path == "command-line-arguments" {
		return files
	}
	return []string{pkg.Path}
}

func isTabled(pkg *packages.Package) bool {
	first, _, _ := strings.Cut(pkg.PkgPath, "/")
	isStandard := pkg.Module == nil && !strings.Contains(first, ".")
	return isStandard || strings.HasPrefix(pkg.PkgPath, "golang.org/x/sys/")
}

// add type-checks a package whose imports have been added, and keeps none of its syntax.
func (g *graph) add(u *unit, pkg *packages.Package, fset *token.FileSet) error {
	g.units[pkg.PkgPath] = u
	if pkg.PkgPath == "unsafe" {
		u.types = types.Unsafe
		return nil
	}
	files, err := parse(fset, pkg.GoFiles)
	if err != nil {
		return err
	}
	imports := importer{}
	for path, imported := range pkg.Imports {
		imports[path] = g.units[imported.PkgPath]
	}
	u.imports = imports.sorted()
	cfg := &types.Config{
		Importer:         imports,
		IgnoreFuncBodies: u.isLeaf,
		FakeImportC:      true,
		Error:            func(error) {}, // The analysis has reported the real ones, and the rest come of faking C.
	}
	var info *types.Info
	if !u.isLeaf {
		info = &types.Info{
			Types:      map[ast.Expr]types.TypeAndValue{},
			Defs:       map[*ast.Ident]types.Object{},
			Uses:       map[*ast.Ident]types.Object{},
			Instances:  map[*ast.Ident]types.Instance{},
			Selections: map[*ast.SelectorExpr]*types.Selection{},
		}
	}
	u.types, _ = cfg.Check(pkg.PkgPath, fset, files, info)
	if !u.isLeaf {
		settings := newSettings(info, files)
		for i, file := range files {
			var openings map[*ast.CallExpr]*Opening
			// An overlay cannot replace the files of a dependency in the module cache.
			if pkg.Module != nil && pkg.Module.Main {
				openings = openingsIn(pkg.GoFiles[i], file)
			}
			g.declare(u, file, info, settings, openings)
		}
	}
	return nil
}

func parse(fset *token.FileSet, names []string) ([]*ast.File, error) {
	files := make([]*ast.File, len(names))
	var group errgroup.Group
	group.SetLimit(8)
	for i, name := range names {
		group.Go(func() (err error) {
			if files[i], err = parser.ParseFile(fset, name, nil, parser.SkipObjectResolution); files[i] != nil {
				return nil // A package with a syntax error will not build, and is named then.
			}
			return err
		})
	}
	return files, group.Wait()
}

// An importer holds the imports of one package, by their paths as written.
type importer map[string]*unit

func (m importer) Import(path string) (*types.Package, error) {
	if u := m[path]; u != nil {
		return u.types, nil
	}
	return nil, fmt.Errorf("no package %s", path)
}

func (m importer) sorted() []*unit {
	var units []*unit
	for _, u := range m {
		if u != nil {
			units = append(units, u)
		}
	}
	slices.SortFunc(units, func(a, b *unit) int { return strings.Compare(a.types.Path(), b.types.Path()) })
	return units
}
