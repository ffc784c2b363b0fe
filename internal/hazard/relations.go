package hazard

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/hazard/site"
)

// A namer words the relations of expressions during a walk. A fact is about values, and a value
// is named after a variable that once held it, so it follows what each variable holds now.
type namer struct {
	speller *site.Operation
	latest  map[string]holding // by the spelling of a variable or field
	names   map[*graph.Node]string
}

// A holding is the value that a variable was seen with.
type holding struct {
	node  *graph.Node
	block *graph.Block
}

func newNamer(fn *site.Function) *namer {
	return &namer{speller: &site.Operation{Function: fn}, latest: map[string]holding{}, names: map[*graph.Node]string{}}
}

func isVariable(expr ast.Expr) bool {
	switch expr.(type) {
	case *ast.Ident, *ast.SelectorExpr:
		return true
	}
	return false
}

func (n *namer) note(s *ranges.State, m graph.Mention) {
	if isVariable(m.Expr) {
		n.latest[types.ExprString(m.Expr)] = holding{m.Node, s.Block()}
	}
}

// canName reports whether the words for each term of a sum still mean that term.
func (n *namer) canName(s *ranges.State, sum ranges.Linear) bool {
	return !slices.ContainsFunc(sum.Terms, func(term ranges.Term) bool {
		node := term.Atom.Node
		name, known := n.names[node]
		if !known {
			name = n.speller.Name(node, spec.Value) // which searches the function's syntax
			n.names[node] = name
		}
		last, seen := n.latest[name]
		leadsHere := seen && (last.block == s.Block() || len(last.block.Succs) > 0)
		hasMovedOn := leadsHere && last.node != node && node.Block.Dominates(last.block)
		return hasMovedOn || strings.Contains(name, site.Unnamed) || needsParentheses(name, term.Coef)
	})
}

// needsParentheses reports whether a name would be misread as a term of a sum, which is spelt without any.
func needsParentheses(name string, coef int64) bool {
	expr, _ := parser.ParseExpr(name) // what does not parse is no operation
	operation, ok := expr.(*ast.BinaryExpr)
	return ok && (coef != 1 && coef != -1 || operation.Op.Precedence() < token.MUL.Precedence())
}

// relations words what relates a mention, which is spelt text, to other values.
func (n *namer) relations(s *ranges.State, m graph.Mention, text string) []string {
	var all []string
	add := func(said string) {
		if !slices.Contains(all, said) {
			all = append(all, said)
		}
	}
	sum := s.Value(m.Node)
	if isVariable(m.Expr) && n.canName(s, sum) {
		if equal := n.spell(sum); equal != text {
			add(text + " == " + equal)
		}
	}
	for _, f := range factsBeyondRange(s, sum) {
		if said, ok := n.solve(s, f, sum, text); ok {
			add(said)
		} else if len(f.Sum.Terms) > 1 && n.canName(s, f.Sum) {
			add(n.speller.Inequality(f))
		}
	}
	return all
}

// factsBeyondRange lists the facts about the terms of a sum, less those that their ranges or a stronger fact imply.
func factsBeyondRange(s *ranges.State, sum ranges.Linear) []*ranges.Fact {
	var facts []*ranges.Fact
	for _, term := range sum.Terms {
		facts = slices.Concat(facts, term.Atom.Limits(), term.Atom.Relations())
	}
	return slices.DeleteFunc(slices.Clone(facts), func(f *ranges.Fact) bool {
		if f.Differs {
			return !s.Range(f.Sum).Has(interval.Int{})
		}
		return len(f.Sum.Terms) == 1 || slices.ContainsFunc(facts, func(other *ranges.Fact) bool {
			return !other.Differs && other.Sum.SameTerms(1, f.Sum) && !f.Sum.Const.LessEq(other.Sum.Const)
		})
	})
}

// solve words a fact with text alone on the left, if the fact holds all of its sum.
func (n *namer) solve(s *ranges.State, f *ranges.Fact, sum ranges.Linear, text string) (string, bool) {
	for _, sign := range []int64{1, -1} {
		// sign*sum + rest is at least zero, or not zero.
		rest, ok := f.Sum.AddTimes(-sign, sum)
		if !ok || len(rest.Terms) != len(f.Sum.Terms)-len(sum.Terms) || !n.canName(s, rest) {
			continue
		}
		operator := " != "
		if !f.Differs {
			if operator = " <"; sign > 0 {
				operator = " >"
			}
			if rest.Const.Sign() < 0 && !rest.IsConst() {
				operator, rest = operator+" ", rest.Plus(1)
			} else {
				operator += "= "
			}
		}
		if sign > 0 {
			rest = rest.Neg()
		}
		return text + operator + n.spell(rest), true
	}
	return "", false
}

// spell puts the terms that are added before those that are subtracted.
func (n *namer) spell(sum ranges.Linear) string {
	sum.Terms = slices.SortedStableFunc(slices.Values(sum.Terms), func(a, b ranges.Term) int { return cmp.Compare(b.Coef, a.Coef) })
	return n.speller.Sum(sum)
}
