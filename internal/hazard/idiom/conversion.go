package idiom

import (
	"go/token"
	"go/types"
	"path"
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
	signOnly, signed := n.ChangesSignOnly(), n.Class.Word.Signed
	toNarrowInt := op.Narrow && n.Class.WordSized
	patterns := interval.Type{Bits: n.Class.Word.Bits}.Range() // of the target's width
	rejectsWrap := func(u graph.Use) bool { return use.Ordering(u) && !letsWrapThrough(op, u) }
	switch source := op.Tracer.Origin(x, spec.Value).Source; {
	case source == spec.Reinterpretable:
		return conventionally
	case IsComparedWithSource(op, n), signOnly && signed && op.Reaches(n, use.ConversionOrJoin, use.SignTest):
		if x.Is(token.SUB) {
			return serialOrder
		}
		return testedAfter
	case signed && op.State.RangeOf(x).Within(patterns) && op.Reaches(n, use.Directly, use.SignTestedByCallee):
		return testedAfter
	case signOnly && op.OnlyReaches(n, use.Directly, use.Key):
		return reinterpreted
	case IsMasked(op, n), x.Op == graph.Complement:
		return masked
	case signOnly && n.IsUintptr() && op.OnlyReaches(n, use.Directly, use.Argument):
		return conventionally
	case n.Class.Unsigned() && isClampedToSigned(op, n), signOnly && x.Class.Unsigned() && op.State.RangeOf(x).IsPoint():
		return reinterpreted
	case signOnly && isMagnitude(x), n.Class.Unsigned() && isNegativeByDesign(op, x):
		return reinterpreted
	case n.Class.Word.Bits < x.Class.Word.Bits && isTakenApart(op, x):
		return takenApart
	case signOnly && n.Class.Unsigned() && op.OnlyReaches(n, use.Directly, rejectsWrap):
		return rangeTrick
	case source == spec.Hashed && !toNarrowInt, source != spec.Hashed && IsMixed(op, n):
		return mixed
	case signOnly && x.Is(token.SUB) && x.Class.Unsigned():
		return serialOrder
	case source == spec.Decoded && signed && !n.Class.WordSized && op.State.RangeOf(x) == patterns,
		signOnly && source == spec.Decoded && !toNarrowInt,
		signOnly && op.OnlyReaches(n, use.Directly, isBitOperation),
		signOnly && signed && n.Class.Word.Bits == 8 && op.State.RangeOf(x).Lo.BitLen() == 8:
		return reinterpreted
	}
	return ""
}

// isTakenApart reports whether other bits of a value are extracted elsewhere.
func isTakenApart(op *site.Operation, x *graph.Node) bool {
	isShift := func(n *graph.Node) bool { return n.Is(token.SHL, token.SHR) }
	if x.Is(token.SHR) || x.Is(token.OR) && slices.ContainsFunc(x.Args, isShift) {
		return true
	}
	if x.Is(token.OR) && x.Args[1].IsConst() {
		x = x.Args[0]
	}
	extracts := func(u graph.Use) bool {
		return u.Arg == 0 && (u.User.Is(token.SHR) || u.User.Is(token.QUO) && u.Other().IsPowerOfTwo() && u.Other().Int.BitLen() > 7)
	}
	return op.Reaches(x.Unconverted(), use.Conversion, extracts) ||
		x.Is(token.QUO) && x.Args[1].IsPowerOfTwo() && x.Args[1].Int.BitLen() > 8
}

// isClampedToSigned recognises a value that was fitted to the signed type of the target's width, and
// is now stored as its bits.
func isClampedToSigned(op *site.Operation, n *graph.Node) bool {
	x, signed := n.Args[0], interval.Type{Bits: n.Class.Word.Bits, Signed: true}.Range()
	if n.ChangesSignOnly() {
		return x.Op == graph.Convert && x.Args[0].IsInt() && x.Args[0].Class.Word.Bits > x.Class.Word.Bits
	}
	r := op.State.RangeOf(x)
	return r.Lo == signed.Lo && r.Within(signed)
}

// isNegativeByDesign recognises a varying value that is negative by its construction, not by a check
// that may be the wrong way round.
func isNegativeByDesign(op *site.Operation, x *graph.Node) bool {
	r := op.State.RangeOf(x)
	return r.Hi.Sign() < 0 && !r.IsPoint() && !slices.ContainsFunc(op.State.Value(x).Terms, func(term ranges.Term) bool {
		return slices.ContainsFunc(slices.Concat(term.Atom.Limits(), term.Atom.Relations()), func(f *ranges.Fact) bool {
			return f.IsCheck() && use.Ordering(graph.Use{User: f.Cause}) && f.Sum.Const.BitLen() <= 1
		})
	})
}

