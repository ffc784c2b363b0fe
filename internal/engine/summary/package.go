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
	"go/types"
	"path"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/model"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
)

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

	forOneSystem bool // see isSystemSpecific

	specInputs []*graph.Node // the nodes of Spec.Inputs
	demands    []Demand      // the sites behind Spec.Requires

	callers
}

// Analyse summarises every function of the package.
func (src *Source) Analyse(wordBits int) *Package {
	p := &Package{Source: src, bySSA: make(map[*ssa.Function]*Function, len(src.funcs)), methods: map[string][]*Function{}, fields: map[*types.Var]*field{}, invariants: map[string]*invariant{}, boxed: map[*types.TypeName]bool{}}
	p.Graphs = graph.NewPackage(src.SSA, graph.NewClasses(wordBits), graph.Surroundings{External: src.external, HasBody: src.hasBody, Skipped: src.skipped, Spellings: src.spellings})
	for _, fn := range src.funcs {
		kind := src.kindAt(fn.Pos())
		f := &Function{SSA: fn, pkg: p, inTest: kind.isTest, Generated: kind.isGenerated, forOneSystem: kind.isForOneSystem}
		if fn.Signature.Recv() != nil {
			p.methods[fn.Name()] = append(p.methods[fn.Name()], f)
		}
		p.Funcs, p.bySSA[fn] = append(p.Funcs, f), f
	}
	p.survey()
	p.Graphs.FindEffects(src.funcs)
	for _, f := range p.Funcs {
		f.Spec = &spec.Func{Effects: *p.Graphs.Effects(f.SSA)}
		if object, ok := f.SSA.Object().(*types.Func); ok {
			f.Spec.Promises = p.promisesOf(f.SSA, object)
		}
	}
	p.shortest = map[string]interval.Int{}
	p.findTables()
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
	f.pkg.halt.Check()
	defer func() {
		if cause := recover(); cause != nil {
			f.pkg.halt.Check()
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
