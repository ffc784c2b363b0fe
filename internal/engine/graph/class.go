package graph

import (
	"go/types"
	"math"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A Sort is what the analysis can know of a value.
type Sort uint8

const (
	Other Sort = iota
	Integer
	Float
	Bool
	String
	List // a slice, or a type parameter that may be a slice or a string
	Array
	ArrayPointer
	Map
	Reference // any other type that can be nil
	Struct
)

// A Class is what a type says about its values on the target.
type Class struct {
	Type types.Type
	Sort Sort

	// Range holds every value of an integer type, and every length of a type that has one.
	Range interval.Range

	// Fit is the part of Range that every member of a type set can hold.
	Fit interval.Range

	// Word is the representation of an integer; of the widest member for a type set.
	Word interval.Type

	Uniform    bool // an integer type whose members all have one representation
	MixesKinds bool // a type set with integers and other types
	WordSized  bool // int, uint or uintptr
	Single     bool // may be float32
	NoSpare    bool // a List that may be a string, and so have no spare capacity
	HasParts   bool // a type parameter that may be a struct or an array
	Elem       types.Type

	shape spec.Shapes
}

// HasLength reports whether len applies and follows from the value alone.
func (c *Class) HasLength() bool {
	return c.Sort == String || c.Sort == List || c.Sort == Array || c.Sort == ArrayPointer
}

// CanBeNil reports whether the type has nil among its values.
func (c *Class) CanBeNil() bool {
	return c.Sort == List || c.Sort == Map || c.Sort == Reference || c.Sort == ArrayPointer
}

// Unsigned reports whether the type is an integer that cannot be negative.
func (c *Class) Unsigned() bool { return c.Sort == Integer && c.Range.Lo.IsZero() }

// Classes classifies types for one size of int.
type Classes struct {
	wordBits uint8
	known    map[types.Type]*Class
}

// NewClasses returns the classifier for a target whose int has the given width.
func NewClasses(wordBits int) *Classes {
	if wordBits == 32 {
		return &Classes{32, map[types.Type]*Class{}}
	}
	return &Classes{64, map[types.Type]*Class{}}
}

// WordBits is the width of int.
func (cs *Classes) WordBits() int { return int(cs.wordBits) }

// Of classifies a type.
func (cs *Classes) Of(t types.Type) *Class {
	class := cs.known[t]
	if class == nil {
		if param, ok := types.Unalias(t).(*types.TypeParam); ok {
			class = cs.ofTypeSet(param)
		} else {
			class = cs.ofUnderlying(t.Underlying())
		}
		class.Type = t
		cs.known[t] = class
	}
	return class
}

// Shapes beyond those of the basic kinds, which use their own numbers.
const (
	sliceShape     spec.Shapes = 1 << 28
	referenceShape spec.Shapes = 1 << 29
)

func (cs *Classes) ofUnderlying(t types.Type) *Class {
	switch t := t.(type) {
	case *types.Basic:
		return cs.ofBasic(t)
	case *types.Slice:
		return &Class{Sort: List, Range: cs.lengths(mayBeSizeless(t.Elem(), maxNesting)), Elem: t.Elem(), shape: sliceShape}
	case *types.Array:
		return &Class{Sort: Array, Range: interval.Between(t.Len(), t.Len()), Elem: t.Elem(), shape: spec.AllShapes}
	case *types.Pointer:
		if array, ok := t.Elem().Underlying().(*types.Array); ok {
			return &Class{Sort: ArrayPointer, Range: interval.Between(array.Len(), array.Len()), Elem: array.Elem(), shape: referenceShape}
		}
		return &Class{Sort: Reference, Elem: t.Elem(), shape: referenceShape}
	case *types.Map:
		return &Class{Sort: Map, Range: cs.lengths(false), Elem: t.Elem(), shape: referenceShape}
	case *types.Struct:
		return &Class{Sort: Struct, shape: spec.AllShapes}
	case *types.Interface, *types.Chan, *types.Signature:
		return &Class{Sort: Reference, shape: referenceShape}
	}
	return &Class{shape: spec.AllShapes}
}

func (cs *Classes) ofBasic(t *types.Basic) *Class {
	t = types.Default(t).Underlying().(*types.Basic)
	class := &Class{shape: 1 << t.Kind()}
	switch info := t.Info(); {
	case info&types.IsInteger != 0:
		class.Sort, class.Uniform = Integer, true
		class.Word.Signed = info&types.IsUnsigned == 0
		switch t.Kind() {
		case types.Int8, types.Uint8:
			class.Word.Bits = 8
		case types.Int16, types.Uint16:
			class.Word.Bits = 16
		case types.Int32, types.Uint32:
			class.Word.Bits = 32
		case types.Int64, types.Uint64:
			class.Word.Bits = 64
		default:
			class.Word.Bits, class.WordSized = cs.wordBits, true
		}
		class.Range = class.Word.Range()
		class.Fit = class.Range
	case info&types.IsFloat != 0:
		class.Sort, class.Single = Float, t.Kind() == types.Float32
	case info&types.IsBoolean != 0:
		class.Sort = Bool
	case info&types.IsString != 0:
		class.Sort, class.Range, class.Elem = String, cs.lengths(false), types.Typ[types.Byte]
	case t.Kind() == types.UntypedNil || t.Kind() == types.UnsafePointer:
		class.Sort = Reference
	}
	return class
}

// lengths gives the possible lengths of a collection. No object exceeds the
// address space, which has at most 57 bits, half of them the kernel's; but
// elements without a size take no room.
func (cs *Classes) lengths(sizeless bool) interval.Range {
	switch {
	case cs.wordBits == 32:
		return interval.Between(0, math.MaxInt32)
	case sizeless:
		return interval.Between(0, math.MaxInt64)
	}
	return interval.Between(0, 1<<56)
}

func (cs *Classes) ofTypeSet(param *types.TypeParam) *Class {
	var merged, integers *Class
	members := Members(param)
	hasParts, mayBeString := len(members) == 0, false
	for _, member := range members {
		class := cs.ofUnderlying(member)
		merged = mergeClasses(merged, class)
		if class.Sort == Integer {
			integers = mergeClasses(integers, class)
		}
		hasParts = hasParts || class.Sort == Struct || class.Sort == Array
		mayBeString = mayBeString || class.Sort == String
	}
	switch {
	case merged == nil:
		merged = &Class{}
	case integers != nil && merged.Sort != Integer:
		merged = integers
		merged.MixesKinds = true
	}
	merged.shape, merged.HasParts, merged.NoSpare = spec.AllShapes, hasParts, mayBeString
	return merged
}

func mergeClasses(a, b *Class) *Class {
	merged := *b
	if a == nil {
		return &merged
	}
	isSequence := func(c *Class) bool { return c.Sort == String || c.Sort == List }
	switch {
	case a.Sort == b.Sort && a.Sort != Struct:
	case isSequence(a) && isSequence(b):
		merged.Sort = List
	default:
		return &Class{}
	}
	if merged.Sort == List && !types.Identical(a.Elem, b.Elem) {
		return &Class{}
	}
	merged.Range = a.Range.Join(b.Range)
	merged.Fit = a.Fit.Meet(b.Fit)
	merged.Uniform = a.Uniform && b.Uniform && a.Word == b.Word
	merged.Word = interval.Type{Bits: max(a.Word.Bits, b.Word.Bits), Signed: a.Word.Signed || b.Word.Signed}
	merged.WordSized = a.WordSized || b.WordSized
	merged.Single = a.Single || b.Single
	return &merged
}
