package flow

import (
	"go/token"
	"math"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A Vantage is the place from which checks are judged.
type Vantage struct {
	Block      *graph.Block // nil stands for anywhere in the function
	Step       int
	Facts      []ranges.Fact // the checks that are accounted for
	Own        *graph.Node   // a check that does not count, being the matter at hand
	understood []*graph.Node // checks on what is made from the value
	ignores    uint64        // the bits of the value that do not matter
	Since      *graph.Block  // checks made before this block do not count
	Only       bool          // checks on what the value is made from do not count
}

// At is the vantage of the step that a walk has reached, with no check accounted for.
func At(s *ranges.State) Vantage { return Vantage{Block: s.Block(), Step: s.Step()} }

// Knowing returns the vantage with more checks accounted for.
func (v Vantage) Knowing(facts ...*ranges.Fact) Vantage {
	v.Facts = slices.Clip(v.Facts)
	for _, f := range facts[max(0, len(facts)-maxChecks):] {
		v.Facts = append(v.Facts, *f)
	}
	return v
}

// maxReachWork limits the searches for the blocks that lead to a site. Past it, every check counts.
const maxReachWork = 2_000_000

// leadsTo reports whether control can pass from one block to another without starting a new pass of a loop around the latter.
func (t *Tracer) leadsTo(from, to *graph.Block) bool {
	if to == nil || from.Dominates(to) {
		return true
	}
	if t.reached != to {
		if t.reachWork += len(t.Func.Blocks); t.reachWork > maxReachWork {
			return true
		}
		t.reached, t.reachers = to, make([]bool, len(t.Func.Blocks))
		for pending := []*graph.Block{to}; len(pending) > 0; {
			b := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			for _, pred := range b.Preds {
				if !t.reachers[pred.Index] && !(b.IsBackEdge(pred) && b.Loop.Contains(to)) {
					t.reachers[pred.Index] = true
					pending = append(pending, pred)
				}
			}
		}
	}
	return t.reachers[from.Index]
}

// maxChecks is how many checks on one value are weighed. A value with more is taken to be under control.
const maxChecks = 64

// unexplained reports whether a check on a subject may come before the vantage, and its meaning is not among the facts.
func (t *Tracer) unexplained(s subject, v Vantage) bool {
	if t.checks == nil {
		t.indexChecks()
	}
	checks := t.checks[s]
	return len(checks) > maxChecks || slices.ContainsFunc(checks, func(c check) bool {
		return t.precedes(c, v) && c.ignores|v.ignores != math.MaxUint64 && (c.mayQuit(v) || !v.accountsFor(c) && !(c.node.Op == graph.Compare && c.isDetour(v)))
	})
}

func (t *Tracer) precedes(c check, v Vantage) bool {
	if v.Block != nil && (c.after != nil && c.after.Contains(v.Block) || c.within != nil && !c.within.Dominates(v.Block)) {
		return false
	}
	if v.Since != nil && !v.Since.Dominates(c.block) {
		return false
	}
	return c.node != v.Own && t.leadsTo(c.block, v.Block) && (c.block != v.Block || c.step < v.Step)
}

// isDetour reports whether a test only decides on a few statements, after
// which both ways go on alike and no flag remembers it.
func (c check) isDetour(v Vantage) bool {
	if c.node != c.block.Cond || c.node.Op != graph.Compare && c.node.Op != graph.Call || len(c.node.Args) == 0 || v.Block == nil {
		return false
	}
	ahead := func(b *graph.Block) *graph.Block {
		if len(b.Preds) == 1 && len(b.Succs) == 1 {
			return b.Succs[0]
		}
		return b
	}
	join := ahead(c.block.Succs[0])
	return join == ahead(c.block.Succs[1]) && len(join.Preds) == 2 && join.Loop == nil && join.Dominates(v.Block) &&
		!slices.ContainsFunc(join.Phis, func(phi *graph.Node) bool {
			return (phi.Cell == nil || phi.Class.Sort != graph.String) && !(phi.IsInt() && isAlignment(c.node.Args[0]))
		})
}

// mayQuit reports whether a branch that seems to go on to the vantage may in truth end the program.
func (c check) mayQuit(v Vantage) bool {
	return c.node == c.block.Cond && v.Block != nil && slices.ContainsFunc(c.block.Succs, func(b *graph.Block) bool {
		return len(b.Preds) == 1 && len(b.Succs) == 1 && b.Succs[0].Loop == nil && b.Succs[0].Dominates(v.Block) && slices.ContainsFunc(b.Steps, mayNotReturn)
	})
}

// mayNotReturn recognises a call that could be a logger's Fatal: one made for no result, of code that is unknown or can exit.
func mayNotReturn(step graph.Step) bool {
	n := step.Node
	if n.Op != graph.Call || len(n.Callee.Results) > 0 {
		return false
	}
	return n.Callee.Spec == nil || n.Callee.Spec.Refuses || n.Callee.Spec.Effects.Anything
}

func (v Vantage) accountsFor(c check) bool {
	return slices.Contains(v.understood, c.node) || c.plain && slices.ContainsFunc(v.Facts, func(f ranges.Fact) bool { return f.Cause == c.node })
}

// Clouded reports whether a value, or what it is made from, is subject to a
// check whose effect is not known at the vantage. Ignorance is silence.
func (t *Tracer) Clouded(n *graph.Node, m spec.Measure, v Vantage) bool {
	if t.checks == nil {
		t.indexChecks()
	}
	t.effort = maxEffort
	return t.clouded(n, m, v, maxCheckDepth)
}

func (t *Tracer) clouded(n *graph.Node, m spec.Measure, v Vantage, depth int) bool {
	if n == nil || n.Op == graph.Const || depth == 0 {
		return false
	}
	if t.effort--; t.effort < 0 {
		return true
	}
	about := number
	if m != spec.Value {
		about = length
	}
	if t.unexplained(subject{n, about}, v) || t.unexplained(subject{n, whole}, v) || t.wasCheckedAtAnotherTime(n, about, v) {
		return true
	}
	if t.isVouchedFor(n, m, v) {
		return true
	}
	if v.Only {
		return false
	}
	v.ignores = ignoredBits(n, v.ignores)
	// A check that is understood of the value tells nothing more by way of what it is made from.
	for _, c := range t.checks[subject{n, about}] {
		if v.accountsFor(c) {
			v.understood = append(slices.Clip(v.understood), c.node)
		}
	}
	switch n.Op {
	case graph.Len:
		return t.clouded(n.Args[0], spec.Len, v, depth-1)
	case graph.Arith, graph.Convert, graph.Negate, graph.Complement:
		return slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return t.clouded(arg, spec.Value, v, depth-1) })
	case graph.Slice:
		return n.Args[2] == nil && t.clouded(n.Args[0], m, v, depth-1)
	case graph.Phi:
		// What is consumed in a loop was checked, if at all, before it.
		return n.Block.Loop != nil && m == spec.Len && t.clouded(n.Args[0], m, v, depth-1)
	case graph.Load, graph.Field, graph.Element, graph.RangeRune:
		return t.holderIsChecked(n, v)
	case graph.Call, graph.Result:
		return t.operandsAreChecked(n, v, depth)
	}
	return false
}

