package hazard

import (
	"go/ast"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// unprovenFaults adds, to any fault that has a witness, those of other rules that --strict lists.
func unprovenFaults(op *site.Operation, faults []site.Fault) []site.Fault {
	add := func(rule site.Rule, failure site.Failure, operand *graph.Node, limit string) {
		if !slices.ContainsFunc(faults, func(f site.Fault) bool { return f.Rule == rule }) {
			faults = append(faults, site.Fault{
				Rule: rule, Verdict: verdict.Unproven, Failure: failure, Evidence: evidence.None,
				Subject: op.Written(operand), Limit: limit,
			})
		}
	}
	switch n := op.Node; {
	case op.Kind == site.Index || op.Kind == site.Slice:
		length := "len(" + op.Written(n.Args[0]) + ")"
		for _, o := range op.Unmet {
			if rule, failure := site.Owner(o.Need); failure == site.PastEnd {
				add(rule, failure, o.Operand, length)
			} else {
				add(rule, failure, o.Operand, "")
			}
		}
		add(site.Bounds, site.PastEnd, op.Unmet[0].Operand, length)
	case len(faults) > 0:
	case op.Kind == site.Subtraction && len(op.Unmet) > 0:
		add(site.Underflow, site.WrapsBelowZero, n.Args[0], "")
	case op.Kind != site.Conversion:
	case n.Args[0].Class.Sort == graph.Float:
		add(site.LossyCast, site.FloatOutOfRange, n.Args[0], "")
	case n.Class.Word.Bits >= n.Args[0].Class.Word.Bits:
		add(site.LossyCast, site.ChangesSign, n.Args[0], n.Class.Fit.String())
	default:
		add(site.LossyCast, site.Truncates, n.Args[0], n.Class.Fit.String())
	}
	return faults
}

// addUnvisited gives a site to each operation that the walk did not reach.
func (w *walk) addUnvisited() {
	for _, b := range w.fn.Func.Graph.Blocks {
		steps := b.Steps
		if w.visited != nil {
			steps = steps[w.visited[b.Index]:]
		}
		for _, step := range steps {
			if step.Instr == nil {
				continue
			}
			if kind, node := w.syntax.Of(step); node != nil && kind != site.Comparison {
				w.results = append(w.results, result{Site: w.unvisited(kind, node, step.Node), instr: step.Instr})
			}
		}
	}
}

func (w *walk) unvisited(kind site.Kind, node ast.Node, n *graph.Node) site.Site {
	s := site.Site{Kind: kind, Node: node, Lossless: kind == site.Conversion && n.IsLossless()}
	switch {
	case s.Lossless:
		s.Reason = site.LosslessReason
		return s
	case w.visited != nil && !w.fn.Func.Graph.MixesKinds:
		s.Reason = "the conditions on the way here contradict each other, so it is never reached"
		return s
	}
	s.Verdict, s.Reason = verdict.Unproven, "the analysis of its function did not get this far"
	fault := site.Fault{Verdict: verdict.Unproven, Evidence: evidence.None}
	switch {
	case kind == site.Index || kind == site.Slice:
		fault.Rule, fault.Failure = site.Bounds, site.PastEnd
	case kind == site.Conversion:
		fault.Rule, fault.Failure = site.LossyCast, site.Truncates
	case kind == site.Subtraction && n.Class.Unsigned():
		fault.Rule, fault.Failure = site.Underflow, site.WrapsBelowZero
	default:
		return s
	}
	s.Faults = []site.Fault{fault}
	return s
}
