package witness

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// A purpose is a use of arithmetic which shows that the exact value was meant.
type purpose struct {
	harm   policy.Harm
	traits policy.Traits
	fills  func(*leafTerm) bool // whether a number can be as large as its type allows; may be nil
}

// purposeOf says what the result is used for. Most arithmetic could wrap, and has no purpose that says so.
func purposeOf(op *operation) purpose {
	n := op.Node
	bits := n.Class.Word.Bits
	narrow := bits <= 32 && (!n.Class.WordSized || op.Narrow)
	scales := n.Is(token.MUL, token.SHL)
	variables := !n.Args[0].IsConst() && !n.Args[1].IsConst()
	wrapsEasily := scales && narrow || n.Is(token.ADD) && (bits <= 16 || variables && n.Class.Unsigned())
	p := purpose{traits: policy.SmallType.If(wrapsEasily)}
	adds := func(u graph.Use) bool { return use.Conversion(u) || use.Addition(u) }
	isAmount := func(u graph.Use) bool { return use.Position(u) || use.Required(u) }
	isDividend := func(u graph.Use) bool { return u.User.Is(token.QUO) && u.Arg == 0 }
	if op.Narrow && n.Is(token.MUL) && variables {
		p.traits, p.fills = policy.SmallType, (*leafTerm).isLength // two lengths need only 64 KiB each
	}
	// A step past the top of 64 bits matters only where it defeats a bounds check.
	isGuard := func(u graph.Use) bool {
		return use.Ordering(u) && (narrow || scales || variables || u.Other().Unconverted().Op == graph.Len)
	}
	switch {
	case bits == 8 && variables && indexesModuloTable(op):
	case isCheckedOnceWidened(op):
		p.harm, p.traits = policy.WrapThenWiden, policy.Expected
	case n.Is(token.SUB):
		if returnsDifferenceOfParsed(op) {
			p = purpose{harm: policy.WrapInAmount}
		}
	case n.Is(token.MUL) && variables && bits <= 32 && !n.Class.WordSized && op.Reaches(n, use.Addition, use.Widening):
		p.harm, p.fills = policy.WrapThenWiden, func(leaf *leafTerm) bool {
			return leaf.Limit == nil && isStored(leaf.Atom.Node) || op.Narrow && leaf.isLength()
		}
	case op.Reaches(n, use.Directly, use.Widening), bits <= 16 && op.Reaches(n, use.Directly, use.FloatConversion):
		if p.harm = policy.WrapThenWiden; bits <= 16 && !variables {
			p.fills = func(leaf *leafTerm) bool { return fillsItsType(op, leaf) }
		}
	case n.Is(token.SHL):
	case op.Reaches(n, adds, isGuard) && !isCounter(n):
		p.harm = policy.WrapInCheck
	case (narrow || scales) && op.Reaches(n, use.Conversion, isAmount):
		p = purpose{harm: policy.WrapInAmount}
	case narrow && n.Is(token.MUL) && op.Reaches(n, use.Directly, isDividend):
		// Scaling by a million leaves a 32-bit operand room for a few thousand, wherever it comes from.
		isHuge := func(arg *graph.Node) bool { return arg.IsConst() && arg.Int.BitLen() > int(bits)/2 }
		p.harm, p.traits = policy.WrapInRatio, p.traits|policy.Expected.If(slices.ContainsFunc(n.Args, isHuge))
	case scales && !n.Class.WordSized && isScaledFromText(op):
		p = purpose{harm: policy.WrapInAmount}
	}
	return p
}

// indexesModuloTable recognises a byte that only indexes: a table with an entry for each byte is
// indexed modulo its size.
func indexesModuloTable(op *operation) bool {
	slicing := func(u graph.Use) bool { return u.User.Op == graph.Slice }
	return op.OnlyReaches(op.Node, use.Directly, use.Position) && !op.Reaches(op.Node, use.Directly, slicing)
}

func returnsDifferenceOfParsed(op *operation) bool {
	n := op.Node
	return n.Class.Word.Bits == 64 && op.OnlyReaches(n, use.Conversion, use.Return) &&
		!slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return op.source(arg) != spec.Parsed })
}

func (p purpose) describe(op *operation, leaf *leafTerm) policy.Attributes {
	a := describeLeaf(op, leaf)
	a.Harm, a.Traits = p.harm, a.Traits|p.traits|policy.FillsType.If(p.fills != nil && p.fills(leaf))
	return a
}

// isScaledFromText reports whether a product is made of parsed numbers, constants and units.
func isScaledFromText(op *operation) bool {
	n := op.Node
	if slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return arg.IsConst() && arg.Int.Sign() < 0 }) {
		return false
	}
	if at := slices.IndexFunc(n.Args, func(arg *graph.Node) bool { return isUnit(op, arg) }); at >= 0 && n.Is(token.MUL) {
		n = n.Args[1-at]
	}
	return op.source(n) == spec.Parsed
}

// isUnit recognises a factor that is one of a few constants, the largest of which then occurs.
func isUnit(op *operation, n *graph.Node) bool {
	isVariable := func(arg *graph.Node) bool { return !arg.IsConst() }
	picksConstant := n.Op == graph.Phi && n.Block.Loop == nil && !slices.ContainsFunc(n.Args, isVariable)
	return picksConstant && op.State.RangeOf(n).Hi.BitLen() > 1
}