// wasCheckedAtAnotherTime reports whether a guard on the same location has been invalidated by a possible write.
func (t *Tracer) wasCheckedAtAnotherTime(n *graph.Node, about aspect, v Vantage) bool {
	address := addressOf(n)
	return address != nil && slices.ContainsFunc(slices.Concat(t.checks[subject{address, about}], t.checks[subject{address, whole}]), func(c check) bool {
		return c.read != n && t.precedes(c, v) && !(n.Op == graph.Phi && slices.Contains(n.Args, c.read) && v.accountsFor(c))
	})
}

// holderIsChecked reports whether the struct or collection that holds a value was validated as a whole.
func (t *Tracer) holderIsChecked(n *graph.Node, v Vantage) bool {
	filler := (*graph.Node)(nil)
	if n.Write != nil {
		filler = n.Write.Node
	}
	field, _ := n.FieldRead()
	if n.Op == graph.Load && n.Args[0].Op == graph.MapLen {
		return t.clouded(n.Args[0].Args[0], spec.Len, v, 2)
	}
	if buffer := Buffer(n); buffer != nil && (t.wasScanned(buffer, v) || t.wasCheckedWhenFirstCalled(buffer, v)) {
		return true
	}
	for holder := n.Args[0]; ; holder = holder.Args[0] {
		if t.unexplained(subject{holder, whole}, Vantage{Block: v.Block, Step: v.Step, Facts: v.Facts, Own: filler}) {
			return true
		}
		// The package may keep an unexported field in step with its siblings.
		if field != nil && !field.Exported() && t.Origin(n, spec.Len).Source == spec.Unset && t.siblingIsChecked(n, holder, v) {
			return true
		}
		if field != nil && t.wasAsked(holder, n) {
			return true
		}
		switch holder.Op {
		case graph.Phi:
			// It was picked among others by a look at its fields.
			return field != nil && slices.ContainsFunc(holder.Args, func(candidate *graph.Node) bool {
				return slices.ContainsFunc(t.checks[subject{candidate, contents}], func(c check) bool { return t.precedes(c, v) })
			})
		case graph.FieldAddr, graph.ElemAddr, graph.Field, graph.Slice, graph.Load, graph.Snapshot, graph.Recode:
		default:
			return false
		}
	}
}

