// Package summary carries knowledge from one function to another.
//
// Upwards, each function is walked once with nothing known of its arguments,
// callees first, and described by a spec.Func; those of exported functions
// become facts. A function in a cycle is seen by its callees with its effects
// alone. Downwards, a function whose callers are all known starts from what they
// all ensure. Sideways, an unexported field holds only what its package stores.
package summary

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/model"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A Source is a package in the forms that do not depend on the size of int.
type Source struct {
	Pass *analysis.Pass
	SSA  *ssa.Package
	*Declarations

	funcs         []*ssa.Function // those of test files last
	testFile      map[*token.File]bool
	generatedFile map[*token.File]bool
	imported      map[*types.Func]*spec.Func
	foreign       foreign
	skipped       graph.Skipped
	generous      bool // see AnalyseGenerously

	enumerations     map[*types.Package]map[types.Type]enumeration
	documentedFields map[*types.Var]bool
}

// NewSource builds the SSA form of a package and reads its declarations.
func NewSource(pass *analysis.Pass) *Source {
	prog := ssa.NewProgram(pass.Fset, builderMode(pass.Files))
	for _, imported := range pass.Pkg.Imports() {
		prog.CreatePackage(imported, nil, nil, true)
	}
	src := &Source{
		Pass: pass, SSA: prog.CreatePackage(pass.Pkg, pass.Files, pass.TypesInfo, false),
		Declarations:  readDeclarations(pass),
		foreign:       findForeign(pass),
		skipped:       graph.FindSkipped(pass.Files, pass.TypesInfo),
		testFile:      map[*token.File]bool{},
		generatedFile: map[*token.File]bool{},
		imported:      map[*types.Func]*spec.Func{},
		enumerations:  map[*types.Package]map[types.Type]enumeration{},
	}
	// Only debug information ties a conversion between type parameters to its syntax.
	src.SSA.SetDebugMode(convertsTypeParameters(pass))
	src.SSA.Build()

	var product, tests []*ssa.Function
	var add func(*ssa.Function)
	add = func(fn *ssa.Function) {
		if src.inTest(fn.Pos()) {
			tests = append(tests, fn)
		} else {
			product = append(product, fn)
		}
		for _, closure := range fn.AnonFuncs {
			add(closure)
		}
	}
	for _, file := range pass.Files {
		tokens := pass.Fset.File(file.FileStart)
		src.testFile[tokens] = strings.HasSuffix(tokens.Name(), "_test.go")
		src.generatedFile[tokens] = IsGenerated(file)
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok {
				if fn := prog.FuncValue(pass.TypesInfo.Defs[decl.Name].(*types.Func)); fn != nil {
					add(fn)
				}
			}
		}
	}
	add(src.SSA.Func("init"))
	src.funcs = append(product, tests...)
	return src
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

func (src *Source) inTest(pos token.Pos) bool {
	return pos.IsValid() && src.testFile[src.Pass.Fset.File(pos)]
}

func (src *Source) hasBody(fn *ssa.Function) bool {
	return len(fn.Blocks) > 0 && !src.foreign.replaced[fn.Object()]
}

func convertsTypeParameters(pass *analysis.Pass) bool {
	isParam := func(e ast.Expr) bool {
		_, ok := types.Unalias(pass.TypesInfo.TypeOf(e)).(*types.TypeParam)
		return ok
	}
	for _, file := range pass.Files {
		for _, decl := range file.Decls {
			decl, ok := decl.(*ast.FuncDecl)
			if !ok {
				continue
			}
			if sig := pass.TypesInfo.Defs[decl.Name].(*types.Func).Signature(); sig.TypeParams().Len()+sig.RecvTypeParams().Len() == 0 {
				continue
			}
			for node := range ast.Preorder(decl) {
				call, ok := node.(*ast.CallExpr)
				if ok && len(call.Args) == 1 && pass.TypesInfo.Types[call.Fun].IsType() && (isParam(call) || isParam(call.Args[0]) && !types.IsInterface(pass.TypesInfo.TypeOf(call))) {
					return true
				}
			}
		}
	}
	return false
}

