package evidence

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/graph"
	"github.com/intlint/intlint/internal/ranges"
	"github.com/intlint/intlint/internal/spec"
)

// A subject is something about a value that a check can concern.
type subject struct {
	node   *graph.Node
	aspect aspect
}

type aspect uint8

const (
	number   aspect = iota
	length          //
	contents        // some of its elements or fields are looked at
	whole           // it is handed to code whose checks are unknown
)

// A check is a comparison, or a call that may compare, with the block in which it is made.
type check struct {
	node  *graph.Node
	block *graph.Block
	step  int

	// plain is set if the subject enters by addition and scaling alone, so that the facts say all.
	plain bool

	// read is the value that was checked, if the subject is its address.
	read *graph.Node
}

const maxCheckDepth = 7

func (t *Tracer) indexChecks() {
	t.checks = map[subject][]check{}
	for _, b := range t.Func.Blocks {
		for i, step := range b.Steps {
			t.effort = maxEffort
			switch n := step.Node; n.Op {
			case graph.Compare:
				for _, arg := range n.Args {
					t.mention(arg, number, check{n, b, i, true, nil}, maxCheckDepth)
				}
				if x := n.Args[0]; x.Class.Sort == graph.String {
					for _, arg := range n.Args {
						t.mention(arg, length, check{n, b, i, true, nil}, maxCheckDepth)
					}
				}
			case graph.Call:
				t.mentionArguments(check{n, b, i, false, nil})
			}
		}
		// A flag from a table or a map tests its key.
		t.effort = maxEffort
		if cond := b.Cond; cond != nil && cond.Op != graph.Compare && cond.Op != graph.Call {
			t.mention(cond, number, check{cond, b, len(b.Steps), false, nil}, maxCheckDepth)
		}
	}
}

// mentionArguments counts a call as a check on its arguments if its outcome is tested, or if it may refuse them by panicking.
func (t *Tracer) mentionArguments(c check) {
	call := c.node
	described := call.Callee.Spec
	tested := slices.ContainsFunc(call.Callee.Results, t.isTested)
	for i, arg := range call.Args {
		switch explained := described != nil && described.Explained>>min(i, 63)&1 != 0; {
		case explained && tested && described.Fills == spec.Unknown && described.Effects.Elements == 0:
			t.mention(arg, contents, c, maxCheckDepth)
		case explained:
		case tested || described != nil && described.Refuses && arg.Class.Sort != graph.Reference:
			t.mention(arg, whole, c, maxCheckDepth)
		}
	}
}

func (t *Tracer) isTested(result *graph.Node) bool {
	return result.Class.Sort == graph.Bool || slices.ContainsFunc(t.Func.Uses(result), func(u graph.Use) bool { return u.User.Op == graph.Compare })
}

func (t *Tracer) mention(n *graph.Node, about aspect, c check, depth int) {
	if t.effort--; n == nil || n.Op == graph.Const || depth == 0 || t.effort < 0 {
		return
	}
	if about == whole && (n.IsInt() || n.Class.Sort == graph.Float) {
		about = number
	}
	t.checks[subject{n, about}] = append(t.checks[subject{n, about}], c)
	if address := addressOf(n); address != nil {
		// The same location, read at another time.
		t.checks[subject{address, about}] = append(t.checks[subject{address, about}], check{c.node, c.block, c.step, c.plain, n})
	}
	depth--
	obscure := check{c.node, c.block, c.step, false, nil}
	switch n.Op {
	case graph.Len, graph.Cap:
		t.mention(n.Args[0], length, c, depth)
	case graph.Arith, graph.Convert, graph.Negate, graph.Complement, graph.Not, graph.Min, graph.Max, graph.Boxed, graph.Recode, graph.Concat, graph.Append:
		if n.Op == graph.Arith && !isLinear(n) || n.Class.Sort == graph.Float {
			c = obscure
		}
		for _, arg := range n.Args {
			t.mention(arg, about, c, depth)
		}
	case graph.Slice:
		if n.Args[2] == nil {
			t.mention(n.Args[0], about, c, depth)
		} else if about != length {
			t.mention(n.Args[0], contents, c, depth) // a part says nothing of the length of the rest
		}
		if about == length {
			t.mention(n.Args[1], number, c, depth)
			t.mention(n.Args[2], number, c, depth)
		}
	case graph.Phi:
		if n.Block.Loop == nil {
			for _, arg := range n.Args {
				t.mention(arg, about, c, min(depth, 2))
			}
		}
	case graph.Load, graph.Element, graph.Field, graph.Opaque, graph.Result:
		t.mentionHolder(n, about, obscure, depth)
	}
}