// isMagnitude recognises a negation or an absolute value, which the unsigned type of the same width
// holds even for the minimum.
func isMagnitude(n *graph.Node) bool {
	return n.Op == graph.Negate || n.Op == graph.Phi && slices.ContainsFunc(n.Args, func(arg *graph.Node) bool {
		return arg.Op == graph.Negate && slices.Contains(n.Args, arg.Args[0])
	})
}

// isBitOperation recognises a use that treats its operand as bits, encoders included.
func isBitOperation(u graph.Use) bool {
	if pkg := calleePackage(u.User); pkg != "" {
		return pkg == "encoding/binary" || pkg == "math/bits"
	}
	isShifted := use.Shifted(u, token.SHR) || use.Shifted(u, token.SHL)
	return isShifted || u.User.Op == graph.Complement || u.User.Is(token.AND, token.AND_NOT, token.OR, token.XOR)
}

// customaryConversion recognises the idioms that hold only in the absence of
// evidence: a parsed or a sentinel value in the same place is still a finding.
func customaryConversion(op *site.Operation) string {
	n, x := op.Node, op.Node.Args[0]
	named, _ := types.Unalias(x.Class.Type).(*types.Named)
	switch {
	case !x.IsInt() || x.Class.MixesKinds:
	case named != nil && isEnumerationWithin(op, named, n.Class):
		return "the constants of its enumeration all fit"
	case x.Call() != nil && isSystemCall(x.Call()):
		return "a system call takes and returns every type of number as a uintptr"
	case x.IsUintptr() && n.ChangesSignOnly():
		return "a uintptr holds an address, a size or a descriptor, none of which fills the word"
	case n.Class.Unsigned() && n.ChangesSignOnly() && op.OnlyReaches(n, isScaling, use.ShiftCount):
		return "it makes a shift count unsigned, as Go once required"
	case x.Op == graph.Len && n.Class.Unsigned() && n.Class.Word.Bits >= 32 && op.OnlyReaches(n, use.Directly, isLimit):
		return "a length is the limit of a check, and cutting a limit refuses more, never less"
	case n.ChangesSignOnly() && (isAtomic(x.Call()) || op.OnlyReaches(n, isNegationOrScaling, isAtomicArgument)):
		return "an atomic word holds the bits of a number of the other sign"
	case n.IsUintptr() && op.OnlyReaches(n, use.Directly, use.Argument):
		return "a number is handed on as a machine word"
	case n.ChangesSignOnly() && op.OnlyReaches(n, isNegationOrScaling, isModularTerm):
		return "it is a term of a sum, which two's complement gets right in either type"
	case op.OnlyReaches(n, isPositioning, func(u graph.Use) bool { return u.User.Is(token.OR) }):
		return "it is packed into a word"
	case n.ChangesSignOnly() && x.Is(token.SHL, token.OR, token.AND, token.AND_NOT, token.SHR),
		n.ChangesSignOnly() && x.Op == graph.Convert && x.Args[0].Class.Word == n.Class.Word:
		return reinterpreted
	}
	return ""
}

func isEnumerationWithin(op *site.Operation, named *types.Named, target *graph.Class) bool {
	constants, ok := op.Package.Enumeration(named)
	return ok && constants.Within(target.Fit)
}

// isSystemCall recognises a call whose several arguments are all machine words.
func isSystemCall(call *graph.Node) bool {
	isOtherType := func(arg *graph.Node) bool { return !arg.IsUintptr() }
	return call.Op == graph.Call && len(call.Args) > 2 && !slices.ContainsFunc(call.Args, isOtherType)
}

// isLimit recognises the use of a length to bound a variable position.
func isLimit(u graph.Use) bool {
	return use.Ordering(u) && !u.Other().IsConst() || u.User.Is(token.REM) && u.Arg == 1
}

func isScaling(u graph.Use) bool {
	return u.User.Is(token.MUL, token.REM, token.AND) && u.Other().IsConst()
}

func isNegationOrScaling(u graph.Use) bool {
	return u.User.Op == graph.Negate || u.User.Is(token.MUL) && u.User.Class.Unsigned()
}

// isModularTerm recognises a term that is added to or subtracted from a variable.
func isModularTerm(u graph.Use) bool { return u.User.Is(token.ADD, token.SUB) && !u.Other().IsConst() }

func isPositioning(u graph.Use) bool { return use.Conversion(u) || use.Shifted(u, token.SHL) }

func isAtomic(call *graph.Node) bool { return path.Base(calleePackage(call)) == "atomic" }

func isAtomicArgument(u graph.Use) bool { return isAtomic(u.User) }
