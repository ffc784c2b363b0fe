package ranges

import (
	"go/token"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/spec"
)

// Opposite returns the comparison that holds when op does not, NaN aside.
func Opposite(op token.Token) token.Token {
	switch op {
	case token.EQL:
		return token.NEQ
	case token.NEQ:
		return token.EQL
	case token.LSS:
		return token.GEQ
	case token.GEQ:
		return token.LSS
	case token.GTR:
		return token.LEQ
	}
	return token.GTR
}

// Mirrored returns the comparison that says the same with its operands swapped.
func Mirrored(op token.Token) token.Token {
	switch op {
	case token.LSS:
		return token.GTR
	case token.GTR:
		return token.LSS
	case token.LEQ:
		return token.GEQ
	case token.GEQ:
		return token.LEQ
	}
	return op
}

// Ordering restates "x op y" as a comparison of a sum with zero.
func Ordering(x Linear, op token.Token, y Linear) (Linear, spec.Comparison) {
	switch op {
	case token.EQL:
		return x.Sub(y), spec.Equal
	case token.NEQ:
		return x.Sub(y), spec.Differs
	case token.LSS:
		return y.Sub(x).Plus(-1), spec.AtLeast
	case token.LEQ:
		return y.Sub(x), spec.AtLeast
	case token.GTR:
		return x.Sub(y).Plus(-1), spec.AtLeast
	}
	return x.Sub(y), spec.AtLeast
}

// assumeCondition learns that a boolean is true or false.
func (s *State) assumeCondition(cond *graph.Node, truth bool, basis Basis) {
	for cond.Op == graph.Not {
		cond, truth = cond.Args[0], !truth
	}
	if s.ignores(cond) {
		return
	}
	value := small(0)
	if truth {
		value = small(1)
	}
	if cond.Op == graph.Compare {
		var space [3]*Fact
		facts := s.comparisonFacts(space[:0], cond, truth, basis)
		s.assumeAll(facts)
		// A comparison that is not understood is still the same when it is made again.
		if len(facts) > 0 && s.slots[cond.ID].sums[spec.Value] == nil {
			return
		}
	}
	if sum := s.Value(cond).Sub(value); truth {
		s.assumeThat(sum, spec.AtLeast, basis, cond)
	} else {
		s.assumeThat(sum.Neg(), spec.AtLeast, basis, cond)
	}
}

func (s *State) ignores(cond *graph.Node) bool {
	return s.context.AllInstances && cond.Op == graph.Compare && cond.Args[0].Class.MixesKinds || s.context.Withheld[cond]
}

// comparisonFacts appends what follows from the outcome of a comparison.
func (s *State) comparisonFacts(list []*Fact, cond *graph.Node, truth bool, basis Basis) []*Fact {
	if s.ignores(cond) {
		return list
	}
	x, y, op := cond.Args[0], cond.Args[1], cond.Token
	if !truth {
		op = Opposite(op)
	}
	if x.Op == graph.Const && (op == token.EQL || op == token.NEQ) {
		x, y = y, x
	}
	compare := func(m spec.Measure) {
		sum, is := Ordering(s.Measure(x, m), op, s.Measure(y, m))
		list = s.facts(list, sum, is, basis, cond)
	}
	switch sort := x.Class.Sort; {
	case sort == graph.Integer || sort == graph.Bool:
		compare(spec.Value)
	case sort == graph.String && (op == token.EQL || op == token.NEQ && y.Op == graph.Const && y.Int.IsZero()):
		compare(spec.Len)
	case x.Class.CanBeNil() && isNil(y) && op == token.NEQ:
		list = s.facts(list, s.Value(x).Plus(-1), spec.AtLeast, basis, cond)
	case x.Class.CanBeNil() && isNil(y):
		list = s.facts(list, s.Value(x).Neg(), spec.AtLeast, basis, cond)
		if sort == graph.List {
			list = s.facts(list, s.Len(x).Neg(), spec.AtLeast, basis, cond)
		}
	}
	return list
}
