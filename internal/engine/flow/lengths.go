package flow

import (
	"go/token"
	"math"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/spec"
)

// IsLookedAt reports whether anything about a text or list is checked on the way to a step.
func (t *Tracer) IsLookedAt(n, step *graph.Node) bool {
	v := Vantage{Block: step.Block, Step: math.MaxInt, Own: step}
	if n.Op == graph.Slice && n.Args[2] != nil {
		v.Only = true // a part is as long as its bounds say, whatever is known of the whole
	}
	return t.Clouded(n, spec.Len, v) || t.Examined(n, v)
}

// DataDecides reports whether a count or position is whatever the input says, down to zero.
func (t *Tracer) DataDecides(n *graph.Node) bool {
	n = n.Unconverted()
	if n.Op == graph.Arith || n.Op == graph.Phi {
		return false
	}
	source := t.Origin(n, spec.Value).Source
	return (source == spec.Decoded || source == spec.Parsed || source == spec.Sentinel || source == spec.Pieces && n.Op != graph.Len) &&
		!slices.ContainsFunc(t.Checks(n), maySetFloor)
}

// maySetFloor recognises any check but one for a negative number, a large one, or one past a length.
func maySetFloor(check *graph.Node) bool {
	if check.Op != graph.Compare {
		return check.Op != graph.Call
	}
	limit := check.Args[1].Unconverted()
	switch {
	case limit.IsZero():
		return check.Token != token.LSS && check.Token != token.GEQ
	case limit.IsConst():
		return limit.Int.Sign() > 0 && (check.Token != token.GTR || limit.Int.BitLen() < 8)
	}
	return check.IsEquality()
}

// IsEmptied recognises nil and x[:0], to which a text is appended to copy it.
func IsEmptied(n *graph.Node) bool {
	return n.Op == graph.Const || n.Op == graph.Slice && (n.Args[2] != nil && n.Args[2].IsZero() || n.Class.Range.Hi.IsZero())
}

// LengthChecks lists the comparisons, anywhere in the function, that the length of a value takes part in.
func (t *Tracer) LengthChecks(n *graph.Node) []*graph.Node {
	if t.checks == nil {
		t.indexChecks()
	}
	var found []*graph.Node
	for _, c := range t.checks[subject{n, length}] {
		found = append(found, c.node)
	}
	return found
}

// IsMatched reports whether a call on the way to the vantage tests what a text holds, or the text of which it is a piece.
func (t *Tracer) IsMatched(text *graph.Node, v Vantage) bool {
	if t.checks == nil {
		t.indexChecks()
	}
	subjects := []*graph.Node{text, addressOf(text)}
	if pieces := Buffer(text); pieces != nil && pieces.Op == graph.Call {
		v.Own, subjects = pieces, append(subjects, Buffer(pieces))
	}
	return slices.ContainsFunc(subjects, func(n *graph.Node) bool {
		return slices.ContainsFunc(slices.Concat(t.checks[subject{n, contents}], t.checks[subject{n, whole}]), func(c check) bool {
			return c.node.Op == graph.Call && t.precedes(c, v)
		})
	})
}
