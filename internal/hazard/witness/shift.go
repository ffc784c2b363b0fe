package witness

import (
	"go/token"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// countsPastWidth gives the counts of a shift, if some of them lose every bit and that matters.
func countsPastWidth(op *operation) (counts interval.Range, ok bool) {
	n := op.Node
	counts = op.State.RangeOf(n.Args[1])
	spreadsSign := n.Is(token.SHR) && n.Class.Word.Signed
	return counts, widthOf(n).LessEq(counts.Hi) && n.Class.Uniform && !spreadsSign &&
		op.State.RangeOf(n.Args[0]) != (interval.Range{}) && !op.DeclaresWrap(n.Class.Type)
}

// mayShiftOutLeft recognises a shift to the left that loses every bit for some counts, and not for all.
func mayShiftOutLeft(op *operation) bool {
	if !op.Node.Is(token.SHL) {
		return false
	}
	counts, ok := countsPastWidth(op)
	return ok && counts.Lo.Less(widthOf(op.Node))
}

func shiftedOut(op *operation, fault site.Fault, kind evidence.Kind) *Witness {
	fault.Rule, fault.Failure, fault.Evidence = site.BadShift, site.ShiftsOut, kind
	fault.Outcome, fault.Limit = "0", "0.."+widthOf(op.Node).Plus(-1).String()
	return found(fault, op.Node)
}

// findShiftOut finds a count that is always at least the width of the value.
func findShiftOut(op *operation) *Witness {
	n := op.Node
	counts, ok := countsPastWidth(op)
	if !ok || counts.Lo.Less(widthOf(n)) {
		return nil
	}
	makesMask := n.Args[0].IsConst() && op.Reaches(n, use.Directly, func(u graph.Use) bool { return u.User.Is(token.SUB) })
	// The width of int is not the author's to know.
	if makesMask || n.Class.WordSized && counts.Lo == interval.Of(32) {
		return nil
	}
	return shiftedOut(op, site.Fault{Subject: op.Written(n.Args[1]), Value: counts.Lo.String()}, evidence.Constant)
}

// findUnlimitedShift finds a count that nothing limits, where the result must not be zero.
func findUnlimitedShift(op *operation) *Witness {
	n := op.Node
	if !mayShiftOutLeft(op) || op.Reaches(n, use.ConversionOrJoin, use.SignTest) || op.Reaches(n, use.Offsetting, use.Ordering) {
		return nil
	}
	mustBePositive := func(u graph.Use) bool { return use.Required(u) || u.User.Is(token.QUO, token.REM) && u.Arg == 1 }
	accept := isDataOrOpen
	if !op.Reaches(n, use.ConversionOrJoin, mustBePositive) {
		if !isSizeFromExponent(op) {
			return nil
		}
		accept = func(leaf *leafTerm) bool { return isData(leaf) && !leaf.Origin.Kept }
	}
	count := op.State.Value(n.Args[1])
	ex := op.seek(ranges.Number(widthOf(n).Plus(-1)).Sub(count), accept, count)
	if ex == nil || len(ex.Leaves) == 0 {
		return nil
	}
	return shiftedOut(op, faultOf(op, ex, n.Args[1], ex.Values[0]), dataOrParam(ex.Leaves[0].Origin))
}

// isSizeFromExponent recognises a small positive number that is scaled by a power of two and then kept
// or allocated, as opposed to a bit or a mask.
func isSizeFromExponent(op *operation) bool {
	base := op.State.RangeOf(op.Node.Args[0])
	return base.Lo.Sign() > 0 && op.Func.FacesInput() && op.OnlyReaches(op.Node, use.Conversion, func(u graph.Use) bool {
		return u.User.Op == graph.MakeSlice || u.User.Op == graph.Store && u.User.Args[0].Op == graph.FieldAddr
	})
}
