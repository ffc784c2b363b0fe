package ranges

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// An Exact is the mathematical result of an operation, before it is wrapped to its type.
type Exact struct {
	Sum    Linear // if IsSum
	IsSum  bool
	Range  interval.Range
	FitsLo bool // it is proven not to fall below the type
	FitsHi bool
}

// Exact returns the unwrapped result of arithmetic or a conversion, or nil if the operation cannot wrap.
func (s *State) Exact(n *graph.Node) *Exact { return s.slots[n.ID].exact }

// Unwrapped reads a sum as its author did: as if none of its arithmetic wrapped.
func (s *State) Unwrapped(sum Linear) Linear {
	for range maxTurns {
		at := slices.IndexFunc(sum.Terms, func(t Term) bool {
			return t.Atom.Own != nil && t.Atom.Own.Kind == Wrapping && t.Atom.Node.Op == graph.Arith
		})
		if at < 0 {
			break
		}
		a := sum.Terms[at].Atom
		sum = sum.substitute([]Binding{{a, s.Exact(a.Node).Sum}})
	}
	return sum
}

// wrapSum gives a node the value of a sum as its type represents it.
func (s *State) wrapSum(n *graph.Node, sum Linear) {
	exact := &Exact{Sum: sum, IsSum: true, Range: s.eval(sum)}
	s.slots[n.ID].exact = exact
	// An operand lies within its type, which the atoms of its sum may not show.
	if byOperands, ok := s.rangeByOperands(n); ok {
		exact.Range = exact.Range.Meet(byOperands)
	}
	fit := n.Class.Fit
	exact.FitsLo = fit.Lo.LessEq(exact.Range.Lo) || s.proveWith(sum.Sub(Number(fit.Lo)), 1) || s.withinSibling(n, sum, 1)
	exact.FitsHi = exact.Range.Hi.LessEq(fit.Hi) || s.proveWith(Number(fit.Hi).Sub(sum), 1) || s.withinSibling(n, sum, -1)
	if exact.FitsLo {
		exact.Range.Lo = interval.Max(exact.Range.Lo, n.Class.Range.Lo)
	}
	if exact.FitsHi {
		exact.Range.Hi = interval.Min(exact.Range.Hi, n.Class.Range.Hi)
	}
	if exact.FitsLo && exact.FitsHi && len(sum.Terms) <= maxTerms && sum.isTame() {
		s.set(n, spec.Value, sum)
		return
	}
	a := s.wrapRange(n, exact, s.strideOf(sum))
	a.Own = &Choice{Kind: Wrapping, Node: n, Outputs: []*Atom{a}}
	if exact.FitsLo && exact.FitsHi {
		s.take(a.Own, s.alternatives(a.Own)[0])
		return
	}
	if len(sum.Terms) <= 2 {
		for _, t := range sum.Terms {
			s.watch(t.Atom, a.Own)
		}
	}
}

// withinSibling shows that a sum fits a type parameter, on one side, because another value of that type lies beyond it.
func (s *State) withinSibling(n *graph.Node, sum Linear, side int64) bool {
	if n.Class.Uniform {
		return false
	}
	beyond := func(t Term) bool {
		if t.Atom.Measure != spec.Value || t.Atom.Node.Class != n.Class {
			return false
		}
		gap, ok := Linear{}.AddTimes(side, sum.Sub(t.Atom.Linear()))
		return ok && s.Follows(gap)
	}
	for _, t := range sum.Terms {
		if beyond(t) {
			return true
		}
		for _, f := range recent(t.Atom.relations) {
			if slices.ContainsFunc(f.Sum.Terms, beyond) {
				return true
			}
		}
	}
	return false
}

// wrapProduct gives a node a value of which only the unwrapped range is known.
func (s *State) wrapProduct(n *graph.Node, r interval.Range, stride interval.Stride) *Atom {
	fit := n.Class.Fit
	exact := &Exact{Range: r, FitsLo: fit.Lo.LessEq(r.Lo), FitsHi: r.Hi.LessEq(fit.Hi)}
	s.slots[n.ID].exact = exact
	return s.wrapRange(n, exact, stride)
}

func (s *State) wrapRange(n *graph.Node, exact *Exact, stride interval.Stride) *Atom {
	r := exact.Range
	switch {
	case exact.FitsLo && exact.FitsHi:
	case n.Class.Uniform:
		r, stride = n.Class.Word.Wrap(r), n.Class.Word.WrapStride(stride)
	default:
		r, stride = n.Class.Range, interval.AnyStride
	}
	a := s.newAtom(n, spec.Value, r.Meet(n.Class.Range).Align(stride))
	a.stride = stride
	return a
}

// mayLearnFromWrap is a quick test of whether the intervals rule out a way of wrapping.
func (s *State) mayLearnFromWrap(a *Atom) bool {
	exact, fit := s.slots[a.Node.ID].exact, a.Node.Class.Fit
	r := s.eval(exact.Sum).Meet(exact.Range)
	if r.Within(fit) || r.Meet(fit).Meet(a.now).IsEmpty() {
		return true
	}
	span := fit.Hi.Sub(fit.Lo).Plus(1)
	above := interval.Range{Lo: fit.Lo, Hi: r.Hi.Sub(span)}
	below := interval.Range{Lo: r.Lo.Add(span), Hi: fit.Hi}
	return above.Meet(a.now).IsEmpty() && below.Meet(a.now).IsEmpty()
}

// waysToWrap lists the alternatives for an operation's result: exact first, then too small and too large.
func (s *State) waysToWrap(a *Atom) []*Alternative {
	n := a.Node
	exact, fit := s.slots[n.ID].exact, n.Class.Fit
	span := fit.Hi.Sub(fit.Lo).Plus(1)
	inRange := &Alternative{Bindings: []Binding{{a, exact.Sum}}}
	alts := []*Alternative{inRange}
	if !exact.FitsLo {
		alts = s.splitByDivisor(n, inRange)
	}
	// One span away the wrapped value is still a sum; further off it is unrelated.
	outside := func(beyond Linear, shift interval.Int, once bool) {
		alt := &Alternative{Wraps: true, Facts: []*Fact{s.newFact(beyond, Defined, n)}}
		if once && n.Class.Uniform {
			alt.Bindings = []Binding{{a, exact.Sum.Add(Number(shift))}}
		}
		alts = append(alts, alt)
	}
	if !exact.FitsLo {
		outside(Number(fit.Lo.Plus(-1)).Sub(exact.Sum), span, fit.Lo.LessEq(exact.Range.Lo.Add(span)))
	}
	if !exact.FitsHi {
		outside(exact.Sum.Sub(Number(fit.Hi.Plus(1))), span.Neg(), exact.Range.Hi.Sub(span).LessEq(fit.Hi))
	}
	return alts
}
