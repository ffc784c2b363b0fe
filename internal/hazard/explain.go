package hazard

import (
	"cmp"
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
	"github.com/intlint/intlint/internal/hazard/idiom"
	"github.com/intlint/intlint/internal/hazard/site"
)

// explain adds what is known of each operand, and the reason for the verdict.
func explain(s *site.Site, op *site.Operation, meant idiom.Idiom) {
	spelt := op.Operands()
	var grounds []string
	for i, arg := range op.Node.Args {
		if arg == nil || i >= len(spelt) || spelt[i] == nil {
			continue
		}
		operand := site.Operand{Expr: spelt[i], Text: cgonames.Expr(op.Package.Pass.Files, ast.Unparen(spelt[i]))}
		m := spec.Value
		switch {
		case arg.Class.HasLength():
			m, operand.Expr, operand.Text = spec.Len, nil, "len("+operand.Text+")"
		case !arg.IsInt() || op.Kind == site.Call && len(spelt) != len(op.Node.Args):
			continue
		}
		sum := op.State.Measure(arg, m)
		within := op.State.Range(sum).Meet(arg.Class.Limits(m))
		operand.Lo, operand.Hi = within.Lo.String(), within.Hi.String()
		for _, term := range sum.Terms {
			for _, f := range slices.Concat(term.Atom.Limits(), term.Atom.Relations()) {
				said := op.Inequality(f)
				if strings.Contains(said, site.Unnamed) {
					continue
				}
				if len(f.Sum.Terms) > 1 && !slices.Contains(operand.Relations, said) {
					operand.Relations = append(operand.Relations, said)
				}
				if ground := groundOf(op, f, said); ground != "" && !slices.Contains(grounds, ground) {
					grounds = append(grounds, ground)
				}
			}
		}
		s.Operands = append(s.Operands, operand)
	}
	known := strings.Join(grounds[max(0, len(grounds)-3):], "; ")
	switch {
	case s.Verdict == verdict.Safe:
		s.Reason = whySafe(op, known)
	case s.Verdict == verdict.Intended:
		s.Reason = meant.Reason
	case s.Verdict == verdict.Unproven:
		s.Reason = whyUnproven(op, known)
	default:
		s.Reason = strings.TrimSuffix("evidence of the kind "+string(s.Faults[0].Evidence)+"; "+known, "; ")
	}
}

// groundOf says where a fact comes from.
func groundOf(op *site.Operation, f *ranges.Fact, said string) string {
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
	line := op.Package.Pass.Fset.Position(f.Cause.Pos()).Line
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

func whySafe(op *site.Operation, known string) string {
	switch {
	case op.Kind == site.Conversion && op.Node.Args[0].Class.Sort == graph.Float:
		return "the float is a number whose integer part fits"
	case op.Kind == site.Conversion && op.Node.IsLossless():
		return site.LosslessReason
	}
	return cmp.Or(known, "it follows from the ranges of the operands")
}

func whyUnproven(op *site.Operation, known string) string {
	switch {
	case op.MayNeedMore:
		return "what the callee is known to require is met, but it may need more"
	case op.Kind == site.Division && op.MayWrap:
		return "the minimum divided by -1 wraps"
	}
	reason := "no proof, and no evidence of a bad value"
	for _, arg := range op.Node.Args {
		if arg != nil && arg.IsInt() {
			if source := op.Tracer.Origin(arg, spec.Value).Source; source != spec.Unknown {
				reason += "; " + op.Written(arg) + " " + summary.Provenance(source)
			}
		}
	}
	if known != "" {
		reason += "; known: " + known
	}
	return reason
}
