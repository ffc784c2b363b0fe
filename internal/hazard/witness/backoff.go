package witness

import (
	"cmp"
	"go/token"
	"go/types"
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

func isDuration(n *graph.Node) bool {
	named, ok := types.Unalias(n.Class.Type).(*types.Named)
	return ok && named.Obj().Name() == "Duration" && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == "time"
}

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
	n, s := op.Node, op.State
	if !mayShiftOutLeft(op) || !isUncheckedDelay(op) {
		return nil
	}
	count, width := s.Value(n.Args[1]), interval.Of(int64(n.Class.Word.Bits))
	w := op.seek(ranges.Number(width.Plus(-1)).Sub(count), func(leaf *Leaf) bool { return isUnlimitedCount(op, leaf) }, count)
	if w == nil || len(w.Leaves) != 1 {
		return nil
	}
	fault := describe(op, w, n.Args[1], w.Values[0])
	fault.Rule, fault.Failure, fault.Evidence, fault.Outcome, fault.Limit = site.BadShift, site.ShiftsOut, evidence.Shape, "0", "0.."+width.Plus(-1).String()
	return found(fault, n)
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
	w := op.seek(ranges.Number(interval.Of(manySteps-1)).Sub(count), func(leaf *Leaf) bool { return isUnlimitedCount(op, leaf) }, count)
	if w == nil || len(w.Leaves) != 1 {
		return nil
	}
	fit := op.Node.Class.Fit
	fault := describe(op, w, op.Node.Args[0], fit.Hi.Plus(1))
	fault.Rule, fault.Failure, fault.Evidence, fault.Limit = site.LossyCast, site.FloatOutOfRange, evidence.Shape, fit.String()
	return found(fault, op.Node)
}

// powerIn returns the call of math.Pow that a float is a multiple of, if it is not checked while it is one.
func powerIn(op *operation, x *graph.Node, depth int) *graph.Node {
	switch {
	case depth == 0 || slices.ContainsFunc(op.Tracer.Checks(x), func(check *graph.Node) bool { return len(check.Args) == 0 || !check.Args[0].IsInt() }):
	case x.Is(token.MUL):
		return cmp.Or(powerIn(op, x.Args[0], depth-1), powerIn(op, x.Args[1], depth-1))
	case x.Op == graph.Call && x.Callee.Object != nil && x.Callee.Object.FullName() == "math.Pow" && op.State.Float(x.Args[0]).Truncated().Hi.BitLen() > 1:
		return x
	}
	return nil
}

// isUnlimitedCount reports whether a number is given or kept, and compared with nothing but zero.
func isUnlimitedCount(op *operation, leaf *Leaf) bool {
	n := leaf.Atom.Node
	field, _ := n.FieldRead()
	isGiven := n.Op == graph.Input && n.Index < len(op.Func.SSA.Params) && leaf.Origin.Source == spec.Open || field != nil && op.Func.IsCounter(field)
	return (isGiven || isData(leaf)) && leaf.Limit == nil && len(leaf.Atom.Relations()) == 0 && !slices.ContainsFunc(op.Tracer.Checks(n), func(check *graph.Node) bool {
		return !slices.ContainsFunc(check.Args, func(arg *graph.Node) bool { return arg.IsConst() && arg.Int.BitLen() <= 1 })
	})
}
