package hazard

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/evidence"
	"github.com/intlint/intlint/internal/finding/trace"
	"github.com/intlint/intlint/internal/hazard/cgonames"
)

// written gives an operand of the operation as the source spells it there.
func (t *trial) written(n *graph.Node) string {
	if n == nil {
		return ""
	}
	spelt := t.syntax.operands(t.Node, t.node)
	if at := slices.Index(t.node.Args, n); at >= 0 && at < len(spelt) && spelt[at] != nil {
		return cgonames.Expr(t.syntax.pass.Files, ast.Unparen(spelt[at]))
	}
	return t.name(n, spec.Value)
}

const unnamed = "the value"

// name finds words for any value of the function.
func (t *trial) name(n *graph.Node, m spec.Measure) string {
	name := t.spell(n, 6)
	switch {
	case m == spec.Len && name == unnamed:
		return "the length"
	case m == spec.Len:
		return "len(" + name + ")"
	case m == spec.Cap:
		return "cap(" + name + ")"
	}
	return name
}

func (t *trial) spell(n *graph.Node, depth int) string {
	if depth == 0 {
		return unnamed
	}
	inner := func(i int) string { return t.spell(n.Args[i], depth-1) }
	switch n.Op {
	case graph.Const:
		if n.IsInt() {
			return n.Int.String()
		}
	case graph.Input, graph.Global:
		return t.declaredName(n)
	case graph.Alloc:
		if name := n.Value.(*ssa.Alloc).Comment; name != "new" && name != "complit" {
			return name
		}
	case graph.Phi:
		if n.Cell != nil {
			return t.spell(n.Cell, depth-1)
		}
		if name := n.Value.(*ssa.Phi).Comment; token.IsIdentifier(name) && name != "rangeindex" {
			return name
		}
	case graph.MapLen, graph.Len:
		return "len(" + inner(0) + ")"
	}
	if name := t.variableFor(n); name != "" {
		return name
	}
	switch n.Op {
	case graph.Load, graph.Snapshot:
		if n.Args[0].Op == graph.Input && n.Op == graph.Load {
			return "*" + inner(0)
		}
		return inner(0)
	case graph.Field, graph.FieldAddr:
		if holder := inner(0); holder != unnamed && !strings.Contains(holder, "["+unnamed) {
			return holder + "." + n.Var.Name()
		}
		return n.Var.Name()
	}
	if expr, ok := t.syntax.at(n.Pos()).(ast.Expr); ok && n.Op != graph.Result {
		return cgonames.Expr(t.syntax.pass.Files, expr)
	}
	return unnamed
}

// declaredName names a parameter or variable. The parameters of the body of a range over a function are its loop variables.
func (t *trial) declaredName(n *graph.Node) string {
	if loop, ok := t.fn.SSA.Syntax().(*ast.RangeStmt); ok && n.Op == graph.Input && n.Index < len(t.fn.SSA.Params) {
		if name, ok := []ast.Expr{loop.Key, loop.Value}[n.Index].(*ast.Ident); ok {
			return name.Name
		}
	}
	return n.Value.Name()
}

// variableFor returns the variable that a value is first assigned to, or "".
func (t *trial) variableFor(n *graph.Node) string {
	pos := n.Pos()
	if n.Op == graph.Result {
		pos = n.Args[0].Pos()
	}
	source, decl := t.syntax.at(pos), t.pkg.EnclosingDecl(pos)
	if decl == nil {
		return ""
	}
	for node := range ast.Preorder(decl) {
		var target ast.Expr
		switch node := node.(type) {
		case *ast.AssignStmt:
			at := slices.IndexFunc(node.Rhs, func(e ast.Expr) bool { return source != nil && ast.Unparen(e) == source })
			if at >= 0 && n.Op == graph.Result {
				at = n.Index
			}
			if at >= 0 && at < len(node.Lhs) && (node.Tok == token.ASSIGN || node.Tok == token.DEFINE) {
				target = node.Lhs[at]
			}
		case *ast.RangeStmt:
			if n.Op == graph.RangeRune && node.For == n.Args[1].Args[0].Pos() || source == nil && n.Op == graph.Load && n.Args[0].Op == graph.ElemAddr && node.X.Pos() == n.Args[0].Pos() {
				target = node.Value
			}
		}
		if name, ok := target.(*ast.Ident); ok && name.Name != "_" {
			return name.Name
		}
	}
	return ""
}

// clause says that something has a value, unless that goes without saying.
func (t *trial) clause(name string, value interval.Int) string {
	if name == "" || name == value.String() || name == unnamed {
		return ""
	}
	return name + " is " + value.String()
}

func joinClauses(clauses ...string) string {
	return strings.Join(slices.Compact(slices.DeleteFunc(clauses, func(c string) bool { return c == "" })), " and ")
}

