package summary

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/trace"
)

// An invariant is what the package's stores leave in one of its fields, and in those of convertible structs.
type invariant struct {
	stores   int
	storers  []*Function    // of values that may be negative
	hopeless bool           // one of those values owes nothing to any field
	unknown  bool           // it is written in a way that was not followed
	hull     interval.Range // of the value or length, the zero value included
}

// A field is what the package does with one declared field.
type field struct {
	stores   int
	others   int  // stores of values that carry no evidence
	isSet    bool // some store gives it a value that is neither zero nor made from its old one
	evidence flow.Origin
	storer   *Function   // of the evidence
	checkers []*Function // that compare it
	copied   *store      // the last store of another field's value, unchecked
}

// A store is one assignment to a field.
type store struct {
	key        string
	object     *types.Var
	within     interval.Range
	sets       bool
	fromFields bool
	evidence   flow.Origin
	source     *types.Var // the field that the value is a copy of
	step       trace.Step
}

func (p *Package) field(object *types.Var) *field { return entryOf(p.fields, object.Origin()) }

func entryOf[K comparable, V field | invariant | VarFact](m map[K]*V, key K) *V {
	if m[key] == nil {
		m[key] = new(V)
	}
	return m[key]
}

// noteStore describes an assignment to a field of this package.
func (d *deriver) noteStore(s *ranges.State, n *graph.Node) {
	target, key := n.FieldRead()
	if target == nil || target.Pkg() != d.pkg.Pass.Pkg || !d.informsPackage() || d.SSA == d.pkg.Graphs.Init && d.pkg.inTest(n.Args[0].Pos()) {
		return
	}
	value := n.Args[1]
	noted := store{key: key, object: target, within: interval.Everything, sets: !isMadeFrom(value, key, 4) && !isEmptyMap(value)}
	if _, generic := types.Unalias(target.Type()).(*types.TypeParam); !generic && (value.IsInt() || value.Class.Sort == graph.List || value.Class.Sort == graph.String) {
		m := value.Class.Measures()[0]
		sum := s.Measure(value, m)
		noted.within = s.Range(sum).Meet(value.Class.Range)
		noted.fromFields = d.pkg.dependsOnFields(value, 4)
		noted.sets = noted.sets && noted.within != (interval.Range{})
		if a := sum.Atom(); a != nil {
			o := d.tracer.OriginOf(a)
			if a.Own != nil && a.Own.Kind == ranges.Wrapping {
				o = d.tracer.Origin(a.Node, m)
			}
			carries := o.Source.IsData() && !o.Kept && m == spec.Value || o.Source == spec.Open && !o.Indirect
			source, _ := a.Node.FieldRead()
			if (carries || source != nil && m == spec.Value) && !d.tracer.Clouded(value, m, flow.Vantage{}) && !d.tracer.Clouded(a.Node, m, flow.Vantage{}) {
				noted.step = trace.Step{Pos: n.Args[0].Pos(), Message: "it is stored in " + target.Name() + " here"}
				if carries {
					noted.evidence = flow.Origin{Origin: spec.Origin{Source: o.Source, Steps: append(Steps(o), noted.step), LowOnly: o.LowOnly}, Within: new(noted.within)}
				} else {
					noted.source = source.Origin()
				}
			}
		}
	}
	d.addStore(noted)
}

// maxPlainStores is how many of a function's stores without evidence to one field are
// told apart. No rule counts further than this, and a table can have thousands.
const maxPlainStores = maxOtherStores + 2

func (d *deriver) addStore(s store) {
	if s.evidence.Source != spec.Unknown || s.source != nil || !s.sets || s.within.Lo.Sign() < 0 && s.within != interval.Everything {
		d.stores = append(d.stores, s)
		return
	}
	if d.plainStores == nil {
		d.plainStores = map[*types.Var][]int{}
	}
	if earlier := d.plainStores[s.object]; len(earlier) == maxPlainStores {
		last := &d.stores[earlier[maxPlainStores-1]]
		last.within, last.fromFields = last.within.Join(s.within), last.fromFields && s.fromFields
		return
	}
	d.plainStores[s.object] = append(d.plainStores[s.object], len(d.stores))
	d.stores = append(d.stores, s)
}

// isMadeFrom reports whether a value is a field's old value, extended or cut.
func isMadeFrom(n *graph.Node, key string, depth int) bool {
	if _, read := n.FieldRead(); read == key {
		return true
	}
	switch n.Op {
	case graph.Arith, graph.Append, graph.Slice, graph.Concat:
		return depth > 0 && isMadeFrom(n.Args[0], key, depth-1)
	}
	return false
}