// isCheckedOnceWidened reports whether the result is widened and then compared with the limit of its
// own type, to catch a wrap that has already happened.
func isCheckedOnceWidened(op *operation) bool {
	n := op.Node
	return op.Reaches(n, use.Directly, func(widened graph.Use) bool {
		return use.Widening(widened) && op.Reaches(widened.User, use.Directly, func(u graph.Use) bool {
			withTop := use.Ordering(u) && u.Other().IsConst() && u.Other().Int == n.Class.Fit.Hi
			return withTop && (use.Relation(u) == token.GTR || use.Relation(u) == token.LEQ)
		})
	})
}

// fillsItsType reports whether a number is stored or passed in a type that was chosen to be just wide enough for it.
func fillsItsType(op *operation, leaf *leafTerm) bool {
	n := leaf.Atom.Node
	field, _ := n.FieldRead()
	isStep := op.Reaches(op.Node, use.Directly, func(u graph.Use) bool { return u.User.Op == graph.Store })
	isHeld := (field != nil || n.Call() != nil) && n.Op != graph.Phi && slices.Contains(op.Node.Args, n)
	return isHeld && !isStep && leaf.Limit == nil && n.Class.Unsigned() && !isEnumeration(op, n)
}

// isCounter reports whether a sum is the next value of the loop variable that it is made from.
func isCounter(n *graph.Node) bool {
	return n.Args[0].Op == graph.Phi && slices.Contains(n.Args[0].Args, n) && n.Args[1].IsConst()
}

// findOverflow finds arithmetic that can leave its type, on its way to a use that needs the exact value.
func findOverflow(op *operation) *Witness {
	s, n := op.State, op.Node
	if !op.MayWrap || n.Class.MixesKinds {
		return nil
	}
	p := purposeOf(op)
	if p.harm == 0 || op.isReported(n, s.Block()) {
		return nil
	}
	accept := func(leaf *leafTerm) bool { return op.judge(p.describe(op, leaf)).Reports() }
	exact, top := s.Exact(n), n.Class.Fit.Hi
	var ex *example
	var total interval.Int
	if exact.IsSum {
		if ex = op.seek(ranges.Number(top).Sub(exact.Sum), accept, exact.Sum); ex != nil {
			total = ex.Values[0]
		}
	} else if !exact.FitsHi {
		ex, total = seekProduct(op, accept)
	}
	if ex == nil {
		return nil
	}
	fault := faultOf(op, ex, n, total)
	fault.Rule, fault.Failure, fault.Evidence = site.Overflow, site.Wraps, evidence.Shape
	switch p.harm {
	case policy.WrapThenWiden:
		fault.Failure = site.WrapsBeforeWiden
	case policy.WrapInCheck:
		fault.Failure = site.WrapsInGuard
	}
	if n.Is(token.SHL) {
		fault.Rule = site.BadShift
	}
	if len(ex.Leaves) > 0 && isData(&ex.Leaves[0]) {
		fault.Evidence = sourceOf(ex.Leaves[0].Origin).Evidence()
	}
	fault.Subject, fault.Value = op.Written(n.Args[0]), ""
	if n.Args[0].IsConst() {
		fault.Subject = op.Written(n.Args[1])
	}
	if fault.Limit = n.Class.Fit.String(); n.Class.Uniform {
		fault.Outcome = n.Class.Word.WrapInt(total).String()
	}
	result := found(fault, culprits(op, ex)...)
	result.Attributes = policy.Attributes{Harm: p.harm, Needs: policy.PathAlone}
	if at := slices.IndexFunc(ex.Leaves, func(leaf leafTerm) bool { return accept(&leaf) }); at >= 0 {
		result.Attributes = p.describe(op, &ex.Leaves[at])
	}
	return result
}

// seekProduct finds two factors that are each free to be large enough.
func seekProduct(op *operation, accept func(*leafTerm) bool) (*example, interval.Int) {
	s, n := op.State, op.Node
	x, y := n.Args[0], n.Args[1]
	rx, ry := s.RangeOf(x), s.RangeOf(y)
	beyond := n.Class.Fit.Hi.Plus(1)
	atLeast := func(operand *graph.Node, least interval.Int) *example {
		if operand.IsConst() {
			return &example{Values: []interval.Int{operand.Int}}
		}
		if largest := s.RangeOf(operand).Hi; isUnit(op, operand) && least.LessEq(largest) {
			return &example{Values: []interval.Int{largest}}
		}
		return op.seek(ranges.Number(least.Plus(-1)).Sub(s.Value(operand)), accept, s.Value(operand))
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
	ofY := atLeast(y, leastY)
	if ofY == nil {
		return nil, beyond
	}
	divisor, _ := factor(ofY.Values[0]).Int64()
	ofX := atLeast(x, beyond.CeilDiv(max(divisor, 1)))
	if ofX == nil {
		return nil, beyond
	}
	total := ofX.Values[0].Mul(factor(ofY.Values[0]))
	if x != y {
		ofX.Leaves, ofX.Inputs = append(ofX.Leaves, ofY.Leaves...), append(ofX.Inputs, ofY.Inputs...)
	}
	if n.Class.Fit.Has(total) || total.IsInf() {
		return nil, beyond
	}
	return ofX, total
}
