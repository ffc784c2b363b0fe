// Package rewrite has what the rules' suggested fixes share: finding an
// operation's surroundings, editing them without losing a comment, and
// checking the result. A fix that is not shown to be sound is not offered.
package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/astutil"
)

// An Editor gathers the edits of one fix.
type Editor struct {
	pass  *analysis.Pass
	file  *ast.File
	path  []ast.Node // from the node of the site up to the file
	edits []analysis.TextEdit

	losesComment bool
}

// At starts a fix of node.
func At(pass *analysis.Pass, node ast.Node) *Editor {
	e := &Editor{pass: pass}
	for _, file := range pass.Files {
		if file.FileStart <= node.Pos() && node.End() <= file.FileEnd {
			e.file = file
			e.path, _ = astutil.PathEnclosingInterval(file, node.Pos(), node.End())
		}
	}
	return e
}

// Parent gives the nearest node around node that is not a pair of parentheses.
// Node is the one given to At, or lies around it.
func (e *Editor) Parent(node ast.Node) ast.Node {
	for _, outer := range e.Around(node) {
		if _, ok := outer.(*ast.ParenExpr); !ok {
			return outer
		}
	}
	return nil
}

// Around lists the nodes around node, innermost first. Node is as for Parent.
func (e *Editor) Around(node ast.Node) []ast.Node {
	i := slices.Index(e.path, node)
	if i < 0 {
		return nil
	}
	return e.path[i+1:]
}

// NeedsParens reports whether operand, once it has become a binary expression
// with the operator op, must be put in parentheses where it stands.
func (e *Editor) NeedsParens(operand ast.Expr, op token.Token) bool {
	switch parent := e.Around(operand)[0].(type) {
	case *ast.BinaryExpr:
		return parent.Op.Precedence() >= op.Precedence()
	case *ast.UnaryExpr, *ast.SelectorExpr:
		return true
	default:
		return false
	}
}

// Insert adds text at pos.
func (e *Editor) Insert(pos token.Pos, text string) {
	e.edits = append(e.edits, insertion(pos, text))
}

func insertion(pos token.Pos, text string) analysis.TextEdit {
	return analysis.TextEdit{Pos: pos, End: pos, NewText: []byte(text)}
}

// Replace puts text in place of the source from start to end, after any comments that were there.
func (e *Editor) Replace(start, end token.Pos, text string) {
	var kept strings.Builder
	for _, group := range e.file.Comments {
		for _, comment := range group.List {
			if start <= comment.Pos() && comment.Pos() < end {
				// A line break in its new place could end the statement.
				e.losesComment = e.losesComment || strings.HasPrefix(comment.Text, "//") || strings.Contains(comment.Text, "\n")
				kept.WriteString(" " + comment.Text + " ")
			}
		}
	}
	if start < end || text != "" {
		e.edits = append(e.edits, analysis.TextEdit{Pos: start, End: end, NewText: []byte(kept.String() + text)})
	}
}

// Fix gives the edits, which all lie within subject, as a fix. There is none
// if a comment would be lost or the result is not sound.
func (e *Editor) Fix(subject ast.Expr, message string) []analysis.SuggestedFix {
	if e.losesComment {
		return nil
	}
	// The edits may have removed parentheses that were needed, as around a composite literal in the header of an if.
	enclosed := slices.Concat([]analysis.TextEdit{insertion(subject.Pos(), "(")}, e.edits, []analysis.TextEdit{insertion(subject.End(), ")")})
	for _, edits := range [][]analysis.TextEdit{e.edits, enclosed} {
		if e.isSound(subject, edits) {
			return []analysis.SuggestedFix{{Message: message, TextEdits: edits}}
		}
	}
	return nil
}

// Conversion takes apart node, if it is a conversion.
func Conversion(info *types.Info, node ast.Node) (call *ast.CallExpr, ok bool) {
	call, ok = node.(*ast.CallExpr)
	return call, ok && len(call.Args) == 1 && info.Types[call.Fun].IsType()
}

// An Integer is the layout of an integer type.
type Integer struct {
	Bits   int64
	Signed bool
}

// IntegerOf describes the type of expr, if that is an integer type. A type
// parameter is not: a fix would have to suit every member of its type set.
func IntegerOf(pass *analysis.Pass, expr ast.Expr) (Integer, bool) {
	basic, ok := pass.TypesInfo.TypeOf(expr).Underlying().(*types.Basic)
	if !ok || basic.Info()&types.IsInteger == 0 || basic.Info()&types.IsUntyped != 0 {
		return Integer{}, false
	}
	return Integer{Bits: 8 * pass.TypesSizes.Sizeof(basic), Signed: basic.Info()&types.IsUnsigned == 0}, true
}

var mirrored = map[token.Token]token.Token{
	token.LSS: token.GTR, token.GTR: token.LSS,
	token.LEQ: token.GEQ, token.GEQ: token.LEQ,
}

// Ordering reads comparison as "subject op other", whichever way round it is
// written. It fails unless op is <, <=, > or >= and one operand is the subject.
func Ordering(comparison *ast.BinaryExpr, isSubject func(ast.Expr) bool) (op token.Token, other ast.Expr, ok bool) {
	x, y := ast.Unparen(comparison.X), ast.Unparen(comparison.Y)
	mirror, ok := mirrored[comparison.Op]
	switch {
	case ok && isSubject(x):
		return comparison.Op, y, true
	case ok && isSubject(y):
		return mirror, x, true
	default:
		return token.ILLEGAL, nil, false
	}
}
