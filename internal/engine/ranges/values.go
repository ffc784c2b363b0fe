package ranges

import (
	"go/token"
	"go/types"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A slot is what one walk has worked out about a node.
type slot struct {
	sums  [3]*Linear // by measure
	exact *Exact
	float *interval.Float
}

// maxTerms is the longest sum that stands for a value.
const maxTerms = 5

// Value returns an integer as a sum; for a boolean or a reference, its truth or non-nilness as 0 or 1.
func (s *State) Value(n *graph.Node) Linear { return s.Measure(n, spec.Value) }

// Len returns the length of a string, slice or array as a sum.
func (s *State) Len(n *graph.Node) Linear { return s.Measure(n, spec.Len) }

// Measure returns one of the numbers that describe a node.
func (s *State) Measure(n *graph.Node, m spec.Measure) Linear {
	if sum := s.slots[n.ID].sums[m]; sum != nil {
		return *sum
	}
	if n.Op == graph.Const && (m == spec.Value) != n.Class.HasLength() && n.Class.Sort != graph.ArrayPointer {
		return Number(n.Int)
	}
	var sum Linear
	var ok bool
	switch m {
	case spec.Value:
		sum, ok = s.deriveValue(n)
	case spec.Len:
		sum, ok = s.deriveLen(n)
	case spec.Cap:
		sum, ok = s.deriveCap(n)
	}
	if ok && len(sum.Terms) <= maxTerms && sum.isTame() {
		s.set(n, m, sum)
		return sum
	}
	limits := s.declared(n, m)
	if limits.IsPoint() {
		s.set(n, m, Number(limits.Lo))
		return Number(limits.Lo)
	}
	a := s.newAtom(n, m, limits)
	switch {
	case m == spec.Cap:
		s.defineLazily(a, a.Linear().Sub(s.Len(n)))
	case n.Op == graph.Compare:
		a.Own = &Choice{Kind: Condition, Node: n, Outputs: []*Atom{a}}
	case n.Op == graph.Recode && m == spec.Len && !holdsRunes(n.Args[0].Class):
		s.defineLazily(a, s.Len(n.Args[0]).Sub(a.Linear())) // each rune takes at least one byte
	}
	return a.Linear()
}

// declared is the range of a value by its type and by what the package guarantees of it.
func (s *State) declared(n *graph.Node, m spec.Measure) interval.Range {
	limits := n.Class.Limits(m)
	if counted := n.Counted(); counted != nil && counted.Class.Sort == graph.Map {
		limits = counted.Class.Range
	} else if counted != nil {
		limits.Lo = interval.Int{}
	}
	if known, ok := s.context.Known(n, m); ok {
		if both := limits.Meet(known); !both.IsEmpty() {
			return both
		}
	}
	return limits
}

func (s *State) set(n *graph.Node, m spec.Measure, sum Linear) {
	kept := s.sums.one()
	*kept, s.slots[n.ID].sums[m] = sum, kept
}

func (s *State) newAtom(n *graph.Node, m spec.Measure, base interval.Range) *Atom {
	a := s.atoms.one()
	if base.IsEmpty() {
		base = n.Class.Limits(m) // only where nothing can run
	}
	a.Node, a.Measure, a.rank, a.home = n, m, 3*n.ID+int(m), s.workspace
	a.Base, a.now, a.stride = base, base, interval.AnyStride
	a.self[0] = Term{a, 1}
	s.set(n, m, a.Linear())
	return a
}

// defineLazily gives a new atom a relation that holds wherever it exists.
func (s *State) defineLazily(a *Atom, atLeastZero Linear) *Fact {
	f := s.newFact(atLeastZero, Defined, a.Node)
	if len(atLeastZero.Terms) > 1 {
		a.relations = s.with(a.relations, f)
		return f
	}
	if coef := atLeastZero.Coef(a); coef > 0 {
		a.Base.Lo = interval.Max(a.Base.Lo, atLeastZero.Const.Neg().CeilDiv(coef))
	} else if coef < 0 {
		a.Base.Hi = interval.Min(a.Base.Hi, atLeastZero.Const.FloorDiv(-coef))
	}
	a.now = a.Base
	return f
}

// define is defineLazily for an atom that is computed here, so that the relation is found from its other atoms too.
func (s *State) define(a *Atom, atLeastZero Linear) {
	f := s.defineLazily(a, atLeastZero)
	for _, t := range atLeastZero.Terms {
		if t.Atom != a {
			s.save(t.Atom)
			t.Atom.relations = s.with(t.Atom.relations, f)
		}
	}
}

func (s *State) deriveValue(n *graph.Node) (Linear, bool) {
	switch n.Op {
	case graph.Len:
		return s.Len(n.Args[0]), true
	case graph.Cap:
		return s.Measure(n.Args[0], spec.Cap), true
	case graph.Not:
		return small(1).Sub(s.Value(n.Args[0])), true
	case graph.Const:
		return Linear{}, n.Class.Sort == graph.List && n.Int.IsZero() && n.Value == nil
	case graph.Boxed:
		// A type parameter's value may itself be a nil interface.
		_, generic := types.Unalias(n.Args[0].Class.Type).(*types.TypeParam)
		return small(1), !generic
	case graph.Alloc, graph.Global, graph.FieldAddr, graph.ElemAddr, graph.MakeSlice, graph.MakeOther, graph.Closure:
		return small(1), true
	case graph.Compare:
		if x, y := n.Args[0], n.Args[1]; x.Class.CanBeNil() && n.Token == token.NEQ && isNil(y) && x.Class.Sort != graph.List {
			return s.Value(x), true
		}
	}
	return Linear{}, false
}

func isNil(n *graph.Node) bool { return n.Op == graph.Const && n.Class.CanBeNil() && n.Value == nil }

func holdsRunes(c *graph.Class) bool {
	basic, ok := c.Elem.Underlying().(*types.Basic)
	return !ok || basic.Kind() != types.Byte
}

func (s *State) deriveLen(n *graph.Node) (Linear, bool) {
	switch n.Op {
	case graph.Slice:
		low, high := s.SliceBounds(n)
		return high.Sub(low), true
	case graph.MakeSlice, graph.View:
		return s.Value(n.Args[0]), true
	case graph.Append, graph.Concat:
		if len(n.Args) == 1 {
			return s.Len(n.Args[0]), true
		}
		return s.Len(n.Args[0]).Add(s.Len(n.Args[1])), true
	case graph.Recode:
		if !holdsRunes(n.Class) && !holdsRunes(n.Args[0].Class) {
			return s.Len(n.Args[0]), true
		}
	}
	return Linear{}, false
}

// SliceBounds returns the low and high bound of a slice operation, written or implied.
func (s *State) SliceBounds(n *graph.Node) (low, high Linear) {
	if n.Args[1] != nil {
		low = s.Value(n.Args[1])
	}
	if n.Args[2] != nil {
		return low, s.Value(n.Args[2])
	}
	return low, s.Len(n.Args[0])
}

func (s *State) deriveCap(n *graph.Node) (Linear, bool) {
	switch {
	case n.Class.Sort != graph.List || n.Op == graph.Const:
		return s.Len(n), true
	case n.Op == graph.MakeSlice:
		return s.Value(n.Args[1]), true
	case n.Op == graph.Slice:
		low, _ := s.SliceBounds(n)
		if n.Args[3] != nil {
			return s.Value(n.Args[3]).Sub(low), true
		}
		return s.Measure(n.Args[0], spec.Cap).Sub(low), true
	}
	return Linear{}, false
}

// RangeOf bounds an integer node.
func (s *State) RangeOf(n *graph.Node) interval.Range {
	return s.Range(s.Value(n)).Meet(n.Class.Range)
}

// Relations lists the facts in force that relate an atom to others.
func (a *Atom) Relations() []*Fact { return recent(a.relations) }

// Limits lists the facts in force about an atom alone.
func (a *Atom) Limits() []*Fact { return recent(a.limits) }

// Stride is the step between the atom's possible values.
func (a *Atom) Stride() int64 { return a.stride.Mod }
