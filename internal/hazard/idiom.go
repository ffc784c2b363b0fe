package hazard

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
)

// The idioms, as audit words them.
const (
	takenApart     = "the word is taken apart"
	masked         = "the result is masked"
	mixed          = "it mixes bits, as a hash or cipher does"
	reinterpreted  = "it reinterprets the bits as two's complement"
	rangeTrick     = "wrapping folds two checks into one"
	shiftsAway     = "a count that wraps shifts every bit away"
	bitTrick       = "it makes or applies a mask"
	serialOrder    = "the sign of the wrapped difference gives the order"
	testedAfter    = "the result is tested for wrapping afterwards"
	conventionally = "values of this kind are converted by convention"
)

// isMasking recognises a use that keeps only low bits, on which wrapping has no effect.
func isMasking(u graph.Use) bool {
	return u.User.Is(token.AND, token.AND_NOT) || u.User.Is(token.REM) && u.Arg == 0 && u.User.Class.Unsigned() && isPowerOfTwo(other(u))
}

func isPowerOfTwo(n *graph.Node) bool {
	value, _ := n.Int.Int64()
	return n.IsConst() && value > 0 && value&(value-1) == 0
}

// keepsLowBits recognises a use whose low bits depend only on those of its operand.
func keepsLowBits(u graph.Use) bool {
	return isConversion(u) || u.User.Is(token.ADD, token.SUB, token.MUL, token.OR) || u.User.Is(token.SHL) && u.Arg == 0 ||
		u.User.Op == graph.Complement || u.User.Op == graph.Negate
}

func (t *trial) isMasked(n *graph.Node) bool {
	return t.onlyReaches(n, func(u graph.Use) bool { return keepsLowBits(u) || u.User.Is(token.SHR) && u.Arg == 0 }, isMasking)
}

// isScrambler recognises the operations of a hash or cipher: exclusive or, rotation, and multiplication by a large odd number.
func isScrambler(n *graph.Node) bool {
	switch {
	case n.Is(token.XOR):
		return true
	case n.Is(token.MUL):
		return slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return arg.IsConst() && arg.Int.BitLen() > 20 && arg.Int.Mod(2) == 1 })
	case n.Is(token.OR):
		x, y := n.Args[0], n.Args[1]
		return x.Is(token.SHL, token.SHR) && y.Is(token.SHL, token.SHR) && x.Token != y.Token && x.Args[0] == y.Args[0]
	}
	return n.Op == graph.Call && n.Callee.Object != nil && n.Callee.Object.Pkg() != nil && n.Callee.Object.Pkg().Path() == "math/bits" && !n.Class.WordSized
}

// isMixed reports whether a value comes from, or goes into, such an operation.
func (t *trial) isMixed(n *graph.Node) bool {
	var comesFrom func(n *graph.Node, depth int) bool
	comesFrom = func(n *graph.Node, depth int) bool {
		if isScrambler(n) || n.Call() != nil && (isScrambler(n.Call()) || t.tracer.Origin(n, spec.Value).Source == spec.Hashed && n.Class.Unsigned()) {
			return true
		}
		passesOn := n.Op == graph.Convert || n.Op == graph.Phi || n.Is(token.ADD, token.SUB, token.MUL, token.SHL, token.SHR, token.OR)
		return depth > 0 && passesOn && len(n.Args) <= 3 && slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return comesFrom(arg, depth-1) })
	}
	return comesFrom(n, 3) || t.reaches(n, func(u graph.Use) bool { return keepsLowBits(u) || u.User.Is(token.SHR) && u.Arg == 0 },
		func(u graph.Use) bool { return isScrambler(u.User) })
}

// isTakenApart reports whether other bits of a value are extracted elsewhere.
func (t *trial) isTakenApart(x *graph.Node) bool {
	if x.Is(token.SHR) || x.Is(token.OR) && slices.ContainsFunc(x.Args, func(arg *graph.Node) bool { return arg.Is(token.SHL, token.SHR) }) {
		return true
	}
	if x.Is(token.OR) && x.Args[1].IsConst() {
		x = x.Args[0]
	}
	extracts := func(u graph.Use) bool {
		return u.Arg == 0 && (u.User.Is(token.SHR) || u.User.Is(token.QUO) && isPowerOfTwo(other(u)) && other(u).Int.BitLen() > 7)
	}
	return t.reaches(x.Unconverted(), isConversion, extracts) || x.Is(token.QUO) && isPowerOfTwo(x.Args[1]) && x.Args[1].Int.BitLen() > 8
}

// isComparedWithSource reports whether a result is compared with one of its own operands, directly or once undone.
func (t *trial) isComparedWithSource(n *graph.Node) bool {
	undoes := func(u graph.Use) bool {
		return isConversion(u) || u.User.Is(token.QUO, token.SHR, token.SUB) && u.Arg == 0
	}
	return t.reaches(n, undoes, func(u graph.Use) bool {
		return isComparison(u) && !other(u).IsConst() && slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return arg.Unconverted() == other(u).Unconverted() })
	})
}

func changesSignOnly(conversion *graph.Node) bool {
	return conversion.Args[0].IsInt() && conversion.Class.Word.Bits == conversion.Args[0].Class.Word.Bits
}