// wasAsked reports whether a field is read afresh only because of a method whose answer was tested, and that is not seen to set it.
func (t *Tracer) wasAsked(holder, read *graph.Node) bool {
	if read.Write == nil || read.Write.Node == nil || read.Write.Assigns(read.Args[0]) {
		return false
	}
	call := read.Write.Node
	return call.Op == graph.Call && call.Callee.Func != nil && len(call.Args) == 1 && call.Args[0] == holder && slices.ContainsFunc(call.Callee.Results, t.isTested)
}

// wasScanned reports whether an earlier loop tests the elements of a buffer, and so may have validated them all.
func (t *Tracer) wasScanned(buffer *graph.Node, v Vantage) bool {
	return v.Block != nil && slices.ContainsFunc(t.checks[subject{buffer, contents}], func(c check) bool {
		return c.block.Innermost != nil && !c.block.Innermost.Contains(v.Block) && !c.block.Dominates(v.Block) && c.block.Innermost.Header.Dominates(v.Block) && t.precedes(c, v)
	})
}

func (t *Tracer) siblingIsChecked(n, holder *graph.Node, v Vantage) bool {
	own := slices.Concat(t.checks[subject{n, number}], t.checks[subject{n, length}])
	return slices.ContainsFunc(t.checks[subject{holder, contents}], func(c check) bool {
		return t.precedes(c, v) && !slices.ContainsFunc(own, func(o check) bool { return o.node == c.node })
	})
}

