package witness

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// A check that still admits the bad value is evidence only if it was meant to
// keep it out. Many are not: they end a loop over records of a size that is
// established elsewhere, or tell nothing from something that has a structure.

// isWrongRelation judges a comparison of two variables that leaves the failure possible.
func isWrongRelation(op *operation, l *lead) bool {
	switch {
	case l.Chained:
		return false
	case l.Guard.Basis == ranges.Guard:
		return true
	case isInclusive(l.Guard.Cause) && l.Guard.Sum.Equal(l.Goal.Plus(1)):
		return true // <= for <
	}
	at := slices.IndexFunc(l.Goal.Terms, func(term ranges.Term) bool { return term.Atom.Measure == spec.Len })
	if at < 0 || slices.ContainsFunc(l.Turns, func(turn ranges.Turn) bool { return turn.Choice.Kind == ranges.FirstPass }) {
		return false
	}
	length := l.Goal.Terms[at].Atom
	if slices.ContainsFunc(l.Goal.Terms, func(term ranges.Term) bool { return term.Atom != length && term.Atom.Stride() > 1 }) {
		return isChosenOutside(op, length)
	}
	return op.Tracer.Origin(length.Node, spec.Len).Source != spec.Unknown || isRawInput(op, length)
}

// isWrongLimit judges a comparison with a constant that leaves the failure possible.
func isWrongLimit(op *operation, o *ranges.Obligation, l *lead, leaf *leafTerm) bool {
	a, cause := leaf.Atom, leaf.Limit.Cause
	switch {
	case cause.Op == graph.Call && cause.IsInt():
		return false // the callee protects itself, and tells nothing
	case cause.Op == graph.Call && isAlsoComparedWhole(op, cause):
		return false
	case !leaf.isLength():
		// Ruling out one value is not an attempt at a range.
		singlesOut := cause.IsEquality()
		exact := l.restate(o.Subject).Atom() == a && isNearMiss(l, leaf) && !singlesOut
		// A check against the limits of a type is about the type.
		if o.Need != spec.WithinLength && leaf.Limit.Sum.Const.BitLen() > 30 {
			return false
		}
		return exact || leaf.Origin.Source != spec.Unknown && (!singlesOut || o.Need == spec.NoUnderflow && len(l.Goal.Terms) == 1)
	case leaf.Limit.Basis == ranges.LoopGuard && (consumesFixedRecords(a) || len(l.Turns) > 0):
		return isChosenOutside(op, a)
	case leaf.Range.Lo.BitLen() <= 1:
		// A test for emptiness is about the first few elements.
		isFree := leaf.Origin.Source == spec.Open || isArgumentList(a)
		return len(l.Goal.Terms) == 1 && (isChosenOutside(op, a) || isRawInput(op, a) || isFree)
	}
	return true
}

// isAlsoComparedWhole reports whether a text that is tested for a prefix is compared with that prefix
// as well, which rules out its being no longer.
func isAlsoComparedWhole(op *operation, test *graph.Node) bool {
	withPrefix := func(u graph.Use) bool { return use.Comparison(u) && u.Other() == test.Args[1] }
	return len(test.Args) == 2 && op.Reaches(test.Args[0], use.Directly, withPrefix)
}

func isChosenOutside(op *operation, length *ranges.Atom) bool {
	o := op.Tracer.Origin(length.Node, spec.Len)
	return o.Source == spec.Pieces || o.Source == spec.Open && !o.Indirect && o.Within == nil
}

// isRawInput reports whether a length is that of text or bytes that were passed in or read, and that
// callers do not limit.
func isRawInput(op *operation, length *ranges.Atom) bool {
	n := length.Node
	if isLoopVariable(n) {
		n = flow.Unsliced(n.Args[0])
	}
	isBytes := n.Class.HasLength() && types.Identical(n.Class.Elem, types.Typ[types.Byte])
	isCeiling := func(f *ranges.Fact) bool { return f.Basis == ranges.Given && f.Sum.Terms[0].Coef < 0 }
	isLimited := func(term ranges.Term) bool { return slices.ContainsFunc(term.Atom.Limits(), isCeiling) }
	return isBytes && (n.Op == graph.Input || n.Call() != nil) && !slices.ContainsFunc(op.State.Len(n).Terms, isLimited)
}

// isArgumentList reports whether a length is that of the words that a function is given to make sense of.
func isArgumentList(length *ranges.Atom) bool {
	n := length.Node
	return n.Op == graph.Input && n.Class.Sort == graph.List && types.Identical(n.Class.Elem, types.Typ[types.String])
}

