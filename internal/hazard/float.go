package hazard

import (
	"cmp"
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/trace"
	"github.com/intlint/intlint/internal/finding/verdict"
)

func (t *trial) judgeFloatConversion() {
	n, x := t.node, t.node.Args[0]
	if t.state.FloatFits(n) {
		t.Reason = "the float is a number whose integer part fits"
		return
	}
	if t.isMeant("") || t.isComparedWithSource(n) && t.isMeant(testedAfter) {
		return
	}
	if t.findEndlessPower() {
		return
	}
	source := t.floatSource(x, 6)
	roundedUp := source == nil && t.isLetThroughByRounding(x)
	if roundedUp {
		source = x
	}
	if source == nil {
		t.unproven(LossyCast, FloatOutOfRange, x)
		return
	}
	value := "NaN"
	if r := t.state.Float(x); n.Class.Fit.Hi.Less(r.Truncated().Hi) {
		value = n.Class.Fit.Hi.Plus(1).String()
	} else if r.Truncated().Lo.Less(n.Class.Fit.Lo) {
		value = n.Class.Fit.Lo.Plus(-1).String()
	}
	origin := t.tracer.Origin(source, spec.Value)
	kind := dataEvidence(origin.Source)
	steps := t.originSteps(origin, t.name(source, spec.Value), "")
	if roundedUp {
		kind, steps = WrongGuard, []trace.Step{{Pos: t.Node.Pos(), Message: "as a float, the limit that " + t.written(x) + " is checked against rounds up to " + value}}
	}
	t.report(Fault{
		Rule: LossyCast, Failure: FloatOutOfRange, Evidence: cmp.Or(kind, Param), Subject: t.written(x), Value: value, Limit: n.Class.Fit.String(),
		When: t.written(x) + " is " + value, Trace: steps,
	}, n)
	t.conclude(verdict.Likely, "")
}

// isLetThroughByRounding reports whether a float is checked against the largest integer of the target, which no float equals.
func (t *trial) isLetThroughByRounding(x *graph.Node) bool {
	return t.node.Class.Word.Bits == 64 && len(t.tracer.Checks(x)) > 0 && t.floatChecksAreKnown(x) && t.state.Float(x).Truncated().Hi == t.node.Class.Fit.Hi.Plus(1)
}

// floatSource returns the parsed float, or the bare parameter, that a float is scaled from, if only understood checks concern it.
func (t *trial) floatSource(x *graph.Node, depth int) *graph.Node {
	if depth == 0 || !t.floatChecksAreKnown(x) {
		return nil
	}
	switch origin := t.tracer.Origin(x, spec.Value); {
	case x.Op == graph.Arith && x.Args[1].Op == graph.Const, x.Op == graph.Convert && !x.Args[0].IsInt(), x.Op == graph.Negate,
		x.Op == graph.Call && x.Callee.Spec != nil && x.Callee.Spec.Float == spec.Rounds:
		return t.floatSource(x.Args[0], depth-1)
	case x.Is(token.MUL, token.ADD) && x.Args[0].Op == graph.Const:
		return t.floatSource(x.Args[1], depth-1)
	case x.Op == graph.Call && x.Callee.Spec != nil && x.Callee.Spec.Float == spec.FromBits && origin.Source == spec.Decoded:
		return x
	case origin.Source == spec.Parsed && !origin.Indirect && x.Op != graph.Phi && x.Op != graph.Convert:
		return x
	case x.Op == graph.Input && origin.Source == spec.Open && !origin.Indirect && t.node.Args[0] == x && t.node.Class.Word.Bits <= 32:
		return x
	}
	return nil
}

// floatChecksAreKnown reports whether every check on a float is a comparison with a constant that is in force here.
func (t *trial) floatChecksAreKnown(x *graph.Node) bool {
	return !slices.ContainsFunc(t.tracer.Checks(x), func(check *graph.Node) bool {
		if check.Op != graph.Compare || !slices.Contains(check.Args, x) || !slices.ContainsFunc(check.Args, func(arg *graph.Node) bool { return arg.Op == graph.Const }) {
			return true
		}
		return !slices.ContainsFunc(t.state.Facts(), func(f *ranges.Fact) bool { return f.Cause == check })
	})
}
