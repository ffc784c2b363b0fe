package witness

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/hazard/use"
)

func isLoopVariable(n *graph.Node) bool { return n.Op == graph.Phi && n.Block.Loop != nil }

// stepsItself reports whether one of a phi's values is itself plus or minus something.
func stepsItself(phi *graph.Node) bool {
	steps := func(next *graph.Node) bool { return next.Is(token.ADD, token.SUB) && next.Args[0] == phi }
	return slices.ContainsFunc(phi.Args, steps)
}

func isCallOf(n *graph.Node, fullName string) bool {
	return n.Op == graph.Call && n.Callee.Object != nil && n.Callee.Object.FullName() == fullName
}

func isEnumeration(op *operation, n *graph.Node) bool {
	named, ok := types.Unalias(n.Class.Type).(*types.Named)
	return ok && op.Package.IsEnumeration(named)
}

func isDuration(n *graph.Node) bool {
	named, ok := types.Unalias(n.Class.Type).(*types.Named)
	return ok && named.Obj().Name() == "Duration" && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == "time"
}

func widthOf(n *graph.Node) interval.Int { return interval.Of(int64(n.Class.Word.Bits)) }

func isStored(n *graph.Node) bool { return n.Op == graph.Load || n.Op == graph.Field }

func isOne(n *graph.Node) bool { return n.IsConst() && n.Int == interval.Of(1) }

func cutWidths(op *operation, n *graph.Node) []uint8 {
	var widths []uint8
	for _, u := range op.Uses(n) {
		if use.Conversion(u) && u.User.Class.Word.Bits < n.Class.Word.Bits && !slices.Contains(widths, u.User.Class.Word.Bits) {
			widths = append(widths, u.User.Class.Word.Bits)
		}
	}
	return widths
}

// isChecked reports whether any check of the function mentions a value.
func (op *operation) isChecked(n *graph.Node) bool { return len(op.Tracer.Checks(n)) != 0 }

func (op *operation) source(n *graph.Node) spec.Source { return op.Tracer.Origin(n, spec.Value).Source }
