package hazard

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/evidence"
	"github.com/intlint/intlint/internal/finding/trace"
)

// A check that still admits the bad value is evidence only if it was meant to
// keep it out. Many are not: they end a loop over records of a size that is
// established elsewhere, or tell nothing from something that has a structure.

// isWrongRelation judges a comparison of two variables that leaves the failure possible.
func (t *trial) isWrongRelation(l *evidence.Lead) bool {
	switch {
	case l.Chained:
		return false
	case l.Guard.Basis == ranges.Guard:
		return true
	case l.Guard.Cause.Op == graph.Compare && (l.Guard.Cause.Token == token.LEQ || l.Guard.Cause.Token == token.GEQ) && l.Guard.Sum.Equal(l.Goal.Plus(1)):
		return true // <= for <
	}
	at := slices.IndexFunc(l.Goal.Terms, func(term ranges.Term) bool { return term.Atom.Measure == spec.Len })
	if at < 0 || slices.ContainsFunc(l.Turns, func(turn ranges.Turn) bool { return turn.Choice.Kind == ranges.FirstPass }) {
		return false
	}
	length := l.Goal.Terms[at].Atom
	if slices.ContainsFunc(l.Goal.Terms, func(term ranges.Term) bool { return term.Atom != length && term.Atom.Stride() > 1 }) {
		return t.isChosenOutside(length)
	}
	return t.tracer.Origin(length.Node, spec.Len).Source != spec.Unknown || t.isRawInput(length)
}

// isWrongLimit judges a comparison with a constant that leaves the failure possible.
func (t *trial) isWrongLimit(o *ranges.Obligation, l *evidence.Lead, leaf *evidence.Leaf) bool {
	a, cause := leaf.Atom, leaf.Limit.Cause
	switch {
	case cause.Op == graph.Call && cause.IsInt():
		return false // the callee protects itself, and tells nothing
	case cause.Op == graph.Call && t.isAlsoComparedWhole(cause):
		return false
	case !leaf.IsLength():
		// Ruling out one value is not an attempt at a range.
		singlesOut := isEquality(cause)
		exact := l.Restate(o.Subject).Atom() == a && isNearMiss(l, leaf) && !singlesOut
		// A check against the limits of a type is about the type.
		if o.Need != spec.WithinLength && leaf.Limit.Sum.Const.BitLen() > 30 {
			return false
		}
		return exact || leaf.Origin.Source != spec.Unknown && (!singlesOut || o.Need == spec.NoUnderflow && len(l.Goal.Terms) == 1)
	case leaf.Limit.Basis == ranges.LoopGuard && (t.consumesFixedRecords(a) || len(l.Turns) > 0):
		return t.isChosenOutside(a)
	case leaf.Range.Lo.BitLen() <= 1:
		// A test for emptiness is about the first few elements.
		return len(l.Goal.Terms) == 1 && (t.isChosenOutside(a) || t.isRawInput(a) || leaf.Origin.Source == spec.Open || t.isArgumentList(a))
	}
	return true
}

// isAlsoComparedWhole reports whether a text that is tested for a prefix is compared with that prefix as well, which rules out its being no longer.
func (t *trial) isAlsoComparedWhole(test *graph.Node) bool {
	return len(test.Args) == 2 && t.reaches(test.Args[0], directly, func(u graph.Use) bool { return isComparison(u) && other(u) == test.Args[1] })
}

// hasAgreedSize reports whether a length is held equal to a size that the program keeps, which is surely large enough for what is read.
func (t *trial) hasAgreedSize(l *evidence.Lead) bool {
	if l.Guard == nil || !isEquality(l.Guard.Cause) || len(l.Goal.Terms) != 1 || l.Goal.Terms[0].Atom.Measure != spec.Len || l.Goal.Terms[0].Coef < 0 {
		return false
	}
	return slices.ContainsFunc(l.Guard.Cause.Args, func(size *graph.Node) bool {
		return size.IsInt() && !size.IsConst() && size.Op != graph.Len && t.tracer.Origin(size, spec.Value).Source == spec.Unknown
	})
}

func (t *trial) endsDiffer(o *ranges.Obligation) bool {
	return o.Need == spec.BoundsInOrder && o.Container != nil && t.tracer.HasDistinctEnds(o.Container, evidence.At(t.state))
}