// operandsAreChecked reports whether a check on the arguments of a call may have settled its result.
func (t *Tracer) operandsAreChecked(result *graph.Node, v Vantage, depth int) bool {
	call := result.Call()
	if call == nil {
		return false
	}
	source := t.Origin(result, spec.Value).Source
	v.Own = call
	if t.wasCheckedWhenFirstCalled(result, v) {
		return true
	}
	return slices.ContainsFunc(call.Args, func(arg *graph.Node) bool {
		if arg.Class.Sort == graph.Float {
			return t.clouded(arg, spec.Value, v, depth-1)
		}
		if source == spec.Decoded || source == spec.Hashed {
			return arg.Class.HasLength() && t.unexplained(subject{Unsliced(arg), whole}, v)
		}
		if source == spec.Parsed && t.unexplained(subject{arg, length}, Vantage{Block: v.Block, Step: v.Step}) && t.lengthIsCapped(arg) {
			return true
		}
		if arg.Class.Sort == graph.Reference {
			// That another method of the object did not fail says little; one that counts or tests may say all.
			return slices.ContainsFunc(slices.Concat(t.checks[subject{arg, contents}], t.checks[subject{arg, whole}]), func(c check) bool {
				return t.precedes(c, v) && c.node.Class.Sort != graph.Reference
			})
		}
		operands := []*graph.Node{arg, Unsliced(arg)}
		if arg.Op == graph.Phi && arg.Block.Loop == nil && arg.Class.HasLength() {
			operands = append(operands, arg.Args...) // a text that was tested, and mended if it failed
		}
		for _, operand := range operands {
			if slices.ContainsFunc(t.checks[subject{operand, contents}], func(c check) bool {
				// What an earlier search found in the whole says nothing of a part.
				if operand != arg && c.node.Op == graph.Call && t.Origin(c.node, spec.Value).Source == spec.Sentinel {
					return false
				}
				if source == spec.Parsed && looksForMark(c.node) || source == spec.Sentinel && c.isDetour(v) && !c.mayQuit(v) {
					return false
				}
				return t.precedes(c, v) && (source != spec.Sentinel && source != spec.Pieces || mayFind(c.node, call))
			}) || t.unexplained(subject{operand, whole}, v) || operand.IsInt() && t.unexplained(subject{operand, number}, v) {
				return true
			}
		}
		return false
	})
}

// looksForMark recognises a test of a text for a prefix, a unit or a separator, which limits neither the sign nor the size of a number in it.
func looksForMark(test *graph.Node) bool {
	if len(test.Args) != 2 || test.Op == graph.Compare && test.Token != token.EQL && test.Token != token.NEQ {
		return false
	}
	mark, isFixed := test.Args[1].Text()
	return isFixed && !strings.Contains(mark, "-")
}

// mayFind reports whether a test of a text can show that a search of it succeeds.
// It cannot if both look for something definite, and not for the same thing.
func mayFind(test, search *graph.Node) bool {
	if len(test.Args) != 2 || len(search.Args) < 2 {
		return true
	}
	tested, testedIsKnown := test.Args[1].Text()
	sought, soughtIsKnown := search.Args[1].Text()
	if !soughtIsKnown {
		return test.Op == graph.Call && !testedIsKnown && !areDifferentVariables(test.Args[1], search.Args[1])
	}
	return !testedIsKnown && test.Op == graph.Call || strings.ContainsAny(tested, sought)
}

func areDifferentVariables(x, y *graph.Node) bool {
	isVariable := func(n *graph.Node) bool { return n.Op == graph.Load && n.Args[0].Op == graph.Global }
	return isVariable(x) && isVariable(y) && x.Args[0] != y.Args[0]
}

// wasCheckedWhenFirstCalled reports whether the same call is made elsewhere, and its result checked.
func (t *Tracer) wasCheckedWhenFirstCalled(result *graph.Node, v Vantage) bool {
	call := result.Call()
	if call == nil || len(call.Args) == 0 || call.Callee.Object == nil || result.IsInt() && !isGetter(call) {
		return false
	}
	uses := t.Func.Uses(call.Args[0])
	if first := call.Args[0]; first.Op == graph.Snapshot {
		uses = nil
		for _, u := range t.Func.Uses(first.Args[0]) {
			if u.User.Op == graph.Snapshot && len(uses) < maxChecks {
				uses = append(uses, t.Func.Uses(u.User)...)
			}
		}
	}
	return slices.ContainsFunc(uses[:min(len(uses), maxChecks)], func(u graph.Use) bool {
		twin := u.User
		if twin == call || twin.Op != graph.Call || twin.Callee.Object != call.Callee.Object || twin.Callee.Results == nil || !slices.EqualFunc(twin.Args, call.Args, isSameOrCopy) {
			return false
		}
		same := twin.Callee.Results[result.Index]
		return slices.ContainsFunc(slices.Concat(t.checks[subject{same, number}], t.checks[subject{same, length}], t.checks[subject{same, contents}]), func(c check) bool { return t.precedes(c, v) })
	})
}

