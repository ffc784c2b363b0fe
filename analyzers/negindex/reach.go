package negindex

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/rule/rewrite"
)

// alwaysPanics reports whether a negative v that passes check is sure to arrive
// at element, whose surroundings are around. Only then does turning it away
// change nothing but a panic. Anywhere else the code may have a use for a -1.
func (v variable) alwaysPanics(check rangeCheck, element ast.Node, around []ast.Node) bool {
	// A negative v would now skip the rest of the condition.
	if slices.ContainsFunc(rewrite.Effects(v.info, check.condition), func(effect ast.Expr) bool { return effect.End() > check.comparison.Pos() }) {
		return false
	}
	holder, before := check.reach[0], slices.Clone(check.reach[1:])
	for i, inner := 0, element; inner != holder; i, inner = i+1, around[i] {
		if maySkip(around[i], inner) {
			return false
		}
		if block, ok := around[i].(*ast.BlockStmt); ok {
			for _, stmt := range block.List {
				if stmt == inner {
					break
				}
				before = append(before, stmt)
			}
		}
	}
	if slices.ContainsFunc(before, mayDivert) || v.changesIn(check.reach) {
		return false
	}
	return v.isOutOfReach(around[len(around)-2]) || !v.mayWriteUnseen(check.reach, element)
}

// maySkip reports whether outer can run without its child inner.
func maySkip(outer, inner ast.Node) bool {
	switch outer := outer.(type) {
	case *ast.BinaryExpr:
		return inner == outer.Y && (outer.Op == token.LAND || outer.Op == token.LOR)
	case *ast.IfStmt:
		return inner == outer.Body || inner == outer.Else
	case *ast.ForStmt:
		return inner == outer.Body || inner == outer.Post
	case *ast.RangeStmt, *ast.CaseClause, *ast.CommClause, *ast.FuncLit: // range does not evaluate an array
		return true
	default:
		return false
	}
}

// mayDivert reports whether stmt can choose what runs after it.
func mayDivert(stmt ast.Node) bool {
	switch stmt.(type) {
	case *ast.AssignStmt, *ast.DeclStmt, *ast.IncDecStmt, *ast.ExprStmt, *ast.DeferStmt, *ast.EmptyStmt:
		return false
	default:
		return true
	}
}

// isOutOfReach reports whether v is a local variable of decl that only an assignment to its name can change.
func (v variable) isOutOfReach(decl ast.Node) bool {
	if v.text != v.root.Name() || v.root.(*types.Var).Kind() == types.PackageVar {
		return false
	}
	return !anyWithin([]ast.Node{decl}, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.UnaryExpr:
			return node.Op == token.AND && v.is(node.X)
		case *ast.SelectorExpr: // a method may take its address
			return v.is(node.X)
		case *ast.FuncLit:
			return v.root.Pos() < node.Pos() && v.changesIn([]ast.Node{node})
		default:
			return false
		}
	})
}

// mayWriteUnseen reports whether nodes call or assign anything before element, which may change v by another name.
func (v variable) mayWriteUnseen(nodes []ast.Node, element ast.Node) bool {
	return anyWithin(nodes, func(node ast.Node) bool {
		if node.End() > element.Pos() {
			return false
		}
		switch node := node.(type) {
		case *ast.AssignStmt:
			return node.Tok != token.DEFINE
		case *ast.IncDecStmt:
			return true
		case *ast.CallExpr:
			return len(rewrite.Effects(v.info, node)) > 0
		default:
			return false
		}
	})
}
