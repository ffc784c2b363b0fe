package hazard

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/evidence"
)

func (t *trial) judgeComparison() {
	for side := range 2 {
		u := graph.Use{User: t.node, Arg: side}
		if value := t.node.Args[side]; !value.IsConst() && !value.Class.MixesKinds && (t.findFixedOutcome(u) || t.findNarrowCounter(u)) {
			return
		}
	}
}

// unwidened returns the value below any conversions that keep it.
func unwidened(n *graph.Node) *graph.Node {
	for n.Op == graph.Convert && isLossless(n) {
		n = n.Args[0]
	}
	return n
}

// outcome decides a comparison of any member of a range with a constant.
func outcome(r interval.Range, op token.Token, c interval.Int) (result, fixed bool) {
	switch op {
	case token.EQL:
		return false, !r.Has(c)
	case token.LSS:
		return r.Hi.Less(c), r.Hi.Less(c) || c.LessEq(r.Lo)
	case token.LEQ:
		return r.Hi.LessEq(c), r.Hi.LessEq(c) || c.Less(r.Lo)
	}
	result, fixed = outcome(r, ranges.Opposite(op), c)
	return !result, fixed
}

// findFixedOutcome finds a comparison that the type of its operand decides.
func (t *trial) findFixedOutcome(u graph.Use) bool {
	value, limit := t.node.Args[u.Arg], other(u)
	source := unwidened(value)
	if !limit.IsConst() || source.Class.MixesKinds {
		return false
	}
	result, fixed := outcome(source.Class.Range, relation(u), limit.Int)
	if !fixed || t.tracer.IsBlamed(value, t.state.Block()) || t.pkg.MentionsWordSize(t.Node) {
		return false
	}
	fault := Fault{Rule: IntCompare, Failure: AlwaysFalse, Evidence: Constant, Subject: t.written(value), Limit: source.Class.Range.String()}
	if result {
		fault.Failure = AlwaysTrue
	}
	block := t.state.Block()
	switch counts := block.Cond == t.node && block.Innermost != nil && t.counterIn(source, block.Innermost) != nil && (block.EndsLoop() || isZero(limit)); {
	case counts && isZero(limit):
		fault.Rule, fault.Failure, fault.Evidence, fault.Outcome = Underflow, EndlessCountdown, Shape, source.Class.Range.Hi.String()
	case counts:
	case comparesWithHighByte(value, limit) && (source != value || t.tracer.Origin(source, spec.Value).Source == spec.Decoded) && !t.isCheckedTwice(value):
		fault.Rule = SignedByte
	case t.isDefensive(u, source):
		return false
	}
	t.report(fault, source)
	return true
}

// counterIn returns the variable of the loop that a value is, or is the next value of.
func (t *trial) counterIn(n *graph.Node, loop *graph.Loop) *graph.Node {
	if n.Is(token.ADD, token.SUB) {
		n = n.Args[0]
	}
	steps := func(next *graph.Node) bool { return next.Is(token.ADD, token.SUB) && next.Args[0] == n }
	if n.Op == graph.Phi && n.Block == loop.Header && slices.ContainsFunc(n.Args, steps) {
		return n
	}
	return nil
}

func (t *trial) isCheckedTwice(value *graph.Node) bool {
	return t.reaches(unwidened(value), isWidening, func(u graph.Use) bool { return isOrdering(u) && isSignTest(u) })
}

// isDefensive reports whether a comparison that cannot vary merely restates its type, at no cost to the program's logic.
func (t *trial) isDefensive(u graph.Use, source *graph.Node) bool {
	value, limit := t.node.Args[u.Arg], other(u)
	if !isOrdering(u) {
		// What a conversion from a word rules out may occur on another target.
		return source.Class.WordSized
	}
	sole := !t.reaches(source, isWidening, func(v graph.Use) bool { return isOrdering(v) && v.User != t.node })
	if !sole && (isZero(limit) || source.Is(token.ADD) && t.isComparedWithSource(source)) {
		return true // the other check catches what wraps
	}
	// The check was meant for the value before it was converted or computed.
	if source.Op == graph.Convert && source.Args[0].IsInt() && source.Args[0].Class.Range.Has(limit.Int.Plus(-1)) && source.Args[0].Class.Range.Has(limit.Int.Plus(1)) {
		before := t.state.RangeOf(source.Args[0])
		_, fixed := outcome(before, relation(u), limit.Int)
		return fixed
	}
	if source.Is(token.ADD, token.MUL) && !isZero(limit) && !source.Class.WordSized {
		exact := t.state.Exact(source)
		return exact == nil || exact.FitsHi
	}
	_, literal := ast.Unparen(t.syntax.operands(t.Node, t.node)[1-u.Arg]).(*ast.BasicLit)
	return !isZero(limit) || !literal || value != source && source.Class.Word.Bits >= 32 && value.Class.WordSized
}

// findNarrowCounter finds a loop whose counter wraps before it passes its bound.
func (t *trial) findNarrowCounter(u graph.Use) bool {
	s, block := t.state, t.state.Block()
	op := relation(u)
	if block.Cond != t.node || !block.EndsLoop() || op != token.LSS && op != token.LEQ || !block.Innermost.Contains(block.Succs[0]) {
		return false
	}
	counter := t.counterIn(t.node.Args[u.Arg].Unconverted(), block.Innermost)
	if counter == nil || !counter.Class.Uniform || counter.Class.Word.Bits > 32 || counter.Class.WordSized || t.isComparedElsewhere(counter) || t.pkg.Wraps(t.Node.Pos(), counter.Class.Type) {
		return false
	}
	top := counter.Class.Range.Hi
	if op == token.LEQ {
		top = top.Plus(-1)
	}
	bound := s.Value(other(u))
	w := t.seek(ranges.Number(top).Sub(bound), func(leaf *evidence.Leaf) bool {
		// The end of an inclusive range of small numbers is often the largest of them.
		inclusiveEnd := op == token.LEQ && counter.Class.Word.Bits <= 16 && leaf.Atom.Node.Class.Word == counter.Class.Word && isPlainInteger(leaf.Atom.Node)
		return isData(leaf) || inclusiveEnd || leaf.Origin.Source == spec.Open && (counter.Class.Word.Bits <= 16 || !leaf.IsLength() && !leaf.Origin.Indirect)
	}, bound)
	if w == nil && other(u).IsConst() && top.Less(other(u).Int) {
		w = &evidence.Witness{Values: []interval.Int{other(u).Int}}
	}
	if w == nil {
		return false
	}
	fault := t.describe(w, other(u), w.Values[0])
	if fault.When == "" {
		fault.When = t.clause(fault.Subject, w.Values[0])
	}
	fault.Rule, fault.Failure, fault.Evidence, fault.Subject = Overflow, CounterWraps, Shape, t.name(counter, spec.Value)
	t.report(fault, counter)
	return true
}

// isComparedElsewhere reports whether the loop has another test of its counter, which may be the way out.
func (t *trial) isComparedElsewhere(counter *graph.Node) bool {
	return t.reaches(counter, isOffsetting, func(u graph.Use) bool { return isComparison(u) && u.User != t.node })
}

func isPlainInteger(n *graph.Node) bool { return n.Class.Type == n.Class.Type.Underlying() }
