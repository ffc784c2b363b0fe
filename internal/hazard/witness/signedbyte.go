package witness

import (
	"go/token"
	"math"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/idiom"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

var signedByte = interval.Type{Bits: 8, Signed: true}

func isSignedByte(n *graph.Node) bool {
	return n.IsInt() && n.Class.Uniform && n.Class.Word == signedByte
}

// signedByteIn returns the int8 that a value is, or is widened from with its sign.
func signedByteIn(n *graph.Node) *graph.Node {
	for n != nil && !isSignedByte(n) {
		fromSigned := n.Op == graph.Convert && n.Args[0].IsInt() && n.Args[0].Class.Word.Signed
		if !fromSigned || n.Args[0].Class.Word.Bits > n.Class.Word.Bits || n.Class.Word.Bits == 8 {
			return nil
		}
		n = n.Args[0]
	}
	return n
}

// mayBeHighByte reports whether nothing keeps a signed byte from being negative.
func mayBeHighByte(op *operation, b *graph.Node) bool {
	if op.State.RangeOf(b).Lo != interval.Of(math.MinInt8) || isEnumeration(op, b) {
		return false
	}
	if holder := flow.Buffer(b); holder != nil && op.Tracer.IsTable(holder) {
		return false
	}
	return !op.Tracer.Clouded(b, spec.Value, flow.At(op.State).Knowing(op.State.Facts()...))
}

// findSignExtension finds a byte whose sign is spread over bits that are meant to hold something else.
func findSignExtension(op *operation) *Witness {
	n, x := op.Node, op.Node.Args[0]
	b := signedByteIn(x)
	if b == nil || x.Class.Unsigned() || n.Class.Word.Bits <= x.Class.Word.Bits || op.DeclaresWrap(n.Class.Type) {
		return nil
	}
	// Extending to 32 bits and then to an unsigned 64 means the 32-bit pattern.
	twoSteps := b != x && n.Class.Unsigned() && b.Op == graph.Convert
	belowOtherBits := func(u graph.Use) bool {
		if !u.User.Is(token.ADD) {
			return u.User.Is(token.OR, token.XOR) && !u.Other().IsConst()
		}
		upper := u.Other()
		return upper.Is(token.SHL) || upper.Is(token.MUL) && n.Class.Unsigned() && upper.Args[0].Op == graph.Phi
	}
	// Only the topmost byte of a word may keep its sign.
	underAnother := func(u graph.Use) bool {
		return use.Shifted(u, token.SHL) && u.Other().IsConst() && op.Reaches(u.User, use.Directly, func(v graph.Use) bool {
			return v.User.Is(token.OR) && v.Other().Is(token.SHL) && v.Other().Args[1].IsConst() &&
				u.Other().Int.Less(v.Other().Args[1].Int)
		})
	}
	keepsWidth := func(u graph.Use) bool { return use.Conversion(u) && u.User.ChangesSignOnly() }
	overwrites := twoSteps || op.Reaches(n, keepsWidth, belowOtherBits) || op.Reaches(n, use.Directly, underAnother)
	if !overwrites || idiom.IsMasked(op.Operation, n) || !mayBeHighByte(op, b) {
		return nil
	}
	return found(site.Fault{
		Rule: site.SignedByte, Failure: site.SignExtends, Evidence: evidence.Shape, Subject: op.Written(x), Value: "-128",
		Outcome: n.Class.Word.WrapInt(interval.Of(math.MinInt8)).String(),
	}, n)
}

// findSignedBits finds a byte that is shifted or divided as an int8 and then used as bits again.
func findSignedBits(op *operation) *Witness {
	n, by := op.Node, op.Node.Args[1]
	b := signedByteIn(n.Args[0])
	if b == nil || !by.IsConst() || !n.Is(token.SHR, token.QUO, token.REM) {
		return nil
	}
	dividesBits := by.IsPowerOfTwo() && (b.Op == graph.Convert || by.Int.BitLen() >= 4)
	if n.Token != token.SHR && !dividesBits {
		return nil
	}
	// Shifting the sign down makes a mask, and shifting up and down again extends a short field.
	if n.Is(token.SHR) && interval.Of(6).Less(by.Int) || b.Unconverted().Is(token.SHL) || op.DeclaresWrap(n.Class.Type) {
		return nil
	}
	asBits := func(u graph.Use) bool {
		return use.Conversion(u) && u.User.Class.Unsigned() && u.User.Class.Word.Bits == 8 || use.Position(u)
	}
	if !op.Reaches(n, use.Widening, asBits) || idiom.IsMasked(op.Operation, n) || !mayBeHighByte(op, b) {
		return nil
	}
	x := interval.Between(-127, -127)
	apply := map[token.Token]func(interval.Range) interval.Range{token.SHR: x.Shr, token.QUO: x.Quo, token.REM: x.Rem}
	return found(site.Fault{
		Rule: site.SignedByte, Failure: site.SignedBits, Evidence: evidence.Shape, Subject: op.Written(n.Args[0]),
		Value: x.Lo.String(), Outcome: apply[n.Token](interval.Point(by.Int)).Lo.String(),
	}, n)
}

// comparesWithHighByte reports whether a signed byte is compared with a constant that only an unsigned one can reach.
func comparesWithHighByte(value, limit *graph.Node) bool {
	return signedByteIn(value) != nil && interval.Between(math.MaxInt8, math.MaxUint8).Has(limit.Int)
}
