package idiom

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

func conversionIdiom(op *site.Operation) string {
	n, x := op.Node, op.Node.Args[0]
	switch source := op.Tracer.Origin(x, spec.Value).Source; {
	case source == spec.Reinterpretable:
		return conventionally
	case IsComparedWithSource(op, n), n.ChangesSignOnly() && n.Class.Word.Signed && op.Reaches(n, use.ConversionOrJoin, use.SignTest):
		if x.Is(token.SUB) {
			return serialOrder
		}
		return testedAfter
	case n.Class.Word.Signed && op.State.RangeOf(x).Within(interval.Type{Bits: n.Class.Word.Bits}.Range()) && op.Reaches(n, use.Directly, use.SignTestedByCallee):
		return testedAfter
	case n.ChangesSignOnly() && op.OnlyReaches(n, use.Directly, use.Key):
		return reinterpreted
	case IsMasked(op, n), x.Op == graph.Complement:
		return masked
	case n.ChangesSignOnly() && n.IsUintptr() && op.OnlyReaches(n, use.Directly, use.Argument):
		return conventionally
	case n.Class.Unsigned() && isClampedToSigned(op, n), n.ChangesSignOnly() && x.Class.Unsigned() && op.State.RangeOf(x).IsPoint():
		return reinterpreted
	case n.ChangesSignOnly() && isMagnitude(x), n.Class.Unsigned() && isNegativeByDesign(op, x):
		return reinterpreted
	case n.Class.Word.Bits < x.Class.Word.Bits && isTakenApart(op, x):
		return takenApart
	case n.ChangesSignOnly() && n.Class.Unsigned() && op.OnlyReaches(n, use.Directly, func(u graph.Use) bool { return use.Ordering(u) && !letsWrapThrough(op, u) }):
		return rangeTrick
	case source == spec.Hashed && !(op.Narrow && n.Class.WordSized), source != spec.Hashed && IsMixed(op, n):
		return mixed
	case n.ChangesSignOnly() && x.Is(token.SUB) && x.Class.Unsigned():
		return serialOrder
	case source == spec.Decoded && n.Class.Word.Signed && !n.Class.WordSized && op.State.RangeOf(x) == interval.Type{Bits: n.Class.Word.Bits}.Range():
		return reinterpreted
	case n.ChangesSignOnly() && (source == spec.Decoded && !(op.Narrow && n.Class.WordSized) || op.OnlyReaches(n, use.Directly, isBitOperation) || n.Class.Word.Bits == 8 && n.Class.Word.Signed && op.State.RangeOf(x).Lo.BitLen() == 8):
		return reinterpreted
	}
	return ""
}

// isTakenApart reports whether other bits of a value are extracted elsewhere.
func isTakenApart(op *site.Operation, x *graph.Node) bool {
	if x.Is(token.SHR) || x.Is(token.OR) && slices.ContainsFunc(x.Args, func(arg *graph.Node) bool { return arg.Is(token.SHL, token.SHR) }) {
		return true
	}
	if x.Is(token.OR) && x.Args[1].IsConst() {
		x = x.Args[0]
	}
	extracts := func(u graph.Use) bool {
		return u.Arg == 0 && (u.User.Is(token.SHR) || u.User.Is(token.QUO) && u.Other().IsPowerOfTwo() && u.Other().Int.BitLen() > 7)
	}
	return op.Reaches(x.Unconverted(), use.Conversion, extracts) || x.Is(token.QUO) && x.Args[1].IsPowerOfTwo() && x.Args[1].Int.BitLen() > 8
}

// isClampedToSigned recognises a value that was fitted to the signed type of the target's width, and is now stored as its bits.
func isClampedToSigned(op *site.Operation, n *graph.Node) bool {
	x, signed := n.Args[0], interval.Type{Bits: n.Class.Word.Bits, Signed: true}.Range()
	if n.ChangesSignOnly() {
		return x.Op == graph.Convert && x.Args[0].IsInt() && x.Args[0].Class.Word.Bits > x.Class.Word.Bits
	}
	r := op.State.RangeOf(x)
	return r.Lo == signed.Lo && r.Within(signed)
}

// isNegativeByDesign recognises a varying value that is negative by its construction, not by a check that may be the wrong way round.
func isNegativeByDesign(op *site.Operation, x *graph.Node) bool {
	r := op.State.RangeOf(x)
	return r.Hi.Sign() < 0 && !r.IsPoint() && !slices.ContainsFunc(op.State.Value(x).Terms, func(term ranges.Term) bool {
		return slices.ContainsFunc(slices.Concat(term.Atom.Limits(), term.Atom.Relations()), func(f *ranges.Fact) bool {
			return f.IsCheck() && use.Ordering(graph.Use{User: f.Cause}) && f.Sum.Const.BitLen() <= 1
		})
	})
}

// isMagnitude recognises a negation or an absolute value, which the unsigned type of the same width holds even for the minimum.
func isMagnitude(n *graph.Node) bool {
	return n.Op == graph.Negate || n.Op == graph.Phi && slices.ContainsFunc(n.Args, func(arg *graph.Node) bool {
		return arg.Op == graph.Negate && slices.Contains(n.Args, arg.Args[0])
	})
}

// isBitOperation recognises a use that treats its operand as bits, encoders included.
func isBitOperation(u graph.Use) bool {
	if call := u.User; call.Op == graph.Call && call.Callee.Object != nil && call.Callee.Object.Pkg() != nil {
		return call.Callee.Object.Pkg().Path() == "encoding/binary" || call.Callee.Object.Pkg().Path() == "math/bits"
	}
	return u.User.Op == graph.Complement || u.User.Is(token.SHR, token.SHL) && u.Arg == 0 || u.User.Is(token.AND, token.AND_NOT, token.OR, token.XOR)
}
