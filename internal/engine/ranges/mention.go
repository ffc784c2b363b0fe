package ranges

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
)

// showMentions passes on the mentions that come before a step of the block being walked, or after its last.
func (s *State) showMentions(step int) {
	if s.context.Mentioned == nil || s.invariants.broken {
		return
	}
	all := s.block.Mentions
	i, _ := slices.BinarySearchFunc(all, step, func(m graph.Mention, step int) int { return m.Step - step })
	for ; i < len(all) && all[i].Step == step; i++ {
		s.context.Mentioned(s, all[i])
	}
}