func (t *trial) isChosenOutside(length *ranges.Atom) bool {
	o := t.tracer.Origin(length.Node, spec.Len)
	return o.Source == spec.Pieces || o.Source == spec.Open && !o.Indirect && o.Within == nil
}

// isRawInput reports whether a length is that of text or bytes that were passed in or read, and that callers do not limit.
func (t *trial) isRawInput(length *ranges.Atom) bool {
	n := length.Node
	if n.Op == graph.Phi && n.Block.Loop != nil {
		n = evidence.Unsliced(n.Args[0])
	}
	return n.Class.HasLength() && types.Identical(n.Class.Elem, types.Typ[types.Byte]) && (n.Op == graph.Input || n.Call() != nil) &&
		!slices.ContainsFunc(t.state.Len(n).Terms, func(term ranges.Term) bool {
			return slices.ContainsFunc(term.Atom.Limits(), func(f *ranges.Fact) bool { return f.Basis == ranges.Given && f.Sum.Terms[0].Coef < 0 })
		})
}

// isArgumentList reports whether a length is that of the words that a function is given to make sense of.
func (t *trial) isArgumentList(length *ranges.Atom) bool {
	n := length.Node
	return n.Op == graph.Input && n.Class.Sort == graph.List && types.Identical(n.Class.Elem, types.Typ[types.String])
}

// consumesFixedRecords reports whether a loop shortens a slice by the same amount on every pass.
func (t *trial) consumesFixedRecords(length *ranges.Atom) bool {
	phi := length.Node
	if phi.Op != graph.Phi || phi.Block.Loop == nil {
		return false
	}
	rests := slices.DeleteFunc(slices.Clone(phi.Args), func(arg *graph.Node) bool { return !phi.Block.Loop.Contains(arg.Block) })
	return !slices.ContainsFunc(rests, func(rest *graph.Node) bool {
		return rest != rests[0] || rest.Op != graph.Slice || rest.Args[0] != phi || rest.Args[1] == nil || !rest.Args[1].IsConst()
	})
}

// isCheckedInParts finds a sum of which each term, but not the whole, is compared with the length.
func isCheckedInParts(o *ranges.Obligation, l *evidence.Lead) bool {
	var parts []*ranges.Atom
	for _, f := range l.Vantage().Facts {
		if rest := l.Goal.Sub(f.Sum); f.Basis == ranges.Guard && len(f.Sum.Terms) == 2 && len(rest.Terms) == 1 && rest.Terms[0].Coef == -1 && !slices.Contains(parts, rest.Terms[0].Atom) {
			parts = append(parts, rest.Terms[0].Atom)
		}
	}
	return o.Need == spec.WithinLength && len(l.Goal.Terms) == 3 && len(parts) == 2
}

// findUnguardedAlternative finds the second x[0] in "len(x) > 0 && x[0] == a || x[0] == b".
func (t *trial) findUnguardedAlternative(o *ranges.Obligation) bool {
	block := t.state.Block()
	if t.Kind != Index || o.Need != spec.WithinLength || len(block.Preds) != 2 || block.Cond == nil {
		return false
	}
	test, twin := block.Preds[0], block.Preds[1]
	if twin.Dominates(test) {
		test, twin = twin, test
	}
	repeats := func(step graph.Step) bool {
		return step.Node.Op == t.node.Op && slices.Equal(step.Node.Args, t.node.Args)
	}
	cond := test.Cond
	if cond == nil || cond.Op != graph.Compare || twin.Idom != test || twin.Cond == nil || twin.Succs[0] != block.Succs[0] || !slices.ContainsFunc(twin.Steps, repeats) ||
		!slices.ContainsFunc(cond.Args, func(arg *graph.Node) bool { return arg.Op == graph.Len && arg.Args[0] == o.Container }) {
		return false
	}
	w := t.anyWitness(evidence.Query{Goal: o.Holds, Show: []ranges.Linear{o.Subject, o.Holds}})
	if w == nil {
		return false
	}
	fault := t.faultOf(o, w, SiblingGuard)
	fault.Trace = []trace.Step{{Pos: t.startOf(cond.Pos()), Message: "this check covers only the alternative that it is joined to"}}
	t.report(fault, o.Container)
	return true
}
