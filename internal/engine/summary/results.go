package summary

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/trace"
)

// originOf says why a result takes all the values of its case, if it does.
func (d *deriver) originOf(s *ranges.State, result resultSum, within interval.Range, complete bool, step graph.Step) spec.Origin {
	here := func(source spec.Source, steps []trace.Step, what string) spec.Origin {
		if len(steps) > 4 {
			steps = steps[:4:4]
		}
		return spec.Origin{Source: source, Steps: append(steps, trace.Step{Pos: step.Instr.Pos(), Message: d.SSA.Name() + " returns " + what + " here"})}
	}
	switch {
	case result.isFlag:
	case result.sum.IsConst() && result.Measure == spec.Value:
		// A search looks through data, so its failure is possible whatever the data is.
		if within.Lo == interval.Of(-1) && (complete || d.Graph.HasLoops || d.passesOnSentinel(s)) {
			return here(spec.Sentinel, nil, "-1")
		}
		if complete {
			return here(spec.Constant, nil, within.Lo.String())
		}
	case result.sum.IsConst():
		// Nil from a function that has no other way to say that it failed stands for "not found".
		if returned := step.Node.Args; len(returned) == 1 && returned[0].Op == graph.Const && returned[0].Class.Sort == graph.List && !complete && d.failsWithNil(s) {
			return here(spec.Sentinel, nil, "nil")
		}
	default:
		if o := d.dataBehind(s, result); o.Source != spec.Unknown {
			origin := here(o.Source, Steps(o), "it")
			origin.LowOnly = o.LowOnly
			return origin
		}
		if o := d.bitsBehind(step.Node.Args[result.Index], within); o.Source != spec.Unknown {
			origin := here(o.Source, Steps(o), "it")
			origin.LowOnly = true
			return origin
		}
	}
	return spec.Origin{}
}

// dataBehind returns the origin that the terms of a result share, unless a check that its case leaves out concerns them.
func (d *deriver) dataBehind(s *ranges.State, result resultSum) flow.Origin {
	var shared flow.Origin
	for _, term := range result.sum.Terms {
		a := term.Atom
		o := d.tracer.OriginOf(a)
		if a.Own != nil && a.Own.Kind == ranges.Wrapping && a.Node.Op == graph.Convert {
			o = d.tracer.Origin(a.Node, a.Measure)
		}
		// Several terms take every value together only as the bytes of a word.
		switch several := len(result.sum.Terms) > 1; {
		case several && (o.Source != spec.Decoded || o.Kept || term.Coef < 0 || result.Measure != spec.Value),
			!o.Source.IsData() && o.Source != spec.Reinterpretable && (o.Source != spec.Pieces || a.Measure != spec.Len || flow.Buffer(a.Node) == nil),
			o.Source == spec.Decoded && d.isView(), o.LowOnly && term.Coef < 0:
			return flow.Origin{}
		}
		vantage := flow.At(s)
		var ceilings []*ranges.Fact
		for _, f := range slices.Concat(a.Limits(), a.Relations()) {
			if _, ok := d.expressFact(f, []resultSum{result}); ok {
				vantage = vantage.Knowing(f)
			} else if !f.Differs && f.Sum.Coef(a) < 0 {
				ceilings = append(ceilings, f)
			}
		}
		if d.tracer.Clouded(a.Node, a.Measure, vantage) {
			if !o.Source.IsData() || term.Coef < 0 || d.tracer.Clouded(a.Node, a.Measure, vantage.Knowing(ceilings...)) {
				return flow.Origin{}
			}
			o.LowOnly = true
		}
		if shared.Source == spec.Unknown || o.LowOnly {
			shared = o
		}
	}
	return shared
}

// bitsBehind returns the origin of an unsigned result that a loop gathers from the bits of the input. How many is not known, but all may be zero.
func (d *deriver) bitsBehind(result *graph.Node, within interval.Range) flow.Origin {
	if !d.Graph.HasLoops || !result.IsInt() || !result.Class.Unsigned() || !within.Lo.IsZero() || d.isView() || len(d.tracer.Checks(result)) > 0 {
		return flow.Origin{}
	}
	var gathered func(n *graph.Node, depth int) flow.Origin
	gathered = func(n *graph.Node, depth int) flow.Origin {
		if depth == 0 || n.Op != graph.Phi && n.Op != graph.Convert && !n.Is(token.OR, token.ADD, token.SHL) || len(n.Args) > 3 || len(d.tracer.Checks(n)) > 0 {
			return flow.Origin{}
		}
		for _, arg := range n.Args {
			bits := arg.Unconverted()
			for bits.Is(token.SHL, token.SHR, token.AND) {
				bits = bits.Args[0].Unconverted()
			}
			if o := d.tracer.Origin(bits, spec.Value); n.Is(token.OR) && bits.Op != graph.Phi && o.Source == spec.Decoded {
				return o
			}
			if o := gathered(arg, depth-1); o.Source != spec.Unknown {
				return o
			}
		}
		return flow.Origin{}
	}
	return gathered(result, 4)
}

// isView reports whether the function only looks into data that an object holds, without
// consuming it or expecting it to be bad. Whoever made the object may have validated it, or written it.
func (d *deriver) isView() bool {
	return !d.returnsError() && d.Spec.Effects.WritesNothing() && !slices.ContainsFunc(d.Graph.Inputs[:len(d.SSA.Params)], func(input *graph.Node) bool {
		return input.Class.Sort == graph.List || input.Class.Sort == graph.String || input.Class.Sort == graph.Array
	})
}

func (d *deriver) passesOnSentinel(s *ranges.State) bool {
	return slices.ContainsFunc(s.Facts(), func(f *ranges.Fact) bool {
		return len(f.Sum.Terms) == 1 && d.tracer.OriginOf(f.Sum.Terms[0].Atom).Source == spec.Sentinel
	})
}

// failsWithNil reports whether the last branch before a return saw an error.
func (d *deriver) failsWithNil(s *ranges.State) bool {
	b := s.Block()
	return len(b.Preds) == 1 && testsError(b.Preds[0].Cond) && b.Preds[0].Succs[b.Preds[0].Cond.BranchIfEqual()] != b
}