func (t *trial) conversionIdiom() string {
	n, x := t.node, t.node.Args[0]
	switch source := t.tracer.Origin(x, spec.Value).Source; {
	case source == spec.Reinterpretable:
		return conventionally
	case t.isComparedWithSource(n), changesSignOnly(n) && n.Class.Word.Signed && t.reaches(n, isConversionOrJoin, isSignTest):
		if x.Is(token.SUB) {
			return serialOrder
		}
		return testedAfter
	case n.Class.Word.Signed && t.state.RangeOf(x).Within(interval.Type{Bits: n.Class.Word.Bits}.Range()) && t.reaches(n, directly, isSignTestedByCallee):
		return testedAfter
	case changesSignOnly(n) && t.onlyReaches(n, directly, isKey):
		return reinterpreted
	case t.isMasked(n), x.Op == graph.Complement:
		return masked
	case changesSignOnly(n) && isUintptr(n) && t.onlyReaches(n, directly, isArgument):
		return conventionally
	case n.Class.Unsigned() && t.isClampedToSigned(n), changesSignOnly(n) && x.Class.Unsigned() && t.state.RangeOf(x).IsPoint():
		return reinterpreted
	case changesSignOnly(n) && isMagnitude(x), n.Class.Unsigned() && t.isNegativeByDesign(x):
		return reinterpreted
	case n.Class.Word.Bits < x.Class.Word.Bits && t.isTakenApart(x):
		return takenApart
	case changesSignOnly(n) && n.Class.Unsigned() && t.onlyReaches(n, directly, isOrdering):
		return rangeTrick
	case source == spec.Hashed && !(t.narrow && n.Class.WordSized), source != spec.Hashed && t.isMixed(n):
		return mixed
	case changesSignOnly(n) && x.Is(token.SUB) && x.Class.Unsigned():
		return serialOrder
	case source == spec.Decoded && n.Class.Word.Signed && !n.Class.WordSized && t.state.RangeOf(x) == interval.Type{Bits: n.Class.Word.Bits}.Range():
		return reinterpreted
	case changesSignOnly(n) && (source == spec.Decoded && !(t.narrow && n.Class.WordSized) || t.onlyReaches(n, directly, isBitOperation) || n.Class.Word.Bits == 8 && n.Class.Word.Signed && t.state.RangeOf(x).Lo.BitLen() == 8):
		return reinterpreted
	}
	return ""
}

// isClampedToSigned recognises a value that was fitted to the signed type of the target's width, and is now stored as its bits.
func (t *trial) isClampedToSigned(n *graph.Node) bool {
	x, signed := n.Args[0], interval.Type{Bits: n.Class.Word.Bits, Signed: true}.Range()
	if changesSignOnly(n) {
		return x.Op == graph.Convert && x.Args[0].IsInt() && x.Args[0].Class.Word.Bits > x.Class.Word.Bits
	}
	r := t.state.RangeOf(x)
	return r.Lo == signed.Lo && r.Within(signed)
}

// isNegativeByDesign recognises a varying value that is negative by its construction, not by a check that may be the wrong way round.
func (t *trial) isNegativeByDesign(x *graph.Node) bool {
	r := t.state.RangeOf(x)
	return r.Hi.Sign() < 0 && !r.IsPoint() && !slices.ContainsFunc(t.state.Value(x).Terms, func(term ranges.Term) bool {
		return slices.ContainsFunc(slices.Concat(term.Atom.Limits(), term.Atom.Relations()), func(f *ranges.Fact) bool {
			return f.IsCheck() && f.Cause.Op == graph.Compare && isOrdering(graph.Use{User: f.Cause})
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

func (t *trial) subtractionIdiom() string {
	n, x, y := t.node, t.node.Args[0], t.node.Args[1]
	switch {
	case y.IsConst() && y.Int.BitLen() == 1 && (x.Is(token.SHL) || t.reaches(n, keepsLowBits, func(u graph.Use) bool { return isMasking(u) || u.User.Op == graph.Complement })), isZero(x):
		return bitTrick
	case t.isComparedWithSource(n):
		return testedAfter
	case t.onlyReaches(n, directly, func(u graph.Use) bool { return isConversion(u) && changesSignOnly(u.User) }):
		return serialOrder
	case t.isWidenedLimit(n):
		return ""
	case t.onlyReaches(n, isConversion, isComparison) && !t.reaches(n, isConversion, isZeroTest) && y.IsConst(),
		y.IsConst() && t.reaches(n, isConversion, func(u graph.Use) bool { return isOrdering(u) && !isZeroTest(u) }):
		return rangeTrick
	case t.onlyReaches(n, isConversion, isShiftCount):
		return shiftsAway
	case t.isMasked(n), t.onlyReaches(n, isConversion, extractsBorrow):
		return masked
	case t.isMixed(n):
		return mixed
	}
	return ""
}

// isWidenedLimit recognises a difference that serves only as the room for something's length.
// Were it an index that folds two checks into one, it would be used as one too.
func (t *trial) isWidenedLimit(n *graph.Node) bool {
	return t.onlyReaches(n, directly, isWidening) && t.onlyReaches(n, isWidening, func(u graph.Use) bool {
		return isOrdering(u) && other(u).Op == graph.Len && (relation(u) == token.LSS || relation(u) == token.GEQ)
	})
}

// extractsBorrow recognises the shift that turns the top bit of a difference into a flag.
func extractsBorrow(u graph.Use) bool {
	return u.User.Is(token.SHR) && u.Arg == 0 && other(u).IsConst() && interval.Of(int64(u.User.Class.Word.Bits/2)).LessEq(other(u).Int)
}

func isZeroTest(u graph.Use) bool { return isOrdering(u) && isZero(other(u)) }

func (t *trial) overflowIdiom() string {
	switch n := t.node; {
	case t.isComparedWithSource(n), n.Is(token.ADD) && n.Class.Word.Signed && t.reaches(n, isConversionOrJoin, isSignTest):
		return testedAfter
	case t.isMasked(n):
		return masked
	case t.isMixed(n):
		return mixed
	}
	return ""
}
