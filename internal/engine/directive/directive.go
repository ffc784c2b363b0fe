// Package directive reads the comments that address intlint: its own
// directives, and the suppressions of golangci-lint and gosec.
package directive

import (
	"go/ast"
	"go/token"
)

// A Verb says what a directive asks for.
type Verb uint8

const (
	Unknown Verb = iota // an //intlint: comment that is none of the others
	Ignore              // //intlint:ignore
	Wraps               // //intlint:wraps
	Range               // //intlint:range
	NoLint              // //nolint that includes intlint
	Gosec               // #nosec, //gosec:disable or //nolint:gosec
)

// A Directive is one such comment.
type Directive struct {
	Verb     Verb
	Form     string    // its spelling, such as "intlint:ignore" or "#nosec"
	Text     string    // the comment, markers included
	Pos, End token.Pos // of the comment

	// From and To delimit the source that it covers, in whole lines. A trailing
	// comment covers its line; one on a line of its own, what follows it; one
	// above the package clause, the file.
	From, To token.Pos

	// Node is the *ast.FuncDecl, *ast.TypeSpec, *ast.Field or statement that
	// the comment precedes or trails, or nil.
	Node ast.Node

	Rules  []string // intlint's rules for Ignore, gosec's for Gosec; empty means all
	Reason string

	// Blanket marks a comment that also silences checks other than intlint's,
	// so that it may be needed even where intlint finds nothing.
	Blanket bool

	// Name is the parameter or result that a Range is about. Each end is empty,
	// or an optional minus and then an integer literal or a constant's possibly qualified name.
	Name, Lo, Hi string

	// Problem says what is wrong with a malformed directive, which has no effect.
	Problem string
}

// Covers reports whether pos lies in the source that d covers.
func (d Directive) Covers(pos token.Pos) bool { return d.From <= pos && pos < d.To }

// InFile lists the directives of a file in source order.
func InFile(fset *token.FileSet, file *ast.File) []Directive {
	var found []Directive
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if d, ok := parse(comment.Text); ok {
				d.Text, d.Pos, d.End = comment.Text, comment.Pos(), comment.End()
				found = append(found, d)
			}
		}
	}
	if len(found) == 0 {
		return nil
	}
	lines := newLayout(fset, file)
	for i := range found {
		d := &found[i]
		lines.attach(d)
		if d.Verb == Range && d.Problem == "" {
			d.Problem = misplacedRange(d)
		}
	}
	return found
}

func misplacedRange(d *Directive) string {
	switch d.Node.(type) {
	case *ast.FuncDecl:
		if d.Name == "" {
			return "//intlint:range on a function needs the name of a parameter or result: //intlint:range NAME LO..HI"
		}
	case *ast.TypeSpec:
		if d.Name != "" {
			return "//intlint:range on a type takes no name: //intlint:range LO..HI"
		}
	case *ast.Field:
	default:
		return "//intlint:range belongs on a named integer type, a struct field or a function"
	}
	return ""
}