// describe words the example and the trace of a witness.
func (t *trial) describe(w *evidence.Witness, subject *graph.Node, value interval.Int) Fault {
	fault := Fault{Subject: t.written(subject), Value: value.String()}
	var clauses []string
	for _, turn := range w.Turns {
		if turn.For == nil {
			continue
		}
		name := t.name(turn.For.Node, turn.For.Measure)
		origin := t.tracer.OriginAfter(turn)
		switch {
		case turn.Choice.Kind == ranges.Outcome && (origin.Source == spec.Sentinel || origin.Source == spec.Constant):
			fault.Trace = append(fault.Trace, t.originSteps(origin, name, "")...)
			clauses = append(clauses, t.boundClause(turn, name))
		case turn.Choice.Kind == ranges.FirstPass && len(w.Leaves) == 0:
			fault.Trace = append(fault.Trace, trace.Step{Pos: turn.For.Node.Pos(), Message: name + " still has its first value"})
			clauses = append(clauses, t.boundClause(turn, name))
		case turn.Alt.Wraps:
			fault.Trace = append(fault.Trace, trace.Step{Pos: turn.For.Node.Pos(), Message: name + " wraps here"})
		}
	}
	guards := []*ranges.Fact{w.Guard}
	for i, leaf := range w.Leaves {
		name := t.name(leaf.Atom.Node, leaf.Atom.Measure)
		clauses = append(clauses, t.clause(name, w.Inputs[i]))
		if leaf.Origin.Source != spec.Unknown {
			fault.Trace = slices.Concat(t.originSteps(leaf.Origin, name, ", so it can be "+t.span(leaf)), fault.Trace)
		}
		guards = append(guards, leaf.Limit, leaf.Opposite)
	}
	for _, guard := range append(guards, w.Opposite) {
		if guard == nil || !guard.IsCheck() {
			continue
		}
		step := trace.Step{Pos: t.startOf(guard.Cause.Pos()), Message: "this check leaves " + t.inequality(guard)}
		if !slices.Contains(fault.Trace, step) {
			fault.Trace = append(fault.Trace, step)
		}
	}
	fault.Trace = slices.DeleteFunc(fault.Trace, func(step trace.Step) bool { return !step.Pos.IsValid() && step.Anchor == trace.Anchor{} })
	fault.When = joinClauses(clauses...)
	return fault
}

func (t *trial) boundClause(turn ranges.Turn, name string) string {
	for _, b := range turn.Alt.Bindings {
		if value := t.sum(b.Value); b.Atom == turn.For && name != unnamed && name != value {
			return name + " is " + value
		}
	}
	return ""
}

func (t *trial) span(leaf evidence.Leaf) string {
	r := leaf.Atom.Base
	if within := leaf.Origin.Within; within != nil {
		r = r.Meet(*within)
	}
	if leaf.IsLength() && r.Hi.BitLen() > 30 {
		return r.Lo.String() + " or more"
	}
	return r.String()
}

func (t *trial) originSteps(origin evidence.Origin, name, consequence string) []trace.Step {
	steps := slices.Clone(origin.Steps)
	provenance := summary.Provenance(origin.Source)
	if origin.Serialized {
		provenance = "is read from a field that a decoder fills"
	}
	if origin.Node != nil {
		steps = append(steps, trace.Step{Pos: t.startOf(origin.Node.Pos()), Message: name + " " + provenance + " here" + consequence})
	}
	return steps
}

// startOf moves from an operator to the start of its expression.
func (t *trial) startOf(pos token.Pos) token.Pos {
	if node := t.syntax.at(pos); node != nil {
		return node.Pos()
	}
	return pos
}

// sum spells a sum with its terms in order.
func (t *trial) sum(l ranges.Linear) string {
	var text strings.Builder
	add := func(negative bool, term string) {
		switch {
		case negative && text.Len() == 0:
			text.WriteString("-")
		case negative:
			text.WriteString(" - ")
		case text.Len() > 0:
			text.WriteString(" + ")
		}
		text.WriteString(term)
	}
	for _, term := range l.Terms {
		name := t.name(term.Atom.Node, term.Atom.Measure)
		if size := max(term.Coef, -term.Coef); size != 1 {
			name = fmt.Sprintf("%d*%s", size, name)
		}
		add(term.Coef < 0, name)
	}
	if !l.Const.IsZero() || text.Len() == 0 {
		add(l.Const.Sign() < 0, strings.TrimPrefix(l.Const.String(), "-"))
	}
	return text.String()
}

// inequality spells a fact with its negative terms on the left.
func (t *trial) inequality(f *ranges.Fact) string {
	var smaller, larger ranges.Linear
	for _, term := range f.Sum.Terms {
		if term.Coef < 0 {
			smaller.Terms = append(smaller.Terms, ranges.Term{Atom: term.Atom, Coef: -term.Coef})
		} else {
			larger.Terms = append(larger.Terms, term)
		}
	}
	op := " <= "
	switch c := f.Sum.Const; {
	case smaller.IsConst():
		if op = " >= "; f.Differs {
			op = " != "
		}
		return t.sum(larger) + op + c.Neg().String()
	case f.Differs:
		op, larger.Const = " != ", c
	case c.Sign() < 0 && !larger.IsConst():
		op, smaller.Const = " < ", c.Neg().Plus(-1)
	default:
		larger.Const = c
	}
	return t.sum(smaller) + op + t.sum(larger)
}
