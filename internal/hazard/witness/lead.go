package witness

import (
	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/policy"
)

// A lead is what has to happen, in one scenario, for a goal to fail.
type lead struct {
	// Goal is the goal in the scenario's terms, before any guard is taken into account.
	Goal ranges.Linear

	// Leaves are the numbers that have to go to an extreme. Without any, the goal
	// fails outright, or as soon as Guard is only just met.
	Leaves []leafTerm

	// Guard is the check that comes nearest to preventing the failure.
	Guard *ranges.Fact

	// Chained is set if Guard bears on the goal only by way of other facts.
	Chained bool

	// Opposite is a check that limits the goal's sum on the other side only.
	Opposite *ranges.Fact

	Turns []ranges.Turn

	// What the query that accepted the lead made of it.
	attributes policy.Attributes
	kind       evidence.Kind

	vantage  flow.Vantage
	scenario *ranges.Scenario
}

// A leafTerm is a number that has to be extreme.
type leafTerm struct {
	Atom   *ranges.Atom
	Low    bool // it has to be small, not large
	Origin flow.Origin
	Range  interval.Range

	// Limit is the fact that stops it on that side, and Opposite a check on its other side.
	Limit, Opposite *ranges.Fact
}

// isLength reports whether the leaf is the length of something.
func (l *leafTerm) isLength() bool {
	return l.Atom.Measure != spec.Value || l.Atom.Node.Counted() != nil || l.Origin.Source == spec.Pieces
}

func isData(leaf *leafTerm) bool { return leaf.Origin.Source.IsData() }

func isAnything(*leafTerm) bool { return true }

func isDataOrOpen(leaf *leafTerm) bool { return isData(leaf) || leaf.Origin.Source == spec.Open }

// restate puts the values of the lead's turns into a sum.
func (l *lead) restate(sum ranges.Linear) ranges.Linear { return l.scenario.Restate(sum) }

// offByOneAt returns the block of a check that stands right before the site and misses its goal by one, or nil.
// Whoever wrote it did not count on any earlier check.
func (l *lead) offByOneAt() *graph.Block {
	isComparison := l.Guard != nil && l.Guard.Basis == ranges.Guard && l.Guard.Cause.Op == graph.Compare
	if len(l.Leaves) > 0 || !isComparison || !l.Guard.Sum.Equal(l.Goal.Plus(1)) {
		return nil
	}
	const maxDistance = 2
	for b, distance := l.vantage.Block.Idom, 0; b != nil && distance < maxDistance; b, distance = b.Idom, distance+1 {
		if b.Cond == l.Guard.Cause {
			return b
		}
	}
	return nil
}

// An example is an accepted lead with values that bring the failure about.
type example struct {
	lead
	Values []interval.Int // of the sums that were asked for
	Inputs []interval.Int // of the leaves
	chosen *ranges.Example
}

// valueOf gives a sum's value in the example, if the example decides it.
func (ex *example) valueOf(sum ranges.Linear) (interval.Int, bool) {
	if ex.chosen == nil || !ex.chosen.Decides(sum) {
		return interval.Int{}, false
	}
	return ex.chosen.Of(sum), true
}

func (ex *example) gives(sum ranges.Linear, value interval.Int) bool {
	actual, known := ex.valueOf(sum)
	return known && actual == value
}
