package graph

import (
	"go/ast"

	"golang.org/x/tools/go/ssa"
)

// Spellings lists, for an instruction, the expressions that were evaluated since the one before it.
type Spellings map[ssa.Instruction][]Spelling

// A Spelling is an expression in the source with its value.
type Spelling struct {
	Expr  ast.Expr
	Value ssa.Value
}

// A Mention is a Spelling in the graph. It is no use of the value, and so changes nothing that is known.
type Mention struct {
	Expr ast.Expr
	Node *Node
	Step int // how many of the block's steps come before it
}

func (b *builder) noteMentions(next ssa.Instruction) {
	for _, r := range b.pkg.Spellings[next] {
		b.block.Mentions = append(b.block.Mentions, Mention{r.Expr, b.node(r.Value), len(b.block.Steps)})
	}
}