func isSameOrCopy(x, y *graph.Node) bool {
	return x == y || x.Op == graph.Snapshot && y.Op == graph.Snapshot && x.Args[0] == y.Args[0]
}

// lengthIsCapped reports whether some check on a text's length is more than a test for emptiness.
func (t *Tracer) lengthIsCapped(text *graph.Node) bool {
	return slices.ContainsFunc(t.checks[subject{text, length}], func(c check) bool {
		return !slices.ContainsFunc(c.node.Args, func(arg *graph.Node) bool {
			return arg.Op == graph.Const && (arg.Int.IsZero() || arg.Class.Sort == graph.String)
		})
	})
}

// Checks lists the comparisons, anywhere in the function, that a value takes part in.
func (t *Tracer) Checks(n *graph.Node) []*graph.Node {
	if t.checks == nil {
		t.indexChecks()
	}
	var found []*graph.Node
	for _, c := range t.checks[subject{n, number}] {
		found = append(found, c.node)
	}
	return found
}

// Unexplained reports whether any check on an input or its fields escapes the given conditions.
func (t *Tracer) Unexplained(input *graph.Node, expressed func(check *graph.Node) bool) bool {
	if t.checks == nil {
		t.indexChecks()
	}
	for _, about := range []aspect{number, length, contents, whole} {
		if about == contents && input.Class.HasLength() {
			continue // callers assume that elements are looked at
		}
		for _, c := range t.checks[subject{input, about}] {
			if !expressed(c.node) {
				return true
			}
		}
	}
	return false
}

// Examined reports whether anything about a value is checked on the way to the vantage.
func (t *Tracer) Examined(n *graph.Node, v Vantage) bool {
	if n.Op == graph.Snapshot {
		n = n.Args[0]
	}
	return t.unexplained(subject{n, whole}, v) || t.unexplained(subject{n, contents}, v)
}

// IsValidated reports whether a value is handed, on the way to the vantage, to code that may refuse it for unknown reasons.
func (t *Tracer) IsValidated(n *graph.Node, v Vantage) bool {
	return t.unexplained(subject{n, whole}, v)
}

// HasDistinctEnds reports whether a text is tested for two different things in two
// different places on the way to the vantage, which one element cannot both pass.
func (t *Tracer) HasDistinctEnds(text *graph.Node, v Vantage) bool {
	if t.checks == nil {
		t.indexChecks()
	}
	checks := slices.Concat(t.checks[subject{text, contents}], t.checks[subject{Unsliced(text), contents}])
	checks = slices.DeleteFunc(checks, func(c check) bool { return !t.precedes(c, v) || len(c.node.Args) != 2 })
	return len(checks) > maxChecks || slices.ContainsFunc(checks, func(a check) bool {
		return slices.ContainsFunc(checks, func(b check) bool {
			x, y := a.node, b.node
			samePlace := x.Args[0] == y.Args[0] && (x.Op != graph.Call || y.Op == graph.Call && x.Callee.Object == y.Callee.Object)
			return !samePlace && x.Args[1] != y.Args[1]
		})
	})
}

// IsReadExceptBy reports whether anything but one search looks at a text's contents on the way to the vantage.
func (t *Tracer) IsReadExceptBy(search, text *graph.Node, v Vantage) bool {
	v.Own = search
	return t.Examined(text, v) || t.Examined(Unsliced(text), v)
}

// isGetter recognises a call that is not seen to change what it is asked about.
func isGetter(call *graph.Node) bool {
	described := call.Callee.Spec
	return described != nil && (described.Effects.WritesNothing() || len(call.Args) == 1 && len(call.Callee.Results) == 1 && len(described.Effects.Fields) == 0)
}
