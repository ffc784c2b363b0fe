package witness

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/trace"
	"github.com/intlint/intlint/internal/hazard/cgonames"
	"github.com/intlint/intlint/internal/hazard/site"
)

// faultOf words an example and its trace. The settings in more are given with those of the subject.
func faultOf(op *operation, ex *example, subject *graph.Node, value interval.Int, more ...setting) site.Fault {
	fault := site.Fault{Subject: op.Written(subject), Value: value.String()}
	var origins []setting
	for _, turn := range ex.Turns {
		if turn.For == nil {
			continue
		}
		name := op.Name(turn.For.Node, turn.For.Measure)
		origin := op.Tracer.OriginAfter(turn)
		switch {
		case turn.Choice.Kind == ranges.Outcome && (origin.Source == spec.Sentinel || origin.Source == spec.Constant):
			fault.Trace = append(fault.Trace, originSteps(op, origin, name, "")...)
			origins = append(origins, boundSetting(op, turn, name))
		case turn.Choice.Kind == ranges.FirstPass && len(ex.Leaves) == 0:
			fault.Trace = append(fault.Trace, trace.Step{Pos: turn.For.Node.Pos(), Message: name + " still has its first value"})
			origins = append(origins, boundSetting(op, turn, name))
		case turn.Alt.Wraps:
			fault.Trace = append(fault.Trace, trace.Step{Pos: turn.For.Node.Pos(), Message: name + " wraps here"})
		}
	}
	guards := []*ranges.Fact{ex.Guard}
	for i, leaf := range ex.Leaves {
		name := op.Name(leaf.Atom.Node, leaf.Atom.Measure)
		origins = append(origins, setting{name, ex.Inputs[i].String(), leaf.Atom})
		if leaf.Origin.Source != spec.Unknown {
			fault.Trace = slices.Concat(originSteps(op, leaf.Origin, name, ", so it can be "+span(leaf)), fault.Trace)
		}
		guards = append(guards, leaf.Limit, leaf.Opposite)
	}
	for _, guard := range append(guards, ex.Opposite) {
		if guard == nil || !guard.IsCheck() {
			continue
		}
		step := trace.Step{Pos: op.StartOf(guard.Cause.Pos()), Message: "this check leaves " + op.Inequality(guard)}
		if !slices.Contains(fault.Trace, step) {
			fault.Trace = append(fault.Trace, step)
		}
	}
	isNowhere := func(step trace.Step) bool { return !step.Pos.IsValid() && step.Anchor == trace.Anchor{} }
	fault.Trace = slices.DeleteFunc(fault.Trace, isNowhere)
	// Some callers work the value out from the example, which then says nothing true of the subject.
	if subject == op.Node || subject != nil && subject.IsInt() && ex.gives(op.State.Value(subject), value) {
		more = append(operandSettings(op, ex, subject), more...)
	}
	fault.When = wordExample(more, origins)
	return fault
}

func span(leaf leafTerm) string {
	r := leaf.Atom.Base
	if within := leaf.Origin.Within; within != nil {
		r = r.Meet(*within)
	}
	if leaf.isLength() && r.Hi.BitLen() > 30 {
		return r.Lo.String() + " or more"
	}
	return r.String()
}

func originSteps(op *operation, origin flow.Origin, name, consequence string) []trace.Step {
	steps := slices.Clone(origin.Steps)
	provenance := summary.Provenance(origin.Source)
	if origin.Serialized {
		provenance = "is read from a field that a decoder fills"
	}
	if origin.Node != nil {
		steps = append(steps, trace.Step{Pos: op.StartOf(origin.Node.Pos()), Message: name + " " + provenance + " here" + consequence})
	}
	return steps
}

// dataOrParam names the evidence for a number that is data, or else is passed in.
func dataOrParam(origin flow.Origin) evidence.Kind {
	if origin.Source.IsData() {
		return sourceOf(origin).Evidence()
	}
	return evidence.Param
}

