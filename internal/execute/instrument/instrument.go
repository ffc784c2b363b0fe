// Package instrument rewrites operations into calls of package check. It works on
// text, so that comments and compiler directives stay where they are, and it keeps every line's number.
//
// The commands and the oracles of the analysis both use it. The oracles add
// rewrites of their own through [Rewriter.Before] and [Rewriter.After].
package instrument

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/intlint/intlint/internal/hazard/site"
)

// Qualifier is how instrumented code refers to package check.
const Qualifier = "_intlint."

// A File is type-checked syntax with its text.
type File struct {
	Fset   *token.FileSet
	Syntax *ast.File
	Source []byte
	Types  *types.Package
	Info   *types.Info
}

// A Rewriter instruments one file.
type Rewriter struct {
	File

	// Sites are the operations to check, by their node. The few that cannot be rewritten are passed over.
	Sites map[ast.Node]site.Site

	// Number gives the ID for the check of a site. The operands are those of its events, nil where none is written.
	Number func(node ast.Node, operands ...ast.Expr) int

	// DropsBits reports whether a left shift may lose high bits. It may be nil.
	DropsBits func(ast.Node) bool

	// Before and After may give the new text of a node: Before of any, After of one
	// that is no site. They return "" to leave it to the rewriter, and may be nil.
	Before, After func(ast.Node) string

	postponed  map[ast.Node]*postponed // by the statement that defines the variable
	firstUses  map[ast.Node][]*postponed
	redeclared map[ast.Decl]map[string]bool
	shared     map[types.Object]bool
}

// Rewrite returns the file with its checks, which it imports from checkPath.
// Imports are further declarations for the line of the package clause.
func (r *Rewriter) Rewrite(checkPath string, imports ...string) []byte {
	clause := r.Syntax.Name.End()
	imports = append(imports, fmt.Sprintf("import %s %q", strings.TrimSuffix(Qualifier, "."), checkPath))
	return fmt.Appendf(nil, "%s; %s%s\nvar _ %sInt\n",
		r.header(), strings.Join(imports, "; "), r.Splice(r.Syntax, clause, r.Syntax.FileEnd), Qualifier)
}

// Between returns a part of the source.
func (f File) Between(from, to token.Pos) string {
	return string(f.Source[from-f.Syntax.FileStart : to-f.Syntax.FileStart])
}

// Original returns the text of a node without checks.
func (f File) Original(node ast.Node) string { return f.Between(node.Pos(), node.End()) }

// Checked returns the text of a node with checks.
func (r *Rewriter) Checked(node ast.Node) string {
	if text := r.replacement(node); text != "" {
		return text
	}
	if expr, ok := node.(ast.Expr); ok && r.IsConstant(expr) {
		return r.Original(node)
	}
	return r.Splice(node, node.Pos(), node.End())
}

// Splice returns the text from one position to another, with the descendants of root that lie there rewritten.
func (r *Rewriter) Splice(root ast.Node, from, to token.Pos) string {
	var out strings.Builder
	ast.Inspect(root, func(node ast.Node) bool {
		if node == root || node == nil {
			return true
		}
		if node.Pos() >= to || node.End() <= from {
			return false
		}
		text := r.replacement(node)
		if text == "" {
			expr, isExpr := node.(ast.Expr)
			return !isExpr || !r.IsConstant(expr)
		}
		out.WriteString(r.Between(from, node.Pos()))
		out.WriteString(text)
		out.WriteString(r.realign(node, node.End()))
		from = node.End()
		return false
	})
	return out.String() + r.Between(from, to)
}

// realign returns a directive that gives what follows the line of pos.
// A rewrite drops and repeats text, so it needs these if its node has several lines.
func (f File) realign(node ast.Node, pos token.Pos) string {
	if f.Fset.PositionFor(node.Pos(), false).Line == f.Fset.PositionFor(node.End(), false).Line {
		return ""
	}
	at := f.Fset.Position(pos)
	return fmt.Sprintf(" /*line :%d:%d*/", at.Line, max(at.Column, 1))
}

// replacement returns the new text of a node, or "" if only its descendants may change.
func (r *Rewriter) replacement(node ast.Node) string {
	if r.Before != nil {
		if text := r.Before(node); text != "" {
			return text
		}
	}
	if text := r.postponement(node); text != "" {
		return text
	}
	if _, ok := r.Sites[node]; ok {
		if expr, ok := node.(ast.Expr); ok && r.IsConstant(expr) {
			return ""
		}
		return r.operation(node)
	}
	if r.After != nil {
		return r.After(node)
	}
	return ""
}
