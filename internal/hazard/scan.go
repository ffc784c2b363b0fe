package hazard

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/evidence"
)

// A scan of a text can end at the text's end, or find its match there. The
// ranges say only that it might; the shape of the code shows that it will.

// cursor returns the variable of a loop that the operation indexes an outside text with, and whether it moves forwards.
func (t *trial) cursor(o *ranges.Obligation) (phi *graph.Node, forwards bool) {
	phi = o.Operand
	if t.Kind != Index || phi.Op != graph.Phi || phi.Block.Loop == nil || !isText(o.Container) || !t.tracer.IsFromOutside(o.Container) {
		return nil, false
	}
	var step token.Token
	for _, next := range phi.Args {
		if !phi.Block.Loop.Contains(next.Block) || next.Op == graph.Const {
			continue
		}
		if !next.Is(token.ADD, token.SUB) || next.Args[0] != phi || !next.Args[1].IsConst() || next.Args[1].Int.BitLen() != 1 || step != token.ILLEGAL && step != next.Token {
			return nil, false
		}
		step = next.Token
	}
	if forwards = step == token.ADD; step == token.ILLEGAL || forwards != (o.Need == spec.WithinLength) {
		return nil, false
	}
	return phi, forwards
}

func isText(n *graph.Node) bool {
	return n != nil && (n.Class.Sort == graph.String || n.Class.Sort == graph.List && types.Identical(n.Class.Elem, types.Typ[types.Byte]))
}

// readsAfterScan finds a read at the cursor of a loop that may have stopped because the text ended.
func (t *trial) readsAfterScan(o *ranges.Obligation) suspicion {
	phi, forwards := t.cursor(o)
	if phi == nil || phi.Block.Loop.Contains(t.state.Block()) || phi.Block.Cond == nil || !phi.Block.EndsLoop() {
		return suspicion{}
	}
	test, site := phi.Block.Cond, t.state.Block()
	if test.Op != graph.Compare || test.Args[0] != phi || !t.isExitStraightTo(phi.Block.Succs[1], site) {
		return suspicion{}
	}
	limit := test.Args[1]
	if forwards && !(test.Token == token.LSS && limit.Op == graph.Len && limit.Args[0] == o.Container) || !forwards && !(test.Token == token.GEQ && isZero(limit)) || t.isSurveyed(o.Container, phi.Block) {
		return suspicion{}
	}
	return suspicion{kind: SiblingGuard, cause: test, reason: "the loop also stops here, at the end of " + t.written(o.Container)}
}

func (t *trial) isExitStraightTo(exit, site *graph.Block) bool {
	for exit != site && len(exit.Succs) == 1 && exit.Succs[0].Index > exit.Index {
		exit = exit.Succs[0]
	}
	return exit == site
}

// skipsPastEnd finds the cursor of a loop that takes two steps at an escape without looking, and so can stop one beyond the end.
func (t *trial) skipsPastEnd(o *ranges.Obligation) suspicion {
	if t.Kind == Call || len(o.Subject.Terms) != 1 || !isText(o.Container) || !t.tracer.IsFromOutside(o.Container) {
		return suspicion{}
	}
	phi := o.Subject.Terms[0].Atom.Node
	if phi.Op != graph.Phi || phi.Block.Loop == nil || phi.Block.Loop.Contains(t.state.Block()) || t.tracer.IsValidated(o.Container, evidence.Vantage{Block: phi.Block}) {
		return suspicion{}
	}
	test := phi.Block.Cond
	if test == nil || test.Op != graph.Compare || test.Token != token.LSS || test.Args[0] != phi || test.Args[1].Op != graph.Len || test.Args[1].Args[0] != o.Container {
		return suspicion{}
	}
	// Any other ordering of the cursor, or of a step from it, may be what keeps it inside.
	if slices.ContainsFunc(t.tracer.Checks(phi), func(check *graph.Node) bool { return check != test && !isEquality(check) }) {
		return suspicion{}
	}
	looksAhead := func(u graph.Use) bool {
		return (u.User.Op == graph.Slice || u.User.Op == graph.Call || (isPosition(u) || isComparison(u)) && u.User.Args[u.Arg] != phi) && runsIn(phi.Block.Loop, u.User)
	}
	if steps := strides(phi, phi.Args[1:], 3); !slices.Contains(steps, 1) || !slices.Contains(steps, 2) || t.reaches(phi, isOffsetting, looksAhead) {
		return suspicion{}
	}
	return suspicion{kind: WrongGuard, cause: test, reason: "a double step from the last element passes this limit", when: "the loop skips a character at the very end of " + t.written(o.Container)}
}

