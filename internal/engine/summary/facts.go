package summary

import (
	"go/ast"
	"go/token"
	"go/types"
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

// A DeclFact describes a type, field, variable or constant.
type DeclFact struct {
	HasRange  bool
	Range     interval.Range // its contract
	Wraps     bool           // modular arithmetic is meant
	NonNil    bool           // a variable that is initialised to something and left alone
	WordSized bool           // a constant that depends on the size of int
	Data      *FieldData
	Supply    Supply // of an exported field
}

// FieldData says that a package stores input in an exported field.
type FieldData struct {
	Origin    spec.Origin
	Within    interval.Range
	Validated bool // the package may check it afterwards
}

// AFact marks the type as a fact.
func (*DeclFact) AFact() {}

func (*DeclFact) String() string { return "declaration" }

// A ContractsFact marks a package that declares a contract, or depends on one that does.
type ContractsFact struct{ Declarer string }

// AFact marks the type as a fact.
func (*ContractsFact) AFact() {}

func (*ContractsFact) String() string { return "contracts" }

// FactTypes are those that this package exports.
var FactTypes = []analysis.Fact{new(FuncFact), new(DeclFact), new(ContractsFact)}

// Export publishes the facts of the package. isReported tells whether the site
// behind a requirement is a finding, in which case it asks nothing of callers.
func (p *Package) Export(isReported func(Demand) bool) {
	for _, f := range p.Funcs {
		object, ok := f.SSA.Object().(*types.Func)
		if !ok || !object.Exported() || model.Of(object) != nil {
			continue
		}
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
	if p.SeesContracts() {
		p.Pass.ExportPackageFact(&p.contracts)
	}
	for variable, t := range p.tables {
		if t.nonNil && variable.Exported() {
			p.Pass.ExportObjectFact(variable, &DeclFact{NonNil: true})
		}
	}
	for object, f := range p.fields {
		if f.carriesEvidence(object) && f.evidence.Source.IsData() && object.Exported() {
			origin := spec.Origin{Source: f.evidence.Source, Steps: p.anchored(f.evidence.Steps), LowOnly: f.evidence.LowOnly}
			p.update(object, func(fact *DeclFact) { fact.Data = &FieldData{origin, *f.evidence.Within, f.isValidated(object, nil)} })
		}
	}
	for r, supply := range p.supplies().routes {
		if r.field != nil && r.field.Exported() && r.field.Pkg() == p.Pass.Pkg && supply&FromSender != 0 {
			if known := p.fields[r.field]; known != nil && known.stores > maxOtherStores {
				supply &^= AnyLength
			}
			p.update(r.field, func(fact *DeclFact) { fact.Supply = supply })
		}
	}
	for object, fact := range p.declared {
		if object.Pkg() == p.Pass.Pkg && fact != (DeclFact{}) {
			p.Pass.ExportObjectFact(object, &fact)
		}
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
	for _, file := range src.Pass.Files {
		if file.FileStart <= pos && pos <= file.FileEnd {
			at, _ := slices.BinarySearchFunc(file.Decls, pos, func(decl ast.Decl, pos token.Pos) int { return int(decl.End() - 1 - pos) })
			if at < len(file.Decls) && file.Decls[at].Pos() <= pos {
				return file.Decls[at]
			}
		}
	}
	return nil
}
