package hazard

import (
	"go/ast"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/evidence"
	"github.com/intlint/intlint/internal/finding/verdict"
)

// A judge rules on the operations of one function during one walk.
type judge struct {
	*court
	fn       *summary.Function
	tracer   *evidence.Tracer
	rulings  []ruling
	breaches []breach
	visited  []int // for each block, how many of its steps were reached
}

func newJudge(c *court, f *summary.Function) *judge {
	f.Tracer().Pardon()
	return &judge{court: c, fn: f, tracer: f.Tracer(), visited: make([]int, len(f.Graph.Blocks))}
}

// A trial is the judging of one operation.
type trial struct {
	*judge
	ruling
	state *ranges.State
	node  *graph.Node

	unsure bool // as graph.Step has it
}

func (j *judge) visit(s *ranges.State, step graph.Step) {
	j.visited[s.Block().Index]++
	if step.Instr == nil {
		return
	}
	j.checkContracts(s, step)
	kind, node := j.syntax.site(step)
	if node == nil {
		return
	}
	t := &trial{judge: j, state: s, node: step.Node, unsure: step.Unsure, ruling: ruling{Site: Site{Kind: kind, Node: node}, instr: step.Instr}}
	switch kind {
	case Index, Slice, Make, Call, Division:
		t.judgeObligations()
	case Conversion:
		t.judgeConversion()
	case Subtraction:
		t.judgeSubtraction()
	case Addition, Multiplication, Negation:
		if !t.findOffsetSentinel() {
			t.judgeOverflow()
		}
	case Shift:
		t.judgeShift()
	case Comparison:
		if t.judgeComparison(); t.Verdict == verdict.Safe {
			return // a comparison cannot fail, so only a pointless one is listed
		}
	}
	if kind == Division {
		t.judgeQuotient()
	}
	t.record()
}

func (t *trial) record() {
	slices.SortStableFunc(t.Faults, func(a, b Fault) int { return int(b.Verdict) - int(a.Verdict) })
	if t.explain {
		t.explainRuling()
	} else {
		t.Reason = ""
	}
	t.rulings = append(t.rulings, t.ruling)
}

// conclude worsens the verdict.
func (t *trial) conclude(v verdict.Verdict, reason string) {
	if v > t.Verdict || t.Reason == "" && v == t.Verdict {
		t.Verdict, t.Reason = v, reason
	}
}

// unproven records a way of failing that --strict lists.
func (t *trial) unproven(rule Rule, failure Failure, operand *graph.Node) {
	t.conclude(verdict.Unproven, "")
	if !slices.ContainsFunc(t.Faults, func(f Fault) bool { return f.Rule == rule }) {
		t.Faults = append(t.Faults, Fault{Rule: rule, Verdict: verdict.Unproven, Failure: failure, Evidence: NoEvidence, Subject: t.written(operand)})
	}
}

// report records a fault with evidence, and keeps the values at fault from being reported again.
func (t *trial) report(fault Fault, culprits ...*graph.Node) {
	if fault.Verdict == verdict.Safe {
		fault.Verdict = verdict.Likely
	}
	t.conclude(fault.Verdict, "")
	t.Faults = append(t.Faults, fault)
	for _, n := range culprits {
		if n != nil && n.Op != graph.Const {
			t.tracer.Blame(n, t.state.Block())
		}
	}
}

// isMeant concludes that the operation is intended if there is a reason, or a directive says so.
func (t *trial) isMeant(idiom string) bool {
	if idiom == "" && (t.pkg.Wraps(t.Node.Pos(), t.node.Class.Type) || t.pkg.Wraps(t.instr.Pos(), t.node.Args[0].Class.Type)) {
		idiom = "//intlint:wraps says that it wraps"
	}
	if idiom != "" {
		t.conclude(verdict.Intended, idiom)
	}
	return idiom != ""
}

// addUnvisited rules on the operations that the walk did not reach.
func (j *judge) addUnvisited() {
	for _, b := range j.fn.Graph.Blocks {
		steps := b.Steps
		if j.visited != nil {
			steps = steps[j.visited[b.Index]:]
		}
		for _, step := range steps {
			if step.Instr == nil {
				continue
			}
			if kind, node := j.syntax.site(step); node != nil && kind != Comparison {
				j.rulings = append(j.rulings, ruling{Site: j.unvisited(kind, node, step.Node), instr: step.Instr})
			}
		}
	}
}

func (j *judge) unvisited(kind Kind, node ast.Node, n *graph.Node) Site {
	site := Site{Kind: kind, Node: node, Lossless: kind == Conversion && isLossless(n)}
	switch {
	case site.Lossless:
		site.Reason = losslessReason
		return site
	case j.visited != nil && !j.fn.Graph.MixesKinds:
		site.Reason = "the conditions on the way here contradict each other, so it is never reached"
		return site
	}
	site.Verdict, site.Reason = verdict.Unproven, "the analysis of its function did not get this far"
	fault := Fault{Verdict: verdict.Unproven, Evidence: NoEvidence}
	switch {
	case kind == Index || kind == Slice:
		fault.Rule, fault.Failure = Bounds, PastEnd
	case kind == Conversion:
		fault.Rule, fault.Failure = LossyCast, Truncates
	case kind == Subtraction && n.Class.Unsigned():
		fault.Rule, fault.Failure = Underflow, WrapsBelowZero
	default:
		return site
	}
	site.Faults = []Fault{fault}
	return site
}
