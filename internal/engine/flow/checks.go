package flow

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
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

	// within, if set, is the branch in which alone the check says something.
	within *graph.Block

	// after, if set, is a loop within which the check is about something else.
	after *graph.Loop

	// ignores are the bits of the subject that are masked or shifted away first.
	ignores uint64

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
					t.mention(arg, number, check{node: n, block: b, step: i, plain: true}, maxCheckDepth)
				}
				if x := n.Args[0]; x.Class.Sort == graph.String {
					// Two strings that differ, and of which one starts the other, differ in length.
					plain := x.Op == graph.Const || n.Args[1].Op == graph.Const
					for _, arg := range n.Args {
						t.mention(arg, length, check{node: n, block: b, step: i, plain: plain}, maxCheckDepth)
					}
				}
			case graph.Call:
				t.mentionArguments(check{node: n, block: b, step: i})
			}
		}
		// A flag from a table or a map tests its key.
		t.effort = maxEffort
		if cond := b.Cond; cond != nil && cond.Op != graph.Compare && cond.Op != graph.Call {
			t.mention(cond, number, check{node: cond, block: b, step: len(b.Steps)}, maxCheckDepth)
		}
	}
}

// mentionArguments counts a call as a check on its arguments if its outcome is tested, or if it may refuse them by panicking.
func (t *Tracer) mentionArguments(c check) {
	call := c.node
	described := call.Callee.Spec
	tested := slices.ContainsFunc(call.Callee.Results, t.isTested)
	if closure := call.Callee.Value; tested && closure != nil && closure.Op == graph.Closure {
		for _, captured := range closure.Args {
			t.mention(captured, whole, c, maxCheckDepth)
		}
	}
	for i, arg := range call.Args {
		switch explained := described != nil && described.Explained>>min(i, 63)&1 != 0; {
		case isAsserted(call, i):
			t.mention(arg, whole, c, maxCheckDepth)
		case explained && arg.IsInt():
			// A test of a logarithm, say, is a test of its argument.
			if described.Approximate && slices.ContainsFunc(call.Callee.Results, func(r *graph.Node) bool { return r.IsInt() && t.isTested(r) }) {
				t.mention(arg, whole, c, maxCheckDepth)
			}
		case explained && tested && described.Fills == spec.Unknown && described.Effects.Elements == 0:
			t.mention(arg, contents, c, maxCheckDepth)
		case explained:
		case tested || described != nil && described.Refuses && arg.Class.Sort != graph.Reference:
			t.mention(arg, whole, c, maxCheckDepth)
		}
	}
}

func (t *Tracer) isTested(result *graph.Node) bool {
	compares := func(u graph.Use) bool { return u.User.Op == graph.Compare }
	return result.Class.Sort == graph.Bool || slices.ContainsFunc(t.Func.Uses(result), func(u graph.Use) bool {
		return compares(u) || u.User.Op == graph.Phi && u.User.Block.Loop == nil && result.IsInt() && slices.ContainsFunc(t.Func.Uses(u.User), compares)
	})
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
		later := c
		later.read = n
		t.checks[subject{address, about}] = append(t.checks[subject{address, about}], later)
	}
	depth--
	c.ignores = ignoredBits(n, c.ignores)
	obscure := c
	obscure.plain = false
	switch n.Op {
	case graph.Len, graph.Cap:
		t.mention(n.Args[0], length, c, depth)
	case graph.Arith, graph.Convert, graph.Negate, graph.Complement, graph.Not, graph.Min, graph.Max, graph.Boxed, graph.Recode, graph.Concat, graph.Append:
		if n.Op == graph.Arith && !isLinear(n) || n.Class.Sort == graph.Float || n.Op == graph.Recode && !types.Identical(n.Class.Elem, n.Args[0].Class.Elem) {
			c = obscure
		}
		for _, arg := range n.Args {
			if !n.Is(token.ADD, token.SUB) || !isAlignment(arg) {
				t.mention(arg, about, c, depth)
			}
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
		} else if about == length {
			// One loop may validate what the next one reads.
			obscure.after = n.Block.Loop
			t.mention(n.Args[0], about, obscure, depth)
		}
	case graph.Call:
		// What a pure function makes of a number, such as its digits, may be tested in its place.
		if described := n.Callee.Spec; described != nil && described.Effects.WritesNothing() && about != number {
			for _, arg := range n.Args {
				if arg.IsInt() {
					t.mention(arg, number, obscure, depth)
				}
			}
		}
	case graph.RangeRune:
		t.mention(n.Args[0], contents, obscure, depth)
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
		c.plain = true
		t.mention(selector.Args[0], length, c, depth)
	case selector.Op == graph.Call || len(selector.Args) == 0:
	case selector.Op == graph.FieldAddr || selector.Op == graph.Field:
		t.mention(selector.Args[0], contents, c, 1)
	default:
		t.mention(selector.Args[0], contents, c, depth)
		if selector.Args[0].Class.Sort == graph.Map && c.node == c.block.Cond {
			// A map that yields an entry is not empty.
			found := c
			found.within = c.block.Succs[0]
			t.mention(selector.Args[0], length, found, 1)
		}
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

// ignoredBits says which bits of a node's operand make no difference, given those of its result that make none.
func ignoredBits(n *graph.Node, ofResult uint64) uint64 {
	if n.Op == graph.Convert && n.IsInt() {
		return ofResult
	}
	if n.Op != graph.Arith || !n.Args[1].IsConst() {
		return 0
	}
	operand := interval.BitsOf(interval.Point(n.Args[1].Int)).Ones
	switch n.Token {
	case token.AND:
		return ofResult | ^operand
	case token.SHR:
		return ^(^ofResult << min(operand, 64))
	}
	return 0
}

// isAlignment recognises a small remainder, which pads a sum and hardly changes what a check on it says.
func isAlignment(n *graph.Node) bool {
	return n.Is(token.REM) && n.Args[1].IsConst() && n.Args[1].Int.BitLen() <= 5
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
