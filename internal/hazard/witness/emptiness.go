package witness

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// These shapes take for granted that something has an element, without the len(x)-1 of an open value that would say so.

// mayBeEmpty reports whether a caller can make a length zero, and nothing on the way here looks at it.
func mayBeEmpty(op *operation, length ranges.Linear, v flow.Vantage) bool {
	a := length.Atom()
	if a == nil || op.State.Range(length).Lo.Sign() > 0 {
		return false
	}
	origin := op.Tracer.Origin(a.Node, a.Measure)
	return origin.Source == spec.Open && !origin.Indirect && (origin.Within == nil || origin.Within.Lo.IsZero()) && !op.Tracer.Clouded(a.Node, a.Measure, v)
}

// splitsOffHead finds s[:1] beside s[1:]. The second fails for an empty string as the first does, but is never reached.
func splitsOffHead(op *operation, o *ranges.Obligation) suspicion {
	text := o.Container
	if op.Kind != site.Slice || text.Class.Sort != graph.String || op.Node.Args[1] != nil && !op.Node.Args[1].IsZero() || !o.Operand.IsConst() || o.Operand.Int.BitLen() != 1 {
		return suspicion{}
	}
	takesRest := func(u graph.Use) bool {
		return u.User.Op == graph.Slice && u.User.Args[1] == o.Operand && u.User.Args[2] == nil
	}
	if !op.Reaches(text, use.Directly, takesRest) || !mayBeEmpty(op, op.State.Len(text), flow.At(op.State)) {
		return suspicion{}
	}
	return emptyParameter(op, text)
}

// takesMiddle finds xs[len(xs)/2].
func takesMiddle(op *operation, o *ranges.Obligation) suspicion {
	if op.Kind != site.Index || !o.Operand.Is(token.QUO, token.SHR) || !o.Operand.Args[1].IsConst() {
		return suspicion{}
	}
	length := op.State.Len(o.Container)
	if !op.State.Value(o.Operand.Args[0]).Equal(length) || !mayBeEmpty(op, length, flow.At(op.State)) || op.Tracer.Clouded(o.Container, spec.Len, flow.At(op.State)) {
		return suspicion{}
	}
	return emptyParameter(op, length.Atom().Node)
}

func emptyParameter(op *operation, n *graph.Node) suspicion {
	name := op.Name(n, spec.Value)
	return suspicion{kind: evidence.EmptyInput, cause: n, reason: name + " is chosen by the caller here, so it can be empty", when: name + " is empty"}
}

// trimsToNothing finds a loop that cuts off one kind of element until it sees another, and never looks at what is left.
func trimsToNothing(op *operation, o *ranges.Obligation) suspicion {
	rest, block := o.Container, op.State.Block()
	if op.Kind != site.Index || rest.Op != graph.Phi || rest.Block != block || block.Loop == nil || !skipsWhileEqual(block, rest) || len(rest.Args) != 2 {
		return suspicion{}
	}
	whole, shorter := rest.Args[0], rest.Args[1]
	if shorter.Op != graph.Slice || shorter.Args[0] != rest || !isChosenText(op, whole) || isSurveyed(op, whole, block) {
		return suspicion{}
	}
	if op.Reaches(rest, use.Directly, func(u graph.Use) bool { return u.User.Op == graph.Len && len(op.Tracer.Checks(u.User)) > 0 }) ||
		op.Reaches(shorter, use.Directly, func(u graph.Use) bool { return u.User != rest }) {
		return suspicion{}
	}
	return suspicion{kind: evidence.EmptyInput, cause: block.Cond, reason: "nothing else ends this loop", when: "the loop has cut off everything"}
}

// dropsLastSeparator finds the length of a buffer, less a constant, where only a loop that may make no pass writes to the buffer.
func dropsLastSeparator(op *operation, o *ranges.Obligation) suspicion {
	if len(o.Holds.Terms) != 1 || o.Holds.Terms[0].Coef != 1 || o.Holds.Const.Sign() >= 0 {
		return suspicion{}
	}
	difference := o.Operand
	if !difference.Is(token.SUB) {
		return suspicion{}
	}
	reading := difference.Args[0]
	if reading.Op == graph.Len {
		reading = reading.Args[0]
	}
	if !isOfBuffer(reading) || reading.Args[0].Op != graph.Alloc || op.Tracer.Clouded(reading, o.Holds.Terms[0].Atom.Measure, flow.At(op.State)) {
		return suspicion{}
	}
	var loop *graph.Loop
	for _, u := range op.Uses(reading.Args[0]) {
		switch user := u.User; {
		case user == reading || user == op.Node || user.Op == graph.Call && reading.Block.Dominates(user.Block):
		case !isOfBuffer(user) || user.Block.Innermost == nil || loop != nil && loop != user.Block.Innermost:
			return suspicion{}
		default:
			loop = user.Block.Innermost
		}
	}
	if loop == nil || loop.Contains(op.State.Block()) || loop.Header.Cond == nil || len(loop.Header.Cond.Args) != 2 {
		return suspicion{}
	}
	limit, here := loop.Header.Cond.Args[1], flow.At(op.State)
	if here.Own = loop.Header.Cond; limit.Op != graph.Len || !mayBeEmpty(op, op.State.Value(limit), here) {
		return suspicion{}
	}
	return emptyParameter(op, limit.Args[0])
}

// isOfBuffer recognises the call of a method of the standard library's two buffers.
func isOfBuffer(n *graph.Node) bool {
	if n.Op != graph.Call || n.Callee.Object == nil || n.Callee.Object.Signature().Recv() == nil {
		return false
	}
	return slices.Contains([]string{"*strings.Builder", "*bytes.Buffer"}, n.Callee.Object.Signature().Recv().Type().String())
}
