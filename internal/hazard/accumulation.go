package hazard

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/evidence"
)

// findAccumulation finds total = total*base + digit in a loop that nothing limits.
func (t *trial) findAccumulation() bool {
	n := t.node
	at := slices.IndexFunc(n.Args, (*graph.Node).IsConst)
	if at < 0 || !n.Class.Uniform {
		return false
	}
	base, _ := n.Args[at].Int.Int64()
	if n.Is(token.SHL) && base >= 0 && base <= 4 {
		base = 1 << base
	}
	if base != 8 && base != 10 && base != 16 {
		return false
	}
	total := n.Args[1-at]
	if total.Op != graph.Phi || total.Block.Loop == nil || t.tracer.IsBlamed(total, total.Block) || t.isUnderControl(total, total) || t.passesAreLimited(total.Block) {
		return false
	}
	var digit evidence.Origin
	if !t.reaches(n, directly, func(u graph.Use) bool {
		// Bytes that are not turned into digits first are being hashed or packed.
		if u.User.Is(token.ADD, token.OR) && (base == 10 || isDigit(t.state.RangeOf(unwidened(other(u))), base)) {
			digit = t.tracer.Origin(other(u), spec.Value)
		}
		return digit.Source == spec.Decoded && !t.isUnderControl(u.User, total)
	}) || t.isUnderControl(n, total) || !t.isUnboundedInput(evidence.Buffer(digit.Node)) || t.isMasked(n) || t.isMixed(n) {
		return false
	}
	t.tracer.Blame(total, total.Block) // once, however many kinds of digit it gathers
	least := n.Class.Fit.Hi.FloorDiv(base).Plus(1)
	digit.Source = spec.Parsed
	t.report(Fault{
		Rule: Overflow, Failure: Accumulates, Evidence: Parsed, Subject: t.written(total), Value: least.String(),
		Outcome: n.Class.Word.WrapInt(least.Times(base)).String(), Limit: n.Class.Fit.String(), Trace: t.originSteps(digit, "each digit", ""),
	}, n)
	return true
}

// isDigit reports whether a range has no more values than a base has digits, whatever is still to be subtracted.
func isDigit(r interval.Range, base int64) bool { return r.Hi.Sub(r.Lo).Less(interval.Of(base)) }

// isUnderControl reports whether a running total, or a step towards its next value, is checked inside its loop.
// That it has not become smaller is no check: a product can wrap to anything.
func (t *trial) isUnderControl(n, total *graph.Node) bool {
	loop := t.state.Block().Innermost
	isNext := func(x *graph.Node) bool { return x.Is(token.ADD) && slices.Contains(x.Args, t.node) }
	return loop == nil || slices.ContainsFunc(t.tracer.Checks(n), func(check *graph.Node) bool {
		if check.Op == graph.Compare && slices.Contains(check.Args, total) && slices.ContainsFunc(check.Args, isNext) {
			return false
		}
		return slices.ContainsFunc(loop.Blocks, func(b *graph.Block) bool { return b.Cond == check }) || check.Op != graph.Compare && loop.Contains(check.Block)
	})
}

// passesAreLimited reports whether a counter of the loop is held below a constant.
func (t *trial) passesAreLimited(header *graph.Block) bool {
	return slices.ContainsFunc(header.Phis, func(phi *graph.Node) bool {
		return phi.IsInt() && slices.ContainsFunc(phi.Args, func(next *graph.Node) bool { return next.Is(token.ADD, token.SUB) && next.Args[0] == phi }) &&
			(t.state.RangeOf(phi).Hi.BitLen() < 8 || t.reaches(phi, isOffsetting, func(u graph.Use) bool {
				return isOrdering(u) && other(u).Op != graph.Len && !isZero(other(u)) && t.decidesWithin(header.Loop, u.User)
			}))
	})
}

// decidesWithin reports whether a comparison is, or leads to, the condition of a block of a loop.
func (t *trial) decidesWithin(loop *graph.Loop, test *graph.Node) bool {
	return len(t.uses(test)) > 0 || slices.ContainsFunc(loop.Blocks, func(b *graph.Block) bool { return b.Cond == test })
}

// findEndlessShift finds digits that are shifted further on each pass of a loop that only the input ends.
func (t *trial) findEndlessShift() bool {
	n, count := t.node, t.node.Args[1].Unconverted()
	if at := slices.IndexFunc(count.Args, (*graph.Node).IsConst); at >= 0 && count.Is(token.MUL) {
		count = count.Args[1-at].Unconverted()
	}
	if count.Op != graph.Phi || count.Block.Loop == nil || t.counterIn(count, count.Block.Loop) == nil || !count.Block.Loop.Contains(t.state.Block()) || slices.ContainsFunc(t.tracer.Checks(count), limitsMoreThanInput) {
		return false
	}
	digit := t.tracer.Origin(n.Args[0], spec.Value)
	if digit.Source != spec.Decoded || digit.Kept || t.passesAreLimited(count.Block) || !t.reaches(n, directly, func(u graph.Use) bool {
		return u.User.Is(token.ADD, token.OR) && other(u).Op == graph.Phi && !t.isUnderControl(u.User, nil)
	}) {
		return false
	}
	// The input ends the loop with a bit of the same byte.
	if !slices.ContainsFunc(t.tracer.Checks(digit.Node), func(check *graph.Node) bool { return t.decidesWithin(count.Block.Loop, check) }) || !t.fn.FacesInput() {
		return false
	}
	width := interval.Of(int64(n.Class.Word.Bits))
	t.report(Fault{
		Rule: BadShift, Failure: ShiftsOut, Evidence: Decoded, Subject: t.written(n.Args[1]), Value: width.String(), Outcome: "0", Limit: "0.." + width.Plus(-1).String(),
		When: "the input goes on until " + t.written(n.Args[1]) + " reaches " + width.String(), Trace: t.originSteps(digit, "each digit", ""),
	}, n)
	return true
}

// limitsMoreThanInput recognises any check but the one for the end of a buffer.
func limitsMoreThanInput(check *graph.Node) bool {
	return check.Op != graph.Compare || !slices.ContainsFunc(check.Args, func(arg *graph.Node) bool { return arg.Op == graph.Len })
}

// isUnboundedInput reports whether a text comes from outside and no check caps its length.
func (t *trial) isUnboundedInput(text *graph.Node) bool {
	return text != nil && (text.Op == graph.Input || t.tracer.Origin(text, spec.Len).Source != spec.Unknown) && t.state.Range(t.state.Len(text)).Hi.BitLen() > 8 &&
		!t.tracer.IsValidated(text, evidence.At(t.state))
}
