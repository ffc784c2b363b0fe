package summary

import (
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A deriver watches one walk of a function and describes the function to its callers.
type deriver struct {
	*Function
	inputs      []spec.Input
	nodes       []*graph.Node
	cases       []draft
	requires    []spec.Requirement
	demands     []Demand
	stores      []store
	plainStores map[*types.Var][]int // indexes into stores
	shortest    map[string]interval.Int
	expressed   map[*graph.Node]bool // the checks that the cases restate
	approximate bool                 // some result is not a sum of inputs
	lossy       bool                 // merging lost some of them
}

func newDeriver(f *Function) *deriver { return &deriver{Function: f} }

const (
	maxInputs     = 12
	maxPathLength = 3
	maxConditions = 10
	maxSplitDepth = 4
)

func (d *deriver) visit(s *ranges.State, step graph.Step) {
	switch n := step.Node; n.Op {
	case graph.Return:
		d.noteReturn(s, step)
	case graph.Store:
		d.noteStore(s, n)
		d.noteLength(s, n)
	case graph.Alloc:
		d.noteConstruction(n)
		d.noteLength(s, n)
	case graph.Compare:
		d.noteCheck(n, 4)
	default:
		d.noteRequirements(s, step)
	}
}

// isInput reports whether a caller can name the atom.
func (d *deriver) isInput(a *ranges.Atom) bool {
	_, path, ok := graph.InputPath(a.Node)
	return ok && a.Node.Op != graph.FieldAddr && len(path) <= maxPathLength
}

// express restates a sum over inputs, and over the results that stand for atoms.
func (d *deriver) express(sum ranges.Linear, results []resultSum) (spec.Relation, bool) {
	standsFor := func(a *ranges.Atom) int {
		return slices.IndexFunc(results, func(r resultSum) bool {
			return len(r.sum.Terms) == 1 && r.sum.Terms[0] == ranges.Term{Atom: a, Coef: 1}
		})
	}
	if slices.ContainsFunc(sum.Terms, func(t ranges.Term) bool { return !d.isInput(t.Atom) && standsFor(t.Atom) < 0 }) {
		return spec.Relation{}, false
	}
	r := spec.Relation{Const: sum.Const}
	for _, t := range sum.Terms {
		if at := standsFor(t.Atom); at >= 0 && !d.isInput(t.Atom) {
			result := results[at]
			r.Terms = append(r.Terms, spec.Term{Var: result.Var, Coef: t.Coef})
			r.Const = r.Const.Sub(result.sum.Const.Times(t.Coef))
			continue
		}
		index := slices.Index(d.nodes, t.Atom.Node)
		if index < 0 {
			if index = len(d.nodes); index >= maxInputs {
				return spec.Relation{}, false
			}
			param, path, _ := graph.InputPath(t.Atom.Node)
			d.inputs, d.nodes = append(d.inputs, spec.Input{Param: param, Path: path}), append(d.nodes, t.Atom.Node)
		}
		r.Terms = append(r.Terms, spec.Term{Var: spec.Var{Index: index, Measure: t.Atom.Measure}, Coef: t.Coef})
	}
	slices.SortFunc(r.Terms, compareTerms)
	return r, true
}

func (d *deriver) expressFact(f *ranges.Fact, results []resultSum) (spec.Relation, bool) {
	r, ok := d.express(f.Sum, results)
	if r.Checked = f.IsCheck(); f.Differs {
		r.Is = spec.Differs
	}
	return r, ok
}

type resultSum struct {
	spec.Var
	sum    ranges.Linear
	limits interval.Range
	isFlag bool
}

func (d *deriver) noteReturn(s *ranges.State, step graph.Step) {
	var results []resultSum
	var sums []ranges.Linear
	for i, n := range step.Node.Args {
		for _, m := range n.Class.Measures() {
			results = append(results, resultSum{Var: spec.Var{Result: true, Index: i, Measure: m}, limits: n.Class.Limits(m), isFlag: m == spec.Value && !n.IsInt()})
			sums = append(sums, s.Measure(n, m))
		}
	}
	depth := maxSplitDepth
	if len(d.cases) > maxDrafts/2 {
		depth = 0
	}
	s.Cases(sums, depth, func(sums []ranges.Linear) {
		for i := range results {
			results[i].sum = sums[i]
		}
		// What starts at -1 and is set in a loop is a search, whose failure is a case of its own.
		if len(sums) == 1 && isSearchInLoop(s, sums[0]) {
			mark := s.Mark()
			s.Suppose(sums[0], spec.AtLeast)
			d.addCase(d.draftCase(s, results, step))
			s.Undo(mark)
			results[0].sum = ranges.Number(interval.Of(-1))
		}
		d.addCase(d.draftCase(s, results, step))
	})
}

func isSearchInLoop(s *ranges.State, sum ranges.Linear) bool {
	a := sum.Atom()
	if a == nil || a.Node.Op != graph.Phi || a.Node.Block.Loop == nil || s.Range(sum).Lo != interval.Of(-1) || s.Range(sum).IsPoint() {
		return false
	}
	first := s.Measure(a.Node.Args[0], a.Measure)
	return first.IsConst() && first.Const.Sign() < 0 && !slices.ContainsFunc(a.Node.Args, func(next *graph.Node) bool { return next.Op == graph.Arith && next.Args[0] == a.Node })
}

func (d *deriver) draftCase(s *ranges.State, results []resultSum, step graph.Step) draft {
	var c draft
	complete := true
	facts := s.Facts()
	for i, f := range slices.Backward(facts) {
		if len(facts)-i > 8*maxConditions {
			complete = false
			break
		}
		decided := *f
		if decided.Sum = s.Decided(f.Sum); decided.Sum.IsConst() {
			d.noteExpressed(f, true)
			continue
		}
		r, ok := d.expressFact(&decided, results)
		if ok = ok && len(c.Holds) < maxConditions; ok {
			c.add(r)
		}
		complete = complete && (ok || !f.IsCheck())
		d.noteExpressed(f, ok)
	}
	if !complete && s.Block().Idom != nil && d.Graph.HasLoops {
		d.noteNotEmpty(s, &c)
	}
	for _, result := range results {
		within := s.Range(result.sum).Meet(result.limits)
		for _, r := range spec.Within(result.Var, within, result.limits) {
			c.add(r)
		}
		switch {
		case within.IsPoint():
			c.equate(result.Var, spec.Relation{Const: within.Lo})
		case !result.isFlag:
			d.relate(s, &c, result, results)
		}
		if result.isFlag || within.IsPoint() && within.Lo.Sign() < 0 {
			c.outcome += within.String() + " "
		} else {
			c.outcome += "* "
		}
		if origin := d.originOf(s, result, within, complete, step); origin.Source != spec.Unknown {
			c.Origins = append(c.Origins, spec.ResultOrigin{Var: result.Var, Origin: origin})
		}
	}
	return c
}

// noteNotEmpty keeps what a return from within a loop over a parameter shows: that it has an element.
func (d *deriver) noteNotEmpty(s *ranges.State, c *draft) {
	for _, input := range d.Graph.Inputs[:len(d.SSA.Params)] {
		if sort := input.Class.Sort; sort != graph.List && sort != graph.String {
			continue
		}
		if rest := s.Len(input).Plus(-1); len(rest.Terms) == 1 && len(rest.Terms[0].Atom.Relations()) > 0 && s.Prove(rest) {
			if r, ok := d.express(rest, nil); ok {
				c.add(r)
			}
		}
	}
}

// noteExpressed records whether a check is restated on every path that it is made on.
func (d *deriver) noteExpressed(f *ranges.Fact, expressed bool) {
	if !f.IsCheck() {
		return
	}
	if d.expressed == nil {
		d.expressed = map[*graph.Node]bool{}
	}
	if earlier, seen := d.expressed[f.Cause]; !seen || earlier {
		d.expressed[f.Cause] = expressed
	}
}

// relate says how a result compares with the inputs.
func (d *deriver) relate(s *ranges.State, c *draft, result resultSum, results []resultSum) {
	if value, ok := d.express(result.sum, nil); ok {
		c.equate(result.Var, value)
		return
	}
	d.approximate = true
	if len(result.sum.Terms) == 1 {
		for _, f := range result.sum.Terms[0].Atom.Relations() {
			if r, ok := d.expressFact(f, results); ok && f.Basis == ranges.Defined {
				c.add(r)
			}
		}
	}
	if !slices.ContainsFunc(result.sum.Terms, func(t ranges.Term) bool { return len(t.Atom.Relations()) > 0 || d.isInput(t.Atom) }) {
		return
	}
	for _, input := range d.Graph.Inputs[:len(d.SSA.Params)] {
		if sort := input.Class.Sort; sort != graph.List && sort != graph.String {
			continue
		}
		room := s.Len(input).Sub(result.sum)
		if least := s.Range(room).Lo; least.Sign() >= 0 {
			if r, ok := d.express(s.Len(input).Sub(ranges.Number(least)), nil); ok {
				r.Terms = append(r.Terms, spec.Term{Var: result.Var, Coef: -1})
				c.add(r)
			}
		}
	}
}

// refuses reports whether some path ends in a panic or an exit.
func (d *deriver) refuses() bool {
	return slices.ContainsFunc(d.Graph.Blocks, func(b *graph.Block) bool {
		return len(b.Succs) == 0 && (len(b.Steps) == 0 || b.Steps[len(b.Steps)-1].Node.Op != graph.Return)
	})
}

func (d *deriver) finish() {
	d.pkg.commitStores(d.Function, d.stores)
	d.commitLengths()
	if !d.pkg.hasBody(d.SSA) {
		return
	}
	described := *d.Spec
	switch cases := d.finalCases(); {
	case !d.pkg.Graphs.MayRecover(d.SSA):
		described.Cases, described.Requires, d.Function.demands = cases, d.requires, d.demands
	case slices.ContainsFunc(cases, func(c spec.Case) bool { return len(c.Origins) > 0 }):
		// After a recovered panic anything may be returned, which spoils the proofs but not the evidence.
		described.Cases, d.lossy = append(cases, spec.Case{}), true
	}
	if len(described.Cases)+len(described.Requires) > 0 {
		described.Inputs, d.specInputs = d.inputs, d.nodes
	}
	described.Refuses, described.Approximate = d.refuses(), d.approximate
	if described.MayStop = d.mayStop(); described.MayStop {
		described.Asserts = d.asserted()
	}
	if described.Refuses || d.SSA.Signature.Results().Len() > 0 {
		expressed := func(check *graph.Node) bool { return !d.lossy && described.Cases != nil && d.expressed[check] }
		for i, input := range d.Graph.Inputs[:min(len(d.SSA.Params), 63)] {
			if !d.tracer.Unexplained(input, expressed) {
				described.Explained |= 1 << i
			}
		}
	}
	// Callers within a cycle keep the earlier description, for which their inputs were gathered.
	d.Spec = &described
}
