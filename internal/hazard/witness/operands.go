package witness

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/hazard/cgonames"
)

// A setting is one clause of an example.
type setting struct {
	name, value string
	atom        *ranges.Atom // nil unless it is about one atom
}

// valueOf gives a sum's value in the example, if the example decides it.
func (w *example) valueOf(sum ranges.Linear) (interval.Int, bool) {
	if w.chosen == nil || !w.chosen.Decides(sum) {
		return interval.Int{}, false
	}
	return w.chosen.Of(sum), true
}

func (w *example) gives(sum ranges.Linear, value interval.Int) bool {
	actual, known := w.valueOf(sum)
	return known && actual == value
}

// operandSettings gives the values of one of the operation's operands, or of all if the operation itself is the subject.
func operandSettings(op *operation, w *example, subject *graph.Node) []setting {
	var all []setting
	// The factors of a product come from separate examples.
	exact := op.State.Exact(op.Node)
	whole := subject == op.Node && exact != nil && exact.IsSum
	for i, expr := range op.Operands() {
		if i < len(op.Node.Args) && expr != nil && (whole || op.Node.Args[i] == subject) {
			settings, _ := variablesIn(op, w, expr, op.Node.Args[i])
			all = append(all, settings...)
		}
	}
	return all
}

// variablesIn gives values to the variables of an expression. It stops at a part that wraps, whose value they would not explain.
func variablesIn(op *operation, w *example, expr ast.Expr, n *graph.Node) (settings []setting, known bool) {
	if n == nil || !n.IsInt() || n.IsConst() {
		return nil, n != nil && n.IsConst()
	}
	expr = ast.Unparen(expr)
	sum := op.State.Value(n)
	value, known := w.valueOf(sum)
	if !known {
		return nil, false
	}
	plain := n.Op == graph.Convert && n.IsLossless()
	if exact := op.State.Exact(n); exact != nil && exact.IsSum && (n.Op == graph.Convert || n.Is(token.ADD, token.SUB, token.MUL)) {
		unwrapped, known := w.valueOf(exact.Sum)
		plain = known && unwrapped == value
	}
	if parts := op.Syntax.Operands(expr, n); plain && op.Syntax.At(n.Pos()) == expr && len(parts) == len(n.Args) {
		for i, part := range parts {
			inner, innerKnown := variablesIn(op, w, part, n.Args[i])
			settings, known = append(settings, inner...), known && innerKnown
		}
		if known {
			return settings, true
		}
	}
	return []setting{{cgonames.Expr(op.Package.Pass.Files, expr), value.String(), sum.Atom()}}, true
}

// wordExample joins what the reader sees on the line with the origins that lead to it, in that order.
func wordExample(operands, origins []setting) string {
	var near, distant []setting
	for _, origin := range origins {
		at := slices.IndexFunc(operands, func(operand setting) bool {
			// A parameter is worth naming even when it is copied.
			return operand.name == origin.name || origin.atom != nil && operand.atom == origin.atom && origin.atom.Node.Op != graph.Input
		})
		switch _, isNumber := interval.Parse(origin.value); {
		case at < 0:
			distant = append(distant, origin)
		case isNumber:
			near = append(near, operands[at])
		default:
			near = append(near, origin)
		}
	}
	var names, clauses []string
	for _, s := range slices.Concat(near, operands, distant) {
		if s.name != "" && s.name != s.value && !strings.HasPrefix(s.name, "the ") && !slices.Contains(names, s.name) {
			names, clauses = append(names, s.name), append(clauses, s.name+" is "+s.value)
		}
	}
	return strings.Join(clauses, " and ")
}
