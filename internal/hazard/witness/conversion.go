package witness

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

func conversionWitness(op *operation, ex *example, failure site.Failure, kind evidence.Kind) *Witness {
	if ex == nil {
		return nil
	}
	fault := faultOf(op, ex, op.Node.Args[0], ex.Values[0])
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
	checks := op.Tracer.Checks(n)
	if len(checks) != 1 {
		return nil
	}
	check := checks[0]
	at := slices.IndexFunc(check.Args, func(arg *graph.Node) bool { return arg.Unconverted() == n.Unconverted() })
	compared := graph.Use{User: check, Arg: at}
	if at < 0 || !use.Ordering(compared) || use.SignTest(compared) || check.Args[at].Class.Unsigned() {
		return nil
	}
	if limit := check.Args[1-at]; limit.IsConst() && limit.Int.BitLen() <= 6 || limit.Op == graph.Phi {
		return nil // a lower limit, or a loop that then makes no pass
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
		reads := func(u graph.Use) bool {
			return u.User.Op == graph.Slice || u.User.Op == graph.ElemAddr || u.User.Op == graph.Element
		}
		checked = op.Reaches(n, use.Conversion, use.CheckedByCallee) && !op.Reaches(x.Args[0], use.Directly, reads)
	}
	if !checked {
		return nil
	}
	beyond := ranges.Number(interval.Pow2(int(n.Class.Word.Bits)).Plus(-1)).Sub(o.Subject)
	mayBeLarge := func(leaf *leafTerm) bool {
		isInput := leaf.Atom.Node.Op == graph.Input
		if x.Op == graph.Len {
			// Whoever checks a length expects it to be large, whoever the callers are.
			return isData(leaf) || isInput && leaf.isLength()
		}
		return isData(leaf) || isInput && leaf.Origin.Source == spec.Open && !leaf.isLength()
	}
	return conversionWitness(op, op.seek(beyond, mayBeLarge, o.Subject), site.CheckedTooLate, evidence.WrongGuard)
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
		test := graph.Use{User: b.Cond}
		if b.Cond != nil && use.ZeroTest(test) && b.Cond.Args[0] == x && use.AsksIfBelow(test) {
			tests = append(tests, b)
		}
	}
	unchecked := func(u graph.Use) bool {
		leaves := use.Return(u) || u.User.Op == graph.Store || u.User.Op == graph.Call
		return leaves && !slices.ContainsFunc(tests, func(b *graph.Block) bool { return b.Dominates(u.User.Block) }) &&
			slices.ContainsFunc(tests, func(b *graph.Block) bool { return n.Block.Dominates(b) && b.Index < u.User.Block.Index })
	}
	if len(tests) == 0 || !op.Reaches(n, use.Directly, unchecked) {
		return nil
	}
	return conversionWitness(op, op.seek(o.Holds, isAnything, o.Subject), site.ChangesSign, evidence.SiblingGuard)
}
