package rule

import (
	"cmp"
	"go/ast"
	"go/token"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/cgonames"
	"github.com/intlint/intlint/internal/hazard/site"
)

// A Case is a fault to be worded. Any of its texts but Expr may be empty.
type Case struct {
	site.Fault
	Kind site.Kind
	Node ast.Node
	Expr string // the operation as written
}

// Words are a rule's part of a finding. Does is what the operation does, in the
// infinitive and starting with a regular verb. From "wrap to 255" come
//
//	n - 1 wraps to 255 when n is 0
//	n - 1 may wrap to 255            (unproven)
//	f(0) makes f wrap to 255         (a broken requirement)
//
// Message is for the sentence that fits no such pattern.
type Words struct {
	Does    string
	Message string
	Help    string
}

// Culprit names the operand that takes the bad value.
func (c Case) Culprit() string { return cmp.Or(c.Subject, "the value") }

// Position says what a number is to an index or slice operation.
func (c Case) Position() string {
	if c.Kind == site.Slice {
		return "bound"
	}
	return "index"
}

// BadSize words a size or count that is below its least legal value.
func (c Case) BadSize() Words {
	least, limited := strings.CutSuffix(c.Limit, "..")
	words := Words{Does: "use a negative size or count", Help: "check that " + c.Culprit() + " is not negative first"}
	if !limited {
		return words
	}
	words.Help = "check that " + c.Culprit() + " is at least " + least + " first"
	switch {
	case strings.HasPrefix(c.Value, "-"):
	case least == "1":
		words.Does = "use a size or count that is not positive"
	default:
		words.Does = "use a size or count below " + least
	}
	return words
}

// Test spells a comparison, which in a switch is the case alone.
func (c Case) Test() string {
	if binary, ok := c.Node.(*ast.BinaryExpr); ok && binary.Op.Precedence() == token.EQL.Precedence() {
		return c.Expr
	}
	return c.Culprit() + " == " + c.Expr
}

// Condition is " when" and the inputs that lead to the fault, or empty.
func (c Case) Condition() string {
	switch {
	case c.When != "":
		return " when " + c.When
	case c.Subject != "" && c.Value != "" && c.Subject != c.Expr:
		return " when " + c.Subject + " is " + c.Value
	}
	return ""
}

// With gives prefix and detail, or nothing if the detail is not known.
func With(prefix, detail string) string {
	if detail == "" {
		return ""
	}
	return prefix + detail
}

// WordAs words a fault as the first of these rules that knows its failure.
func WordAs(c Case, analyzers ...*analysis.Analyzer) Words {
	for _, analyzer := range analyzers {
		if words := specs[site.Rule(analyzer.Name)].Word(c); words != (Words{}) {
			return words
		}
	}
	return Words{}
}

// Sentence gives the message that words make for c.
func (c Case) Sentence(words Words) string {
	if words.Message != "" {
		return words.Message
	}
	verb, rest, _ := strings.Cut(words.Does, " ")
	does, rest := verb+"s", With(" ", rest)+c.Condition()
	if c.Callee != "" {
		verb, does, rest = "make", "makes", " "+c.Callee+" "+verb+rest
	}
	if c.Verdict == verdict.Unproven {
		does = "may " + verb
	}
	return c.Expr + " " + does + rest
}

// word gives the message and the help for c.
func word(c Case) (message, help string) {
	// Nobody can be told to check a literal.
	if c.Subject == c.Value {
		c.Subject = ""
	}
	words := specs[c.Rule].Word(c)
	if words == (Words{}) {
		words = Words{Does: "fail", Help: "check " + c.Culprit() + " first"}
	}
	return cgonames.Text(c.Sentence(words)), cgonames.Text(words.Help)
}
