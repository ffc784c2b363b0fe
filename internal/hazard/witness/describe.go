package witness

import (
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/finding/trace"
	"github.com/intlint/intlint/internal/hazard/site"
)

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

// describe words the example and the trace of a witness. More are settings that belong with those of the subject.
func describe(op *operation, w *example, subject *graph.Node, value interval.Int, more ...setting) site.Fault {
	fault := site.Fault{Subject: op.Written(subject), Value: value.String()}
	var origins []setting
	for _, turn := range w.Turns {
		if turn.For == nil {
			continue
		}
		name := op.Name(turn.For.Node, turn.For.Measure)
		origin := op.Tracer.OriginAfter(turn)
		switch {
		case turn.Choice.Kind == ranges.Outcome && (origin.Source == spec.Sentinel || origin.Source == spec.Constant):
			fault.Trace = append(fault.Trace, originSteps(op, origin, name, "")...)
			origins = append(origins, boundSetting(op, turn, name))
		case turn.Choice.Kind == ranges.FirstPass && len(w.Leaves) == 0:
			fault.Trace = append(fault.Trace, trace.Step{Pos: turn.For.Node.Pos(), Message: name + " still has its first value"})
			origins = append(origins, boundSetting(op, turn, name))
		case turn.Alt.Wraps:
			fault.Trace = append(fault.Trace, trace.Step{Pos: turn.For.Node.Pos(), Message: name + " wraps here"})
		}
	}
	guards := []*ranges.Fact{w.Guard}
	for i, leaf := range w.Leaves {
		name := op.Name(leaf.Atom.Node, leaf.Atom.Measure)
		origins = append(origins, setting{name, w.Inputs[i].String(), leaf.Atom})
		if leaf.Origin.Source != spec.Unknown {
			fault.Trace = slices.Concat(originSteps(op, leaf.Origin, name, ", so it can be "+span(op, leaf)), fault.Trace)
		}
		guards = append(guards, leaf.Limit, leaf.Opposite)
	}
	for _, guard := range append(guards, w.Opposite) {
		if guard == nil || !guard.IsCheck() {
			continue
		}
		step := trace.Step{Pos: op.StartOf(guard.Cause.Pos()), Message: "this check leaves " + op.Inequality(guard)}
		if !slices.Contains(fault.Trace, step) {
			fault.Trace = append(fault.Trace, step)
		}
	}
	fault.Trace = slices.DeleteFunc(fault.Trace, func(step trace.Step) bool { return !step.Pos.IsValid() && step.Anchor == trace.Anchor{} })
	// Some callers work the value out from the example, which then says nothing true of the subject.
	if subject == op.Node || subject != nil && subject.IsInt() && w.gives(op.State.Value(subject), value) {
		more = append(operandSettings(op, w, subject), more...)
	}
	fault.When = wordExample(more, origins)
	return fault
}

func boundSetting(op *operation, turn ranges.Turn, name string) setting {
	for _, b := range turn.Alt.Bindings {
		if b.Atom == turn.For {
			return setting{name, op.Sum(b.Value), b.Atom}
		}
	}
	return setting{}
}

func span(op *operation, leaf Leaf) string {
	r := leaf.Atom.Base
	if within := leaf.Origin.Within; within != nil {
		r = r.Meet(*within)
	}
	if leaf.IsLength() && r.Hi.BitLen() > 30 {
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
