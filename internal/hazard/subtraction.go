package hazard

import (
	"go/ast"
	"go/constant"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/evidence"
)

func (t *trial) judgeSubtraction() {
	n := t.node
	if !n.Class.Fit.Lo.IsZero() {
		t.judgeOverflow()
		return
	}
	unmet := t.unmet()
	if len(unmet) == 0 {
		if !n.Class.Unsigned() {
			t.judgeOverflow() // a type set with signed members too
		}
		return
	}
	o := &unmet[0]
	if t.isMeant("") || t.isRefusedAsTooLarge() && t.isMeant(rangeTrick) || t.findTestedDifference(o) || t.isMeant(t.subtractionIdiom()) {
		return
	}
	t.excused = t.isOftenModular()
	if t.excused || !n.Class.Unsigned() || t.tracer.IsBlamed(n, t.state.Block()) || !t.seekEvidence(o) {
		t.unproven(Underflow, WrapsBelowZero, n.Args[0])
		return
	}
	t.wordDifference(&t.Faults[0])
}

// isRefusedAsTooLarge recognises a difference that is checked at both ends of a slice. The check below zero is idle, but the other catches what wraps.
func (t *trial) isRefusedAsTooLarge() bool {
	return t.node.Class.Word.Bits >= 32 && t.reaches(t.node, directly, isZeroTest) &&
		t.reaches(t.node, directly, func(u graph.Use) bool { return isOrdering(u) && other(u).Unconverted().Op == graph.Len })
}

// isOftenModular recognises differences whose wrap is more often harmless than not.
func (t *trial) isOftenModular() bool {
	n := t.node
	// In a - b + c the wrap of the first step is undone by the second.
	if t.onlyReaches(n, directly, func(u graph.Use) bool { return u.User.Is(token.ADD) && !other(u).Is(token.MUL) }) {
		return true
	}
	if x := n.Args[0]; x.Is(token.ADD) && x.Args[1] == n.Args[1] {
		return true // it takes back an addition that wrapped
	}
	// Addresses wrap by design, and so does what is taken apart bit by bit afterwards.
	if isUintptr(n) || t.reaches(n, keepsLowBits, func(u graph.Use) bool { return isMasking(u) && !other(u).IsConst() }) {
		return true
	}
	// Timestamps and sequence numbers are compared by their wrapped distance.
	if t.reaches(n, directly, func(u graph.Use) bool { return isOrdering(u) && other(u).IsConst() && !isZeroTest(u) }) {
		return true
	}
	// The difference is worked out both ways round, and the right one kept.
	if t.onlyReaches(n, directly, func(u graph.Use) bool {
		return u.User.Op == graph.Phi && slices.ContainsFunc(u.User.Args, func(arg *graph.Node) bool {
			return arg.Is(token.SUB) && arg.Args[0] == n.Args[1] || isZero(arg) && u.User.Block.Loop == nil && u.User.Block.Idom == n.Block
		})
	}) {
		return true
	}
	if n.Class.Word.Bits > 8 || t.reaches(n, isOffsetting, isPosition) {
		return false
	}
	if n.Args[0].Op == graph.Phi && slices.Contains(n.Args[0].Args, n) && !n.Args[1].IsConst() {
		return true // a checksum
	}
	// Bytes are stored as differences by filters, and digits are mostly validated elsewhere.
	literal, _ := ast.Unparen(t.syntax.operands(t.Node, n)[1]).(*ast.BasicLit)
	return literal != nil && literal.Kind == token.CHAR && t.state.RangeOf(n.Args[0]) == n.Class.Range ||
		t.reaches(n, directly, func(u graph.Use) bool { return u.User.Op == graph.Store && u.User.Args[0].Op == graph.ElemAddr })
}

func (t *trial) wordDifference(fault *Fault) {
	if value, ok := interval.Parse(fault.Value); ok && t.node.Class.Uniform {
		fault.Outcome = t.node.Class.Word.WrapInt(value).String()
	}
	fault.Subject, fault.Value = t.written(t.node.Args[0]), ""
}

// isSignTestedAsFloat reports whether a number is made a float, perhaps scaled, and then treated as if it could be negative.
func (t *trial) isSignTestedAsFloat(n *graph.Node) bool {
	scales := func(u graph.Use) bool { return u.User.Is(token.MUL) || u.User.Is(token.QUO) && u.Arg == 0 }
	return t.reaches(n, directly, func(float graph.Use) bool {
		return isFloatConversion(float) && t.reaches(float.User, scales, func(u graph.Use) bool {
			if u.User.Op == graph.Call {
				return u.User.Callee.Object != nil && u.User.Callee.Object.FullName() == "math.Abs"
			}
			return isOrdering(u) && isFloatZero(other(u)) && (relation(u) == token.LSS || relation(u) == token.GEQ)
		})
	})
}

func isFloatZero(n *graph.Node) bool {
	c, ok := n.Value.(*ssa.Const)
	return ok && c.Value != nil && constant.Sign(c.Value) == 0
}

// findTestedDifference finds an unsigned difference that is treated as if it could be negative.
func (t *trial) findTestedDifference(o *ranges.Obligation) bool {
	n, s := t.node, t.state
	expectsNegative := func(u graph.Use) bool {
		return u.User.Op == graph.Max && isZero(other(u)) || isZeroTest(u) && relation(u) != token.GTR
	}
	tested := t.reaches(n, isWidening, expectsNegative) || t.isSignTestedAsFloat(n)
	// Counting down to zero is tested with > 0 too, and is right.
	if !n.Class.Unsigned() || !tested && (n.Args[1].IsConst() || !t.reaches(n, isWidening, isZeroTest)) {
		return false
	}
	if t.tracer.IsBlamed(n, s.Block()) || n.Args[1].IsConst() && n.Args[1].Int == interval.Of(1) && !t.reaches(n, directly, func(u graph.Use) bool {
		return u.User.Op == graph.Max || isZeroTest(u) && (relation(u) == token.LSS || relation(u) == token.GEQ)
	}) {
		return false
	}
	x, y := s.Value(n.Args[0]), s.Value(n.Args[1])
	w := t.tracer.Find(s, evidence.Query{Goal: o.Holds, Show: []ranges.Linear{o.Holds, x, y}, Accept: func(l *evidence.Lead) bool {
		for _, leaf := range l.Leaves {
			if !tested && leaf.Origin.Source == spec.Unknown {
				return false
			}
		}
		return true
	}})
	if w == nil {
		return false
	}
	fault := t.describe(w, n, w.Values[0])
	fault.Rule, fault.Failure, fault.Evidence = Underflow, DifferenceTested, WrongGuard
	fault.When = joinClauses(t.clause(t.written(n.Args[0]), w.Values[1]), t.clause(t.written(n.Args[1]), w.Values[2]))
	t.wordDifference(&fault)
	t.report(fault, n)
	return true
}
