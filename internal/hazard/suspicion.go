package hazard

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/evidence"
	"github.com/intlint/intlint/internal/graph"
	"github.com/intlint/intlint/internal/ranges"
	"github.com/intlint/intlint/internal/spec"
)

// A suspicion is evidence that lies in the shape of the code, not in the origin of one number.
type suspicion struct {
	kind   Evidence
	cause  *graph.Node
	reason string // what the cause does, for the trace
	when   string // the input, where the ranges give no true example of it
}

// suspect looks for such evidence that an obligation is broken.
func (t *trial) suspect(o *ranges.Obligation) suspicion {
	var shapes []func(*trial, *ranges.Obligation) suspicion
	switch o.Need {
	case spec.WithinLength:
		shapes = append(shapes, (*trial).readsAfterScan, (*trial).scansWithoutLimit, (*trial).readsPastMatch, (*trial).countsBytesForRunes, (*trial).indexesByRune, (*trial).splitsOffHead)
	case spec.IndexNotNegative:
		shapes = append(shapes, (*trial).readsAfterScan, (*trial).scansWithoutLimit)
	case spec.DivisorNotZero:
		shapes = append(shapes, (*trial).dividesByElapsedTime)
	}
	for _, shape := range shapes {
		if found := shape(t, o); found.kind != "" {
			return found
		}
	}
	return suspicion{}
}

// countsBytesForRunes finds a position in the characters of a string that is checked against its length in bytes.
func (t *trial) countsBytesForRunes(o *ranges.Obligation) suspicion {
	runes, s := o.Container, t.state
	if t.Kind == Call || runes.Op != graph.Recode || runes.Class.Sort != graph.List || isText(runes) || runes.Args[0].Op == graph.Const {
		return suspicion{}
	}
	bytes, here := s.Len(runes.Args[0]), evidence.At(s)
	if bytes.Atom() == nil || !s.Prove(o.Holds.Sub(s.Len(runes)).Add(bytes)) || t.tracer.Examined(runes.Args[0], here) || t.reaches(runes, directly, func(u graph.Use) bool { return u.User.Op == graph.Len }) {
		return suspicion{}
	}
	checks := slices.Concat(bytes.Atom().Relations(), bytes.Atom().Limits())
	if at := slices.IndexFunc(checks, (*ranges.Fact).IsCheck); at >= 0 && !t.reaches(runes.Args[0], directly, isCounted) {
		return suspicion{kind: WrongGuard, cause: checks[at].Cause, reason: "this check counts bytes, not characters", when: t.name(runes.Args[0], spec.Value) + " has characters of several bytes"}
	}
	return suspicion{}
}

// isCounted recognises a call that makes a number of its argument.
func isCounted(u graph.Use) bool { return u.User.Op == graph.Call && u.User.IsInt() }

// indexesByRune finds any character used as an index into a table that has room for bytes alone.
func (t *trial) indexesByRune(o *ranges.Obligation) suspicion {
	char := o.Operand
	if t.Kind != Index || char.Op != graph.Input || !isRune(char) || len(o.Holds.Terms) != 1 || o.Holds.Const.BitLen() > 8 || len(t.tracer.Checks(char)) > 0 {
		return suspicion{}
	}
	if origin := t.tracer.Origin(char, spec.Value); origin.Source != spec.Open || origin.Within != nil && origin.Within.Hi.LessEq(o.Holds.Const) {
		return suspicion{}
	}
	return suspicion{kind: Param, cause: char, reason: t.written(char) + " may be any character"}
}

// splitsOffHead finds s[:1] beside s[1:]. The second fails for an empty string as the first does, but is never reached.
func (t *trial) splitsOffHead(o *ranges.Obligation) suspicion {
	text := o.Container
	if t.Kind != Slice || text.Class.Sort != graph.String || t.node.Args[1] != nil && !isZero(t.node.Args[1]) || !o.Operand.IsConst() || o.Operand.Int.BitLen() != 1 {
		return suspicion{}
	}
	origin := t.tracer.Origin(text, spec.Len)
	takesRest := func(u graph.Use) bool {
		return u.User.Op == graph.Slice && u.User.Args[1] == o.Operand && u.User.Args[2] == nil
	}
	if origin.Source != spec.Open || origin.Indirect || origin.Within != nil && origin.Within.Lo.Sign() > 0 || !t.reaches(text, directly, takesRest) || t.tracer.Clouded(text, spec.Len, evidence.At(t.state)) {
		return suspicion{}
	}
	return suspicion{kind: EmptyInput, cause: text, reason: t.written(text) + " is chosen by the caller here, so it can be empty"}
}

// dividesByElapsedTime finds a divisor that is the time since an event, rounded down to whole units.
func (t *trial) dividesByElapsedTime(o *ranges.Obligation) suspicion {
	rounded := false
	for n := o.Operand; t.Kind == Division && len(t.tracer.Checks(n)) == 0 && len(n.Args) > 0; n = n.Args[0] {
		switch name := timeFunction(n); {
		case name == "Since" || name == "Time.Sub":
			if rounded {
				return suspicion{kind: Constant, cause: n, reason: "less than one unit may have passed here"}
			}
			return suspicion{}
		case name == "Duration.Milliseconds" || name == "Duration.Seconds" || name == "Duration.Minutes" || name == "Duration.Hours", n.Is(token.QUO) && n.Args[1].IsConst():
			rounded = true
		case n.Op != graph.Convert:
			return suspicion{}
		}
	}
	return suspicion{}
}