// conditionWitness words a broken condition.
func conditionWitness(op *operation, o *ranges.Obligation, ex *example, kind evidence.Kind) *Witness {
	fault := faultOf(op, ex, o.Operand, ex.Values[0], limitSettings(op, o, ex)...)
	fault.Rule, fault.Failure = site.Owner(o.Need)
	fault.Evidence = kind
	var demand summary.Demand
	needsShort := len(ex.Leaves) == 1 && ex.Leaves[0].isLength() && ex.Leaves[0].Low || kind == evidence.EmptyInput
	shortLength := needsShort && kind != evidence.HalfGuard && len(ex.Goal.Terms) <= 1 && o.Holds.Const == o.Subject.Const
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
	return &Witness{Fault: fault, Demand: demand, culprits: culprits(op, ex)}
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

// A setting is one clause of an example.
type setting struct {
	name, value string
	atom        *ranges.Atom // nil unless it is about one atom
}

// operandSettings gives the values of one of the operation's operands, or of all if the operation
// itself is the subject.
func operandSettings(op *operation, ex *example, subject *graph.Node) []setting {
	var all []setting
	// The factors of a product come from separate examples.
	exact := op.State.Exact(op.Node)
	whole := subject == op.Node && exact != nil && exact.IsSum
	for i, expr := range op.Operands() {
		if i < len(op.Node.Args) && expr != nil && (whole || op.Node.Args[i] == subject) {
			settings, _ := variablesIn(op, ex, expr, op.Node.Args[i])
			all = append(all, settings...)
		}
	}
	return all
}

// variablesIn gives values to the variables of an expression. It stops at a part that wraps, whose
// value they would not explain.
func variablesIn(op *operation, ex *example, expr ast.Expr, n *graph.Node) (settings []setting, known bool) {
	if n == nil || !n.IsInt() || n.IsConst() {
		return nil, n != nil && n.IsConst()
	}
	expr = ast.Unparen(expr)
	sum := op.State.Value(n)
	value, known := ex.valueOf(sum)
	if !known {
		return nil, false
	}
	plain := n.Op == graph.Convert && n.IsLossless()
	exact := op.State.Exact(n)
	if exact != nil && exact.IsSum && (n.Op == graph.Convert || n.Is(token.ADD, token.SUB, token.MUL)) {
		unwrapped, known := ex.valueOf(exact.Sum)
		plain = known && unwrapped == value
	}
	if parts := op.Syntax.Operands(expr, n); plain && op.Syntax.At(n.Pos()) == expr && len(parts) == len(n.Args) {
		for i, part := range parts {
			inner, innerKnown := variablesIn(op, ex, part, n.Args[i])
			settings, known = append(settings, inner...), known && innerKnown
		}
		if known {
			return settings, true
		}
	}
	return []setting{{cgonames.Expr(op.Package.Pass.Files, expr), value.String(), sum.Atom()}}, true
}

// wordExample joins what the reader sees on the line with the origins that lead to it, in that order.
func wordExample(operands, origins []setting) string {
	var near, distant []setting
	for _, origin := range origins {
		at := slices.IndexFunc(operands, func(operand setting) bool {
			// A parameter is worth naming even when it is copied.
			isCopy := origin.atom != nil && operand.atom == origin.atom && origin.atom.Node.Op != graph.Input
			return operand.name == origin.name || isCopy
		})
		switch _, isNumber := interval.Parse(origin.value); {
		case at < 0:
			distant = append(distant, origin)
		case isNumber:
			near = append(near, operands[at])
		default:
			near = append(near, origin)
		}
	}
	var names, clauses []string
	for _, s := range slices.Concat(near, operands, distant) {
		if s.name != "" && s.name != s.value && !strings.HasPrefix(s.name, "the ") && !slices.Contains(names, s.name) {
			names, clauses = append(names, s.name), append(clauses, s.name+" is "+s.value)
		}
	}
	return strings.Join(clauses, " and ")
}

// clause says that something has a value, unless that goes without saying.
func clause(name string, value interval.Int) string {
	if name == "" || name == value.String() || name == site.Unnamed {
		return ""
	}
	return name + " is " + value.String()
}

func joinClauses(clauses ...string) string {
	return strings.Join(slices.Compact(slices.DeleteFunc(clauses, func(c string) bool { return c == "" })), " and ")
}

func boundSetting(op *operation, turn ranges.Turn, name string) setting {
	for _, b := range turn.Alt.Bindings {
		if b.Atom == turn.For {
			return setting{name, op.Sum(b.Value), b.Atom}
		}
	}
	return setting{}
}

// limitSettings gives the value of what an operand is held against: a length, or the next bound.
func limitSettings(op *operation, o *ranges.Obligation, ex *example) []setting {
	switch {
	case o.Need == spec.WithinLength && o.Container != nil:
		length := op.State.Len(o.Container)
		if value, known := ex.valueOf(length); known && !length.IsConst() {
			return []setting{{"len(" + op.Written(o.Container) + ")", value.String(), length.Atom()}}
		}
	case o.Need == spec.BoundsInOrder && o.Requirement == nil:
		if next := slices.Index(op.Node.Args, o.Operand) + 1; next < len(op.Node.Args) {
			return operandSettings(op, ex, op.Node.Args[next])
		}
	}
	return nil
}