// consumesFixedRecords reports whether a loop shortens a slice by the same amount on every pass.
func consumesFixedRecords(length *ranges.Atom) bool {
	phi := length.Node
	if !isLoopVariable(phi) {
		return false
	}
	rests := slices.DeleteFunc(slices.Clone(phi.Args), func(arg *graph.Node) bool { return !phi.Block.Loop.Contains(arg.Block) })
	return !slices.ContainsFunc(rests, func(rest *graph.Node) bool {
		return rest != rests[0] || rest.Op != graph.Slice || rest.Args[0] != phi || rest.Args[1] == nil || !rest.Args[1].IsConst()
	})
}

// isHalfChecked reports whether a number is checked against its upper limit alone.
func isHalfChecked(op *operation, o *ranges.Obligation, l *lead, leaf *leafTerm) bool {
	n, isOpen := leaf.Atom.Node, leaf.Origin.Source == spec.Open
	alone := len(l.Leaves) == 1 && len(l.Goal.Terms) == 1
	hasCeiling := leaf.Opposite != nil && leaf.Range.Hi.Sign() > 0
	switch {
	case o.Need == spec.NoUnderflow:
		// An index counted from one is checked against the top, and nothing rules out zero.
		hasTop := l.Opposite != nil && len(l.Opposite.Sum.Terms) == 2 && limitsIndex(l.Opposite)
		return alone && hasTop && extremeOf(leaf) != policy.ShortLength && leaf.Limit == nil &&
			op.Reaches(op.Node, use.Conversion, use.Position)
	case leaf.isLength():
		return false
	case o.Need == spec.FitsBelow:
		// Checks that pick one of several widths are no attempt at a range.
		return alone && isOpen && hasCeiling && !n.IsRune() && len(cutWidths(op, n)) < 2
	case o.Need != spec.IndexNotNegative && o.Need != spec.SizeNotNegative:
		return false
	case !isOpen:
		// Whatever two values are, their difference is negative half the time.
		return op.Kind == site.Index && l.Opposite != nil && len(l.Goal.Terms) == 2 && len(l.Opposite.Sum.Terms) == 2 &&
			l.Goal.Terms[0].Coef == -l.Goal.Terms[1].Coef && l.Opposite.Sum.Add(l.Goal).Const.Sign() > 0
	case n.IsRune() || op.Func.ServesInterface() || hasUnknownCompanion(op, l, leaf):
		return false
	case leaf.Origin.Indirect && slices.ContainsFunc(op.Tracer.Checks(n), singlesOutNegative):
		return false // a stored position that is tested for a negative marker holds no other negative number
	case op.Kind == site.Slice && op.Func.Graph.MakesInstead(op.State.Block(), o.Operand):
		return false // the check only decides whether to grow
	}
	return l.Opposite != nil && limitsIndex(l.Opposite) || hasCeiling && leaf.Low
}

// hasUnknownCompanion reports whether another term of the goal could make up for any value of a leaf.
func hasUnknownCompanion(op *operation, l *lead, leaf *leafTerm) bool {
	return slices.ContainsFunc(l.Goal.Terms, func(term ranges.Term) bool {
		a := term.Atom
		return a != leaf.Atom && a.Base.Hi.BitLen() > 30 && op.Tracer.Origin(a.Node, a.Measure).Source == spec.Unknown
	})
}

func singlesOutNegative(check *graph.Node) bool {
	return check.IsEquality() && check.Args[1].IsConst() && check.Args[1].Int.Sign() < 0
}

// limitsIndex reports whether an upper check leaves the value room to be in range.
// A comparison with a capacity decides whether to grow, and limits nothing.
func limitsIndex(check *ranges.Fact) bool {
	isCapacity := func(t ranges.Term) bool { return t.Atom.Measure == spec.Cap }
	return (len(check.Sum.Terms) > 1 || check.Sum.Const.Sign() > 0) && !slices.ContainsFunc(check.Sum.Terms, isCapacity)
}

// isNearMiss reports whether a check lets through just one value too many.
func isNearMiss(l *lead, leaf *leafTerm) bool {
	return len(l.Goal.Terms) == 1 && l.Goal.SameTerms(1, leaf.Limit.Sum) && leaf.Limit.Sum.Const == l.Goal.Const.Plus(1)
}

func isInclusive(check *graph.Node) bool {
	return check.Op == graph.Compare && (check.Token == token.LEQ || check.Token == token.GEQ)
}

// isTooLoose reports whether the check that limits a number was meant to prevent this failure.
func isTooLoose(op *operation, o *ranges.Obligation, l *lead, leaf *leafTerm) bool {
	switch origin := leaf.Origin; {
	case len(l.Leaves) > 1 || leaf.Limit == nil || !leaf.Limit.IsCheck():
		return false
	case isBound(o):
		return isWrongLimit(op, o, l, leaf)
	case leaf.Limit.Basis != ranges.Guard:
		return false
	case isFit(o):
		fromOutside := !origin.Indirect && (origin.Source == spec.Open || origin.Source == spec.Decoded)
		return o.Need == spec.FitsAbove && fromOutside || isNearMiss(l, leaf)
	}
	return isWrongLimit(op, o, l, leaf)
}
