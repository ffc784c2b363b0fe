package witness

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// A scan of a text can end at the text's end, or find its match there. The
// ranges say only that it might; the shape of the code shows that it will.

// cursor returns the variable of a loop that the operation indexes an outside text with, and whether it moves forwards.
func cursor(op *operation, o *ranges.Obligation) (phi *graph.Node, forwards bool) {
	phi = o.Operand
	if op.Kind != site.Index || phi.Op != graph.Phi || phi.Block.Loop == nil || !o.Container.IsText() || !op.Tracer.IsFromOutside(o.Container) {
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

// readsAfterScan finds a read at the cursor of a loop that may have stopped because the text ended.
func readsAfterScan(op *operation, o *ranges.Obligation) suspicion {
	phi, forwards := cursor(op, o)
	if phi == nil || phi.Block.Loop.Contains(op.State.Block()) || phi.Block.Cond == nil || !phi.Block.EndsLoop() {
		return suspicion{}
	}
	test, site := phi.Block.Cond, op.State.Block()
	if test.Op != graph.Compare || test.Args[0] != phi || !isExitStraightTo(op, phi.Block.Succs[1], site) {
		return suspicion{}
	}
	limit := test.Args[1]
	if forwards && !(test.Token == token.LSS && limit.Op == graph.Len && limit.Args[0] == o.Container) || !forwards && !(test.Token == token.GEQ && limit.IsZero()) || isSurveyed(op, o.Container, phi.Block) {
		return suspicion{}
	}
	return suspicion{kind: evidence.SiblingGuard, cause: test, reason: "the loop also stops here, at the end of " + op.Written(o.Container)}
}

func isExitStraightTo(op *operation, exit, site *graph.Block) bool {
	for exit != site && len(exit.Succs) == 1 && exit.Succs[0].Index > exit.Index {
		exit = exit.Succs[0]
	}
	return exit == site
}

// skipsPastEnd finds the cursor of a loop that takes two steps at an escape without looking, and so can stop one beyond the end.
func skipsPastEnd(op *operation, o *ranges.Obligation) suspicion {
	if op.Kind == site.Call || len(o.Subject.Terms) != 1 || !o.Container.IsText() || !op.Tracer.IsFromOutside(o.Container) {
		return suspicion{}
	}
	phi := o.Subject.Terms[0].Atom.Node
	if phi.Op != graph.Phi || phi.Block.Loop == nil || phi.Block.Loop.Contains(op.State.Block()) || op.Tracer.IsValidated(o.Container, flow.Vantage{Block: phi.Block}) {
		return suspicion{}
	}
	test := phi.Block.Cond
	if test == nil || test.Op != graph.Compare || test.Token != token.LSS || test.Args[0] != phi || test.Args[1].Op != graph.Len || test.Args[1].Args[0] != o.Container {
		return suspicion{}
	}
	// Any other ordering of the cursor, or of a step from it, may be what keeps it inside.
	if slices.ContainsFunc(op.Tracer.Checks(phi), func(check *graph.Node) bool { return check != test && !check.IsEquality() }) {
		return suspicion{}
	}
	looksAhead := func(u graph.Use) bool {
		return (u.User.Op == graph.Slice || u.User.Op == graph.Call || (use.Position(u) || use.Comparison(u)) && u.User.Args[u.Arg] != phi) && runsIn(phi.Block.Loop, u.User)
	}
	if steps := strides(phi, phi.Args[1:], 3); !slices.Contains(steps, 1) || !slices.Contains(steps, 2) || op.Reaches(phi, use.Offsetting, looksAhead) {
		return suspicion{}
	}
	return suspicion{kind: evidence.WrongGuard, cause: test, reason: "a double step from the last element passes this limit", when: "the loop skips a character at the very end of " + op.Written(o.Container)}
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
func scansWithoutLimit(op *operation, o *ranges.Obligation) suspicion {
	phi, _ := cursor(op, o)
	block := op.State.Block()
	if phi == nil || block != phi.Block || !skipsWhileEqual(block, o.Container) || len(op.Tracer.Checks(phi)) > 0 || !isChosenText(op, o.Container) || isSurveyed(op, o.Container, block) {
		return suspicion{}
	}
	return suspicion{kind: evidence.EmptyInput, cause: block.Cond, reason: "nothing else ends this loop"}
}

// skipsWhileEqual reports whether a loop goes on for as long as an element of a text is one constant.
func skipsWhileEqual(header *graph.Block, text *graph.Node) bool {
	test := header.Cond
	return test != nil && test.Op == graph.Compare && test.Token == token.EQL && test.Args[1].IsConst() &&
		header.Loop.Contains(header.Succs[0]) && flow.Buffer(test.Args[0]) == flow.Unsliced(text)
}

// isChosenText reports whether a caller or the input decides what a text holds.
func isChosenText(op *operation, text *graph.Node) bool {
	source := op.Tracer.Origin(text, spec.Len).Source
	return text.IsText() && (source == spec.Open || source == spec.Pieces)
}

// isSurveyed reports whether the contents of a text are looked at before a loop, which may show that the loop stops early.
func isSurveyed(op *operation, text *graph.Node, header *graph.Block) bool {
	return op.Tracer.IsReadExceptBy(nil, text, flow.Vantage{Block: header})
}

// readsPastMatch finds a read beyond a match, which may be the last thing in its text.
func readsPastMatch(op *operation, o *ranges.Obligation) suspicion {
	search := o.Subject.Terms
	if op.Kind == site.Call || o.Need != spec.WithinLength || len(search) != 1 || search[0].Coef != 1 || !o.Container.IsText() {
		return suspicion{}
	}
	found := search[0].Atom.Node
	if found.Op != graph.Call || len(found.Args) != 2 || found.Args[0] != o.Container || op.Tracer.Origin(found, spec.Value).Source != spec.Sentinel || !op.Tracer.IsFromOutside(o.Container) {
		return suspicion{}
	}
	here := flow.At(op.State)
	isSignTest := func(check *graph.Node) bool {
		return check.Op == graph.Compare && check.Args[0] == found && check.Args[1].IsConst()
	}
	if op.Tracer.IsReadExceptBy(found, o.Container, here) || slices.ContainsFunc(op.Tracer.Checks(found), func(check *graph.Node) bool { return !isSignTest(check) }) {
		return suspicion{}
	}
	if _, isFixed := found.Args[1].Text(); !isFixed || op.State.Range(op.State.Value(found)).Lo.Sign() < 0 {
		return suspicion{}
	}
	return suspicion{kind: evidence.EmptyInput, cause: found, reason: "this may match at the very end"}
}
