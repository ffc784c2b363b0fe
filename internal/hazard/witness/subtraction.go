package witness

import (
	"go/constant"
	"go/token"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// isSignTestedAsFloat reports whether a number is made a float, perhaps scaled, and then treated as if it could be negative.
func isSignTestedAsFloat(op *operation, n *graph.Node) bool {
	scales := func(u graph.Use) bool { return u.User.Is(token.MUL) || u.User.Is(token.QUO) && u.Arg == 0 }
	return op.Reaches(n, use.Directly, func(float graph.Use) bool {
		return use.FloatConversion(float) && op.Reaches(float.User, scales, func(u graph.Use) bool {
			if u.User.Op == graph.Call {
				return u.User.Callee.Object != nil && u.User.Callee.Object.FullName() == "math.Abs"
			}
			return use.Ordering(u) && isFloatZero(u.Other()) && (use.Relation(u) == token.LSS || use.Relation(u) == token.GEQ)
		})
	})
}

func isFloatZero(n *graph.Node) bool {
	c, ok := n.Value.(*ssa.Const)
	return ok && c.Value != nil && constant.Sign(c.Value) == 0
}

// findTestedDifference finds an unsigned difference that is treated as if it could be negative.
func findTestedDifference(op *operation) *Witness {
	o := op.unmet(spec.NoUnderflow)
	if o == nil {
		return nil
	}
	n, s := op.Node, op.State
	expectsNegative := func(u graph.Use) bool {
		return u.User.Op == graph.Max && u.Other().IsZero() || use.ZeroTest(u) && use.Relation(u) != token.GTR
	}
	tested := op.Reaches(n, use.Widening, expectsNegative) || isSignTestedAsFloat(op, n)
	// Counting down to zero is tested with > 0 too, and is right.
	if !n.Class.Unsigned() || !tested && (n.Args[1].IsConst() || !op.Reaches(n, use.Widening, use.ZeroTest)) {
		return nil
	}
	if op.isReported(n, s.Block()) || n.Args[1].IsConst() && n.Args[1].Int == interval.Of(1) && !op.Reaches(n, use.Directly, func(u graph.Use) bool {
		return u.User.Op == graph.Max || use.ZeroTest(u) && (use.Relation(u) == token.LSS || use.Relation(u) == token.GEQ)
	}) {
		return nil
	}
	x, y := s.Value(n.Args[0]), s.Value(n.Args[1])
	w := op.find(Query{Goal: o.Holds, Show: []ranges.Linear{o.Holds, x, y}, Accept: func(l *Lead) bool {
		for _, leaf := range l.Leaves {
			if !tested && leaf.Origin.Source == spec.Unknown {
				return false
			}
		}
		return true
	}})
	if w == nil {
		return nil
	}
	fault := describe(op, w, n, w.Values[0])
	fault.Rule, fault.Failure, fault.Evidence = site.Underflow, site.DifferenceTested, evidence.WrongGuard
	fault.When = joinClauses(clause(op.Written(n.Args[0]), w.Values[1]), clause(op.Written(n.Args[1]), w.Values[2]))
	wordDifference(op, &fault)
	return found(fault, n)
}
