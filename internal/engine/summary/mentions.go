package summary

import (
	"go/ast"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
)

// WithMentions returns a source with all the code, whose graphs know the value of each expression in some files.
func (src *Source) WithMentions(files []*ast.File) *Source {
	with := *src
	with.unbuilt, with.funcs, with.debug, with.spellings = nil, nil, true, graph.Spellings{}
	with.build()
	wanted := expressionsOf(files)
	for _, fn := range with.funcs {
		declared := parametersOf(fn)
		for _, block := range fn.Blocks {
			with.noteSpellings(block, declared, wanted)
			declared = nil
		}
		removeDebugRefs(fn)
	}
	return &with
}

// expressionsOf maps each expression to itself, but the name of a field, to which go/ssa refers, to its whole selection.
func expressionsOf(files []*ast.File) map[ast.Expr]ast.Expr {
	all := map[ast.Expr]ast.Expr{}
	for _, file := range files {
		for node := range ast.Preorder(file) {
			if selection, ok := node.(*ast.SelectorExpr); ok {
				all[selection.Sel] = selection
			}
			if expr, ok := node.(ast.Expr); ok && all[expr] == nil {
				all[expr] = expr
			}
		}
	}
	return all
}

// parametersOf spells the parameters where they are declared, to which go/ssa does not refer.
func parametersOf(fn *ssa.Function) []graph.Spelling {
	var declared []graph.Spelling
	for _, param := range fn.Params {
		if name := param.Object().Name(); name != "" && param.Pos().IsValid() {
			declared = append(declared, graph.Spelling{Expr: &ast.Ident{NamePos: param.Pos(), Name: name}, Value: param})
		}
	}
	return declared
}

// noteSpellings files those that are pending at the start of a block, and its own, under the next real instruction.
func (src *Source) noteSpellings(block *ssa.BasicBlock, pending []graph.Spelling, wanted map[ast.Expr]ast.Expr) {
	for _, instr := range block.Instrs {
		switch ref, isRef := instr.(*ssa.DebugRef); {
		case !isRef && len(pending) > 0:
			src.spellings[instr], pending = pending, nil
		case isRef && !ref.IsAddr && wanted[ref.Expr] != nil:
			pending = append(pending, graph.Spelling{Expr: wanted[ref.Expr], Value: ref.X})
		}
	}
}

// WalkMentions shows each mention that may be reached in a function that has been walked. It calls
// begin before each attempt; only what the last one saw is true. It reports false if the budget ran out.
func (f *Function) WalkMentions(begin func(), visit func(*ranges.State, graph.Mention)) bool {
	context := f.context
	context.Mentioned = visit
	return f.solver.Walk(context, func() ranges.Visitor {
		begin()
		return func(*ranges.State, graph.Step) {}
	})
}
