package hazard

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/evidence"
	"github.com/intlint/intlint/internal/finding/trace"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/cgonames"
)

// owners gives the rule and the failure for each kind of broken obligation.
var owners = [...]struct {
	rule    Rule
	failure Failure
}{
	spec.IndexNotNegative: {NegIndex, NegativeIndex},
	spec.WithinLength:     {Bounds, PastEnd},
	spec.BoundsInOrder:    {Bounds, LowAboveHigh},
	spec.SizeNotNegative:  {NegIndex, NegativeSize},
	spec.ShiftNotNegative: {NegIndex, NegativeShift},
	spec.NoUnderflow:      {Underflow, WrapsBelowZero},
	spec.FitsAbove:        {LossyCast, Truncates},
	spec.FitsBelow:        {LossyCast, ChangesSign},
	spec.DivisorNotZero:   {DivZero, DividesByZero},
}

// unmet lists the obligations of the operation that cannot be proven.
func (t *trial) unmet() []ranges.Obligation {
	var space [6]ranges.Obligation
	var unmet []ranges.Obligation
	for _, o := range t.state.Obligations(space[:0], t.node) {
		if !t.state.Discharge(&o) {
			unmet = append(unmet, o)
		}
	}
	return unmet
}

// judgeObligations rules on an operation that panics when it goes wrong, or on a call of one.
func (t *trial) judgeObligations() {
	unmet := t.unmet()
	if len(unmet) == 0 {
		if t.Kind == Call && !t.requirementsSuffice() {
			t.conclude(verdict.Unproven, "what the callee is known to require is met, but it may need more")
		}
		return
	}
	if (t.Kind == Index || t.Kind == Slice) && t.servesSortOrHeap() {
		t.conclude(verdict.Intended, "sort.Interface and heap.Interface leave the checks to their callers")
		return
	}
	found := false
	for i := range unmet {
		found = found || t.seekEvidence(&unmet[i]) || t.findUnguardedAlternative(&unmet[i])
	}
	t.conclude(verdict.Unproven, "")
	if t.Kind == Index || t.Kind == Slice {
		for _, o := range unmet {
			t.unproven(owners[o.Need].rule, owners[o.Need].failure, o.Operand)
		}
		t.unproven(Bounds, PastEnd, unmet[0].Operand)
		for i := range t.Faults {
			if fault := &t.Faults[i]; fault.Verdict == verdict.Unproven && fault.Failure == PastEnd {
				fault.Limit = "len(" + t.written(t.node.Args[0]) + ")"
			}
		}
	}
}

// requirementsSuffice reports whether a call that meets its obligations cannot panic.
func (t *trial) requirementsSuffice() bool {
	described := t.node.Callee.Spec
	// A requirement that cannot be stated in this call's terms gives no obligation.
	if !described.Complete || len(t.state.Obligations(nil, t.node)) < len(described.Requires) {
		return false
	}
	return !slices.ContainsFunc(described.Provided, func(r spec.Relation) bool {
		sum, ok := t.state.Instance(t.node, &r)
		return !ok || !t.state.Prove(sum)
	})
}

