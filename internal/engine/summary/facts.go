package summary

import (
	"go/ast"
	"go/token"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/model"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/trace"
)

// A FuncFact describes an exported function or method.
type FuncFact struct{ Func spec.Func }

// AFact marks the type as a fact.
func (*FuncFact) AFact() {}

func (*FuncFact) String() string { return "summary" }

// A VarFact says what the code of a package does with one of its exported variables or fields.
type VarFact struct {
	NonNil bool // a variable that is initialised to something and left alone
	Data   *FieldData
	Supply Supply
}

// FieldData says that a package stores input in an exported field.
type FieldData struct {
	Origin    spec.Origin
	Within    interval.Range
	Validated bool // the package may check it afterwards
}

// AFact marks the type as a fact.
func (*VarFact) AFact() {}

func (*VarFact) String() string { return "variable" }

// FactTypes are those that this package exports.
var FactTypes = slices.Concat(DeclaredFactTypes, []analysis.Fact{new(FuncFact), new(VarFact)})

// isOpaque reports whether a package tells nothing of its code, so that only models describe it. The
// runtime's code is not all that runs, and to read it would be a quarter of a small program's analysis.
func isOpaque(path string) bool { return path == "runtime" }

// IsSummarised reports whether callers rely on a fact about a function, and not on a model or on nothing.
func IsSummarised(path, function string) bool { return !isOpaque(path) && !model.Has(path, function) }

// mayHaveFact spares a driver the analysis of a package for a question whose answer is known.
func (src *Source) mayHaveFact(object types.Object) bool {
	return object.Pkg() != nil && object.Pkg() != src.Pass.Pkg && object.Exported() && !isOpaque(object.Pkg().Path())
}

// external describes a function by its model or by the fact that its package exported.
func (src *Source) external(fn *types.Func) *spec.Func {
	described, known := src.imported[fn]
	if !known {
		described = model.Of(fn)
		recv := fn.Signature().Recv()
		isAbstract := recv != nil && types.IsInterface(recv.Type())
		if fact := new(FuncFact); described == nil && !isAbstract && src.mayHaveFact(fn) && src.Pass.ImportObjectFact(fn, fact) {
			described = &fact.Func
		}
		src.imported[fn] = described
	}
	return described
}

// foreignVar says what another package does with one of its variables or fields.
func (src *Source) foreignVar(variable *types.Var) VarFact {
	fact, known := src.importedVars[variable]
	if !known && src.mayHaveFact(variable) {
		src.Pass.ImportObjectFact(variable, &fact)
		src.importedVars[variable] = fact
	}
	return fact
}

// Export publishes the facts of the package. isReported tells whether the site
// behind a requirement is a finding, in which case it asks nothing of callers.
func (p *Package) Export(isReported func(Demand) bool) {
	if !isOpaque(p.Pass.Pkg.Path()) {
		p.exportFunctions(isReported)
		p.exportVariables()
	}
}

// exportedFunctions yields the functions that importers know by their summaries.
func (p *Package) exportedFunctions() iter.Seq2[*types.Func, *Function] {
	return func(yield func(*types.Func, *Function) bool) {
		for _, f := range p.Funcs {
			if object, ok := f.SSA.Object().(*types.Func); ok && object.Exported() && model.Of(object) == nil && !yield(object, f) {
				return
			}
		}
	}
}

// ExportedDemands lists those about which Export asks.
func (p *Package) ExportedDemands() []Demand {
	var demands []Demand
	for _, f := range p.exportedFunctions() {
		demands = append(demands, f.demands...)
	}
	return demands
}

func (p *Package) exportFunctions(isReported func(Demand) bool) {
	for object, f := range p.exportedFunctions() {
		exported := *f.Spec
		exported.Requires = nil
		for i := range min(f.SSA.Signature.Results().Len(), 8) {
			if p.supplies().routes[resultRoute(f, i)]&AnyLength != 0 {
				exported.AnyLength |= 1 << i
			}
		}
		for i, r := range f.Spec.Requires {
			if !isReported(f.demands[i]) {
				r.Steps = p.anchored(r.Steps)
				exported.Requires = append(exported.Requires, r)
			}
		}
		exported.Cases = slices.Clone(exported.Cases)
		for i := range exported.Cases {
			origins := slices.Clone(exported.Cases[i].Origins)
			for j := range origins {
				origins[j].Origin.Steps = p.anchored(origins[j].Origin.Steps)
			}
			exported.Cases[i].Origins = origins
		}
		p.Pass.ExportObjectFact(object, &FuncFact{exported})
	}
}

func (p *Package) exportVariables() {
	facts := map[*types.Var]*VarFact{}
	for variable, t := range p.tables {
		if t.nonNil && variable.Exported() {
			entryOf(facts, variable).NonNil = true
		}
	}
	for object, f := range p.fields {
		if f.carriesEvidence(object) && f.evidence.Source.IsData() && object.Exported() {
			origin := spec.Origin{Source: f.evidence.Source, Steps: p.anchored(f.evidence.Steps), LowOnly: f.evidence.LowOnly}
			entryOf(facts, object).Data = &FieldData{origin, *f.evidence.Within, f.isValidated(object, nil)}
		}
	}
	for r, supply := range p.supplies().routes {
		if r.field != nil && r.field.Exported() && r.field.Pkg() == p.Pass.Pkg && supply&FromSender != 0 {
			if known := p.fields[r.field]; known != nil && known.stores > maxOtherStores {
				supply &^= AnyLength
			}
			entryOf(facts, r.field).Supply = supply
		}
	}
	for variable, fact := range facts {
		p.Pass.ExportObjectFact(variable, fact)
	}
}

// anchored replaces positions in this package by anchors.
func (p *Package) anchored(steps []trace.Step) []trace.Step {
	var result []trace.Step
	for _, step := range steps {
		if step.Pos.IsValid() {
			decl := p.EnclosingFunc(step.Pos)
			if decl == nil {
				continue
			}
			at, name := p.Pass.Fset.Position(step.Pos), p.Pass.Fset.Position(decl.Name.Pos())
			step.Pos, step.Anchor = token.NoPos, trace.Anchor{Package: p.Pass.Pkg.Path(), Func: trace.DeclName(decl), Lines: at.Line - name.Line, Column: at.Column}
		}
		result = append(result, step)
	}
	return result
}

// EnclosingFunc returns the function declaration around a position, or nil.
func (src *Source) EnclosingFunc(pos token.Pos) *ast.FuncDecl {
	decl, _ := src.EnclosingDecl(pos).(*ast.FuncDecl)
	return decl
}

// EnclosingDecl returns the package-level declaration around a position, or nil.
func (src *Source) EnclosingDecl(pos token.Pos) ast.Decl {
	if file := src.fileAround(pos); file != nil {
		at, _ := slices.BinarySearchFunc(file.Decls, pos, func(decl ast.Decl, pos token.Pos) int { return int(decl.End() - 1 - pos) })
		if at < len(file.Decls) && file.Decls[at].Pos() <= pos {
			return file.Decls[at]
		}
	}
	return nil
}

func (src *Source) fileAround(pos token.Pos) *ast.File {
	for _, file := range src.Pass.Files {
		if file.FileStart <= pos && pos <= file.FileEnd {
			return file
		}
	}
	return nil
}
