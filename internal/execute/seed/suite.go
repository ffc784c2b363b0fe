package seed

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/intlint/intlint/internal/execute"
)

// maxSourceSize bounds the time spent on a generated test file. The parser makes do with its start.
const maxSourceSize = 1 << 20

// A suite is the test files of one folder. They are not type-checked, so names are matched by spelling.
type suite struct {
	pkg      *execute.Package
	isOwn    bool            // the folder is the package's
	exported map[string]bool // the package's functions and methods
	files    [][]*declaration
	byName   map[string][]*declaration
	types    map[string]ast.Expr // declared at the top level
}

// A declaration is a function, a variable or a constant at the top level of a test file.
type declaration struct {
	node    ast.Node          // the body or the value
	imports map[string]string // of its file: paths by name

	calls    []string       // the exported names that it uses itself
	mentions []*declaration // the helpers and tables that it names
	targets  []string       // what its inputs are for
	isNamed  bool           // some other declaration mentions it
}

func readSuite(pkg *execute.Package, dir string) *suite {
	s := &suite{pkg: pkg, isOwn: dir == pkg.Dir, exported: exportedFuncs(pkg), byName: map[string][]*declaration{}, types: map[string]ast.Expr{}}
	entries, _ := os.ReadDir(dir) // what cannot be read suggests nothing
	for _, entry := range entries {
		if entry.Type().IsRegular() && strings.HasSuffix(entry.Name(), "_test.go") {
			source := readStart(filepath.Join(dir, entry.Name()), maxSourceSize)
			// Without AllErrors, the parser drops the whole file at its tenth error.
			if file, _ := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution|parser.AllErrors); file != nil {
				s.add(file)
			}
		}
	}
	all := slices.Concat(s.files...)
	for _, d := range all {
		s.link(d)
	}
	for _, d := range all {
		if !d.isNamed {
			d.shareTargets()
		}
	}
	return s
}

func exportedFuncs(pkg *execute.Package) map[string]bool {
	names := map[string]bool{}
	for _, file := range pkg.Files {
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Name.IsExported() {
				names[f.Name.Name] = true
			}
		}
	}
	return names
}

var majorVersion = regexp.MustCompile(`[/.]v\d+$`)

func (s *suite) add(file *ast.File) {
	imports := map[string]string{}
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		switch {
		case spec.Name != nil:
			imports[spec.Name.Name] = imported
		case imported == s.pkg.Path:
			imports[s.pkg.Pkg.Name()] = imported
		default:
			imports[path.Base(majorVersion.ReplaceAllString(imported, ""))] = imported
		}
	}
	var decls []*declaration
	declare := func(name *ast.Ident, node ast.Node) {
		d := &declaration{node: node, imports: imports}
		decls, s.byName[name.Name] = append(decls, d), append(s.byName[name.Name], d)
	}
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			if node.Body != nil {
				declare(node.Name, node.Body)
			}
			return false
		case *ast.TypeSpec:
			s.types[node.Name.Name] = node.Type
		case *ast.ValueSpec:
			for i, value := range node.Values {
				if i < len(node.Names) {
					declare(node.Names[i], value)
				}
			}
			return false
		}
		return true
	})
	s.files = append(s.files, decls)
}

// target gives the exported function or method of the package that an expression names, or "".
func (s *suite) target(d *declaration, expr ast.Expr) string {
	switch expr := expr.(type) {
	case *ast.Ident:
		if _, isFunc := s.pkg.Pkg.Scope().Lookup(expr.Name).(*types.Func); isFunc && s.isOwn && expr.IsExported() {
			return expr.Name
		}
	case *ast.SelectorExpr:
		qualifier := lastName(expr.X)
		imported, isQualified := d.imports[qualifier]
		mayBeMethod := s.isOwn && !isQualified && qualifier != "t"
		if s.exported[expr.Sel.Name] && (imported == s.pkg.Path || mayBeMethod) {
			return expr.Sel.Name
		}
	}
	return ""
}

func (s *suite) link(d *declaration) {
	calls := map[string]bool{}
	var visit func(ast.Node) bool
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			calls[s.target(d, node)] = true
			ast.Inspect(node.X, visit)
			return false
		case *ast.Ident:
			calls[s.target(d, node)] = true
			for _, other := range s.byName[node.Name] {
				if other != d {
					d.mentions, other.isNamed = append(d.mentions, other), true
				}
			}
		}
		return true
	}
	ast.Inspect(d.node, visit)
	delete(calls, "")
	d.calls, d.mentions = slices.Sorted(maps.Keys(calls)), distinct(d.mentions)
}

// shareTargets gives a test, its helpers and its tables all the calls that any of them makes.
func (d *declaration) shareTargets() {
	reached := map[*declaration]bool{}
	var calls []string
	var visit func(*declaration)
	visit = func(d *declaration) {
		if !reached[d] {
			reached[d], calls = true, union(calls, d.calls)
			for _, other := range d.mentions {
				visit(other)
			}
		}
	}
	visit(d)
	for d := range reached {
		d.targets = union(d.targets, calls)
	}
}

// texts lists the inputs rank by rank, and within a rank spreads them over files and declarations.
func (s *suite) texts() []Text {
	var byFile [ranks][][]Text
	globals := map[*declaration]constantValue{}
	for _, decls := range s.files {
		var byDecl [ranks][][]Text
		for _, d := range decls {
			for r, inputs := range inputsOf(s, d, globals) {
				byDecl[r] = append(byDecl[r], textsFor(d.targets, scatter(distinct(inputs))))
			}
		}
		for r := range byDecl {
			byFile[r] = append(byFile[r], interleave(scatter(byDecl[r])))
		}
	}
	var all []Text
	for _, lists := range byFile {
		all = append(all, interleave(lists)...)
	}
	return all
}

// lastName gives the name that an identifier or a selector ends in, or "".
func lastName(expr ast.Expr) string {
	switch expr := expr.(type) {
	case *ast.Ident:
		return expr.Name
	case *ast.SelectorExpr:
		return expr.Sel.Name
	}
	return ""
}
