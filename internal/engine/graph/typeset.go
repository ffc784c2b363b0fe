package graph

import (
	"go/types"
	"slices"
)

// Members lists the underlying types that a value of type t can have: its own,
// or those of a type parameter's type set. It lists none if the set is not limited.
func Members(t types.Type) []types.Type {
	param, ok := types.Unalias(t).(*types.TypeParam)
	if !ok {
		return []types.Type{t.Underlying()}
	}
	terms, _ := termsOf(param.Constraint())
	onlyComparable := param.Underlying().(*types.Interface).IsComparable()
	var members []types.Type
	for _, term := range terms {
		if !onlyComparable || types.Comparable(term.Type()) {
			members = append(members, term.Type().Underlying())
		}
	}
	return members
}

// termsOf gives the type set of a constraint as a union, unless it admits every type.
func termsOf(constraint types.Type) (terms []*types.Term, limited bool) {
	switch t := constraint.Underlying().(type) {
	case *types.Union:
		for term := range t.Terms() {
			part, limited := []*types.Term{term}, true
			if types.IsInterface(term.Type()) {
				part, limited = termsOf(term.Type())
			}
			if !limited {
				return nil, false
			}
			terms = append(terms, part...)
		}
		return terms, true
	case *types.Interface:
		for embedded := range t.EmbeddedTypes() {
			switch part, ok := termsOf(embedded); {
			case ok && limited:
				terms = intersect(terms, part)
			case ok:
				terms, limited = part, true
			}
		}
		return terms, limited
	}
	return []*types.Term{types.NewTerm(false, constraint)}, true
}

func intersect(xs, ys []*types.Term) []*types.Term {
	includes := func(x, y *types.Term) bool {
		return x.Tilde() && types.Identical(x.Type(), y.Type().Underlying()) || !y.Tilde() && types.Identical(x.Type(), y.Type())
	}
	var both []*types.Term
	for _, x := range xs {
		for _, y := range ys {
			if includes(x, y) {
				both = append(both, y)
			} else if includes(y, x) {
				both = append(both, x)
			}
		}
	}
	return both
}

// core is the underlying type of t, or of the first member of its type set.
// It suits the operations that Go allows only if all members are alike.
func core(t types.Type) types.Type {
	if _, generic := types.Unalias(t).(*types.TypeParam); generic {
		if members := Members(t); len(members) > 0 {
			return members[0]
		}
	}
	return t.Underlying()
}

// Pointee is the type that a pointer type refers to; any other type is returned as it is.
func Pointee(t types.Type) types.Type {
	if pointer, ok := core(t).(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// StructOf returns the struct that t is or points to, or nil.
func StructOf(t types.Type) *types.Struct {
	fields, _ := core(Pointee(t)).(*types.Struct)
	return fields
}

// ArrayIn returns the array that an underlying type is or points to, or nil.
func ArrayIn(member types.Type) *types.Array {
	if pointer, ok := member.(*types.Pointer); ok {
		member = pointer.Elem().Underlying()
	}
	array, _ := member.(*types.Array)
	return array
}

// maxNesting ends the descent into a constraint that mentions its own type parameter.
const maxNesting = 12

// mayBeSizeless reports whether a value of the type can take no memory.
func mayBeSizeless(t types.Type, depth int) bool {
	members := Members(t)
	return depth == 0 || len(members) == 0 || slices.ContainsFunc(members, func(member types.Type) bool {
		switch member := member.(type) {
		case *types.Array:
			return member.Len() == 0 || mayBeSizeless(member.Elem(), depth-1)
		case *types.Struct:
			for field := range member.Fields() {
				if !mayBeSizeless(field.Type(), depth-1) {
					return false
				}
			}
			return true
		}
		return false
	})
}
