package ranges

import (
	"math"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// An Atom is a number that is not a sum of others: the value, length or capacity of a node.
type Atom struct {
	Node    *graph.Node
	Measure spec.Measure

	// Base holds the atom's value wherever it exists.
	Base interval.Range

	// Own is the choice that gives the atom its value, if there is one.
	Own *Choice

	rank      int
	bits      interval.Bits
	now       interval.Range
	stride    interval.Stride
	limits    []*Fact // about this atom alone
	relations []*Fact // with other atoms
	choices   []*Choice
	self      [1]Term
	home      *workspace
}

// Linear returns the atom as a sum.
func (a *Atom) Linear() Linear { return Linear{Terms: a.self[:]} }

// A Term is a multiple of an atom.
type Term struct {
	Atom *Atom
	Coef int64
}

// A Linear is a sum of terms and a constant, over unbounded integers. Its terms
// are in the order of their nodes, and are never changed in place.
type Linear struct {
	Terms []Term
	Const interval.Int
}

// maxCoef keeps the product of two coefficients, and the sum of two products, within int64.
const maxCoef = 1 << 30

// Number returns a constant as a sum.
func Number(n interval.Int) Linear { return Linear{Const: n} }

func small(n int64) Linear { return Linear{Const: interval.Of(n)} }

// IsConst reports whether the sum has no terms.
func (l Linear) IsConst() bool { return len(l.Terms) == 0 }

// Atom returns the atom that the sum consists of, or nil.
func (l Linear) Atom() *Atom {
	if len(l.Terms) == 1 && l.Terms[0].Coef == 1 && l.Const.IsZero() {
		return l.Terms[0].Atom
	}
	return nil
}

// Coef returns the coefficient of an atom.
func (l Linear) Coef(a *Atom) int64 {
	for _, t := range l.Terms {
		if t.Atom == a {
			return t.Coef
		}
	}
	return 0
}

// Plus returns l + n.
func (l Linear) Plus(n int64) Linear { return Linear{l.Terms, l.Const.Plus(n)} }

// Add returns l + m.
func (l Linear) Add(m Linear) Linear {
	switch {
	case m.IsConst():
		return Linear{l.Terms, l.Const.Add(m.Const)}
	case l.IsConst():
		return Linear{m.Terms, l.Const.Add(m.Const)}
	}
	return combine(nil, l, 1, m, 1)
}

// Sub returns l - m.
func (l Linear) Sub(m Linear) Linear {
	if m.IsConst() {
		return Linear{l.Terms, l.Const.Sub(m.Const)}
	}
	return combine(nil, l, 1, m, -1)
}

// Neg returns -l.
func (l Linear) Neg() Linear { return combine(nil, l, -1, Linear{}, 0) }

// Fails returns the sum that is at least zero exactly when l is not.
func (l Linear) Fails() Linear { return l.Neg().Plus(-1) }

// AddTimes returns l + n*m, unless a coefficient would grow too large.
func (l Linear) AddTimes(n int64, m Linear) (Linear, bool) {
	if abs(n) > maxCoef || !l.isTame() || !m.isTame() {
		return Linear{}, false
	}
	sum := combine(nil, l, 1, m, n)
	return sum, sum.isTame()
}

func (l Linear) isTame() bool {
	for _, t := range l.Terms {
		if abs(t.Coef) > maxCoef {
			return false
		}
	}
	return !l.Const.IsInf()
}

// Cancel returns the positive multiples of l and m whose difference lacks an
// atom that has the same sign in both. If m is at least zero, l*scale is at least that difference.
func (l Linear) Cancel(a *Atom, m Linear) (rest Linear, scale int64, ok bool) {
	return cancel(nil, l, a, m)
}

func cancel(space []Term, l Linear, a *Atom, m Linear) (rest Linear, scale int64, ok bool) {
	if !l.isTame() || !m.isTame() {
		return Linear{}, 0, false
	}
	scale, times := abs(m.Coef(a)), abs(l.Coef(a))
	if scale != 1 {
		common := interval.GCD(scale, times)
		scale, times = scale/common, times/common
	}
	return combine(space, l, scale, m, -times), scale, true
}

// combine returns p*l + q*m, with its terms appended to space.
func combine(space []Term, l Linear, p int64, m Linear, q int64) Linear {
	x, y := l.Terms, m.Terms
	switch {
	case space != nil:
	case len(x) > 0:
		space = x[0].Atom.home.terms.take(len(x) + len(y))[:0]
	case len(y) > 0:
		space = y[0].Atom.home.terms.take(len(y))[:0]
	}
	for len(x) > 0 || len(y) > 0 {
		var t Term
		switch {
		case len(y) == 0 || len(x) > 0 && x[0].Atom.rank < y[0].Atom.rank:
			t, x = Term{x[0].Atom, p * x[0].Coef}, x[1:]
		case len(x) == 0 || y[0].Atom.rank < x[0].Atom.rank:
			t, y = Term{y[0].Atom, q * y[0].Coef}, y[1:]
		default:
			t, x, y = Term{x[0].Atom, p*x[0].Coef + q*y[0].Coef}, x[1:], y[1:]
		}
		if t.Coef != 0 {
			space = append(space, t)
		}
	}
	return Linear{space, l.Const.Times(p).Add(m.Const.Times(q))}
}

// SameTerms reports whether l and sign*m differ by a constant.
func (l Linear) SameTerms(sign int64, m Linear) bool {
	if len(l.Terms) != len(m.Terms) {
		return false
	}
	for i, t := range l.Terms {
		if t.Atom != m.Terms[i].Atom || t.Coef != sign*m.Terms[i].Coef {
			return false
		}
	}
	return true
}

// Equal reports whether two sums are the same.
func (l Linear) Equal(m Linear) bool { return l.Const == m.Const && l.SameTerms(1, m) }

// A Binding gives an atom's value as a sum of earlier atoms.
type Binding struct {
	Atom  *Atom
	Value Linear
}

// substitute replaces bound atoms, one binding after the other.
func (l Linear) substitute(bindings []Binding) Linear {
	for _, b := range bindings {
		if coef := l.Coef(b.Atom); coef != 0 {
			if replaced, ok := l.AddTimes(coef, b.Value.Sub(b.Atom.Linear())); ok {
				l = replaced
			}
		}
	}
	return l
}

// abs saturates, so that the minimum does not pass for a small coefficient.
func abs(n int64) int64 { return max(n, -max(n, -math.MaxInt64)) }
