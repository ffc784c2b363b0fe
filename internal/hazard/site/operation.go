package site

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/engine/summary"
)

// A Function is what the operations of one function share.
type Function struct {
	Func    *summary.Function
	Tracer  *flow.Tracer
	Package *summary.Package
	Syntax  *Syntax
	Narrow  bool // int has 32 bits, which is not so on the target
}

// An Operation is a site at the moment when the walk reaches it.
type Operation struct {
	*Function
	graph.Step
	Kind   Kind
	Source ast.Node
	State  *ranges.State

	// Unmet are the conditions that cannot be proven.
	Unmet []ranges.Obligation

	// MayWrap is set if the result can leave its type in a way that no condition states.
	MayWrap bool

	// MayNeedMore is set for a call whose callee can fail even if the conditions hold.
	MayNeedMore bool

	cutShort bool // a budget ended the search for a proof
}

// LosslessReason is why a conversion to a wider type is safe.
const LosslessReason = "the target type holds every value of the operand's type"

// Prove asks the engine for each condition of the operation, and reports whether all hold.
func (op *Operation) Prove() bool {
	n, shortfalls := op.Node, op.State.Shortfalls()
	switch op.Kind {
	case Comparison:
	case Conversion:
		if from := n.Args[0].Class; from.Sort == graph.Float {
			op.MayWrap = !op.State.FloatFits(n)
		} else if !n.IsLossless() {
			op.Unmet, op.MayWrap = op.unmet(), from.MixesKinds || n.Class.MixesKinds
		}
	case Subtraction:
		op.Unmet = op.unmet()
		op.MayWrap = len(op.Unmet) == 0 && !n.Class.Unsigned() && !op.staysInRange()
	case Addition, Multiplication, Negation:
		op.MayWrap = !op.staysInRange()
	case Shift, Division:
		op.Unmet, op.MayWrap = op.unmet(), !n.Is(token.SHR) && !op.staysInRange()
	default:
		op.Unmet = op.unmet()
		op.MayNeedMore = op.Kind == Call && len(op.Unmet) == 0 && !op.requirementsSuffice()
	}
	op.cutShort = op.State.Shortfalls() > shortfalls
	return len(op.Unmet) == 0 && !op.MayWrap && !op.MayNeedMore
}

func (op *Operation) unmet() []ranges.Obligation {
	var space [6]ranges.Obligation
	var unmet []ranges.Obligation
	for _, o := range op.State.Obligations(space[:0], op.Node) {
		if !op.State.Discharge(&o) {
			unmet = append(unmet, o)
		}
	}
	return unmet
}

// Operands lists the expressions of the operation in the order of its node's arguments; nil where none is written.
func (op *Operation) Operands() []ast.Expr { return op.Syntax.Operands(op.Source, op.Node) }

// DeclaresWrap reports whether //intlint:wraps covers the operation, or a type.
func (op *Operation) DeclaresWrap(t types.Type) bool { return op.Package.Wraps(op.Source.Pos(), t) }

// staysInRange reports whether arithmetic is proven not to wrap.
func (op *Operation) staysInRange() bool {
	s, n := op.State, op.Node
	exact := s.Exact(n)
	if exact == nil {
		return true
	}
	fit := n.Class.Fit
	return (exact.FitsLo || exact.IsSum && s.Follows(exact.Sum.Sub(ranges.Number(fit.Lo)))) &&
		(exact.FitsHi || exact.IsSum && s.Follows(ranges.Number(fit.Hi).Sub(exact.Sum)))
}

// requirementsSuffice reports whether a call that meets its obligations cannot panic.
func (op *Operation) requirementsSuffice() bool {
	described := op.Node.Callee.Spec
	// A requirement that cannot be stated in this call's terms gives no obligation.
	if !described.Complete || len(op.State.Obligations(nil, op.Node)) < len(described.Requires) {
		return false
	}
	return !slices.ContainsFunc(described.Provided, func(r spec.Relation) bool {
		sum, ok := op.State.Instance(op.Node, &r)
		return !ok || !op.State.Prove(sum)
	})
}
