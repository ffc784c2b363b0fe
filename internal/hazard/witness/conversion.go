package witness

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

func conversionWitness(op *operation, w *example, failure site.Failure, kind evidence.Kind) *Witness {
	if w == nil {
		return nil
	}
	fault := describe(op, w, op.Node.Args[0], w.Values[0])
	fault.Rule, fault.Failure, fault.Evidence = site.LossyCast, failure, kind
	wordConversion(op, &fault)
	return found(fault, op.Node)
}

// findUpperOnlyCheck finds data that turns negative and is then held only against an upper limit.
func findUpperOnlyCheck(op *operation) *Witness {
	o := op.unmet(spec.FitsAbove)
	n := op.Node
	if o == nil || !n.ChangesSignOnly() || !n.Class.WordSized && n.Class.Word.Bits < 64 {
		return nil
	}
	upper := false
	for _, check := range op.Tracer.Checks(n) {
		at := slices.IndexFunc(check.Args, func(arg *graph.Node) bool { return arg.Unconverted() == n.Unconverted() })
		if check.Op != graph.Compare || at < 0 || !use.Ordering(graph.Use{User: check}) || use.SignTest(graph.Use{User: check, Arg: at}) || check.Args[at].Class.Unsigned() {
			return nil
		}
		limit := check.Args[1-at]
		if limit.IsConst() && limit.Int.BitLen() <= 6 || limit.Op == graph.Phi {
			return nil // a lower limit, or a loop that then makes no pass
		}
		upper = true
	}
	if !upper || len(op.Tracer.Checks(n)) != 1 {
		return nil
	}
	return conversionWitness(op, op.seek(o.Holds, isData, o.Subject), site.ChangesSign, evidence.HalfGuard)
}

// findLateCheck finds a value that is cut to fewer bits on its way into a range check.
func findLateCheck(op *operation) *Witness {
	o := op.unmet(spec.FitsAbove)
	n, x := op.Node, op.Node.Args[0]
	if o == nil || n.Class.Word.Bits >= x.Class.Word.Bits {
		return nil
	}
	checked := op.Reaches(n, use.Conversion, use.Ordering)
	if x.Op == graph.Len {
		// A length is mostly the limit in a check, and cutting a limit refuses more, not less.
		checked = op.Reaches(n, use.Conversion, use.CheckedByCallee) && !op.Reaches(x.Args[0], use.Directly, func(u graph.Use) bool {
			return u.User.Op == graph.Slice || u.User.Op == graph.ElemAddr || u.User.Op == graph.Element
		})
	}
	if !checked {
		return nil
	}
	beyond := ranges.Number(interval.Pow2(int(n.Class.Word.Bits)).Plus(-1)).Sub(o.Subject)
	return conversionWitness(op, op.seek(beyond, func(leaf *Leaf) bool {
		// Whoever checks a length expects it to be large, whoever the callers are.
		n := leaf.Atom.Node
		return isData(leaf) || n.Op == graph.Input && (x.Op == graph.Len && leaf.IsLength() || leaf.Origin.Source == spec.Open && !leaf.IsLength() && x.Op != graph.Len)
	}, o.Subject), site.CheckedTooLate, evidence.WrongGuard)
}

// findSiblingCheck finds a negative value that is refused, after its conversion, on some paths only.
func findSiblingCheck(op *operation) *Witness {
	o := op.unmet(spec.FitsBelow)
	n, x := op.Node, op.Node.Args[0]
	if o == nil || !n.Class.Unsigned() {
		return nil
	}
	var tests []*graph.Block
	for _, b := range op.Func.Graph.Blocks {
		if cond := b.Cond; cond != nil && cond.Op == graph.Compare && cond.Args[0] == x && cond.Args[1].IsZero() && (cond.Token == token.LSS || cond.Token == token.GEQ) {
			tests = append(tests, b)
		}
	}
	unchecked := func(u graph.Use) bool {
		leaves := u.User.Op == graph.Return || u.User.Op == graph.Store || u.User.Op == graph.Call
		return leaves && !slices.ContainsFunc(tests, func(b *graph.Block) bool { return b.Dominates(u.User.Block) }) &&
			slices.ContainsFunc(tests, func(b *graph.Block) bool { return n.Block.Dominates(b) && b.Index < u.User.Block.Index })
	}
	if len(tests) == 0 || !op.Reaches(n, use.Directly, unchecked) {
		return nil
	}
	return conversionWitness(op, op.seek(o.Holds, isAnything, o.Subject), site.ChangesSign, evidence.SiblingGuard)
}
