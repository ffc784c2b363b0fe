package idiom

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

func subtractionIdiom(op *site.Operation) string {
	n, x, y := op.Node, op.Node.Args[0], op.Node.Args[1]
	byOne := y.IsConst() && y.Int.BitLen() == 1
	masks := func(u graph.Use) bool { return use.Masking(u) || u.User.Op == graph.Complement }
	switch {
	case byOne && (x.Is(token.SHL) || op.Reaches(n, use.KeepingLowBits, masks)), x.IsZero():
		return bitTrick
	case IsComparedWithSource(op, n):
		return testedAfter
	case op.OnlyReaches(n, use.Directly, func(u graph.Use) bool { return use.Conversion(u) && u.User.ChangesSignOnly() }):
		return serialOrder
	case isWidenedLimit(op, n) || op.Reaches(n, use.Conversion, func(u graph.Use) bool { return letsWrapThrough(op, u) }):
		return ""
	case op.OnlyReaches(n, use.Conversion, use.Comparison) && !op.Reaches(n, use.Conversion, use.ZeroTest) && y.IsConst(),
		y.IsConst() && op.Reaches(n, use.Conversion, func(u graph.Use) bool { return use.Ordering(u) && !use.ZeroTest(u) }):
		return rangeTrick
	case op.OnlyReaches(n, use.Conversion, use.ShiftCount):
		return shiftsAway
	case IsMasked(op, n), op.OnlyReaches(n, use.Conversion, extractsBorrow):
		return masked
	case IsMixed(op, n):
		return mixed
	}
	return ""
}

// isWidenedLimit recognises a difference that serves only as the room for something's length.
// Were it an index that folds two checks into one, it would be used as one too.
func isWidenedLimit(op *site.Operation, n *graph.Node) bool {
	return op.OnlyReaches(n, use.Directly, use.Widening) && op.OnlyReaches(n, use.Widening, func(u graph.Use) bool {
		return use.Ordering(u) && u.Other().Op == graph.Len && use.AsksIfBelow(u)
	})
}

// extractsBorrow recognises the shift that turns the top bit of a difference into a flag.
func extractsBorrow(u graph.Use) bool {
	return use.Shifted(u, token.SHR) && u.Other().IsConst() &&
		interval.Of(int64(u.User.Class.Word.Bits/2)).LessEq(u.Other().Int)
}

// isRefusedAsTooLarge recognises a difference that is checked at both ends of a slice. The check below
// zero is idle, but the other catches what wraps.
func isRefusedAsTooLarge(op *site.Operation) bool {
	return op.Node.Class.Word.Bits >= 32 && op.Reaches(op.Node, use.Directly, use.ZeroTest) &&
		op.Reaches(op.Node, use.Directly, func(u graph.Use) bool { return use.Ordering(u) && u.Other().Unconverted().Op == graph.Len })
}

// IsOftenModular recognises differences whose wrap is more often harmless than not.
func IsOftenModular(op *site.Operation) bool {
	n := op.Node
	// In a - b + c the wrap of the first step is undone by the second.
	if op.OnlyReaches(n, use.Directly, func(u graph.Use) bool { return u.User.Is(token.ADD) && !u.Other().Is(token.MUL) }) {
		return true
	}
	if x := n.Args[0]; x.Is(token.ADD) && x.Args[1] == n.Args[1] {
		return true // it takes back an addition that wrapped
	}
	// Addresses wrap by design, and so does what is taken apart bit by bit afterwards.
	if n.IsUintptr() || op.Reaches(n, use.KeepingLowBits, func(u graph.Use) bool { return use.Masking(u) && !u.Other().IsConst() }) {
		return true
	}
	// Timestamps and sequence numbers are compared by their wrapped distance.
	if op.Reaches(n, use.Directly, func(u graph.Use) bool {
		return use.Ordering(u) && u.Other().IsConst() && !use.ZeroTest(u) && !letsWrapThrough(op, u)
	}) {
		return true
	}
	// The difference is worked out both ways round, and the right one kept.
	if op.OnlyReaches(n, use.Directly, func(u graph.Use) bool {
		return u.User.Op == graph.Phi && slices.ContainsFunc(u.User.Args, func(arg *graph.Node) bool {
			return arg.Is(token.SUB) && arg.Args[0] == n.Args[1] ||
				arg.IsZero() && u.User.Block.Loop == nil && u.User.Block.Idom == n.Block
		})
	}) {
		return true
	}
	if n.Class.Word.Bits > 8 || op.Reaches(n, use.Offsetting, use.Position) {
		return false
	}
	if n.Args[0].Op == graph.Phi && slices.Contains(n.Args[0].Args, n) && !n.Args[1].IsConst() {
		return true // a checksum
	}
	// Bytes are stored as differences by filters, and digits are mostly validated elsewhere.
	literal, _ := ast.Unparen(op.Operands()[1]).(*ast.BasicLit)
	return literal != nil && literal.Kind == token.CHAR && op.State.RangeOf(n.Args[0]) == n.Class.Range ||
		op.Reaches(n, use.Directly, func(u graph.Use) bool { return u.User.Op == graph.Store && u.User.Args[0].Op == graph.ElemAddr })
}

// letsWrapThrough recognises a check that a wrapped value, being huge, passes: it keeps a loop going,
// or escapes an error. A wrap folds two checks into one only where it is then rejected.
func letsWrapThrough(op *site.Operation, u graph.Use) bool {
	at := slices.IndexFunc(op.Func.Graph.Blocks, func(b *graph.Block) bool { return b.Cond == u.User })
	if !use.Ordering(u) || at < 0 {
		return false
	}
	test := op.Func.Graph.Blocks[at]
	huge, small := test.Succs[0], test.Succs[1]
	if relation := use.Relation(u); relation == token.LSS || relation == token.LEQ {
		huge, small = small, huge
	}
	if test.EndsLoop() {
		return test.Innermost.Contains(huge) && !u.Other().IsConst()
	}
	return returnsError(small) && !returnsError(huge)
}

func returnsError(b *graph.Block) bool {
	if len(b.Succs) > 0 || len(b.Steps) == 0 {
		return false
	}
	last := b.Steps[len(b.Steps)-1].Node
	return last.Op == graph.Return && slices.ContainsFunc(last.Args, func(result *graph.Node) bool {
		errorType := types.Universe.Lookup("error").Type()
		return result.Op != graph.Const && (result.Op == graph.Boxed || types.Identical(result.Class.Type, errorType))
	})
}
