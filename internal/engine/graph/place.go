package graph

import (
	"go/token"
	"go/types"
	"strconv"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/spec"
)

// A place is a set of memory locations that the same writes may change.
type place struct {
	step  step
	key   string // of the field or package variable
	shape spec.Shapes

	// root is the allocation or package variable that holds the locations, if that is known.
	root    ssa.Value
	privacy privacy

	// unaddressed is set for a field or variable to which no plain pointer can point.
	unaddressed bool
}

// A step is the last step of an address.
type step uint8

const (
	anywhere   step = iota // through a plain pointer
	inVariable             // a whole local or package variable
	inField
	inElement
	inMap
	everything // stands for all memory that a callee can read
)

// A privacy says who can write a variable.
type privacy uint8

const (
	shared   privacy = iota
	captured         // the function and its closures, by name
	private          // this function alone, by name
	frozen           // nobody, once it is initialised
)

// FieldKey identifies a field. Struct types that can be converted to each other,
// and the instances of a generic type, give the same key.
func FieldKey(fields *types.Struct, index int) string {
	field := fields.Field(index)
	key := field.Name() + "#" + strconv.Itoa(index) + "/" + strconv.Itoa(fields.NumFields())
	if !field.Exported() && field.Pkg() != nil {
		return field.Pkg().Path() + "." + key
	}
	return key
}

// FieldKey is the function of that name, remembering its answers.
func (p *Package) FieldKey(fields *types.Struct, index int) string {
	field := fields.Field(index)
	key, ok := p.fieldKeys[field]
	if !ok {
		key = FieldKey(fields, index)
		p.fieldKeys[field] = key
	}
	return key
}

func (p *Package) fieldPlace(fields *types.Struct, index int, parent place) place {
	field := fields.Field(index)
	key := p.FieldKey(fields, index)
	return place{
		step: inField, key: key, shape: p.Classes.Of(field.Type()).shape,
		root: parent.root, privacy: parent.privacy,
		unaddressed: !field.Exported() && !field.Embedded() && field.Pkg() == p.SSA.Pkg && !p.addressed[key],
	}
}

// placeOf classifies an address.
func (p *Package) placeOf(address ssa.Value) place {
	if field, ok := address.(*ssa.FieldAddr); ok {
		return p.fieldPlace(StructOf(field.X.Type()), field.Field, p.ownerOf(field.X))
	}
	pl := p.ownerOf(address)
	pl.shape = p.Classes.Of(Pointee(address.Type())).shape
	switch address := address.(type) {
	case *ssa.IndexAddr:
		pl.step = inElement
	case *ssa.Alloc:
		pl.step = inVariable
	case *ssa.Global:
		pl.step, pl.key = inVariable, globalKey(address)
		pl.unaddressed = address.Pkg == p.SSA && !token.IsExported(address.Name()) && !p.addressed[pl.key]
	case *ssa.FreeVar:
		if pl.root != nil {
			pl.step = inVariable
		}
	}
	return pl
}

func globalKey(global *ssa.Global) string { return global.Pkg.Pkg.Path() + "." + global.Name() }

// ownerOf finds the variable or allocation that an address or slice lies within.
func (p *Package) ownerOf(address ssa.Value) place {
	for {
		switch v := address.(type) {
		case *ssa.FieldAddr:
			address = v.X
		case *ssa.IndexAddr:
			if !p.Classes.Of(v.X.Type()).HasLength() {
				return place{} // a variable that may hold an array, or a slice of other memory
			}
			address = v.X
		case *ssa.Slice:
			address = v.X
		case *ssa.MakeSlice:
			return place{root: v}
		case *ssa.Alloc:
			return place{root: v, privacy: p.variable(v).privacyIn(v.Parent())}
		case *ssa.FreeVar:
			if alloc := BoundTo(v); alloc != nil {
				return place{root: alloc, privacy: p.variable(alloc).privacyIn(v.Parent())}
			}
			return place{}
		case *ssa.Global:
			if p.isFrozen(v) {
				return place{root: v, privacy: frozen}
			}
			return place{root: v}
		default:
			return place{}
		}
	}
}

// A Write is an instruction that may change memory, or a join at which memory may differ by path.
type Write struct {
	Instr ssa.Instruction // nil for a join
	Block *Block
	Node  *Node // the store, allocation or call

	index   int // of the instruction in its block
	target  place
	stored  types.Type
	effects *spec.Effects // for anything but a store or allocation
}

// Assigns reports whether the write is a call that is seen to assign the location of a load.
func (w *Write) Assigns(address *Node) bool {
	return w.effects != nil && address.place != nil && w.effects.Assigns(address.place.key)
}

// mayChange reports whether a write can change a location of the place.
func (p *Package) mayChange(w *Write, pl *place) bool {
	if alloc, ok := pl.root.(*ssa.Alloc); ok && pl.privacy == shared && p.variable(alloc).overlaid {
		return true
	}
	switch {
	case pl.step == everything:
		_, allocates := w.Instr.(*ssa.Alloc)
		return !allocates && w.target.privacy != private
	case w.effects != nil:
		return effectsReach(w.effects, pl)
	case pl.step == inMap:
		return false
	}
	if _, allocates := w.Instr.(*ssa.Alloc); allocates {
		return pl.root == w.target.root
	}
	target := &w.target
	if target.root != pl.root && (target.root != nil && pl.root != nil || target.privacy != shared || pl.privacy != shared) {
		return false
	}
	if target.shape == spec.AllShapes {
		return p.contains(w.stored, pl) || overlaps(target, pl) && p.isScalar(w.stored)
	}
	return target.shape&pl.shape != 0 && overlaps(target, pl)
}

func (p *Package) isScalar(t types.Type) bool {
	sort := p.Classes.Of(t).Sort
	return sort != Struct && sort != Array
}

func overlaps(a, b *place) bool {
	switch {
	case a.step == anywhere:
		return !b.unaddressed
	case b.step == anywhere:
		return !a.unaddressed
	}
	return a.step == b.step && a.key == b.key
}

// contains reports whether storing a whole value of type t can change the place.
func (p *Package) contains(t types.Type, pl *place) bool {
	switch u := t.Underlying().(type) {
	case *types.Struct:
		for i := range u.NumFields() {
			if pl.step == anywhere || pl.step == inField && p.FieldKey(u, i) == pl.key || p.contains(u.Field(i).Type(), pl) {
				return true
			}
		}
	case *types.Array:
		return pl.step == anywhere || pl.step == inElement || p.contains(u.Elem(), pl)
	case *types.Interface:
		// A type parameter may stand for any aggregate.
		return p.Classes.Of(t).HasParts
	}
	return false
}

func effectsReach(e *spec.Effects, pl *place) bool {
	switch {
	case pl.privacy == private || pl.privacy == frozen:
		return false
	case e.Anything:
		return true
	case pl.step == inMap:
		return e.Maps
	case e.Pointees == spec.AllShapes || e.Elements == spec.AllShapes && pl.step != inVariable:
		return true
	case e.Pointees&pl.shape != 0 && !pl.unaddressed:
		return true
	case pl.step == anywhere:
		return len(e.Fields) > 0 || e.Elements&pl.shape != 0
	case pl.step == inElement:
		return e.Elements&pl.shape != 0
	}
	return pl.key != "" && e.Assigns(pl.key)
}
