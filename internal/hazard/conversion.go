package hazard

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/evidence"
)

const losslessReason = "the target type holds every value of the operand's type"

func isLossless(conversion *graph.Node) bool {
	from, to := conversion.Args[0].Class, conversion.Class
	return from.Sort == graph.Integer && !from.MixesKinds && !to.MixesKinds && from.Range.Within(to.Fit) || types.Identical(from.Type, to.Type)
}

func (t *trial) judgeConversion() {
	n, x := t.node, t.node.Args[0]
	if x.Class.Sort == graph.Float {
		t.judgeFloatConversion()
		return
	}
	if t.findSignExtension() {
		return
	}
	if t.Lossless = isLossless(n); t.Lossless {
		t.Reason = losslessReason
		return
	}
	unmet := t.unmet()
	if len(unmet) == 0 && !x.Class.MixesKinds && !n.Class.MixesKinds {
		return
	}
	if t.isMeant("") || len(unmet) > 0 && t.findUpperOnlyCheck(&unmet[0]) || t.isMeant(t.conversionIdiom()) {
		return
	}
	for i := range unmet {
		if t.findLateCheck(&unmet[i]) || t.seekEvidence(&unmet[i]) || t.findSiblingCheck(&unmet[i]) {
			t.wordConversion(&t.Faults[0])
			return
		}
	}
	if t.isMeant(t.customaryConversion()) {
		return
	}
	failure := Truncates
	if n.Class.Word.Bits >= x.Class.Word.Bits {
		failure = ChangesSign
	}
	t.unproven(LossyCast, failure, x)
	t.Faults[0].Limit = n.Class.Fit.String()
}

// wordConversion adds what the conversion makes of the example.
func (t *trial) wordConversion(fault *Fault) {
	to := t.node.Class
	fault.Limit = to.Fit.String()
	value, ok := interval.Parse(fault.Value)
	if !ok || !to.Uniform {
		return
	}
	outcome := to.Word.WrapInt(value)
	if fault.Outcome = outcome.String(); fault.Failure == CheckedTooLate {
		return
	}
	if fault.Failure = Truncates; (value.Sign() < 0) != (outcome.Sign() < 0) {
		fault.Failure = ChangesSign
	}
}

// seek looks for a witness whose leaves all satisfy accept.
func (t *trial) seek(goal ranges.Linear, accept func(*evidence.Leaf) bool, show ...ranges.Linear) *evidence.Witness {
	return t.tracer.Find(t.state, evidence.Query{Goal: goal, Show: show, Accept: func(l *evidence.Lead) bool {
		byTurns, plausible := t.weighTurns(&ranges.Obligation{}, l)
		for i := range l.Leaves {
			// An input is as long as the values in it need.
			leaf := &l.Leaves[i]
			plausible = plausible && (accept(leaf) || leaf.IsLength() && !leaf.Low && l.Goal.Coef(leaf.Atom) == 0 && t.tracer.Origin(t.node, spec.Value).Source.IsData())
		}
		return plausible && (len(l.Leaves) > 0 || byTurns != "")
	}})
}

func isData(leaf *evidence.Leaf) bool { return leaf.Origin.Source.IsData() }

func isAnything(*evidence.Leaf) bool { return true }

func isDataOrOpen(leaf *evidence.Leaf) bool { return isData(leaf) || leaf.Origin.Source == spec.Open }

func (t *trial) reportConversion(w *evidence.Witness, failure Failure, kind Evidence) bool {
	if w == nil {
		return false
	}
	fault := t.describe(w, t.node.Args[0], w.Values[0])
	fault.Rule, fault.Failure, fault.Evidence = LossyCast, failure, kind
	t.wordConversion(&fault)
	t.report(fault, t.node)
	return true
}

// findUpperOnlyCheck finds data that turns negative and is then held only against an upper limit.
func (t *trial) findUpperOnlyCheck(o *ranges.Obligation) bool {
	n := t.node
	if o.Need != spec.FitsAbove || !changesSignOnly(n) || !n.Class.WordSized && n.Class.Word.Bits < 64 {
		return false
	}
	upper := false
	for _, check := range t.tracer.Checks(n) {
		at := slices.IndexFunc(check.Args, func(arg *graph.Node) bool { return arg.Unconverted() == n.Unconverted() })
		if check.Op != graph.Compare || at < 0 || !isOrdering(graph.Use{User: check}) || isSignTest(graph.Use{User: check, Arg: at}) || check.Args[at].Class.Unsigned() {
			return false
		}
		limit := check.Args[1-at]
		if limit.IsConst() && limit.Int.BitLen() <= 6 || limit.Op == graph.Phi {
			return false // a lower limit, or a loop that then makes no pass
		}
		upper = true
	}
	return upper && len(t.tracer.Checks(n)) == 1 && t.reportConversion(t.seek(o.Holds, isData, o.Subject), ChangesSign, HalfGuard)
}

// findLateCheck finds a value that is cut to fewer bits on its way into a range check.
func (t *trial) findLateCheck(o *ranges.Obligation) bool {
	n, x := t.node, t.node.Args[0]
	if o.Need != spec.FitsAbove || n.Class.Word.Bits >= x.Class.Word.Bits {
		return false
	}
	checked := t.reaches(n, isConversion, isOrdering)
	if x.Op == graph.Len {
		// A length is mostly the limit in a check, and cutting a limit refuses more, not less.
		checked = t.reaches(n, isConversion, isCheckedByCallee) && !t.reaches(x.Args[0], directly, func(u graph.Use) bool {
			return u.User.Op == graph.Slice || u.User.Op == graph.ElemAddr || u.User.Op == graph.Element
		})
	}
	if !checked {
		return false
	}
	beyond := ranges.Number(interval.Pow2(int(n.Class.Word.Bits)).Plus(-1)).Sub(o.Subject)
	return t.reportConversion(t.seek(beyond, func(leaf *evidence.Leaf) bool {
		// Whoever checks a length expects it to be large, whoever the callers are.
		n := leaf.Atom.Node
		return isData(leaf) || n.Op == graph.Input && (x.Op == graph.Len && leaf.IsLength() || leaf.Origin.Source == spec.Open && !leaf.IsLength() && x.Op != graph.Len)
	}, o.Subject), CheckedTooLate, WrongGuard)
}

// findSiblingCheck finds a negative value that is refused, after its conversion, on some paths only.
func (t *trial) findSiblingCheck(o *ranges.Obligation) bool {
	n, x := t.node, t.node.Args[0]
	if o.Need != spec.FitsBelow || !n.Class.Unsigned() {
		return false
	}
	var tests []*graph.Block
	for _, b := range t.fn.Graph.Blocks {
		if cond := b.Cond; cond != nil && cond.Op == graph.Compare && cond.Args[0] == x && isZero(cond.Args[1]) && (cond.Token == token.LSS || cond.Token == token.GEQ) {
			tests = append(tests, b)
		}
	}
	unchecked := func(u graph.Use) bool {
		leaves := u.User.Op == graph.Return || u.User.Op == graph.Store || u.User.Op == graph.Call
		return leaves && !slices.ContainsFunc(tests, func(b *graph.Block) bool { return b.Dominates(u.User.Block) }) &&
			slices.ContainsFunc(tests, func(b *graph.Block) bool { return n.Block.Dominates(b) && b.Index < u.User.Block.Index })
	}
	return len(tests) > 0 && t.reaches(n, directly, unchecked) && t.reportConversion(t.seek(o.Holds, isAnything, o.Subject), ChangesSign, SiblingGuard)
}
