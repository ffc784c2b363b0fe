package driver

import (
	"slices"
	"testing"
)

func TestLargePackagesAreNotTakenTogether(t *testing.T) {
	sized := func(size int) *node { return &node{sources: sourceSummary{size: size}} }
	first, second, small := sized(3*sourceBesideLargest), sized(2*sourceBesideLargest), sized(1000)
	q := newQueue(graph{small, second, first})
	taken := []*node{q.take(), q.take()}
	q.finish(first)
	if taken = append(taken, q.take(), q.take()); !slices.Equal(taken, []*node{first, small, second, nil}) {
		t.Error("want the largest, then the one that fits beside it, and the other when the first is done")
	}
}