// seekEvidence reports a broken obligation if it has a witness.
func (t *trial) seekEvidence(o *ranges.Obligation) bool {
	s := t.state
	defer s.Undo(s.Mark())
	conditional := slices.ContainsFunc(o.When, func(f ranges.Fact) bool { return !t.holds(f) })
	if conditional && slices.ContainsFunc(o.When, func(f ranges.Fact) bool { return !t.holds(f) && !sharesAtoms(f.Sum, o.Holds) }) {
		return false // nothing says that the callee gets that far
	}
	s.SupposeReached(o)
	if s.Unreachable() || t.tracer.IsBlamed(o.Operand, s.Block()) {
		return false
	}
	goal := o.Holds
	certain := !conditional && (o.Requirement == nil || !o.Requirement.UpToCap) && s.Prove(goal.Fails())
	if t.Kind == Conversion && !t.node.Class.Uniform {
		certain = false // It may suit a wider member of the type set.
	}
	if o.Need == spec.DivisorNotZero {
		certain = !conditional && s.Range(goal) == interval.Range{}
		s.Suppose(goal, spec.AtLeast)
		goal = goal.Plus(-1)
	}
	if o.UpToCap {
		// Reaching into spare capacity is legal, and is meant where the code knows of any.
		if t.knowsCapacity(o.Container) {
			return false
		}
		certain = certain && s.Prove(o.Subject.Sub(s.Measure(o.Container, spec.Cap)).Plus(-1))
	}
	breaking := spec.Fails
	if o.Requirement != nil {
		breaking = o.Requirement.Breaking
	}
	if t.unsure || breaking == spec.MayFail {
		certain = false
	}
	if s.Unreachable() || t.isCallersFault(o, certain) {
		return false
	}
	var kind Evidence
	query := evidence.Query{Goal: goal, Exactly: o.Need == spec.DivisorNotZero, Show: []ranges.Linear{o.Subject, o.Holds}, Accept: func(l *evidence.Lead) bool {
		found := t.weigh(o, l)
		// A helper that cannot report failure reads data that its callers have vouched for.
		if (found == WrongGuard || found == Decoded) && owners[o.Need].rule == Bounds && !t.fn.FacesInput() && !readsStream(l) {
			found = ""
		}
		if found == "" && certain {
			found = Constant
		}
		if found != "" && (kind == "" || len(l.Leaves) > 0) {
			kind = found
		}
		return found != ""
	}}
	if t.node.Op == graph.Call {
		query.Own = t.node
	}
	w := t.tracer.Find(s, query)
	if w == nil {
		w = t.throughRemainder(o, query)
	}
	if w == nil && certain {
		kind, w = Constant, t.anyWitness(query)
	}
	var shape suspicion
	if w == nil {
		if shape = t.suspect(o); shape.kind != "" && !t.tracer.IsBlamed(shape.cause, s.Block()) {
			kind, w = shape.kind, t.anyWitness(query)
		}
	}
	if w == nil {
		return false
	}
	// A parser that turns its own panics into errors leaves the checks to the runtime.
	if panics := o.Need != spec.NoUnderflow && o.Need != spec.FitsAbove && o.Need != spec.FitsBelow; !certain && (panics && t.fn.IsShielded() || o.Need != spec.FitsAbove && t.endsInRecoveredPanic()) {
		return false
	}
	fault := t.faultOf(o, w, kind)
	if certain && breaking == spec.Fails && (o.Requirement == nil || !o.Requirement.Customary) {
		fault.Verdict = verdict.Certain
	}
	culprits := t.culprits(w)
	if shape.kind != "" {
		fault.Trace = append(fault.Trace, trace.Step{Pos: t.startOf(shape.cause.Pos()), Message: shape.reason})
		fault.When, culprits = cmp.Or(shape.when, fault.When), append(culprits, shape.cause)
	}
	t.report(fault, culprits...)
	return true
}

// endsInRecoveredPanic reports whether a result that is out of range serves only as a position, in code that recovers from a bad one.
func (t *trial) endsInRecoveredPanic() bool {
	return t.onlyReaches(t.node, isOffsetting, isPosition) && t.fn.IsShielded()
}

// readsStream reports whether a lead's data is read from a stream here, so that nobody can have checked it before.
func readsStream(l *evidence.Lead) bool {
	return slices.ContainsFunc(l.Leaves, func(leaf evidence.Leaf) bool {
		if leaf.Origin.Source == spec.Pieces {
			return true
		}
		if !leaf.Origin.Source.IsData() {
			return false
		}
		buffer := evidence.Buffer(leaf.Origin.Node)
		return buffer == nil && leaf.Origin.Node.Call() != nil || buffer != nil && buffer.Op == graph.MakeSlice
	})
}

func (t *trial) holds(f ranges.Fact) bool {
	if f.Differs {
		return t.state.ProveNonZero(f.Sum)
	}
	return t.state.Prove(f.Sum)
}

func sharesAtoms(condition, goal ranges.Linear) bool {
	return !slices.ContainsFunc(condition.Terms, func(t ranges.Term) bool { return goal.Coef(t.Atom) == 0 })
}

// isCallersFault reports whether the operation fails because of what all its callers pass, which is reported at the calls.
func (t *trial) isCallersFault(o *ranges.Obligation, certain bool) bool {
	return certain && t.fn.PassesOn(t.instr, o.Need) && slices.ContainsFunc(t.state.Facts(), func(f *ranges.Fact) bool { return f.Basis == ranges.Given })
}

// anyWitness gives example values for a failure that is certain, and so needs no evidence.
func (t *trial) anyWitness(q evidence.Query) *evidence.Witness {
	var w *evidence.Witness
	t.state.Explore(q.Goal, func(sc *ranges.Scenario) bool {
		if example := sc.Example(q.Exactly); example != nil {
			w = &evidence.Witness{}
			for _, sum := range q.Show {
				w.Values = append(w.Values, example.Of(sum))
			}
		}
		return w != nil
	})
	return w
}

