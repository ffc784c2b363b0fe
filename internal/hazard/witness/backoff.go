package witness

import (
	"cmp"
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/idiom"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// isUncheckedDelay reports whether the result becomes a delay that is never tested for having wrapped.
// A cap on the delay is no such test: what wraps is zero or less.
func isUncheckedDelay(op *operation) bool {
	n := op.Node
	scales := func(u graph.Use) bool { return use.ConversionOrJoin(u) || u.User.Is(token.MUL) }
	noticesWrap := func(u graph.Use) bool { return use.SignTest(u) || use.Comparison(u) && u.Other().IsZero() }
	return (isDuration(n) || op.Reaches(n, scales, func(u graph.Use) bool { return scales(u) && isDuration(u.User) })) &&
		!idiom.IsComparedWithSource(op.Operation, n) && !op.Reaches(n, scales, noticesWrap)
}

// findEndlessDoubling finds a delay that is shifted by a count that nothing limits.
func findEndlessDoubling(op *operation) *Witness {
	n := op.Node
	if !mayShiftOutLeft(op) || !isUncheckedDelay(op) {
		return nil
	}
	count := op.State.Value(n.Args[1])
	ex := seekUnlimitedCount(op, count, widthOf(n))
	if ex == nil {
		return nil
	}
	return shiftedOut(op, faultOf(op, ex, n.Args[1], ex.Values[0]), evidence.Shape)
}

// findEndlessPower finds a delay that is converted from a power whose exponent nothing limits.
func findEndlessPower(op *operation) *Witness {
	if !isUnprovenFloat(op) {
		return nil
	}
	power := powerIn(op, op.Node.Args[0], 4)
	if power == nil || power.Args[1].Op != graph.Convert || !power.Args[1].Args[0].IsInt() || !isUncheckedDelay(op) {
		return nil
	}
	// Any base that grows at all is past every integer after this many steps.
	const manySteps = 1000
	exponent := power.Args[1].Args[0]
	count := op.State.Value(exponent)
	ex := seekUnlimitedCount(op, count, interval.Of(manySteps))
	if ex == nil {
		return nil
	}
	fit := op.Node.Class.Fit
	fault := faultOf(op, ex, op.Node.Args[0], fit.Hi.Plus(1))
	fault.Rule, fault.Failure, fault.Evidence, fault.Limit = site.LossyCast, site.FloatOutOfRange, evidence.Shape, fit.String()
	return found(fault, op.Node)
}

// powerIn returns the call of math.Pow that a float is a multiple of, if it is not checked while it is one.
func powerIn(op *operation, x *graph.Node, depth int) *graph.Node {
	isNotOfInteger := func(check *graph.Node) bool { return len(check.Args) == 0 || !check.Args[0].IsInt() }
	switch {
	case depth == 0 || slices.ContainsFunc(op.Tracer.Checks(x), isNotOfInteger):
	case x.Is(token.MUL):
		return cmp.Or(powerIn(op, x.Args[0], depth-1), powerIn(op, x.Args[1], depth-1))
	case isCallOf(x, "math.Pow") && op.State.Float(x.Args[0]).Truncated().Hi.BitLen() > 1:
		return x
	}
	return nil
}

// isUnlimitedCount reports whether a number is given or kept, and compared with nothing but zero.
func isUnlimitedCount(op *operation, leaf *leafTerm) bool {
	n := leaf.Atom.Node
	field, _ := n.FieldRead()
	isGiven := n.Op == graph.Input && n.Index < len(op.Func.SSA.Params) && leaf.Origin.Source == spec.Open
	if !(isGiven || field != nil && op.Func.IsCounter(field) || isData(leaf)) {
		return false
	}
	isTiny := func(arg *graph.Node) bool { return arg.IsConst() && arg.Int.BitLen() <= 1 }
	limits := func(check *graph.Node) bool { return !slices.ContainsFunc(check.Args, isTiny) }
	return leaf.Limit == nil && len(leaf.Atom.Relations()) == 0 && !slices.ContainsFunc(op.Tracer.Checks(n), limits)
}

// seekUnlimitedCount looks for an example in which one such number alone takes a count to least or beyond.
func seekUnlimitedCount(op *operation, count ranges.Linear, least interval.Int) *example {
	accept := func(leaf *leafTerm) bool { return isUnlimitedCount(op, leaf) }
	if ex := op.seek(ranges.Number(least.Plus(-1)).Sub(count), accept, count); ex != nil && len(ex.Leaves) == 1 {
		return ex
	}
	return nil
}
