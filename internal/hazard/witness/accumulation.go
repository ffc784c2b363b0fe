package witness

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/idiom"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// findAccumulation finds total = total*base + digit in a loop that nothing limits.
func findAccumulation(op *operation) *Witness {
	if !op.MayWrap {
		return nil
	}
	n := op.Node
	at := slices.IndexFunc(n.Args, (*graph.Node).IsConst)
	if at < 0 || !n.Class.Uniform {
		return nil
	}
	base, _ := n.Args[at].Int.Int64()
	if n.Is(token.SHL) && base >= 0 && base <= 4 {
		base = 1 << base
	}
	if base != 8 && base != 10 && base != 16 {
		return nil
	}
	total := n.Args[1-at]
	if !isLoopVariable(total) || op.isReported(total, total.Block) {
		return nil
	}
	if isUnderControl(op, total, total) || passesAreLimited(op, total.Block) {
		return nil
	}
	var digit flow.Origin
	addsDigit := func(u graph.Use) bool {
		// Bytes that are not turned into digits first are being hashed or packed.
		if u.User.Is(token.ADD, token.OR) && (base == 10 || isDigit(op.State.RangeOf(u.Other().Unwidened()), base)) {
			digit = op.Tracer.Origin(u.Other(), spec.Value)
		}
		return digit.Source == spec.Decoded && !isUnderControl(op, u.User, total)
	}
	if !op.Reaches(n, use.Directly, addsDigit) || isUnderControl(op, n, total) {
		return nil
	}
	if !isUnboundedInput(op, flow.Buffer(digit.Node)) || idiom.IsMasked(op.Operation, n) || idiom.IsMixed(op.Operation, n) {
		return nil
	}
	op.noteReported(total, total.Block) // once, however many kinds of digit it gathers
	least := n.Class.Fit.Hi.FloorDiv(base).Plus(1)
	digit.Source = spec.Parsed
	return found(site.Fault{
		Rule: site.Overflow, Failure: site.Accumulates, Evidence: evidence.Parsed,
		Subject: op.Written(total), Value: least.String(), Outcome: n.Class.Word.WrapInt(least.Times(base)).String(),
		Limit: n.Class.Fit.String(), Trace: originSteps(op, digit, "each digit", ""),
	}, n)
}

// isDigit reports whether a range has no more values than a base has digits, whatever is still to be subtracted.
func isDigit(r interval.Range, base int64) bool { return r.Hi.Sub(r.Lo).Less(interval.Of(base)) }

// isUnderControl reports whether a running total, or a step towards its next value, is checked inside its loop.
// That it has not become smaller is no check: a product can wrap to anything.
func isUnderControl(op *operation, n, total *graph.Node) bool {
	loop := op.State.Block().Innermost
	isNext := func(x *graph.Node) bool { return x.Is(token.ADD) && slices.Contains(x.Args, op.Node) }
	return loop == nil || slices.ContainsFunc(op.Tracer.Checks(n), func(check *graph.Node) bool {
		if check.Op == graph.Compare && slices.Contains(check.Args, total) && slices.ContainsFunc(check.Args, isNext) {
			return false
		}
		return isBranchedOnIn(loop, check) || check.Op != graph.Compare && loop.Contains(check.Block)
	})
}

// passesAreLimited reports whether a counter of the loop is held below a constant.
func passesAreLimited(op *operation, header *graph.Block) bool {
	limits := func(u graph.Use) bool {
		return use.Ordering(u) && u.Other().Op != graph.Len && !u.Other().IsZero() && decidesWithin(op, header.Loop, u.User)
	}
	return slices.ContainsFunc(header.Phis, func(phi *graph.Node) bool {
		counts := phi.IsInt() && stepsItself(phi)
		return counts && (op.State.RangeOf(phi).Hi.BitLen() < 8 || op.Reaches(phi, use.Offsetting, limits))
	})
}

// decidesWithin reports whether a comparison is, or leads to, the condition of a block of a loop.
func decidesWithin(op *operation, loop *graph.Loop, test *graph.Node) bool {
	return len(op.Uses(test)) > 0 || isBranchedOnIn(loop, test)
}

func isBranchedOnIn(loop *graph.Loop, test *graph.Node) bool {
	return slices.ContainsFunc(loop.Blocks, func(b *graph.Block) bool { return b.Cond == test })
}

// isUnboundedInput reports whether a text comes from outside and no check caps its length.
func isUnboundedInput(op *operation, text *graph.Node) bool {
	fromOutside := text != nil && (text.Op == graph.Input || op.Tracer.Origin(text, spec.Len).Source != spec.Unknown)
	return fromOutside && op.State.Range(op.State.Len(text)).Hi.BitLen() > 8 &&
		!op.Tracer.IsValidated(text, flow.At(op.State))
}

// findBytesIntoSign finds a signed number that a loop gathers from as many bytes as the input says, and that nothing
// then checks. Enough of them make it negative, which a later check of its upper limit lets through.
func findBytesIntoSign(op *operation) *Witness {
	n, by := op.Node, op.Node.Args[1]
	total := n.Args[0]
	if total.Is(token.ADD) && total.Args[1].IsConst() {
		total = total.Args[0]
	}
	if !op.MayWrap || !n.Class.Uniform || !n.Class.Word.Signed || !isLoopVariable(total) || !op.Func.CanRefuse() {
		return nil
	}
	if !by.IsConst() || by.Int != interval.Of(7) && by.Int != interval.Of(8) || op.isChecked(n) {
		return nil
	}
	// Shifting it down again extends the sign of a number that is meant to have one.
	isDealtWith := func(u graph.Use) bool {
		return use.SignTest(u) || use.Ordering(u) && u.Other().IsConst() || u.User.Is(token.SHR) || use.Masking(u)
	}
	gathers := func(u graph.Use) bool {
		return u.User.Is(token.ADD, token.OR) && suppliedBy(op, u.Other()) == policy.Sender
	}
	carries := func(u graph.Use) bool { return use.KeepingLowBits(u) || u.User.Op == graph.Phi }
	if !op.Reaches(n, use.Directly, gathers) || op.Reaches(total, carries, isDealtWith) {
		return nil
	}
	count, _ := by.Int.Int64()
	least := interval.Pow2(int(n.Class.Word.Bits) - 1 - int(count))
	return found(site.Fault{
		Rule: site.Overflow, Failure: site.Accumulates, Evidence: evidence.Decoded, Subject: op.Written(n.Args[0]),
		Value: least.String(), Outcome: n.Class.Fit.Lo.String(), Limit: n.Class.Fit.String(),
	}, n)
}
