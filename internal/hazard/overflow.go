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
	"github.com/intlint/intlint/internal/finding/verdict"
)

// staysInRange reports whether arithmetic is proven not to wrap.
func (t *trial) staysInRange() bool {
	s, n := t.state, t.node
	exact := s.Exact(n)
	if exact == nil {
		return true
	}
	fit := n.Class.Fit
	return (exact.FitsLo || exact.IsSum && s.Follows(exact.Sum.Sub(ranges.Number(fit.Lo)))) &&
		(exact.FitsHi || exact.IsSum && s.Follows(ranges.Number(fit.Hi).Sub(exact.Sum)))
}

// judgeOverflow rules on arithmetic that may leave its type. Most arithmetic
// could; it is a finding only where its use shows that the exact value was meant.
func (t *trial) judgeOverflow() {
	if t.staysInRange() || t.isMeant("") {
		return
	}
	failure, accept := t.purpose()
	if t.node.Is(token.MUL, token.SHL) && (t.findAccumulation() || t.findProductTestedAsSum()) || (accept != nil || t.explain) && t.isMeant(t.overflowIdiom()) {
		return
	}
	t.conclude(verdict.Unproven, "")
	if accept != nil && !t.node.Class.MixesKinds && !t.tracer.IsBlamed(t.node, t.state.Block()) {
		t.findOverflow(failure, accept)
	}
}

// purpose says how the result is used, and which origins are evidence for that use.
func (t *trial) purpose() (Failure, func(*evidence.Leaf) bool) {
	n := t.node
	if n.Op != graph.Arith {
		return 0, nil
	}
	narrow := n.Class.Word.Bits <= 32 && (!n.Class.WordSized || t.narrow)
	scales := n.Is(token.MUL, token.SHL)
	variables := !n.Args[0].IsConst() && !n.Args[1].IsConst()
	// An open value is evidence where ordinary magnitudes wrap, and not for the addition of ints.
	accept := isData
	if scales && narrow || n.Is(token.ADD) && (n.Class.Word.Bits <= 16 || variables && n.Class.Unsigned()) {
		accept = isDataOrOpen
	}
	if t.narrow && n.Is(token.MUL) && variables {
		// Two lengths need only 64 KiB each.
		accept = func(leaf *evidence.Leaf) bool { return isDataOrOpen(leaf) || leaf.IsLength() }
	}
	// A step past the top of 64 bits matters only where it defeats a bounds check.
	isGuard := func(u graph.Use) bool {
		return isOrdering(u) && (narrow || scales || variables || other(u).Unconverted().Op == graph.Len)
	}
	switch {
	case n.Class.Word.Bits == 8 && variables && t.onlyReaches(n, directly, isPosition) && !t.reaches(n, directly, func(u graph.Use) bool { return u.User.Op == graph.Slice }):
		return 0, nil // a table with an entry for each byte is indexed modulo its size
	case t.isCheckedOnceWidened():
		return WrapsBeforeWiden, isAnything
	case n.Is(token.SUB):
		if n.Class.Word.Bits == 64 && t.onlyReaches(n, isConversion, func(u graph.Use) bool { return u.User.Op == graph.Return }) &&
			!slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return t.tracer.Origin(arg, spec.Value).Source != spec.Parsed }) {
			return Wraps, isData
		}
		return 0, nil
	case n.Is(token.MUL) && variables && n.Class.Word.Bits == 32 && !n.Class.WordSized && t.reaches(n, isAddition, isWidening):
		return WrapsBeforeWiden, func(leaf *evidence.Leaf) bool { return accept(leaf) || leaf.Limit == nil && isStored(leaf.Atom.Node) }
	case t.reaches(n, directly, isWidening), n.Class.Word.Bits <= 16 && t.reaches(n, directly, isFloatConversion):
		if n.Class.Word.Bits <= 16 && !variables {
			return WrapsBeforeWiden, func(leaf *evidence.Leaf) bool { return accept(leaf) || t.fillsItsType(leaf) }
		}
		return WrapsBeforeWiden, accept
	case n.Is(token.SHL):
		return 0, nil
	case t.reaches(n, func(u graph.Use) bool { return isConversion(u) || u.User.Is(token.ADD) }, isGuard) && !t.isCounter(n):
		return WrapsInGuard, accept
	case t.reaches(n, isConversion, func(u graph.Use) bool { return isPosition(u) || isRequired(u) }) && (narrow || scales):
		return Wraps, isData
	case narrow && n.Is(token.MUL) && t.reaches(n, directly, func(u graph.Use) bool { return u.User.Is(token.QUO) && u.Arg == 0 }):
		// Scaling by a million leaves a 32-bit operand room for a few thousand, wherever it comes from.
		if slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return arg.IsConst() && arg.Int.BitLen() > int(n.Class.Word.Bits)/2 }) {
			return Wraps, isAnything
		}
		return Wraps, accept
	case scales && !slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return arg.IsConst() && arg.Int.Sign() < 0 }) && t.isScaledFromText() && !n.Class.WordSized:
		return Wraps, isData
	}
	return 0, nil
}

// isScaledFromText reports whether a product is made of parsed numbers, constants and units.
func (t *trial) isScaledFromText() bool {
	n := t.node
	if at := slices.IndexFunc(n.Args, t.isUnit); at >= 0 && n.Is(token.MUL) {
		n = n.Args[1-at]
	}
	return t.tracer.Origin(n, spec.Value).Source == spec.Parsed
}