func isEmptyMap(n *graph.Node) bool {
	made, ok := n.Value.(*ssa.MakeMap)
	return ok && !slices.ContainsFunc(*made.Referrers(), func(use ssa.Instruction) bool {
		_, fills := use.(*ssa.MapUpdate)
		return fills
	})
}

// noteCheck records the fields that a comparison looks at.
func (d *deriver) noteCheck(n *graph.Node, depth int) {
	if read, _ := n.FieldRead(); read != nil && read.Pkg() == d.pkg.Pass.Pkg && d.informsPackage() {
		if f := d.pkg.field(read); len(f.checkers) == 0 || f.checkers[len(f.checkers)-1] != d.Function {
			f.checkers = append(f.checkers, d.Function)
		}
	}
	switch n.Op {
	case graph.Compare, graph.Arith, graph.Convert, graph.Len:
		for _, arg := range n.Args {
			if depth > 0 {
				d.noteCheck(arg, depth-1)
			}
		}
	}
}

func (p *Package) commitStores(storer *Function, stores []store) {
	for _, s := range stores {
		held, f := entryOf(p.invariants, s.key), p.field(s.object)
		if !slices.Contains(held.storers, storer) && s.within.Lo.Sign() < 0 {
			held.storers = append(held.storers, storer)
		}
		held.hopeless = held.hopeless || s.within.Lo.Sign() < 0 && !s.fromFields
		held.stores, held.hull = held.stores+1, held.hull.Join(s.within)
		f.stores, f.isSet = f.stores+1, f.isSet || s.sets
		if s.source != nil {
			f.copied = &s
		}
		if s.sets && s.evidence.Source == spec.Unknown {
			f.others++
		}
		if f.evidence.Source == spec.Unknown || s.evidence.Source.IsData() && !f.evidence.Source.IsData() {
			f.evidence, f.storer = s.evidence, storer
		}
	}
}

// followCopies gives a field the data that its only store copies from another field, which nothing checks.
func (p *Package) followCopies() {
	copies := map[*field]field{}
	for _, f := range p.fields {
		if f.copied == nil || f.stores != 1 {
			continue
		}
		if source := p.fields[f.copied.source]; source != nil && source.evidence.Source.IsData() && source.others == 0 && len(source.checkers) == 0 {
			copies[f] = *source
		}
	}
	for f, source := range copies {
		f.evidence, f.storer, f.others = source.evidence, source.storer, 0
		f.evidence.Steps = append(slices.Clip(f.evidence.Steps), f.copied.step)
		f.evidence.Within = new(f.evidence.Within.Meet(f.copied.within))
	}
}

// noteConstruction marks the fields of a new struct that its maker goes on to have set.
func (d *deriver) noteConstruction(alloc *graph.Node) {
	fields := graph.StructOf(alloc.Class.Type)
	if fields == nil || !d.informsPackage() || len(d.Spec.Effects.Fields) == 0 || fields.NumFields() == 0 || fields.Field(0).Pkg() != d.pkg.Pass.Pkg {
		return
	}
	for i := range fields.NumFields() {
		if key := d.pkg.Graphs.FieldKey(fields, i); d.Spec.Effects.Assigns(key) {
			d.pkg.field(fields.Field(i)).isSet = true
		}
	}
}

// forgetFields gives up on the fields that a function, which could not be analysed in full, may store to.
func (p *Package) forgetFields(f *Function) {
	if !f.inTest {
		p.forgetFieldsOf(f.SSA)
	}
}

func (p *Package) forgetFieldsOf(code *ssa.Function) {
	for _, b := range code.Blocks {
		for _, instr := range b.Instrs {
			if address, ok := instr.(*ssa.FieldAddr); ok {
				entryOf(p.invariants, p.Graphs.FieldKey(graph.StructOf(address.X.Type()), address.Field)).unknown = true
			}
		}
	}
}

// forgetLayout gives up on the fields of a struct that is reached through an unsafe pointer.
func (p *Package) forgetLayout(t types.Type) {
	switch t := t.Underlying().(type) {
	case *types.Array:
		p.forgetLayout(t.Elem())
	case *types.Struct:
		for i := range t.NumFields() {
			entryOf(p.invariants, graph.FieldKey(t, i)).unknown = true
			p.forgetLayout(t.Field(i).Type())
		}
	}
}

// ownField returns what is known of a field that only this package can write, or nil.
// A promoted method can write an embedded field for anyone.
func (p *Package) ownField(read *types.Var, key string) *invariant {
	if read == nil || read.Exported() || read.Embedded() || read.Pkg() != p.Pass.Pkg || p.Graphs.Addressed(key) {
		return nil
	}
	if f := p.invariants[key]; f != nil && !f.unknown && f.stores > 0 {
		return f
	}
	return nil
}