// external describes a function by its model or by the fact that its package exported.
func (src *Source) external(fn *types.Func) *spec.Func {
	described, known := src.imported[fn]
	if !known {
		described = model.Of(fn)
		if fact := new(FuncFact); described == nil && fn.Pkg() != nil && fn.Pkg() != src.Pass.Pkg && src.importFact(fn, fact) {
			described = &fact.Func
		}
		src.imported[fn] = described
	}
	return described
}

// A Package is the analysis of a package for one size of int.
type Package struct {
	*Source
	Graphs *graph.Package
	Funcs  []*Function

	bySSA       map[*ssa.Function]*Function
	methods     map[string][]*Function
	fields      map[*types.Var]*field
	invariants  map[string]*invariant
	boxed       map[*types.TypeName]bool // the types whose values are put in interfaces
	hasAssembly bool
	supplied    *supplies
	tables      map[*types.Var]table
	patterns    patterns
	shortest    map[string]interval.Int // the least length that is left in each field
	summarised  bool                    // every function has its summary
}

// A Function is one function, method or closure, or the package's initialiser.
type Function struct {
	SSA   *ssa.Function
	Graph *graph.Func
	Spec  *spec.Func

	// Exhausted is set if the function ran out of steps, so that nothing is known of it.
	Exhausted bool

	// Crash is the message of a panic in its analysis.
	Crash string

	// Generated is set if a program wrote it, and SetAside if the rest of the package was analysed without it.
	Generated, SetAside bool

	pkg     *Package
	solver  ranges.Solver
	context ranges.Context
	tracer  *flow.Tracer
	inTest  bool
	started bool

	specInputs []*graph.Node // the nodes of Spec.Inputs
	demands    []Demand      // the sites behind Spec.Requires

	callers
}

// Analyse summarises every function of the package.
func (src *Source) Analyse(wordBits int) *Package {
	p := &Package{Source: src, bySSA: make(map[*ssa.Function]*Function, len(src.funcs)), methods: map[string][]*Function{}, fields: map[*types.Var]*field{}, invariants: map[string]*invariant{}, boxed: map[*types.TypeName]bool{}}
	p.Graphs = graph.NewPackage(src.SSA, src.funcs, graph.NewClasses(wordBits), graph.Surroundings{External: src.external, HasBody: src.hasBody, InTest: src.inTest, Skipped: src.skipped})
	for _, fn := range src.funcs {
		f := &Function{SSA: fn, pkg: p, inTest: src.inTest(fn.Pos()), Generated: src.inGenerated(fn.Pos())}
		f.Spec = &spec.Func{Effects: *p.Graphs.Effects(fn)}
		if object, ok := fn.Object().(*types.Func); ok {
			f.Spec.Promises = p.promisesOf(fn, object)
		}
		if fn.Signature.Recv() != nil {
			p.methods[fn.Name()] = append(p.methods[fn.Name()], f)
		}
		p.Funcs, p.bySSA[fn] = append(p.Funcs, f), f
	}
	p.shortest = map[string]interval.Int{}
	p.findTables()
	p.findPatterns()
	p.findCallers()
	p.findCycles()
	p.forgetCTypes()
	p.summariseWhatIsNeeded()
	p.summarised = true
	p.followCopies()
	p.findNaturalFields()
	return p
}

// Guard runs part of the function's analysis. If that panics, the function is
// marked as crashed, and the rest of the package goes on without it.
func (f *Function) Guard(analyse func()) {
	defer func() {
		if cause := recover(); cause != nil {
			f.Crash = fmt.Sprint(cause) + " in " + panicSite()
		}
	}()
	analyse()
}

