package hazard

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
)

// uses lists where a value is used, looking through changes of type that keep its representation.
func (t *trial) uses(n *graph.Node) []graph.Use {
	all := t.fn.Graph.Uses(n)
	if !slices.ContainsFunc(all, isRenaming) {
		return all
	}
	return slices.DeleteFunc(slices.Clone(all), isRenaming)
}

// isRenaming recognises the step of a conversion whose users are given its operand instead.
func isRenaming(u graph.Use) bool { return u.User.Op == graph.Convert && u.User.Value == nil }

const maxUseDepth = 4

// reaches reports whether some use of a value satisfies found, looking through the uses for which through holds.
func (t *trial) reaches(n *graph.Node, through, found func(graph.Use) bool) bool {
	budget := 64
	var search func(n *graph.Node, depth int) bool
	search = func(n *graph.Node, depth int) bool {
		for _, u := range t.uses(n) {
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

// onlyReaches reports whether a value is used, and every use satisfies found or leads only to such uses.
func (t *trial) onlyReaches(n *graph.Node, through, found func(graph.Use) bool) bool {
	budget := 64
	var search func(n *graph.Node, depth int) bool
	search = func(n *graph.Node, depth int) bool {
		uses := t.uses(n)
		return len(uses) > 0 && !slices.ContainsFunc(uses, func(u graph.Use) bool {
			budget--
			return budget < 0 || !found(u) && !(depth > 0 && through(u) && search(u.User, depth-1))
		})
	}
	return search(n, maxUseDepth)
}

func directly(graph.Use) bool { return false }

func isConversion(u graph.Use) bool { return u.User.Op == graph.Convert && u.User.IsInt() }

func isConversionOrJoin(u graph.Use) bool { return isConversion(u) || u.User.Op == graph.Phi }

func isOffsetting(u graph.Use) bool { return isConversionOrJoin(u) || u.User.Is(token.ADD, token.SUB) }

func isAddition(u graph.Use) bool { return u.User.Is(token.ADD) }

func isWidening(u graph.Use) bool {
	return isConversion(u) && u.User.Class.Uniform && u.User.Class.Word.Bits > u.User.Args[0].Class.Word.Bits
}

func isFloatConversion(u graph.Use) bool {
	return u.User.Op == graph.Convert && u.User.Class.Sort == graph.Float
}

func isComparison(u graph.Use) bool { return u.User.Op == graph.Compare }

func isOrdering(u graph.Use) bool {
	return isComparison(u) && u.User.Token != token.EQL && u.User.Token != token.NEQ
}

func isEquality(n *graph.Node) bool {
	return n.Op == graph.Compare && (n.Token == token.EQL || n.Token == token.NEQ)
}

// other returns the operand of a binary operation that is not the use.
func other(u graph.Use) *graph.Node { return u.User.Args[1-u.Arg] }

// relation gives a comparison's operator as read from the use: "use op other".
func relation(u graph.Use) token.Token {
	if u.Arg == 0 {
		return u.User.Token
	}
	return ranges.Mirrored(u.User.Token)
}

func isZero(n *graph.Node) bool { return n.IsConst() && n.Int.IsZero() }

// isSignTest recognises a comparison that separates the negative numbers from the rest.
func isSignTest(u graph.Use) bool {
	return isOrdering(u) && other(u).IsConst() && other(u).Int.Sign() <= 0
}

// isKey recognises a lookup in a map, for which distinct values only have to stay distinct.
func isKey(u graph.Use) bool {
	return u.Arg == 1 && (u.User.Op == graph.MapSlot || u.User.Op == graph.Opaque && u.User.Args[0].Class.Sort == graph.Map)
}

func isShiftCount(u graph.Use) bool { return u.User.Is(token.SHL, token.SHR) && u.Arg == 1 }

// isPosition recognises a use as an index, a bound or a size.
func isPosition(u graph.Use) bool {
	switch u.User.Op {
	case graph.ElemAddr, graph.Element, graph.Slice:
		return u.Arg > 0
	case graph.MakeSlice:
		return true
	}
	return false
}

// isRequired recognises an argument of which the callee requires something.
func isRequired(u graph.Use) bool {
	if u.User.Op != graph.Call || u.User.Callee.Spec == nil {
		return false
	}
	described := u.User.Callee.Spec
	for _, r := range described.Requires {
		for _, term := range r.Holds.Terms {
			if input := described.Inputs[term.Var.Index]; input.Param == u.Arg && len(input.Path) == 0 {
				return true
			}
		}
	}
	return false
}

// isCheckedByCallee recognises an argument that the callee compares with another variable, to decide its boolean or error result.
func isCheckedByCallee(u graph.Use) bool {
	return calleeChecks(u, func(r spec.Relation, _ spec.Term) bool { return len(r.Terms) > 1 })
}

// isSignTestedByCallee recognises an argument that the callee accepts only if it is not negative.
func isSignTestedByCallee(u graph.Use) bool {
	return calleeChecks(u, func(r spec.Relation, term spec.Term) bool {
		return len(r.Terms) == 1 && term.Coef > 0 && r.Const.IsZero()
	})
}

func calleeChecks(u graph.Use, matches func(spec.Relation, spec.Term) bool) bool {
	if u.User.Op != graph.Call || u.User.Callee.Spec == nil {
		return false
	}
	described := u.User.Callee.Spec
	for _, c := range described.Cases {
		for _, r := range c.Holds {
			for _, term := range r.Terms {
				if r.Checked && !term.Var.Result && described.Inputs[term.Var.Index].Param == u.Arg && len(described.Inputs[term.Var.Index].Path) == 0 && matches(r, term) {
					return true
				}
			}
		}
	}
	return false
}
