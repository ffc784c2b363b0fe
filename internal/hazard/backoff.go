package hazard

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/model"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/evidence"
)

// timeFunction returns the name of the function of package time that a node calls, or "".
func timeFunction(n *graph.Node) string {
	if n.Op != graph.Call || n.Callee.Object == nil || n.Callee.Object.Pkg() == nil || n.Callee.Object.Pkg().Path() != "time" {
		return ""
	}
	return model.Name(n.Callee.Object)
}

func isDuration(n *graph.Node) bool {
	named, ok := types.Unalias(n.Class.Type).(*types.Named)
	return ok && named.Obj().Name() == "Duration" && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == "time"
}

// isUncheckedDelay reports whether the result becomes a delay that is never tested for having wrapped.
// A cap on the delay is no such test: what wraps is zero or less.
func (t *trial) isUncheckedDelay() bool {
	n := t.node
	scales := func(u graph.Use) bool { return isConversionOrJoin(u) || u.User.Is(token.MUL) }
	noticesWrap := func(u graph.Use) bool { return isSignTest(u) || isComparison(u) && isZero(other(u)) }
	return (isDuration(n) || t.reaches(n, scales, func(u graph.Use) bool { return scales(u) && isDuration(u.User) })) &&
		!t.isComparedWithSource(n) && !t.reaches(n, scales, noticesWrap)
}

// findEndlessDoubling finds a delay that is shifted by a count that nothing limits.
func (t *trial) findEndlessDoubling() bool {
	n, s := t.node, t.state
	if !t.isUncheckedDelay() {
		return false
	}
	count, width := s.Value(n.Args[1]), interval.Of(int64(n.Class.Word.Bits))
	w := t.seek(ranges.Number(width.Plus(-1)).Sub(count), t.isUnlimitedCount, count)
	if w == nil || len(w.Leaves) != 1 {
		return false
	}
	fault := t.describe(w, n.Args[1], w.Values[0])
	fault.Rule, fault.Failure, fault.Evidence, fault.Outcome, fault.Limit = BadShift, ShiftsOut, Shape, "0", "0.."+width.Plus(-1).String()
	t.report(fault, n)
	return true
}

// findEndlessPower finds a delay that is converted from a power whose exponent nothing limits.
func (t *trial) findEndlessPower() bool {
	power := t.powerIn(t.node.Args[0], 4)
	if power == nil || power.Args[1].Op != graph.Convert || !power.Args[1].Args[0].IsInt() || !t.isUncheckedDelay() {
		return false
	}
	// Any base that grows at all is past every integer after this many steps.
	const manySteps = 1000
	exponent := power.Args[1].Args[0]
	count := t.state.Value(exponent)
	w := t.seek(ranges.Number(interval.Of(manySteps-1)).Sub(count), t.isUnlimitedCount, count)
	if w == nil || len(w.Leaves) != 1 {
		return false
	}
	fit := t.node.Class.Fit
	fault := t.describe(w, t.node.Args[0], fit.Hi.Plus(1))
	fault.Rule, fault.Failure, fault.Evidence, fault.Limit = LossyCast, FloatOutOfRange, Shape, fit.String()
	t.report(fault, t.node)
	return true
}

// powerIn returns the call of math.Pow that a float is a multiple of, if nothing on the way is checked.
func (t *trial) powerIn(x *graph.Node, depth int) *graph.Node {
	switch {
	case depth == 0 || len(t.tracer.Checks(x)) > 0:
	case x.Is(token.MUL):
		return cmp.Or(t.powerIn(x.Args[0], depth-1), t.powerIn(x.Args[1], depth-1))
	case x.Op == graph.Call && x.Callee.Object != nil && x.Callee.Object.FullName() == "math.Pow" && t.state.Float(x.Args[0]).Truncated().Hi.BitLen() > 1:
		return x
	}
	return nil
}

// isUnlimitedCount reports whether a number is given or kept, and compared with nothing but zero.
func (t *trial) isUnlimitedCount(leaf *evidence.Leaf) bool {
	n := leaf.Atom.Node
	field, _ := n.FieldRead()
	isGiven := n.Op == graph.Input && n.Index < len(t.fn.SSA.Params) && leaf.Origin.Source == spec.Open || field != nil && t.fn.IsCounter(field)
	return (isGiven || isData(leaf)) && leaf.Limit == nil && len(leaf.Atom.Relations()) == 0 && !slices.ContainsFunc(t.tracer.Checks(n), func(check *graph.Node) bool {
		return !slices.ContainsFunc(check.Args, func(arg *graph.Node) bool { return arg.IsConst() && arg.Int.BitLen() <= 1 })
	})
}
