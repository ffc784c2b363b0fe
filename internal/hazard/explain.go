package hazard

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/cgonames"
)

// explainRuling adds what is known of each operand, and the reason for the verdict.
func (t *trial) explainRuling() {
	spelt := t.syntax.operands(t.Node, t.node)
	var grounds []string
	for i, arg := range t.node.Args {
		if arg == nil || i >= len(spelt) || spelt[i] == nil {
			continue
		}
		operand := Operand{Expr: spelt[i], Text: cgonames.Expr(t.syntax.pass.Files, ast.Unparen(spelt[i]))}
		m := spec.Value
		switch {
		case arg.Class.HasLength():
			m, operand.Expr, operand.Text = spec.Len, nil, "len("+operand.Text+")"
		case !arg.IsInt() || t.Kind == Call && len(spelt) != len(t.node.Args):
			continue
		}
		sum := t.state.Measure(arg, m)
		within := t.state.Range(sum).Meet(arg.Class.Limits(m))
		operand.Lo, operand.Hi = within.Lo.String(), within.Hi.String()
		for _, term := range sum.Terms {
			for _, f := range slices.Concat(term.Atom.Limits(), term.Atom.Relations()) {
				said := t.inequality(f)
				if strings.Contains(said, unnamed) {
					continue
				}
				if len(f.Sum.Terms) > 1 && !slices.Contains(operand.Relations, said) {
					operand.Relations = append(operand.Relations, said)
				}
				if ground := t.ground(f, said); ground != "" && !slices.Contains(grounds, ground) {
					grounds = append(grounds, ground)
				}
			}
		}
		t.Operands = append(t.Operands, operand)
	}
	if t.Reason == "" {
		t.Reason = t.reason(grounds[max(0, len(grounds)-3):])
	}
}

// ground says where a fact comes from.
func (t *trial) ground(f *ranges.Fact, said string) string {
	switch f.Basis {
	case ranges.Given:
		return said + " at every call"
	case ranges.Invariant:
		return said + " on every pass of the loop"
	}
	if f.Cause == nil || !f.Cause.Pos().IsValid() {
		if f.IsCheck() {
			return said + " by the loop's condition"
		}
		return ""
	}
	line := t.pkg.Pass.Fset.Position(f.Cause.Pos()).Line
	switch {
	case f.IsCheck():
		return fmt.Sprintf("%s by the guard on line %d", said, line)
	case f.Basis == ranges.Survived:
		return fmt.Sprintf("%s because line %d did not panic", said, line)
	case f.Cause.Op == graph.Call:
		return fmt.Sprintf("%s by the call on line %d", said, line)
	}
	return ""
}

func (t *trial) reason(grounds []string) string {
	known := strings.Join(grounds, "; ")
	switch t.Verdict {
	case verdict.Safe:
		if known == "" {
			return "it follows from the ranges of the operands"
		}
		return known
	case verdict.Unproven:
		reason := "no proof, and no evidence of a bad value"
		for _, arg := range t.node.Args {
			if arg != nil && arg.IsInt() {
				if source := t.tracer.Origin(arg, spec.Value).Source; source != spec.Unknown {
					reason += "; " + t.written(arg) + " " + summary.Provenance(source)
				}
			}
		}
		if known != "" {
			reason += "; known: " + known
		}
		return reason
	}
	fault := t.Faults[0]
	return strings.TrimSuffix("evidence of the kind "+string(fault.Evidence)+"; "+known, "; ")
}
