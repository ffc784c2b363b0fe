package hazard

import (
	"go/token"
	"go/types"
	"math"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/evidence"
)

var signedByte = interval.Type{Bits: 8, Signed: true}

func isSignedByte(n *graph.Node) bool {
	return n.IsInt() && n.Class.Uniform && n.Class.Word == signedByte
}

// signedByteIn returns the int8 that a value is, or is widened from with its sign.
func signedByteIn(n *graph.Node) *graph.Node {
	for n != nil && !isSignedByte(n) {
		if n.Op != graph.Convert || !n.Args[0].IsInt() || !n.Args[0].Class.Word.Signed || n.Args[0].Class.Word.Bits > n.Class.Word.Bits || n.Class.Word.Bits == 8 {
			return nil
		}
		n = n.Args[0]
	}
	return n
}

// mayBeHighByte reports whether nothing keeps a signed byte from being negative.
func (t *trial) mayBeHighByte(b *graph.Node) bool {
	holder := evidence.Buffer(b)
	named, _ := types.Unalias(b.Class.Type).(*types.Named)
	return t.state.RangeOf(b).Lo == interval.Of(math.MinInt8) && (named == nil || !t.pkg.IsEnumeration(named)) && (holder == nil || !t.tracer.IsTable(holder)) &&
		!t.tracer.Clouded(b, spec.Value, evidence.At(t.state).Knowing(t.state.Facts()...))
}

// indexesByteTable reports whether a signed byte indexes a table that has an entry for every byte.
func (t *trial) indexesByteTable(o *ranges.Obligation, leaf *evidence.Leaf) bool {
	if o.Container == nil || !o.Container.Class.HasLength() {
		return false
	}
	return leaf.Limit == nil && t.state.Range(t.state.Len(o.Container)) == interval.Between(256, 256)
}

// findSignExtension finds a byte whose sign is spread over bits that are meant to hold something else.
func (t *trial) findSignExtension() bool {
	n, x := t.node, t.node.Args[0]
	b := signedByteIn(x)
	if b == nil || x.Class.Unsigned() || n.Class.Word.Bits <= x.Class.Word.Bits || t.pkg.Wraps(t.Node.Pos(), n.Class.Type) {
		return false
	}
	// Extending to 32 bits and then to an unsigned 64 means the 32-bit pattern.
	twoSteps := b != x && n.Class.Unsigned() && b.Op == graph.Convert
	belowOtherBits := func(u graph.Use) bool {
		return u.User.Is(token.OR, token.XOR) && !other(u).IsConst() ||
			u.User.Is(token.ADD) && (other(u).Is(token.SHL) || other(u).Is(token.MUL) && n.Class.Unsigned() && other(u).Args[0].Op == graph.Phi)
	}
	// Only the topmost byte of a word may keep its sign.
	underAnother := func(u graph.Use) bool {
		return u.User.Is(token.SHL) && u.Arg == 0 && other(u).IsConst() && t.reaches(u.User, directly, func(v graph.Use) bool {
			return v.User.Is(token.OR) && other(v).Is(token.SHL) && other(v).Args[1].IsConst() && other(u).Int.Less(other(v).Args[1].Int)
		})
	}
	keepsWidth := func(u graph.Use) bool { return isConversion(u) && changesSignOnly(u.User) }
	if !twoSteps && !t.reaches(n, keepsWidth, belowOtherBits) && !t.reaches(n, directly, underAnother) || t.isMasked(n) || !t.mayBeHighByte(b) {
		return false
	}
	t.report(Fault{
		Rule: SignedByte, Failure: SignExtends, Evidence: Shape, Subject: t.written(x), Value: "-128",
		Outcome: n.Class.Word.WrapInt(interval.Of(math.MinInt8)).String(),
	}, n)
	return true
}

// findSignedBits finds a byte that is shifted or divided as an int8 and then used as bits again.
func (t *trial) findSignedBits() bool {
	n, by := t.node, t.node.Args[1]
	b := signedByteIn(n.Args[0])
	if b == nil || !by.IsConst() || !n.Is(token.SHR, token.QUO, token.REM) || n.Token != token.SHR && (!isPowerOfTwo(by) || b.Op != graph.Convert && by.Int.BitLen() < 4) {
		return false
	}
	// Shifting the sign down makes a mask, and shifting up and down again extends a short field.
	if n.Is(token.SHR) && interval.Of(6).Less(by.Int) || b.Unconverted().Is(token.SHL) || t.pkg.Wraps(t.Node.Pos(), n.Class.Type) {
		return false
	}
	asBits := func(u graph.Use) bool {
		return isConversion(u) && u.User.Class.Unsigned() && u.User.Class.Word.Bits == 8 || isPosition(u)
	}
	if !t.reaches(n, isWidening, asBits) || t.isMasked(n) || !t.mayBeHighByte(b) {
		return false
	}
	example := interval.Between(-127, -127)
	outcomes := map[token.Token]func(interval.Range) interval.Range{token.SHR: example.Shr, token.QUO: example.Quo, token.REM: example.Rem}
	t.report(Fault{
		Rule: SignedByte, Failure: SignedBits, Evidence: Shape, Subject: t.written(n.Args[0]), Value: example.Lo.String(),
		Outcome: outcomes[n.Token](interval.Point(by.Int)).Lo.String(),
	}, n)
	return true
}

// comparesWithHighByte reports whether a signed byte is compared with a constant that only an unsigned one can reach.
func comparesWithHighByte(value, limit *graph.Node) bool {
	return signedByteIn(value) != nil && slices.Contains([]int{7, 8}, limit.Int.BitLen()) && interval.Of(math.MaxInt8).LessEq(limit.Int)
}
