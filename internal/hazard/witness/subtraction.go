package witness

import (
	"go/constant"
	"go/token"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/idiom"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// isSignTestedAsFloat reports whether a number is made a float, perhaps scaled, and then treated as if
// it could be negative.
func isSignTestedAsFloat(op *operation, n *graph.Node) bool {
	scales := func(u graph.Use) bool { return u.User.Is(token.MUL) || u.User.Is(token.QUO) && u.Arg == 0 }
	return op.Reaches(n, use.Directly, func(float graph.Use) bool {
		return use.FloatConversion(float) && op.Reaches(float.User, scales, func(u graph.Use) bool {
			return isCallOf(u.User, "math.Abs") || use.Ordering(u) && isFloatZero(u.Other()) && use.AsksIfBelow(u)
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
	needsNegative := func(u graph.Use) bool { return u.User.Op == graph.Max || use.ZeroTest(u) && use.AsksIfBelow(u) }
	if op.isReported(n, s.Block()) || isOne(n.Args[1]) && !op.Reaches(n, use.Directly, needsNegative) {
		return nil
	}
	x, y := s.Value(n.Args[0]), s.Value(n.Args[1])
	ex := op.find(query{Goal: o.Holds, Show: []ranges.Linear{o.Holds, x, y}, Accept: func(l *lead) bool {
		for _, leaf := range l.Leaves {
			if !tested && leaf.Origin.Source == spec.Unknown {
				return false
			}
		}
		return true
	}})
	if ex == nil {
		return nil
	}
	fault := faultOf(op, ex, n, ex.Values[0])
	fault.Rule, fault.Failure, fault.Evidence = site.Underflow, site.DifferenceTested, evidence.WrongGuard
	fault.When = joinClauses(clause(op.Written(n.Args[0]), ex.Values[1]), clause(op.Written(n.Args[1]), ex.Values[2]))
	wordDifference(op, &fault)
	return found(fault, n)
}

// findCounterDelta finds one reading of a counter less an earlier one that was kept. Counters reset.
func findCounterDelta(op *operation) *Witness {
	n, o := op.Node, op.unmet(spec.NoUnderflow)
	if n.Args[1].Op == graph.Phi {
		return nil
	}
	now, _ := n.Args[0].FieldRead()
	before, _ := n.Args[1].FieldRead()
	if o == nil || now == nil || now != before || n.Class.Word.Bits < 64 || idiom.IsOftenModular(op.Operation) {
		return nil
	}
	if isKeptReading(n.Args[0]) || !isKeptReading(n.Args[1]) || op.isChecked(n.Args[0]) || op.isChecked(n.Args[1]) {
		return nil
	}
	ex := op.find(query{Goal: o.Holds, Show: []ranges.Linear{o.Holds}, Accept: func(*lead) bool { return true }})
	if ex == nil {
		return nil
	}
	fault := faultOf(op, ex, n, ex.Values[0])
	fault.Rule, fault.Failure, fault.Evidence = site.Underflow, site.WrapsBelowZero, evidence.Field
	fault.When = op.Written(n.Args[0]) + " has fallen below " + op.Written(n.Args[1])
	wordDifference(op, &fault)
	return found(fault, n)
}

// isKeptReading recognises a field of a struct that is itself held in a field or a map.
func isKeptReading(read *graph.Node) bool {
	holder := read.Args[0]
	if holder.Op == graph.FieldAddr && read.Op == graph.Load {
		holder = holder.Args[0]
	}
	for (holder.Op == graph.Snapshot || holder.Op == graph.Load || holder.Op == graph.Result) && len(holder.Args) > 0 {
		holder = holder.Args[0]
	}
	isLookup := holder.Op == graph.Opaque && len(holder.Args) > 0 && holder.Args[0].Class.Sort == graph.Map
	return holder.Op == graph.FieldAddr || holder.Op == graph.MapSlot || isLookup
}
