package summary

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"iter"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/halt"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A Source is a package in the forms that do not depend on the size of int.
type Source struct {
	Pass *analysis.Pass
	SSA  *ssa.Package
	*Declarations

	funcs        []*ssa.Function // those of test files last
	unbuilt      []*ast.FuncDecl // see findUncalled; among funcs, they have no blocks
	debug        bool
	kinds        map[*token.File]fileKind
	imported     map[*types.Func]*spec.Func
	importedVars map[*types.Var]VarFact
	foreign      foreign
	generous     bool // see AnalyseGenerously
	skipped      graph.Skipped
	spellings    graph.Spellings // see WithMentions
	halt         halt.Poll

	enumerations     map[*types.Package]map[types.Type]enumeration
	documentedFields map[*types.Var]bool
}

// NewSource builds the SSA form of a package, but for generated functions that are sure to be set aside.
func NewSource(declarations *Declarations) *Source {
	pass := declarations.pass
	src := &Source{
		Pass:         pass,
		Declarations: declarations,
		halt:         halt.Of(pass),
		foreign:      findForeign(pass),
		kinds:        map[*token.File]fileKind{},
		imported:     map[*types.Func]*spec.Func{},
		importedVars: map[*types.Var]VarFact{},
		enumerations: map[*types.Package]map[types.Type]enumeration{},
		debug:        convertsTypeParameters(pass),
	}
	for _, file := range pass.Files {
		tokens := pass.Fset.File(file.FileStart)
		src.kinds[tokens] = fileKind{strings.HasSuffix(tokens.Name(), "_test.go"), IsGenerated(file), isSystemSpecific(tokens.Name())}
	}
	src.unbuilt = src.findUncalled()
	src.build()
	return src
}

// WithAllCode returns a source that has the code of those functions too, so that their operations
// can be judged. That changes nothing that is known of the others.
func (src *Source) WithAllCode() *Source {
	if len(src.unbuilt) == 0 {
		return src
	}
	whole := *src
	whole.unbuilt, whole.funcs = nil, nil
	whole.build()
	return &whole
}

func (src *Source) build() {
	pass := src.Pass
	files := withoutBodiesOf(src.unbuilt, pass.Files)
	src.skipped = graph.FindSkipped(files, pass.TypesInfo)
	prog := ssa.NewProgram(pass.Fset, builderMode(pass.Files))
	createImports(prog, pass)
	src.SSA = prog.CreatePackage(pass.Pkg, files, src.infoFor(files), false)
	src.SSA.SetDebugMode(src.debug)
	src.SSA.Build()
	src.listFunctions()
	if src.debug && src.spellings == nil { // or else they are still to be read
		for _, fn := range src.funcs {
			removeDebugRefs(fn)
		}
	}
}

// infoFor gives the type information with the language version of each of some files, which
// may be copies. It decides whether closures share the variable of a loop. Where the driver
// has recorded none, as Bazel's nogo, a build constraint still sets it.
func (src *Source) infoFor(files []*ast.File) *types.Info {
	info := *src.Pass.TypesInfo
	info.FileVersions = make(map[*ast.File]string, len(files))
	for _, file := range files {
		written := src.fileAround(file.Package)
		info.FileVersions[file] = cmp.Or(src.Pass.TypesInfo.FileVersions[written], written.GoVersion)
	}
	return &info
}

func (src *Source) listFunctions() {
	var tests []*ssa.Function
	add := func(declared *ssa.Function) {
		for fn := range withClosures(declared) {
			if src.inTest(fn.Pos()) {
				tests = append(tests, fn)
			} else {
				src.funcs = append(src.funcs, fn)
			}
		}
	}
	for _, file := range src.Pass.Files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok {
				if fn := src.function(decl); fn != nil {
					add(fn)
				}
			}
		}
	}
	add(src.SSA.Func("init"))
	src.funcs = append(src.funcs, tests...)
}

func (src *Source) function(decl *ast.FuncDecl) *ssa.Function {
	return src.SSA.Prog.FuncValue(src.Pass.TypesInfo.Defs[decl.Name].(*types.Func))
}

// withClosures yields a function, and then those within it.
func withClosures(fn *ssa.Function) iter.Seq[*ssa.Function] {
	return func(yield func(*ssa.Function) bool) {
		var visit func(*ssa.Function) bool
		visit = func(fn *ssa.Function) bool {
			return yield(fn) && !slices.ContainsFunc(fn.AnonFuncs, func(closure *ssa.Function) bool { return !visit(closure) })
		}
		visit(fn)
	}
}

// createImports declares what the package uses of its imports. To declare
// all that they have would cost a small package more than its own code does.
func createImports(prog *ssa.Program, pass *analysis.Pass) {
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}}
	stubs := map[*types.Package]*ast.File{}
	for _, imported := range pass.Pkg.Imports() {
		stubs[imported] = new(ast.File)
	}
	declared := map[types.Object]bool{}
	for _, used := range pass.TypesInfo.Uses {
		switch used.(type) {
		case *types.Func, *types.Var:
		default:
			continue
		}
		if owner := used.Pkg(); owner != nil && owner != pass.Pkg && !declared[used] && owner.Scope().Lookup(used.Name()) == used {
			// go/ssa makes a member of whatever object a name defines. It declares methods as it meets them.
			name := ast.NewIdent(used.Name())
			declared[used], info.Defs[name] = true, used
			stubs[owner].Decls = append(stubs[owner].Decls, &ast.GenDecl{Tok: token.CONST, Specs: []ast.Spec{&ast.ValueSpec{Names: []*ast.Ident{name}}}})
		}
	}
	for imported, stub := range stubs {
		prog.CreatePackage(imported, []*ast.File{stub}, info, true)
	}
}

// maxLiftedBranches is the size of function up to which go/ssa's lifting of variables, which is quadratic, is affordable.
const maxLiftedBranches = 2000

// builderMode leaves variables in memory for a package with a huge function. The graph numbers their loads as it does any others.
func builderMode(files []*ast.File) ssa.BuilderMode {
	for _, file := range files {
		for _, decl := range file.Decls {
			if decl.End()-decl.Pos() < 8*maxLiftedBranches {
				continue
			}
			branches := 0
			for node := range ast.Preorder(decl) {
				switch node.(type) {
				case *ast.IfStmt, *ast.CaseClause, *ast.ForStmt, *ast.RangeStmt:
					branches++
				}
			}
			if branches > maxLiftedBranches {
				return ssa.NaiveForm
			}
		}
	}
	return 0
}

// A fileKind is what a file says of all the code in it.
type fileKind struct{ isTest, isGenerated, isForOneSystem bool }

func (src *Source) kindAt(pos token.Pos) fileKind { return src.kinds[src.Pass.Fset.File(pos)] }

func (src *Source) inTest(pos token.Pos) bool { return src.kindAt(pos).isTest }

func (src *Source) hasBody(fn *ssa.Function) bool {
	return len(fn.Blocks) > 0 && !src.foreign.replaced[fn.Object()]
}
