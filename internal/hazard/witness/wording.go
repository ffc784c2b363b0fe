package witness

import (
	"go/ast"
	"slices"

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
	fault := describe(op, w, o.Operand, w.Values[0], limitSettings(op, o, w)...)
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
			if length := op.State.Len(o.Container); length.IsConst() {
				fault.Length = length.Const.String()
			}
		}
		if o.Operand == o.Container && o.Requirement == nil {
			fault.Subject = "" // the length of an array type
		}
		fault.UpToCap = o.UpToCap && !o.Container.Class.NoSpare
	}
	if o.Requirement != nil {
		if o.Operand != nil && o.Operand.Class.HasLength() {
			measure := "len("
			if slices.ContainsFunc(o.Requirement.Holds.Terms, func(t spec.Term) bool { return t.Var.Measure == spec.Cap }) {
				measure = "cap("
			}
			// The example's value is that of the callee's index, not of this length.
			fault.Subject, fault.Value = measure+fault.Subject+")", ""
		}
		fault.Callee = cgonames.Callee(op.Package.Pass.Files, op.Source.(*ast.CallExpr))
		fault.Trace = append(fault.Trace, o.Requirement.Steps...)
		demand = op.Package.DemandOf(op.Node, o.Requirement)
		if o.Need == spec.SizeNotNegative && o.Requirement.Holds.Const != o.Requirement.Subject.Const {
			fault.Limit = o.Requirement.Subject.Const.Sub(o.Requirement.Holds.Const).String() + ".."
		}
	}
	return &Witness{Fault: fault, Demand: demand, culprits: culprits(op, w)}
}

// limitSettings gives the value of what an operand is held against: a length, or the next bound.
func limitSettings(op *operation, o *ranges.Obligation, w *example) []setting {
	switch {
	case o.Need == spec.WithinLength && o.Container != nil:
		length := op.State.Len(o.Container)
		if value, known := w.valueOf(length); known && !length.IsConst() {
			return []setting{{"len(" + op.Written(o.Container) + ")", value.String(), length.Atom()}}
		}
	case o.Need == spec.BoundsInOrder && o.Requirement == nil:
		if next := slices.Index(op.Node.Args, o.Operand) + 1; next < len(op.Node.Args) {
			return operandSettings(op, w, op.Node.Args[next])
		}
	}
	return nil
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
	// No bit is lost if the value fits the width, as a signed or as an unsigned number.
	width := interval.Range{Lo: interval.Pow2(int(to.Word.Bits) - 1).Neg(), Hi: interval.Pow2(int(to.Word.Bits)).Plus(-1)}
	if fault.Failure = site.Truncates; width.Has(value) {
		fault.Failure = site.ChangesSign
	}
}

func wordDifference(op *operation, fault *site.Fault) {
	if value, ok := interval.Parse(fault.Value); ok && op.Node.Class.Uniform {
		fault.Outcome = op.Node.Class.Word.WrapInt(value).String()
	}
	fault.Subject, fault.Value = op.Written(op.Node.Args[0]), ""
}
