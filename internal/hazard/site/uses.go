package site

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
)

// Uses lists where a value is used, looking through changes of type that keep its representation.
func (op *Operation) Uses(n *graph.Node) []graph.Use {
	all := op.Func.Graph.Uses(n)
	if !slices.ContainsFunc(all, isRenaming) {
		return all
	}
	return slices.DeleteFunc(slices.Clone(all), isRenaming)
}

// isRenaming recognises the step of a conversion whose users are given its operand instead.
func isRenaming(u graph.Use) bool { return u.User.Op == graph.Convert && u.User.Value == nil }

const maxUseDepth = 4

// Reaches reports whether some use of a value satisfies found, looking through the uses for which through holds.
func (op *Operation) Reaches(n *graph.Node, through, found func(graph.Use) bool) bool {
	budget := 64
	var search func(n *graph.Node, depth int) bool
	search = func(n *graph.Node, depth int) bool {
		for _, u := range op.Uses(n) {
			if budget--; budget < 0 {
				return false
			}
			if found(u) || depth > 0 && through(u) && search(u.User, depth-1) {
				return true
			}
		}
		return false
	}
	return search(n, maxUseDepth)
}

// OnlyReaches reports whether a value is used, and every use satisfies found or leads only to such uses.
func (op *Operation) OnlyReaches(n *graph.Node, through, found func(graph.Use) bool) bool {
	budget := 64
	var search func(n *graph.Node, depth int) bool
	search = func(n *graph.Node, depth int) bool {
		uses := op.Uses(n)
		return len(uses) > 0 && !slices.ContainsFunc(uses, func(u graph.Use) bool {
			budget--
			return budget < 0 || !found(u) && !(depth > 0 && through(u) && search(u.User, depth-1))
		})
	}
	return search(n, maxUseDepth)
}
