package directive

import (
	"go/ast"
	"go/token"
)

// A layout says what code lies on each physical line of a file, so that a
// comment finds its subject without a walk of its own.
type layout struct {
	file   *ast.File
	tokens *token.File
	lines  []line // indexed by line number
}

type line struct {
	code   token.Pos // where the first node starts or ends
	first  ast.Node  // the outermost of the nodes that start first
	opens  ast.Node  // the outermost subject that starts here
	closes ast.Node  // the outermost subject that ends here
}

func newLayout(fset *token.FileSet, file *ast.File) *layout {
	tokens := fset.File(file.FileStart)
	l := &layout{file: file, tokens: tokens, lines: make([]line, tokens.LineCount()+1)}
	ast.Inspect(file, func(node ast.Node) bool {
		if _, isComment := node.(*ast.CommentGroup); isComment || node == nil || !node.Pos().IsValid() || node.End() <= node.Pos() {
			return false
		}
		start, end := &l.lines[l.lineOf(node.Pos())], &l.lines[l.lineOf(node.End()-1)]
		start.noteCode(node.Pos())
		end.noteCode(node.End() - 1)
		if start.first == nil || node.Pos() < start.first.Pos() {
			start.first = node
		}
		if start.opens == nil {
			start.opens = subject(node)
		}
		if end.closes == nil {
			end.closes = subject(node)
		}
		return true
	})
	return l
}

func (l *line) noteCode(pos token.Pos) {
	if !l.code.IsValid() || pos < l.code {
		l.code = pos
	}
}

// subject gives what a directive on node is about, or nil.
func subject(node ast.Node) ast.Node {
	switch node := node.(type) {
	case *ast.DeclStmt:
		if spec := subject(node.Decl); spec != nil {
			return spec
		}
		return node
	case *ast.GenDecl:
		if node.Tok == token.TYPE && len(node.Specs) == 1 {
			return node.Specs[0]
		}
	case *ast.FuncDecl, *ast.TypeSpec, *ast.Field, ast.Stmt:
		return node
	}
	return nil
}

// attach fills in what d covers.
func (l *layout) attach(d *Directive) {
	if d.Pos < l.file.Package {
		d.From, d.To = l.file.FileStart, l.file.FileEnd
		return
	}
	own := l.lines[l.lineOf(d.Pos)]
	d.From, d.To = l.wholeLines(d.Pos, d.Pos+1)
	if own.code.IsValid() && own.code < d.Pos {
		if d.Node = own.opens; d.Node == nil {
			d.Node = own.closes
		}
		// gosec gives a trailing comment all the lines of the statement that it ends.
		if stmt, ok := own.closes.(ast.Stmt); ok && d.Verb == Gosec && d.Form != "nolint:gosec" {
			d.From, _ = l.wholeLines(stmt.Pos(), stmt.End())
		}
		return
	}
	for _, next := range l.lines[l.lineOf(d.Pos):] {
		if !next.code.IsValid() {
			continue
		}
		// A line that starts with a closing bracket leaves nothing to cover.
		if next.first != nil && next.first.Pos() == next.code {
			d.Node = subject(next.first)
			d.From, d.To = l.wholeLines(next.first.Pos(), next.first.End())
		}
		return
	}
}

// wholeLines widens [pos, end) to the lines that it touches.
func (l *layout) wholeLines(pos, end token.Pos) (from, to token.Pos) {
	from, to = l.tokens.LineStart(l.lineOf(pos)), l.file.FileEnd
	if last := l.lineOf(end - 1); last < l.tokens.LineCount() {
		to = l.tokens.LineStart(last + 1)
	}
	return from, to
}

// lineOf ignores //line directives, under which neighbouring lines can lie in different files.
func (l *layout) lineOf(pos token.Pos) int { return l.tokens.PositionFor(pos, false).Line }
