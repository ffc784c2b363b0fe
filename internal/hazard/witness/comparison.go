package witness

import (
	"go/ast"
	"go/token"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/idiom"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

func findFixedOutcome(op *operation) *Witness  { return onEitherSide(op, fixedOutcome) }
func findNarrowCounter(op *operation) *Witness { return onEitherSide(op, narrowCounter) }

func onEitherSide(op *operation, find func(*operation, graph.Use) *Witness) *Witness {
	for side, value := range op.Node.Args {
		if !value.IsConst() && !value.Class.MixesKinds {
			if w := find(op, graph.Use{User: op.Node, Arg: side}); w != nil {
				return w
			}
		}
	}
	return nil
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

// fixedOutcome finds a comparison that the type of its operand decides.
func fixedOutcome(op *operation, u graph.Use) *Witness {
	value, limit := op.Node.Args[u.Arg], u.Other()
	source := value.Unwidened()
	if !limit.IsConst() || source.Class.MixesKinds {
		return nil
	}
	result, fixed := outcome(source.Class.Range, use.Relation(u), limit.Int)
	if !fixed || op.isReported(value, op.State.Block()) || op.Package.MentionsWordSize(op.Source) {
		return nil
	}
	fault := site.Fault{
		Rule: site.IntCompare, Failure: site.AlwaysFalse, Evidence: evidence.Constant,
		Subject: op.Written(value), Limit: source.Class.Range.String(),
	}
	if result {
		fault.Failure = site.AlwaysTrue
	}
	block := op.State.Block()
	counts := block.Cond == op.Node && block.Innermost != nil && counterIn(source, block.Innermost) != nil
	switch {
	case counts && limit.IsZero():
		fault.Rule, fault.Failure, fault.Evidence = site.Underflow, site.EndlessCountdown, evidence.Shape
		fault.Outcome = source.Class.Range.Hi.String()
	case counts && block.EndsLoop():
	case comparesWithHighByte(value, limit) && (source != value || op.source(source) == spec.Decoded) &&
		!isCheckedTwice(op, value):
		fault.Rule = site.SignedByte
	case isDefensive(op, u, source):
		return nil
	}
	return found(fault, source)
}

// counterIn returns the variable of the loop that a value is, or is the next value of.
func counterIn(n *graph.Node, loop *graph.Loop) *graph.Node {
	if n.Is(token.ADD, token.SUB) {
		n = n.Args[0]
	}
	if n.Op == graph.Phi && n.Block == loop.Header && stepsItself(n) {
		return n
	}
	return nil
}

func isCheckedTwice(op *operation, value *graph.Node) bool {
	return op.Reaches(value.Unwidened(), use.Widening, func(u graph.Use) bool { return use.Ordering(u) && use.SignTest(u) })
}

// isDefensive reports whether a comparison that cannot vary merely restates its type, at no cost to
// the program's logic.
func isDefensive(op *operation, u graph.Use, source *graph.Node) bool {
	value, limit := op.Node.Args[u.Arg], u.Other()
	if !use.Ordering(u) {
		// What a conversion from a word rules out may occur on another target.
		return source.Class.WordSized
	}
	sole := !op.Reaches(source, use.Widening, func(v graph.Use) bool { return use.Ordering(v) && v.User != op.Node })
	if !sole && (limit.IsZero() || source.Is(token.ADD) && idiom.IsComparedWithSource(op.Operation, source)) {
		return true // the other check catches what wraps
	}
	// The check was meant for the value before it was converted or computed.
	surroundsLimit := func(r interval.Range) bool { return r.Has(limit.Int.Plus(-1)) && r.Has(limit.Int.Plus(1)) }
	if source.Op == graph.Convert && source.Args[0].IsInt() && surroundsLimit(source.Args[0].Class.Range) {
		before := op.State.RangeOf(source.Args[0])
		_, fixed := outcome(before, use.Relation(u), limit.Int)
		return fixed
	}
	if source.Is(token.ADD, token.MUL) && !limit.IsZero() && !source.Class.WordSized {
		exact := op.State.Exact(source)
		return exact == nil || exact.FitsHi
	}
	_, literal := ast.Unparen(op.Operands()[1-u.Arg]).(*ast.BasicLit)
	return !limit.IsZero() || !literal || value != source && source.Class.Word.Bits >= 32 && value.Class.WordSized
}

// narrowCounter finds a loop whose counter wraps before it passes its bound.
func narrowCounter(op *operation, u graph.Use) *Witness {
	s, block := op.State, op.State.Block()
	relation := use.Relation(u)
	continuesIfTrue := block.Cond == op.Node && block.EndsLoop() && block.Innermost.Contains(block.Succs[0])
	if !continuesIfTrue || relation != token.LSS && relation != token.LEQ {
		return nil
	}
	counter := counterIn(op.Node.Args[u.Arg].Unconverted(), block.Innermost)
	isNarrow := counter != nil && counter.Class.Uniform && counter.Class.Word.Bits <= 32 && !counter.Class.WordSized
	if !isNarrow || isComparedElsewhere(op, counter) || op.DeclaresWrap(counter.Class.Type) {
		return nil
	}
	top := counter.Class.Range.Hi
	if relation == token.LEQ {
		top = top.Plus(-1)
	}
	bound := s.Value(u.Other())
	ex := op.seek(ranges.Number(top).Sub(bound), func(leaf *leafTerm) bool {
		// The end of an inclusive range of small numbers is often the largest of them.
		n, small := leaf.Atom.Node, counter.Class.Word.Bits <= 16
		inclusiveEnd := relation == token.LEQ && small && n.Class.Word == counter.Class.Word && n.IsPlainInteger()
		chosenByCaller := leaf.Origin.Source == spec.Open && (small || !leaf.isLength() && !leaf.Origin.Indirect)
		return isData(leaf) || inclusiveEnd || chosenByCaller
	}, bound)
	if ex == nil && u.Other().IsConst() && top.Less(u.Other().Int) {
		ex = &example{Values: []interval.Int{u.Other().Int}}
	}
	if ex == nil {
		return nil
	}
	fault := faultOf(op, ex, u.Other(), ex.Values[0])
	if fault.When == "" {
		fault.When = clause(fault.Subject, ex.Values[0])
	}
	fault.Rule, fault.Failure, fault.Evidence = site.Overflow, site.CounterWraps, evidence.Shape
	fault.Subject = op.Name(counter, spec.Value)
	return found(fault, counter)
}

// isComparedElsewhere reports whether the loop has another test of its counter, which may be the way out.
func isComparedElsewhere(op *operation, counter *graph.Node) bool {
	return op.Reaches(counter, use.Offsetting, func(u graph.Use) bool { return use.Comparison(u) && u.User != op.Node })
}
