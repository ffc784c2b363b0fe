// Package site finds the operations of a function, and what is left unproven of each.
// It also holds the result that the later stages fill in.
package site

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
)

// A Site is one operation in the source that could go wrong.
type Site struct {
	Kind    Kind
	Node    ast.Node        // an expression, or the statement for x -= y and x++
	Func    string          // the enclosing declaration, as trace.DeclName gives it, or the variable being initialised
	Verdict verdict.Verdict // the worst over all the ways it could fail

	// Lossless marks a conversion that its two types alone make safe.
	Lossless bool

	// Doubt is what was left unproven.
	Doubt Doubt

	// Faults are the ways of failing that are neither disproven nor intended,
	// worst verdict first and then most specific rule first. At most one is
	// reported: the first that the settings ask for. An unproven site may have
	// none, when --strict does not list its kind or its fault is reported elsewhere.
	Faults []Fault

	// Row is the row of the policy that decided, if any did, and Attributes are what it saw.
	// Unless the site is a finding, they are filled in only for an explanation, as the rest are.
	Row, RowReason string
	Attributes     []string

	Reason   string
	Operands []Operand
}

// A Kind is a class of operation, as audit prints it.
type Kind string

const (
	Index          Kind = "index"
	Slice          Kind = "slice"
	Conversion     Kind = "conversion"
	Subtraction    Kind = "subtraction"
	Addition       Kind = "addition"
	Multiplication Kind = "multiplication"
	Negation       Kind = "negation"
	Shift          Kind = "shift"
	Division       Kind = "division"
	Comparison     Kind = "comparison"
	Make           Kind = "make"
	Call           Kind = "call"     // a call of a function that requires something of its arguments
	Contract       Kind = "contract" // a value that must meet a declared range
)

// An Operand is what is known of one input of an operation when it is reached.
type Operand struct {
	Expr      ast.Expr // nil for a value that is not written, such as a length
	Text      string
	Lo, Hi    string   // inclusive, in decimal
	Relations []string // such as "i < len(xs)"
}

// A Note is a remark about a place that is not a site.
type Note struct {
	Pos     token.Pos
	Func    string
	Message string
}

// A Ground is one thing that a proof needs.
type Ground struct {
	Kind   finding.GroundKind
	Words  string       // such as "the guard i < len(xs)"
	Pos    token.Pos    // where it is written in the function, if it is
	Object types.Object // the callee, field or table, if there is one
}
