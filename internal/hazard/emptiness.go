package hazard

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/evidence"
)

// These shapes take for granted that something has an element, without the len(x)-1 of an open value that would say so.

// mayBeEmpty reports whether a caller can make a length zero, and nothing on the way here looks at it.
func (t *trial) mayBeEmpty(length ranges.Linear, v evidence.Vantage) bool {
	a := length.Atom()
	if a == nil || t.state.Range(length).Lo.Sign() > 0 {
		return false
	}
	origin := t.tracer.Origin(a.Node, a.Measure)
	return origin.Source == spec.Open && !origin.Indirect && (origin.Within == nil || origin.Within.Lo.IsZero()) && !t.tracer.Clouded(a.Node, a.Measure, v)
}

// splitsOffHead finds s[:1] beside s[1:]. The second fails for an empty string as the first does, but is never reached.
func (t *trial) splitsOffHead(o *ranges.Obligation) suspicion {
	text := o.Container
	if t.Kind != Slice || text.Class.Sort != graph.String || t.node.Args[1] != nil && !isZero(t.node.Args[1]) || !o.Operand.IsConst() || o.Operand.Int.BitLen() != 1 {
		return suspicion{}
	}
	takesRest := func(u graph.Use) bool {
		return u.User.Op == graph.Slice && u.User.Args[1] == o.Operand && u.User.Args[2] == nil
	}
	if !t.reaches(text, directly, takesRest) || !t.mayBeEmpty(t.state.Len(text), evidence.At(t.state)) {
		return suspicion{}
	}
	return t.emptyParameter(text)
}

// takesMiddle finds xs[len(xs)/2].
func (t *trial) takesMiddle(o *ranges.Obligation) suspicion {
	if t.Kind != Index || !o.Operand.Is(token.QUO, token.SHR) || !o.Operand.Args[1].IsConst() {
		return suspicion{}
	}
	length := t.state.Len(o.Container)
	if !t.state.Value(o.Operand.Args[0]).Equal(length) || !t.mayBeEmpty(length, evidence.At(t.state)) || t.tracer.Clouded(o.Container, spec.Len, evidence.At(t.state)) {
		return suspicion{}
	}
	return t.emptyParameter(length.Atom().Node)
}

func (t *trial) emptyParameter(n *graph.Node) suspicion {
	name := t.name(n, spec.Value)
	return suspicion{kind: EmptyInput, cause: n, reason: name + " is chosen by the caller here, so it can be empty", when: name + " is empty"}
}

// trimsToNothing finds a loop that cuts off one kind of element until it sees another, and never looks at what is left.
func (t *trial) trimsToNothing(o *ranges.Obligation) suspicion {
	rest, block := o.Container, t.state.Block()
	if t.Kind != Index || rest.Op != graph.Phi || rest.Block != block || block.Loop == nil || !skipsWhileEqual(block, rest) || len(rest.Args) != 2 {
		return suspicion{}
	}
	whole, shorter := rest.Args[0], rest.Args[1]
	if shorter.Op != graph.Slice || shorter.Args[0] != rest || !t.isChosenText(whole) || t.isSurveyed(whole, block) {
		return suspicion{}
	}
	if t.reaches(rest, directly, func(u graph.Use) bool { return u.User.Op == graph.Len && len(t.tracer.Checks(u.User)) > 0 }) ||
		t.reaches(shorter, directly, func(u graph.Use) bool { return u.User != rest }) {
		return suspicion{}
	}
	return suspicion{kind: EmptyInput, cause: block.Cond, reason: "nothing else ends this loop", when: "the loop has cut off everything"}
}

// dropsLastSeparator finds the length of a buffer, less a constant, where only a loop that may make no pass writes to the buffer.
func (t *trial) dropsLastSeparator(o *ranges.Obligation) suspicion {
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
	if !isOfBuffer(reading) || reading.Args[0].Op != graph.Alloc || t.tracer.Clouded(reading, o.Holds.Terms[0].Atom.Measure, evidence.At(t.state)) {
		return suspicion{}
	}
	var loop *graph.Loop
	for _, u := range t.uses(reading.Args[0]) {
		switch user := u.User; {
		case user == reading || user == t.node || user.Op == graph.Call && reading.Block.Dominates(user.Block):
		case !isOfBuffer(user) || user.Block.Innermost == nil || loop != nil && loop != user.Block.Innermost:
			return suspicion{}
		default:
			loop = user.Block.Innermost
		}
	}
	if loop == nil || loop.Contains(t.state.Block()) || loop.Header.Cond == nil || len(loop.Header.Cond.Args) != 2 {
		return suspicion{}
	}
	limit, here := loop.Header.Cond.Args[1], evidence.At(t.state)
	if here.Own = loop.Header.Cond; limit.Op != graph.Len || !t.mayBeEmpty(t.state.Value(limit), here) {
		return suspicion{}
	}
	return t.emptyParameter(limit.Args[0])
}

// isOfBuffer recognises the call of a method of the standard library's two buffers.
func isOfBuffer(n *graph.Node) bool {
	if n.Op != graph.Call || n.Callee.Object == nil || n.Callee.Object.Signature().Recv() == nil {
		return false
	}
	return slices.Contains([]string{"*strings.Builder", "*bytes.Buffer"}, n.Callee.Object.Signature().Recv().Type().String())
}
