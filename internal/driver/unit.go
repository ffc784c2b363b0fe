package driver

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/driver/aliascycle"
	"github.com/intlint/intlint/internal/engine/halt"
	"github.com/intlint/intlint/internal/finding"
)

// A unit is a package while it is analysed. Nothing refers to it afterwards.
type unit struct {
	node     *node
	sources  []source // as written, followed by what cgo generated
	fresh    bool     // see readSources
	portable func(name string) string

	fset  *token.FileSet
	files []*ast.File
	pkg   *types.Package
	info  *types.Info
	sizes types.Sizes

	facts   *factSet
	results map[*analysis.Analyzer]any
	halted  halt.Poll
}

// A depth says how much of a package is type-checked.
type depth uint8

const (
	withoutBodies depth = iota
	withBodies
)

// check parses and type-checks n.
func (r *runner) check(n *node, depth depth) (*unit, error) {
	if err := r.halted(); err != nil {
		return nil, err
	}
	// cgo reads the files too, and goes first so that readSources notices a change made meanwhile.
	generated, cgoErr := r.cgo.generated(n)
	sources, fresh, err := r.loader.readSources(n)
	if err != nil {
		return nil, err
	}
	if cgoErr != nil {
		return nil, cgoErr
	}
	u := &unit{
		node:     n,
		sources:  append(sources, generated...),
		fresh:    fresh,
		portable: portableNames(n.Dir, sources), // the directives that cgo writes do move with the checkout
		fset:     token.NewFileSet(),            // imported objects have no positions, so none need be shared
		pkg:      types.NewPackage(n.PkgPath, n.Name),
		sizes:    r.loader.tools.sizes,
		facts:    newFactSet(n.visible(), r.cfg.Shortcuts.Outline),
		halted:   r.halted,
		results:  make(map[*analysis.Analyzer]any),
	}
	if err := u.parse(); err != nil {
		return nil, err
	}
	if abridge := r.cfg.Shortcuts.Abridge; abridge != nil && !r.cfg.AlwaysCollect {
		abridge(u.files)
	}
	if err := u.typeCheck(r.loader.tools.languageFor(n.Module), depth); err != nil {
		return nil, err
	}
	aliascycle.Break(u.pkg)
	return u, r.halted()
}

func (u *unit) parse() error {
	var errs []error
	for _, src := range u.sources {
		if slices.Contains(u.node.sources.cgoFiles, src.name) || slices.Contains(u.node.OtherFiles, src.name) {
			continue
		}
		if err := u.halted(); err != nil {
			return err
		}
		file, err := parser.ParseFile(u.fset, src.name, src.text, parser.ParseComments|parser.SkipObjectResolution)
		u.files = append(u.files, file)
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}

func (u *unit) typeCheck(language string, depth depth) error {
	// Growing the large maps would be a tenth of all that loading allocates. The divisors are bytes of code for each entry.
	size := 0
	if depth == withBodies {
		size = codeSize(u.files)
		expectCode(size)
	}
	u.info = &types.Info{
		Types:        make(map[ast.Expr]types.TypeAndValue, size/7),
		Defs:         make(map[*ast.Ident]types.Object, size/55),
		Uses:         make(map[*ast.Ident]types.Object, size/10),
		Implicits:    make(map[ast.Node]types.Object),
		Instances:    make(map[*ast.Ident]types.Instance),
		Selections:   make(map[*ast.SelectorExpr]*types.Selection, size/55),
		FileVersions: make(map[*ast.File]string),
	}
	var errs []error
	config := &types.Config{
		GoVersion:        language,
		IgnoreFuncBodies: depth == withoutBodies,
		Importer:         u,
		Sizes:            u.sizes,
		Error:            func(err error) { errs = append(errs, err) },
	}
	if err := types.NewChecker(config, u.fset, u.pkg, u.info).Files(u.files); len(errs) == 0 {
		return err
	}
	return errors.Join(errs...)
}

// codeSize is the number of bytes in function declarations, less their comments. Other declarations may be all data.
func codeSize(files []*ast.File) int {
	var size token.Pos
	for _, file := range files {
		comments := file.Comments
		for _, decl := range file.Decls {
			if _, isFunction := decl.(*ast.FuncDecl); !isFunction {
				continue
			}
			size += decl.End() - decl.Pos()
			for ; len(comments) > 0 && comments[0].Pos() < decl.End(); comments = comments[1:] {
				if comments[0].Pos() > decl.Pos() {
					size -= comments[0].End() - comments[0].Pos()
				}
			}
		}
	}
	return int(size)
}

// Import implements types.Importer.
func (u *unit) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	imported := u.node.imports[path]
	if imported == nil {
		return nil, errors.New("it is part of an import cycle, or was added during the run")
	}
	return imported.exports.types()
}

// run returns the result of a, which runs at most once and after all that it requires.
func (u *unit) run(a *analysis.Analyzer) (any, error) {
	if result, ok := u.results[a]; ok {
		return result, nil
	}
	pass := &analysis.Pass{
		Analyzer:   a,
		Fset:       u.fset,
		Files:      u.files,
		OtherFiles: u.node.OtherFiles,
		Pkg:        u.pkg,
		TypesInfo:  u.info,
		TypesSizes: u.sizes,
		Module:     new(analysis.Module),
		ResultOf:   make(map[*analysis.Analyzer]any, len(a.Requires)),
		Report:     func(analysis.Diagnostic) {},
		ReadFile:   u.readFile,

		ImportObjectFact:  u.facts.importFact,
		ExportObjectFact:  u.facts.exportFact,
		ImportPackageFact: u.facts.importPackageFact,
		ExportPackageFact: u.facts.exportPackageFact,
	}
	if m := u.node.Module; m != nil {
		pass.Module = &analysis.Module{Path: m.Path, Version: m.Version, Main: m.Main, GoVersion: m.GoVersion}
	}
	for _, required := range a.Requires {
		result, err := u.run(required)
		if err != nil {
			return nil, err
		}
		pass.ResultOf[required] = result
	}
	u.halted.Offer(pass)
	result, err := a.Run(pass)
	if err := u.halted(); err != nil {
		return nil, err // the analyzer may have taken the stop for a crash of its own
	}
	if u.facts.missing != nil {
		return nil, u.facts.missing
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", a.Name, err)
	}
	u.results[a] = result
	return result, nil
}

// readFile serves only what the cache key covers.
func (u *unit) readFile(name string) ([]byte, error) {
	for _, src := range u.sources {
		if src.name == name {
			return src.text, nil
		}
	}
	return nil, &fs.PathError{Op: "read", Path: name, Err: fs.ErrNotExist}
}

// collect returns a copy of the result of a, with portable file names.
func (u *unit) collect(a *analysis.Analyzer) (*finding.Package, error) {
	result, err := u.run(a)
	if err != nil {
		return nil, err
	}
	// The copy is exactly what the cache would return, and shares no memory
	// with the syntax, nor between its parts.
	data, err := encode(result.(*finding.Package))
	if err != nil {
		return nil, err
	}
	found, err := decodePlain[finding.Package](data)
	if err != nil {
		return nil, err
	}
	found.MapFiles(u.portable)
	return found, nil
}
