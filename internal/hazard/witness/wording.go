package witness

import (
	"go/ast"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/cgonames"
	"github.com/intlint/intlint/internal/hazard/site"
)

// witnessOf words a broken condition.
func witnessOf(op *operation, o *ranges.Obligation, w *example, kind evidence.Kind) *Witness {
	fault := describe(op, w, o.Operand, w.Values[0])
	fault.Rule, fault.Failure = site.Owner(o.Need)
	fault.Evidence = kind
	var demand summary.Demand
	shortLength := (len(w.Leaves) == 1 && w.Leaves[0].IsLength() && w.Leaves[0].Low || kind == evidence.EmptyInput) && kind != evidence.HalfGuard && len(w.Goal.Terms) <= 1 && o.Holds.Const == o.Subject.Const
	switch o.Need {
	case spec.IndexNotNegative, spec.SizeNotNegative, spec.FitsBelow:
		if shortLength {
			fault.Rule = site.Underflow
		} else if o.Need == spec.IndexNotNegative && signedByteIn(o.Operand) != nil {
			fault.Rule = site.SignedByte
		}
	case spec.WithinLength:
		if o.Container != nil {
			fault.Limit = "len(" + op.Written(o.Container) + ")"
		}
		if fault.When == "" && o.Container != nil && o.Operand != o.Container && o.Requirement == nil {
			length := w.Values[1].Add(w.Values[0])
			if op.Kind == site.Index {
				length = length.Plus(1)
			}
			fault.When = joinClauses(clause(op.Written(o.Operand), w.Values[0]), clause(fault.Limit, length))
		}
	}
	if o.Requirement != nil {
		if o.Operand != nil && o.Operand.Class.HasLength() {
			fault.Subject = "len(" + fault.Subject + ")"
		}
		fault.Callee = cgonames.Callee(op.Package.Pass.Files, op.Source.(*ast.CallExpr))
		fault.Trace = append(fault.Trace, o.Requirement.Steps...)
		demand = op.Package.DemandOf(op.Node, o.Requirement)
		if o.Need == spec.SizeNotNegative && o.Requirement.Holds.Const != o.Requirement.Subject.Const {
			fault.Limit = "1.."
		}
	}
	return &Witness{Fault: fault, Demand: demand, culprits: culprits(op, w)}
}

// wordConversion adds what the conversion makes of the example.
func wordConversion(op *operation, fault *site.Fault) {
	to := op.Node.Class
	fault.Limit = to.Fit.String()
	value, ok := interval.Parse(fault.Value)
	if !ok || !to.Uniform {
		return
	}
	outcome := to.Word.WrapInt(value)
	if fault.Outcome = outcome.String(); fault.Failure == site.CheckedTooLate {
		return
	}
	if fault.Failure = site.Truncates; (value.Sign() < 0) != (outcome.Sign() < 0) {
		fault.Failure = site.ChangesSign
	}
}

func wordDifference(op *operation, fault *site.Fault) {
	if value, ok := interval.Parse(fault.Value); ok && op.Node.Class.Uniform {
		fault.Outcome = op.Node.Class.Word.WrapInt(value).String()
	}
	fault.Subject, fault.Value = op.Written(op.Node.Args[0]), ""
}