// mentionHolder records that looking at a part says something of its holder, and of the key that picked it.
func (t *Tracer) mentionHolder(part *graph.Node, about aspect, c check, depth int) {
	selector := part
	if part.Op == graph.Load || part.Op == graph.Result {
		selector = part.Args[0]
	}
	switch {
	case selector.Op == graph.MapLen:
		t.mention(selector.Args[0], length, check{c.node, c.block, c.step, true, nil}, depth)
	case selector.Op == graph.Call || len(selector.Args) == 0:
	case selector.Op == graph.FieldAddr || selector.Op == graph.Field:
		t.mention(selector.Args[0], contents, c, 1)
	default:
		t.mention(selector.Args[0], contents, c, depth)
		// A table that classifies its index, or a map that holds its key, is a check on it. Data at an offset is not.
		if len(selector.Args) > 1 && (selector.Args[0].Class.Sort == graph.Map || t.IsTable(selector.Args[0])) {
			key := contents
			if selector.Args[1].IsInt() {
				key = number
			}
			t.mention(selector.Args[1], key, c, depth)
		}
	}
}

func isLinear(n *graph.Node) bool {
	return n.Is(token.ADD, token.SUB) || n.Is(token.MUL, token.SHL) && n.Args[1].IsConst() || n.Is(token.MUL) && n.Args[0].IsConst()
}

func addressOf(n *graph.Node) *graph.Node {
	if n.Op == graph.Load {
		return n.Args[0]
	}
	return n.Cell
}

// A Vantage is the place from which checks are judged.
type Vantage struct {
	Block *graph.Block // nil stands for anywhere in the function
	Step  int
	Facts []ranges.Fact // the checks that are accounted for
	Own   *graph.Node   // a check that does not count, being the matter at hand
	Only  bool          // checks on what the value is made from do not count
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
	return len(checks) > maxChecks || slices.ContainsFunc(checks, func(c check) bool { return t.precedes(c, v) && !v.accountsFor(c) })
}

func (t *Tracer) precedes(c check, v Vantage) bool {
	return c.node != v.Own && t.leadsTo(c.block, v.Block) && (c.block != v.Block || c.step < v.Step)
}

func (v Vantage) accountsFor(c check) bool {
	return c.plain && slices.ContainsFunc(v.Facts, func(f ranges.Fact) bool { return f.Cause == c.node })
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
	if v.Only {
		return false
	}
	switch n.Op {
	case graph.Len:
		return t.clouded(n.Args[0], spec.Len, v, depth-1)
	case graph.Arith, graph.Convert, graph.Negate, graph.Complement:
		return slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return t.clouded(arg, spec.Value, v, depth-1) })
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
	for holder := n.Args[0]; ; holder = holder.Args[0] {
		if t.unexplained(subject{holder, whole}, Vantage{Block: v.Block, Step: v.Step, Facts: v.Facts, Own: filler}) {
			return true
		}
		// The package may keep an unexported field in step with its siblings.
		if field != nil && !field.Exported() && t.Origin(n, spec.Len).Source == spec.Unset && t.siblingIsChecked(holder, v) {
			return true
		}
		switch holder.Op {
		case graph.FieldAddr, graph.ElemAddr, graph.Field, graph.Slice, graph.Load, graph.Snapshot, graph.Recode:
		default:
			return false
		}
	}
}

func (t *Tracer) siblingIsChecked(holder *graph.Node, v Vantage) bool {
	return slices.ContainsFunc(t.checks[subject{holder, contents}], func(c check) bool {
		return t.leadsTo(c.block, v.Block) && !slices.ContainsFunc(v.Facts, func(f ranges.Fact) bool { return f.Cause == c.node })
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
		for _, operand := range []*graph.Node{arg, Unsliced(arg)} {
			if t.unexplained(subject{operand, contents}, v) || t.unexplained(subject{operand, whole}, v) || operand.IsInt() && t.unexplained(subject{operand, number}, v) {
				return true
			}
		}
		return false
	})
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
