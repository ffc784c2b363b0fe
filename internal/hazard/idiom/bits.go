package idiom

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// IsMasked reports whether only low bits of a value are ever used.
func IsMasked(op *site.Operation, n *graph.Node) bool {
	return op.OnlyReaches(n, movesBits, use.Masking)
}

func movesBits(u graph.Use) bool { return use.KeepingLowBits(u) || use.Shifted(u, token.SHR) }

// calleePackage gives the path of the package whose function a node calls, or "".
func calleePackage(n *graph.Node) string {
	if n == nil || n.Op != graph.Call || n.Callee.Object == nil || n.Callee.Object.Pkg() == nil {
		return ""
	}
	return n.Callee.Object.Pkg().Path()
}

// isScrambler recognises the operations of a hash or cipher: exclusive or, rotation, and
// multiplication by a large odd number.
func isScrambler(n *graph.Node) bool {
	switch {
	case n.Is(token.XOR):
		return true
	case n.Is(token.MUL):
		isLargeAndOdd := func(arg *graph.Node) bool { return arg.IsConst() && arg.Int.BitLen() > 20 && arg.Int.Mod(2) == 1 }
		return slices.ContainsFunc(n.Args, isLargeAndOdd)
	case n.Is(token.OR):
		x, y := n.Args[0], n.Args[1]
		return x.Is(token.SHL, token.SHR) && y.Is(token.SHL, token.SHR) && x.Token != y.Token && x.Args[0] == y.Args[0]
	}
	return calleePackage(n) == "math/bits" && !n.Class.WordSized
}

// IsMixed reports whether a value comes from, or goes into, such an operation.
func IsMixed(op *site.Operation, n *graph.Node) bool {
	isHash := func(n *graph.Node) bool {
		return op.Tracer.Origin(n, spec.Value).Source == spec.Hashed && n.Class.Unsigned()
	}
	var comesFrom func(n *graph.Node, depth int) bool
	comesFrom = func(n *graph.Node, depth int) bool {
		if isScrambler(n) || n.Call() != nil && (isScrambler(n.Call()) || isHash(n)) {
			return true
		}
		passesOn := n.Op == graph.Convert || n.Op == graph.Phi || n.Is(token.ADD, token.SUB, token.MUL, token.SHL, token.SHR, token.OR)
		isMixed := func(arg *graph.Node) bool { return comesFrom(arg, depth-1) }
		return depth > 0 && passesOn && len(n.Args) <= 3 && slices.ContainsFunc(n.Args, isMixed)
	}
	return comesFrom(n, 3) || op.Reaches(n, movesBits, func(u graph.Use) bool { return isScrambler(u.User) })
}

// IsComparedWithSource reports whether a result is compared with one of its own operands, directly or once undone.
func IsComparedWithSource(op *site.Operation, n *graph.Node) bool {
	undoes := func(u graph.Use) bool {
		return use.Conversion(u) || u.User.Is(token.QUO, token.SHR, token.SUB) && u.Arg == 0
	}
	return op.Reaches(n, undoes, func(u graph.Use) bool {
		isOther := func(arg *graph.Node) bool { return arg.Unconverted() == u.Other().Unconverted() }
		return use.Comparison(u) && !u.Other().IsConst() && slices.ContainsFunc(n.Args, isOther)
	})
}