// panicSite names the innermost function of intlint on the stack of a panic, for the bug report.
func panicSite() string {
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	for {
		frame, more := frames.Next()
		if !strings.HasPrefix(frame.Function, "runtime.") || !more {
			return fmt.Sprintf("%s:%d", path.Base(frame.File), frame.Line)
		}
	}
}

// Known reports whether the function was analysed to its end.
func (f *Function) Known() bool { return f.Graph != nil && !f.Exhausted && f.Crash == "" }

func (f *Function) summarise() {
	if f.started || len(f.SSA.Blocks) == 0 {
		return
	}
	f.started = true
	f.Guard(func() {
		p := f.pkg
		f.Graph = p.Graphs.Build(f.SSA, p.describe)
		f.solver.Func, f.solver.Generous = f.Graph, p.generous
		f.tracer = &flow.Tracer{Func: f.Graph, Surroundings: flow.Surroundings{
			Inputs:       f.rootOpenness(),
			Stored:       p.storedElsewhere,
			Expected:     f.expectations(),
			IsTable:      p.isTable,
			IsDocumented: p.isDocumented,
			IsManaged:    func(*types.Var) bool { return true },
		}}
		var d *deriver
		f.Exhausted = !f.solver.Walk(ranges.Context{Known: f.declared}, func() ranges.Visitor {
			d = newDeriver(f)
			return d.visit
		})
		if !f.Exhausted {
			d.finish()
		}
	})
	if !f.Known() || f.Graph.MixesKinds {
		f.pkg.forgetFields(f)
	}
}

// describe gives what is known of the target of a call.
func (p *Package) describe(call *ssa.CallCommon) *spec.Func {
	return p.withPatterns(call, p.describeTarget(call))
}

func (p *Package) describeTarget(call *ssa.CallCommon) *spec.Func {
	fn, object := graph.Target(call)
	if object != nil {
		if modelled := model.OfCall(object, p.Graphs.Classes.WordBits(), func(arg int) (int64, bool) {
			c, ok := call.Args[arg].(*ssa.Const)
			if !ok {
				return 0, false
			}
			return c.Int64(), true
		}); modelled != nil {
			return modelled
		}
	}
	var described *spec.Func
	if callee := p.bySSA[fn]; callee != nil {
		callee.summarise()
		described = callee.Spec
	} else if object != nil {
		described = p.external(object)
	}
	if described == nil && call.IsInvoke() {
		return p.describeByImplementer(call.Value.Type(), object)
	}
	if described != nil && fn != nil && fn.TypeParams().Len() > 0 && !p.isIntegerInstance(fn, call.StaticCallee()) {
		// The body assumes the ranges of its parameters in every instance, so each call must still meet them.
		onParameters := slices.DeleteFunc(slices.Clone(described.Promises), func(promise spec.Promise) bool { return promise.Result })
		return &spec.Func{Effects: described.Effects, Promises: onParameters}
	}
	return described
}

// promisesOf returns the declared ranges of a function, marking those that its callers cannot rely on.
func (p *Package) promisesOf(fn *ssa.Function, object *types.Func) []spec.Promise {
	promises := slices.Clone(p.promises[object])
	for i := range promises {
		promises[i].Unsure = promises[i].Result && p.Graphs.MayRecover(fn)
	}
	return promises
}

// isIntegerInstance reports whether each type parameter that was analysed as an integer is one in this instance.
func (p *Package) isIntegerInstance(generic, instance *ssa.Function) bool {
	for i := range generic.TypeParams().Len() {
		if p.Graphs.Classes.Of(generic.TypeParams().At(i)).MixesKinds {
			if instance == nil || i >= len(instance.TypeArgs()) {
				return false
			}
			if given := p.Graphs.Classes.Of(instance.TypeArgs()[i]); given.Sort != graph.Integer || given.MixesKinds {
				return false
			}
		}
	}
	return true
}

// Callee returns the function of this package that a call reaches, or nil.
func (p *Package) Callee(call *graph.Node) *Function { return p.bySSA[call.Callee.Func] }