// invariant bounds a value that was read from such a field.
func (p *Package) invariant(n *graph.Node, m spec.Measure) (interval.Range, bool) {
	f := p.ownField(n.FieldRead())
	if f == nil || m == spec.Cap || (m == spec.Value) != n.IsInt() || n.Class.Limits(m).Within(f.hull) {
		return interval.Everything, false
	}
	return f.hull, true
}

// maxOtherStores is how many stores of unknown values an exported field may have. One that is
// computed all over the package is governed by invariants, not by its input.
const maxOtherStores = 2

// stored gives the evidence that a field carries into a function.
func (f *Function) stored(read *types.Var, key string, m spec.Measure, fresh bool) flow.Origin {
	if read.Pkg() != f.pkg.Pass.Pkg {
		return f.pkg.storedElsewhere(read, key, m, fresh)
	}
	known := f.pkg.fields[read.Origin()]
	switch {
	case known == nil || known.stores == 0 || f.pkg.invariants[key].unknown:
	case known.carriesEvidence(read) && (fresh || !known.isValidated(read, f)):
		return known.evidence
	case !known.isSet && !f.pkg.Graphs.Addressed(key) && m != spec.Cap:
		return flow.Origin{Origin: spec.Origin{Source: spec.Unset}}
	}
	return flow.Origin{}
}

// IsCounter reports whether the package only ever adds to a field or resets it, and checks it in no other function.
func (f *Function) IsCounter(read *types.Var) bool {
	known := f.pkg.fields[read.Origin()]
	return known != nil && known.stores > 0 && !known.isSet && !known.isCheckedOutside(f)
}

func (f *field) isCheckedOutside(user *Function) bool {
	return slices.ContainsFunc(f.checkers, func(checker *Function) bool { return checker != user })
}

// isManaged reports whether the package computes a field, or checks it in another function, rather than leaving it to a decoder.
func (f *Function) isManaged(read *types.Var) bool {
	known := f.pkg.fields[read.Origin()]
	return known != nil && (known.stores > 0 || known.isCheckedOutside(f))
}

func (f *field) carriesEvidence(object *types.Var) bool {
	return f.evidence.Source != spec.Unknown && f.evidence.Source != spec.Hashed && (f.others == 0 || object.Exported() && f.others <= maxOtherStores)
}

// isValidated reports whether a function other than the user may check the field after it is stored.
// A check of decoded data counts if it is made by, or next to, a caller of the decoder.
func (f *field) isValidated(object *types.Var, user *Function) bool {
	return slices.ContainsFunc(f.checkers, func(checker *Function) bool {
		if checker == user {
			return false
		}
		decodes := func(g *Function) bool { return g == f.storer || slices.Contains(f.storer.Callers, g) }
		return !f.evidence.Source.IsData() || !object.Exported() || decodes(checker) || slices.ContainsFunc(checker.Callers, decodes)
	})
}

// storedElsewhere gives the evidence that a field of another package carries.
func (p *Package) storedElsewhere(read *types.Var, _ string, m spec.Measure, fresh bool) flow.Origin {
	if read.Pkg() == p.Pass.Pkg || m != spec.Value {
		return flow.Origin{}
	}
	if data := p.foreignVar(read.Origin()).Data; data != nil && (fresh || !data.Validated) {
		return flow.Origin{Origin: data.Origin, Within: &data.Within}
	}
	return flow.Origin{}
}

// Steps gives the trace of a value up to where it enters the function at hand.
func Steps(o flow.Origin) []trace.Step {
	if len(o.Steps) > 0 || o.Node == nil {
		return slices.Clip(o.Steps)
	}
	return []trace.Step{{Pos: o.Node.Pos(), Message: "the value " + Provenance(o.Source) + " here"}}
}

// Provenance says where a value comes from, as the predicate of a sentence.
func Provenance(source spec.Source) string {
	switch source {
	case spec.Decoded:
		return "is decoded from the input"
	case spec.Parsed:
		return "is parsed from text"
	case spec.Hashed:
		return "comes from a hash or a random source"
	case spec.Sentinel:
		return "comes from a search that may find nothing"
	case spec.Pieces:
		return "depends on what the input holds"
	case spec.Open:
		return "is chosen by the caller"
	case spec.Unset:
		return "stays zero until something is added"
	}
	return "is set"
}

// IsConstructed reports whether a field may get its value from its own package, and not only from callers.
func (f *Function) IsConstructed(read *types.Var) bool {
	known := f.pkg.fields[read.Origin()]
	return read.Pkg() != f.pkg.Pass.Pkg || known != nil && known.isSet
}
