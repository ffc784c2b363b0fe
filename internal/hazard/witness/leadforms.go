package witness

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/site"
)

// leadForms are tried on a lead whose numbers are no evidence by themselves.
var leadForms = []struct {
	name  string
	kind  evidence.Kind
	holds func(*operation, *ranges.Obligation, *Lead) bool
}{
	{"match-at-start", evidence.EmptyInput, mayMatchAtStart},
	{"guarded-twin", evidence.SiblingGuard, hasGuardedTwin},
	{"byte-table", evidence.Shape, indexesByteTable},
}

// isBelowZeroAlone reports whether a value falls below zero because of one number, and no other enters into it.
func isBelowZeroAlone(o *ranges.Obligation, l *Lead) bool {
	return len(l.Leaves) == 1 && len(l.Goal.Terms) == 1 && !isBound(o) && !isFit(o)
}

// mayMatchAtStart reports whether a leaf is the place of a match in a text that nothing keeps from starting with it.
func mayMatchAtStart(op *operation, o *ranges.Obligation, l *Lead) bool {
	leaf := &l.Leaves[0]
	search := leaf.Atom.Node
	if !isBelowZeroAlone(o, l) || !leaf.Low || !leaf.Range.Lo.IsZero() || search.Op != graph.Call || len(search.Args) != 2 || op.Tracer.Origin(search, spec.Value).Source != spec.Sentinel {
		return false
	}
	text := search.Args[0]
	isFree := suppliedBy(op, text) == policy.Sender || text.Op == graph.Input && text.Class.HasLength() && op.Tracer.Origin(text, spec.Len).Source == spec.Open
	return isFree && !op.Tracer.IsReadExceptBy(search, text, flow.At(op.State))
}

// hasGuardedTwin finds a read at the same constant index that does have a length
// check: of another slice alongside, or of this slice on a path that joins here.
func hasGuardedTwin(op *operation, o *ranges.Obligation, l *Lead) bool {
	leaf := &l.Leaves[0]
	if op.Kind != site.Index || len(l.Leaves) > 1 || extremeOf(leaf) != policy.ShortLength || !o.Operand.IsConst() || leaf.Origin.Source == spec.Unknown {
		return false
	}
	for _, step := range op.State.Block().Steps {
		twin := step.Node
		if twin.Op != op.Node.Op || twin == op.Node || twin.Args[1] != o.Operand || op.Syntax.NodeOf(step.Instr) == nil {
			continue
		}
		if a := op.State.Len(twin.Args[0]).Atom(); a != nil && slices.ContainsFunc(a.Limits(), func(f *ranges.Fact) bool {
			return f.Basis == ranges.Guard && !f.Differs && f.Sum.Terms[0].Coef == 1 && f.Sum.Const.Neg() == o.Operand.Int.Plus(1)
		}) {
			return true
		}
	}
	return false
}

// indexesByteTable reports whether a signed byte indexes a table that has an entry for every byte.
func indexesByteTable(op *operation, o *ranges.Obligation, l *Lead) bool {
	leaf := &l.Leaves[0]
	if o.Need != spec.IndexNotNegative || signedByteIn(o.Operand) == nil || leaf.IsLength() || o.Container == nil || !o.Container.Class.HasLength() {
		return false
	}
	return leaf.Limit == nil && op.State.Range(op.State.Len(o.Container)) == interval.Between(256, 256)
}