// isUnit recognises a factor that is one of a few constants, the largest of which then occurs.
func (t *trial) isUnit(n *graph.Node) bool {
	return n.Op == graph.Phi && n.Block.Loop == nil && !slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return !arg.IsConst() }) && t.state.RangeOf(n).Hi.BitLen() > 1
}

// isCheckedOnceWidened reports whether the result is widened and then compared with the limit of its own type, to catch a wrap that has already happened.
func (t *trial) isCheckedOnceWidened() bool {
	n := t.node
	return t.reaches(n, directly, func(widened graph.Use) bool {
		return isWidening(widened) && t.reaches(widened.User, directly, func(u graph.Use) bool {
			return isOrdering(u) && other(u).IsConst() && other(u).Int == n.Class.Fit.Hi && (relation(u) == token.GTR || relation(u) == token.LEQ)
		})
	})
}

func isStored(n *graph.Node) bool { return n.Op == graph.Load || n.Op == graph.Field }

// fillsItsType reports whether a number is stored or passed in a type that was chosen to be just wide enough for it.
func (t *trial) fillsItsType(leaf *evidence.Leaf) bool {
	n := leaf.Atom.Node
	field, _ := n.FieldRead()
	named, _ := types.Unalias(n.Class.Type).(*types.Named)
	isStep := t.reaches(t.node, directly, func(u graph.Use) bool { return u.User.Op == graph.Store })
	return (field != nil || n.Call() != nil) && slices.Contains(t.node.Args, n) && !isStep && n.Op != graph.Phi && leaf.Limit == nil && n.Class.Unsigned() && (named == nil || !t.pkg.IsEnumeration(named))
}

// isCounter reports whether a sum is the next value of the loop variable that it is made from.
func (t *trial) isCounter(n *graph.Node) bool {
	return n.Args[0].Op == graph.Phi && slices.Contains(n.Args[0].Args, n) && n.Args[1].IsConst()
}

func (t *trial) findOverflow(failure Failure, accept func(*evidence.Leaf) bool) {
	s, n := t.state, t.node
	exact, top := s.Exact(n), n.Class.Fit.Hi
	var w *evidence.Witness
	var total interval.Int
	if exact.IsSum {
		if w = t.seek(ranges.Number(top).Sub(exact.Sum), accept, exact.Sum); w != nil {
			total = w.Values[0]
		}
	} else if !exact.FitsHi {
		w, total = t.seekProduct(accept)
	}
	if w == nil {
		return
	}
	fault := t.describe(w, n, total)
	fault.Rule, fault.Failure, fault.Evidence = Overflow, failure, Shape
	if n.Is(token.SHL) {
		fault.Rule = BadShift
	}
	if len(w.Leaves) > 0 && isData(&w.Leaves[0]) {
		fault.Evidence = dataEvidence(w.Leaves[0].Origin.Source)
	}
	fault.Subject, fault.Value = t.written(n.Args[0]), ""
	if n.Args[0].IsConst() {
		fault.Subject = t.written(n.Args[1])
	}
	if fault.Limit = n.Class.Fit.String(); n.Class.Uniform {
		fault.Outcome = n.Class.Word.WrapInt(total).String()
	}
	t.report(fault, append(t.culprits(w), n)...)
}

// seekProduct finds two factors that are each free to be large enough.
func (t *trial) seekProduct(accept func(*evidence.Leaf) bool) (*evidence.Witness, interval.Int) {
	s, n := t.state, t.node
	x, y := n.Args[0], n.Args[1]
	rx, ry := s.RangeOf(x), s.RangeOf(y)
	beyond := n.Class.Fit.Hi.Plus(1)
	atLeast := func(operand *graph.Node, least interval.Int) *evidence.Witness {
		if operand.IsConst() {
			return &evidence.Witness{Values: []interval.Int{operand.Int}}
		}
		if largest := s.RangeOf(operand).Hi; t.isUnit(operand) && least.LessEq(largest) {
			return &evidence.Witness{Values: []interval.Int{largest}}
		}
		return t.seek(ranges.Number(least.Plus(-1)).Sub(s.Value(operand)), accept, s.Value(operand))
	}
	if rx.Hi.Sign() <= 0 || ry.Hi.Sign() <= 0 {
		return nil, beyond
	}
	factor := func(y interval.Int) interval.Int { return y }
	leastY := interval.Min(ry.Hi, interval.Pow2((beyond.BitLen())/2))
	if widest, _ := rx.Hi.Int64(); n.Is(token.SHL) {
		leastY = interval.Min(ry.Hi, interval.Of(int64(n.Class.Word.Bits)))
		factor = func(y interval.Int) interval.Int {
			count, _ := y.Int64()
			return interval.Pow2(int(min(count, 64)))
		}
	} else {
		leastY = interval.Max(leastY, beyond.CeilDiv(widest))
	}
	wy := atLeast(y, leastY)
	if wy == nil {
		return nil, beyond
	}
	divisor, _ := factor(wy.Values[0]).Int64()
	wx := atLeast(x, beyond.CeilDiv(max(divisor, 1)))
	if wx == nil {
		return nil, beyond
	}
	total := wx.Values[0].Mul(factor(wy.Values[0]))
	if x != y {
		wx.Leaves, wx.Inputs = append(wx.Leaves, wy.Leaves...), append(wx.Inputs, wy.Inputs...)
	}
	if n.Class.Fit.Has(total) || total.IsInf() {
		return nil, beyond
	}
	return wx, total
}