func runsIn(loop *graph.Loop, n *graph.Node) bool {
	return slices.ContainsFunc(loop.Blocks, func(b *graph.Block) bool {
		return slices.ContainsFunc(b.Steps, func(step graph.Step) bool { return step.Node == n })
	})
}

// strides lists the constants by which the values are ahead of a loop's variable.
func strides(phi *graph.Node, values []*graph.Node, depth int) []int64 {
	var found []int64
	for _, n := range values {
		switch {
		case n == phi:
			found = append(found, 0)
		case depth == 0:
		case n.Op == graph.Phi && len(n.Args) <= 4:
			found = append(found, strides(phi, n.Args, depth-1)...)
		case n.Is(token.ADD) && n.Args[1].IsConst():
			step, _ := n.Args[1].Int.Int64()
			for _, ahead := range strides(phi, n.Args[:1], depth-1) {
				found = append(found, ahead+step)
			}
		}
	}
	return found
}

// scansWithoutLimit finds a loop that skips one kind of character and never looks at where it is.
// One that looks for a terminator is left alone: its text is mostly known to have one.
func (t *trial) scansWithoutLimit(o *ranges.Obligation) suspicion {
	phi, _ := t.cursor(o)
	block := t.state.Block()
	if phi == nil || block != phi.Block || !skipsWhileEqual(block, o.Container) || len(t.tracer.Checks(phi)) > 0 || !t.isChosenText(o.Container) || t.isSurveyed(o.Container, block) {
		return suspicion{}
	}
	return suspicion{kind: EmptyInput, cause: block.Cond, reason: "nothing else ends this loop"}
}

// skipsWhileEqual reports whether a loop goes on for as long as an element of a text is one constant.
func skipsWhileEqual(header *graph.Block, text *graph.Node) bool {
	test := header.Cond
	return test != nil && test.Op == graph.Compare && test.Token == token.EQL && test.Args[1].IsConst() &&
		header.Loop.Contains(header.Succs[0]) && evidence.Buffer(test.Args[0]) == evidence.Unsliced(text)
}

// isChosenText reports whether a caller or the input decides what a text holds.
func (t *trial) isChosenText(text *graph.Node) bool {
	source := t.tracer.Origin(text, spec.Len).Source
	return isText(text) && (source == spec.Open || source == spec.Pieces)
}

// isSurveyed reports whether the contents of a text are looked at before a loop, which may show that the loop stops early.
func (t *trial) isSurveyed(text *graph.Node, header *graph.Block) bool {
	return t.tracer.IsReadExceptBy(nil, text, evidence.Vantage{Block: header})
}

// readsPastMatch finds a read beyond a match, which may be the last thing in its text.
func (t *trial) readsPastMatch(o *ranges.Obligation) suspicion {
	search := o.Subject.Terms
	if t.Kind == Call || o.Need != spec.WithinLength || len(search) != 1 || search[0].Coef != 1 || !isText(o.Container) {
		return suspicion{}
	}
	found := search[0].Atom.Node
	if found.Op != graph.Call || len(found.Args) != 2 || found.Args[0] != o.Container || t.tracer.Origin(found, spec.Value).Source != spec.Sentinel || !t.tracer.IsFromOutside(o.Container) {
		return suspicion{}
	}
	here := evidence.At(t.state)
	isSignTest := func(check *graph.Node) bool {
		return check.Op == graph.Compare && check.Args[0] == found && check.Args[1].IsConst()
	}
	if t.tracer.IsReadExceptBy(found, o.Container, here) || slices.ContainsFunc(t.tracer.Checks(found), func(check *graph.Node) bool { return !isSignTest(check) }) {
		return suspicion{}
	}
	if _, isFixed := found.Args[1].Text(); !isFixed || t.state.Range(t.state.Value(found)).Lo.Sign() < 0 {
		return suspicion{}
	}
	return suspicion{kind: EmptyInput, cause: found, reason: "this may match at the very end"}
}

// mayMatchAtStart reports whether a leaf is the place of a match in a text that nothing keeps from starting with it.
func (t *trial) mayMatchAtStart(leaf *evidence.Leaf) bool {
	search := leaf.Atom.Node
	if !leaf.Low || !leaf.Range.Lo.IsZero() || search.Op != graph.Call || len(search.Args) != 2 || t.tracer.Origin(search, spec.Value).Source != spec.Sentinel {
		return false
	}
	text := search.Args[0]
	isFree := isText(text) && t.tracer.IsFromOutside(text) || text.Op == graph.Input && text.Class.HasLength() && t.tracer.Origin(text, spec.Len).Source == spec.Open
	return isFree && !t.tracer.IsReadExceptBy(search, text, evidence.At(t.state))
}
