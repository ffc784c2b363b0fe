package hazard

import (
	"go/token"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/evidence"
	"github.com/intlint/intlint/internal/finding/verdict"
)

func (t *trial) judgeShift() {
	if t.judgeObligations(); t.Verdict >= verdict.Likely || t.findSignedBits() || t.findShiftOut() {
		return
	}
	if t.node.Is(token.SHL) {
		t.judgeOverflow()
	}
}

// findShiftOut finds a count that is at least the width of the value.
func (t *trial) findShiftOut() bool {
	s, n := t.state, t.node
	x, count := n.Args[0], n.Args[1]
	width := interval.Of(int64(n.Class.Word.Bits))
	counts := s.RangeOf(count)
	// An arithmetic shift by the width spreads the sign, and the width of int is not the author's to know.
	if counts.Hi.Less(width) || !n.Class.Uniform || n.Is(token.SHR) && n.Class.Word.Signed || s.RangeOf(x) == (interval.Range{}) || t.pkg.Wraps(t.Node.Pos(), n.Class.Type) {
		return false
	}
	fault := Fault{Rule: BadShift, Failure: ShiftsOut, Evidence: Constant, Subject: t.written(count), Value: counts.Lo.String(), Outcome: "0", Limit: "0.." + width.Plus(-1).String()}
	if width.LessEq(counts.Lo) {
		makesMask := x.IsConst() && t.reaches(n, directly, func(u graph.Use) bool { return u.User.Is(token.SUB) })
		if makesMask || n.Class.WordSized && counts.Lo == interval.Of(32) {
			return false
		}
		t.report(fault, n)
		return true
	}
	if n.Is(token.SHL) && (t.findEndlessShift() || t.findEndlessDoubling()) {
		return true
	}
	// An unlimited count matters where the result must not be zero.
	mustBePositive := func(u graph.Use) bool { return isRequired(u) || u.User.Is(token.QUO, token.REM) && u.Arg == 1 }
	if !n.Is(token.SHL) || t.reaches(n, isConversionOrJoin, isSignTest) || t.reaches(n, isOffsetting, isOrdering) {
		return false
	}
	accept := isDataOrOpen
	if !t.reaches(n, isConversionOrJoin, mustBePositive) {
		if !t.isSizeFromExponent() {
			return false
		}
		accept = func(leaf *evidence.Leaf) bool { return isData(leaf) && !leaf.Origin.Kept }
	}
	w := t.seek(ranges.Number(width.Plus(-1)).Sub(s.Value(count)), accept, s.Value(count))
	if w == nil || len(w.Leaves) == 0 {
		return false
	}
	described := t.describe(w, count, w.Values[0])
	fault.Value, fault.When, fault.Trace = described.Value, described.When, described.Trace
	if fault.Evidence = dataEvidence(w.Leaves[0].Origin.Source); fault.Evidence == "" {
		fault.Evidence = Param
	}
	t.report(fault, n)
	return true
}

// isSizeFromExponent recognises a small positive number that is scaled by a power of two and then kept or allocated, as opposed to a bit or a mask.
func (t *trial) isSizeFromExponent() bool {
	base := t.state.RangeOf(t.node.Args[0])
	return base.Lo.Sign() > 0 && t.fn.FacesInput() && t.onlyReaches(t.node, isConversion, func(u graph.Use) bool {
		return u.User.Op == graph.MakeSlice || u.User.Op == graph.Store && u.User.Args[0].Op == graph.FieldAddr
	})
}

// judgeQuotient adds to the ruling on a division what does not concern its divisor being zero.
func (t *trial) judgeQuotient() {
	if t.Verdict < verdict.Likely && !t.findSignedBits() && !t.staysInRange() {
		t.conclude(verdict.Unproven, "the minimum divided by -1 wraps")
	}
}