// throughRemainder looks for a negative dividend behind a remainder that must not be negative.
func (t *trial) throughRemainder(o *ranges.Obligation, q evidence.Query) *evidence.Witness {
	a := o.Holds.Atom()
	here := evidence.At(t.state)
	here.Only = true
	if a == nil || !a.Node.Is(token.REM) || o.Need == spec.WithinLength || o.Need == spec.DivisorNotZero || t.tracer.Clouded(a.Node, spec.Value, here) {
		return nil
	}
	dividend, divisor := t.state.Value(a.Node.Args[0]), t.state.RangeOf(a.Node.Args[1])
	q.Goal, q.Show = dividend, []ranges.Linear{dividend, dividend}
	w := t.tracer.Find(t.state, q)
	if w == nil {
		return nil
	}
	if divisor.IsPoint() {
		rest := interval.Point(w.Values[0]).Rem(divisor).Lo
		if rest.IsZero() {
			return nil
		}
		w.Values = []interval.Int{rest, rest}
	}
	return w
}

func (t *trial) culprits(w *evidence.Witness) []*graph.Node {
	var nodes []*graph.Node
	if t.node.Op == graph.Arith || t.node.Op == graph.Convert {
		nodes = append(nodes, t.node)
	}
	for _, leaf := range w.Leaves {
		if leaf.IsLength() && len(w.Leaves) > 1 {
			continue
		}
		nodes = append(nodes, leaf.Atom.Node)
	}
	for _, turn := range w.Turns {
		if turn.For != nil && turn.Choice.Kind == ranges.Outcome {
			nodes = append(nodes, turn.For.Node)
		}
	}
	return nodes
}

// knowsCapacity reports whether a slice was made here, or has its capacity looked at.
func (t *trial) knowsCapacity(slice *graph.Node) bool {
	if t.fn.Graph.UsesCap {
		return true
	}
	switch origin := evidence.Unsliced(slice); {
	case origin.Op == graph.Append:
		return true
	case origin.Op == graph.MakeSlice:
		return origin.Args[0] != origin.Args[1]
	}
	return slice.Op == graph.Slice && slice.Args[2] != nil
}

// faultOf describes a broken obligation.
func (t *trial) faultOf(o *ranges.Obligation, w *evidence.Witness, kind Evidence) Fault {
	fault := t.describe(w, o.Operand, w.Values[0])
	fault.Rule, fault.Failure, fault.Evidence = owners[o.Need].rule, owners[o.Need].failure, kind
	shortLength := (len(w.Leaves) == 1 && w.Leaves[0].IsLength() && w.Leaves[0].Low || kind == EmptyInput) && kind != HalfGuard && len(w.Goal.Terms) <= 1 && o.Holds.Const == o.Subject.Const
	switch o.Need {
	case spec.IndexNotNegative, spec.SizeNotNegative, spec.FitsBelow:
		if shortLength {
			fault.Rule = Underflow
		} else if o.Need == spec.IndexNotNegative && signedByteIn(o.Operand) != nil {
			fault.Rule = SignedByte
		}
	case spec.WithinLength:
		if o.Container != nil {
			fault.Limit = "len(" + t.written(o.Container) + ")"
		}
		if fault.When == "" && o.Container != nil && o.Operand != o.Container && o.Requirement == nil {
			length := w.Values[1].Add(w.Values[0])
			if t.Kind == Index {
				length = length.Plus(1)
			}
			fault.When = joinClauses(t.clause(t.written(o.Operand), w.Values[0]), t.clause(fault.Limit, length))
		}
	}
	if t.areUnorderedSearches(o, &w.Lead) {
		fault.When = "the matches come in the other order"
	}
	if o.Requirement != nil {
		if o.Operand != nil && o.Operand.Class.HasLength() {
			fault.Subject = "len(" + fault.Subject + ")"
		}
		fault.Callee = cgonames.Callee(t.syntax.pass.Files, t.Node.(*ast.CallExpr))
		fault.Trace = append(fault.Trace, o.Requirement.Steps...)
		t.demand = t.pkg.DemandOf(t.node, o.Requirement)
		if o.Need == spec.SizeNotNegative && o.Requirement.Holds.Const != o.Requirement.Subject.Const {
			fault.Limit = "1.."
		}
	}
	return fault
}

// servesSortOrHeap reports whether the function is one of the methods that sort.Interface or heap.Interface calls.
func (t *trial) servesSortOrHeap() bool {
	method, ok := t.fn.SSA.Object().(*types.Func)
	if !ok || method.Signature().Recv() == nil || !slices.Contains([]string{"Less", "Swap", "Pop"}, method.Name()) {
		return false
	}
	needed := []string{"Len", "Less", "Swap"}
	if method.Name() == "Pop" {
		needed = append(needed, "Push")
	}
	receiver := method.Signature().Recv().Type()
	return !slices.ContainsFunc(needed, func(name string) bool {
		found, _, _ := types.LookupFieldOrMethod(receiver, true, method.Pkg(), name)
		return found == nil
	})
}
