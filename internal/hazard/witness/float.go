package witness

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/trace"
	"github.com/intlint/intlint/internal/hazard/site"
)

func isUnprovenFloat(op *operation) bool {
	return op.MayWrap && op.Node.Args[0].Class.Sort == graph.Float
}

// findFloatFromOutside finds a float that is parsed, decoded or passed in, and need not fit.
func findFloatFromOutside(op *operation) *Witness {
	if !isUnprovenFloat(op) {
		return nil
	}
	source := floatSource(op, op.Node.Args[0], 6)
	if source == nil {
		return nil
	}
	origin, fault := op.Tracer.Origin(source, spec.Value), floatFault(op)
	fault.Evidence = dataOrParam(origin)
	fault.Trace = originSteps(op, origin, op.Name(source, spec.Value), "")
	return found(fault, op.Node)
}

// findRoundedLimit finds a float that is checked against the largest integer of the target, which no float equals.
func findRoundedLimit(op *operation) *Witness {
	n, x := op.Node, op.Node.Args[0]
	if !isUnprovenFloat(op) || n.Class.Word.Bits != 64 || !op.isChecked(x) || !floatChecksAreKnown(op, x) {
		return nil
	}
	if op.State.Float(x).Truncated().Hi != n.Class.Fit.Hi.Plus(1) {
		return nil
	}
	fault := floatFault(op)
	fault.Evidence = evidence.WrongGuard
	message := "as a float, the limit that " + fault.Subject + " is checked against rounds up to " + fault.Value
	fault.Trace = []trace.Step{{Pos: op.Source.Pos(), Message: message}}
	return found(fault, n)
}

func floatFault(op *operation) site.Fault {
	x, fit := op.Node.Args[0], op.Node.Class.Fit
	value := "NaN"
	if r := op.State.Float(x).Truncated(); fit.Hi.Less(r.Hi) {
		value = fit.Hi.Plus(1).String()
	} else if r.Lo.Less(fit.Lo) {
		value = fit.Lo.Plus(-1).String()
	}
	return site.Fault{
		Rule: site.LossyCast, Failure: site.FloatOutOfRange, Subject: op.Written(x), Value: value,
		Limit: fit.String(), When: op.Written(x) + " is " + value,
	}
}

// floatSource returns the parsed float, or the bare parameter, that a float is scaled from, if only
// understood checks concern it.
func floatSource(op *operation, x *graph.Node, depth int) *graph.Node {
	if depth == 0 || !floatChecksAreKnown(op, x) {
		return nil
	}
	switch origin := op.Tracer.Origin(x, spec.Value); {
	case x.Op == graph.Arith && x.Args[1].Op == graph.Const, x.Op == graph.Convert && !x.Args[0].IsInt(), x.Op == graph.Negate,
		x.Op == graph.Call && x.Callee.Spec != nil && x.Callee.Spec.Float == spec.Rounds:
		return floatSource(op, x.Args[0], depth-1)
	case x.Is(token.MUL, token.ADD) && x.Args[0].Op == graph.Const:
		return floatSource(op, x.Args[1], depth-1)
	case x.Op == graph.Call && x.Callee.Spec != nil && x.Callee.Spec.Float == spec.FromBits && origin.Source == spec.Decoded:
		return x
	case origin.Source == spec.Parsed && !origin.Indirect && x.Op != graph.Phi && x.Op != graph.Convert:
		return x
	case x.Op == graph.Input && origin.Source == spec.Open && !origin.Indirect &&
		op.Node.Args[0] == x && op.Node.Class.Word.Bits <= 32:
		return x
	}
	return nil
}

// floatChecksAreKnown reports whether every check on a float is a comparison with a constant that is in force here.
func floatChecksAreKnown(op *operation, x *graph.Node) bool {
	isLiteral := func(arg *graph.Node) bool { return arg.Op == graph.Const }
	return !slices.ContainsFunc(op.Tracer.Checks(x), func(check *graph.Node) bool {
		if check.Op != graph.Compare || !slices.Contains(check.Args, x) || !slices.ContainsFunc(check.Args, isLiteral) {
			return true
		}
		return !slices.ContainsFunc(op.State.Facts(), func(f *ranges.Fact) bool { return f.Cause == check })
	})
}
