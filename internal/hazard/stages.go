package hazard

import (
	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/contract"
	"github.com/intlint/intlint/internal/hazard/idiom"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/witness"
)

// A walk takes the operations of one function through the stages.
type walk struct {
	*checker
	fn        *site.Function
	contracts *contract.Walk
	finder    *witness.Finder

	results   []result
	visited   []int           // for each block, how many of its steps were reached
	consulted map[string]bool // the rows and forms that had a say
	declined  decision        // the last witness of the operation at hand that was not reported
}

// A result is the site of one instruction.
type result struct {
	site.Site
	instr   ssa.Instruction
	excused bool           // it is unproven, but of a kind that asks nothing of callers
	demand  summary.Demand // behind the requirement that it breaks
}

// A decision is a row of the policy with what it saw.
type decision struct {
	row  *policy.Row
	seen policy.Attributes
}

func (c *checker) newWalk(f *summary.Function) *walk {
	w := &walk{checker: c, fn: c.function(f), visited: make([]int, len(f.Graph.Blocks))}
	w.contracts, w.finder = c.contracts.Begin(w.fn), witness.NewFinder(w.judge, c.without)
	return w
}

func (w *walk) visit(s *ranges.State, step graph.Step) {
	w.visited[s.Block().Index]++
	if step.Instr == nil {
		return
	}
	for _, found := range w.contracts.Step(s, step) {
		w.results = append(w.results, result{Site: found, instr: step.Instr})
	}
	if kind, source := w.syntax.Of(step); source != nil {
		r := w.decide(&site.Operation{Function: w.fn, Step: step, Kind: kind, Source: source, State: s})
		// A comparison cannot fail, so only a pointless one is listed.
		if kind != site.Comparison || r.Verdict != verdict.Safe {
			w.results = append(w.results, r)
		}
	}
}

// decide is the whole way from a site to its verdict.
func (w *walk) decide(op *site.Operation) result {
	r := result{Site: site.Site{Kind: op.Kind, Node: op.Source}, instr: op.Instr}
	var meant idiom.Idiom
	proven := op.Prove()
	if !proven {
		meant, r.Doubt = idiom.Of(op), op.Doubt()
	}
	w.declined = decision{}
	// A proven operation is searched too: it can do just what it says, and still not what is meant.
	found := w.finder.Find(op, meant.Strength)
	decided := w.declined
	switch {
	case found != nil:
		decided = decision{w.judge(found.Attributes), found.Attributes}
		r.Verdict = decided.row.Outcome.Level
		found.Verdict, found.Confidence = r.Verdict, decided.row.Outcome.Confidence
		r.Faults, r.demand = unprovenFaults(op, []site.Fault{found.Fault}), found.Demand
	case proven:
		r.Lossless = op.Kind == site.Conversion && op.Node.IsLossless()
	case meant.Strength != idiom.None && (op.Kind != site.Shift || len(op.Unmet) == 0): // no idiom covers a negative count
		r.Verdict = verdict.Intended
	default:
		r.Verdict, r.Faults = verdict.Unproven, unprovenFaults(op, nil)
		r.excused = op.Kind == site.Subtraction && len(op.Unmet) > 0 && idiom.IsOftenModular(op)
	}
	if found != nil || w.explain && decided.row != nil && r.Verdict == verdict.Unproven {
		r.Row, r.RowReason, r.Attributes = decided.row.Name, decided.row.Reason, decided.seen.Words()
	}
	if w.explain {
		explain(&r.Site, op, meant)
	}
	return r
}

// judge asks the policy, and notes what an explanation and a measurement need.
func (w *walk) judge(a policy.Attributes) *policy.Row {
	row := policy.Decide(a, w.without)
	if !row.Reports() && (w.declined.row == nil || row != &policy.Otherwise) {
		w.declined = decision{row, a}
	}
	if w.explain {
		if w.consulted == nil {
			w.consulted = map[string]bool{}
		}
		w.consulted[row.Name], w.consulted[a.Form] = true, true
	}
	return row
}
