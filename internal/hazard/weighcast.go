package hazard

import (
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/evidence"
)

// weighForConversion says why a number may fall outside the type that it is converted to.
func (t *trial) weighForConversion(o *ranges.Obligation, l *evidence.Lead, leaf *evidence.Leaf) Evidence {
	source := leaf.Origin.Source
	guarded := leaf.Limit != nil && leaf.Limit.Basis == ranges.Guard
	// The limit of the target type is how far the obligation lies from its subject.
	limit := o.Holds.Add(o.Subject).Const
	narrows := o.Need == spec.FitsAbove && o.Operand.Class.Word.Bits > uint8(min(limit.BitLen()+1, 64)) || o.Need == spec.FitsBelow && o.Holds.Const != o.Subject.Const
	if t.node.Op == graph.Convert {
		narrows = t.node.Class.Word.Bits < o.Operand.Class.Word.Bits
	}
	direct := len(l.Goal.Terms) == 1 && !leaf.Origin.Indirect && (l.Goal.Terms[0].Coef == 1 || l.Goal.Terms[0].Coef == -1)
	switch {
	case source == spec.Parsed:
		return Parsed
	case source == spec.Decoded && (narrows && direct && !leaf.Origin.Kept || o.Need == spec.FitsBelow && isDifference(l.Goal)):
		return Decoded
	case len(l.Leaves) > 1:
	case guarded && (o.Need == spec.FitsAbove && !leaf.Origin.Indirect && (source == spec.Open || source == spec.Decoded) || isNearMiss(l, leaf)):
		return WrongGuard
	case leaf.IsLength() && leaf.Low:
		if t.mayBeShort(l, leaf) {
			return EmptyInput
		}
	case leaf.IsLength():
		if source == spec.Open && len(l.Goal.Terms) == 1 && l.Goal.Coef(leaf.Atom) != 0 && o.Need == spec.FitsAbove && limit.BitLen() <= 16 {
			return Shape
		}
	case source != spec.Open:
	case o.Need == spec.FitsBelow && leaf.Opposite != nil && leaf.Range.Hi.Sign() > 0 && len(l.Goal.Terms) == 1 && !isRune(leaf.Atom.Node):
		return HalfGuard
	case narrows && direct && leaf.Limit == nil && t.isArbitraryNumber(leaf.Atom.Node):
		return Param
	case narrows && leaf.Origin.Serialized && leaf.Limit == nil && len(l.Goal.Terms) == 1 && (limit.BitLen() <= 16 || isFormatsDefault(leaf.Atom.Node)) && o.Need == spec.FitsAbove && isPlainInteger(leaf.Atom.Node):
		return Field
	case t.narrow && t.node.Class.WordSized && len(l.Goal.Terms) == 1 && !o.Operand.Class.WordSized:
		return openEvidence(leaf.Origin)
	}
	return ""
}

// isFormatsDefault recognises an int64, which schemas give to any number that a user may write.
func isFormatsDefault(n *graph.Node) bool { return n.Class.Word.Signed && !n.Class.WordSized }

// isRune reports whether a value is declared a character, which nobody expects to be negative.
func isRune(n *graph.Node) bool { return n.Class.Type == types.Universe.Lookup("rune").Type() }

// isNearMiss reports whether a check lets through just one value too many.
func isNearMiss(l *evidence.Lead, leaf *evidence.Leaf) bool {
	return len(l.Goal.Terms) == 1 && l.Goal.SameTerms(1, leaf.Limit.Sum) && leaf.Limit.Sum.Const == l.Goal.Const.Plus(1)
}

// isArbitraryNumber reports whether callers pass any value of a parameter's type. They do not for an
// enumeration, whose constants are its real range, nor for a value that is cut to each of
// several widths as asked.
func (t *trial) isArbitraryNumber(n *graph.Node) bool {
	if named, ok := types.Unalias(n.Class.Type).(*types.Named); ok && (n.Index == 0 && t.fn.SSA.Signature.Recv() != nil || t.pkg.IsEnumeration(named)) {
		return false
	}
	var widths []uint8
	for _, u := range t.uses(n) {
		if isConversion(u) && u.User.Class.Word.Bits < n.Class.Word.Bits && !slices.Contains(widths, u.User.Class.Word.Bits) {
			widths = append(widths, u.User.Class.Word.Bits)
		}
	}
	// An int is mostly a count or a descriptor, which 32 bits hold, unless converting it is the function's purpose.
	if n.Class.WordSized && slices.Equal(widths, []uint8{32}) && !t.reaches(t.node, isOffsetting, func(u graph.Use) bool { return u.User.Op == graph.Return }) {
		return false
	}
	return len(widths) < 3
}
