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
		shapes = append(shapes, (*trial).readsAfterScan, (*trial).scansWithoutLimit, (*trial).skipsPastEnd, (*trial).readsPastMatch, (*trial).countsBytesForRunes, (*trial).indexesByRune,
			(*trial).searchesOtherCase, (*trial).splitsOffHead, (*trial).takesMiddle, (*trial).trimsToNothing)
	case spec.IndexNotNegative:
		shapes = append(shapes, (*trial).readsAfterScan, (*trial).scansWithoutLimit, (*trial).trimsToNothing, (*trial).dropsLastSeparator, (*trial).indexesByOwnHash)
	case spec.SizeNotNegative:
		shapes = append(shapes, (*trial).dropsLastSeparator)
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

// searchesOtherCase finds a position in a text's lower or upper case that is used in the text itself.
func (t *trial) searchesOtherCase(o *ranges.Obligation) suspicion {
	if t.Kind == Call || len(o.Subject.Terms) != 1 {
		return suspicion{}
	}
	search := o.Subject.Terms[0].Atom.Node
	if search.Op != graph.Call || len(search.Args) != 2 || t.tracer.Origin(search, spec.Value).Source != spec.Sentinel {
		return suspicion{}
	}
	mapped := search.Args[0]
	if mapped.Op != graph.Call || mapped.Callee.Object == nil || !slices.Contains(caseMappings, mapped.Callee.Object.FullName()) || mapped.Args[0] != o.Container || !t.isChosenText(o.Container) {
		return suspicion{}
	}
	return suspicion{kind: Shape, cause: mapped, reason: "this can change the length", when: t.written(o.Container) + " has letters that take more bytes in the other case"}
}

var caseMappings = []string{"strings.ToLower", "strings.ToUpper", "bytes.ToLower", "bytes.ToUpper"}

// indexesByOwnHash finds the remainder of a signed number that a loop multiplies until it wraps.
func (t *trial) indexesByOwnHash(o *ranges.Obligation) suspicion {
	if t.Kind != Index || !o.Operand.Is(token.REM) || len(t.tracer.Checks(o.Operand)) > 0 {
		return suspicion{}
	}
	hash := o.Operand.Args[0]
	if hash.Op != graph.Phi || hash.Block.Loop == nil || len(t.tracer.Checks(hash)) > 0 {
		return suspicion{}
	}
	scales := func(n *graph.Node) bool {
		return n.Is(token.MUL, token.SHL) && slices.Contains(n.Args, hash) && slices.ContainsFunc(n.Args, (*graph.Node).IsConst)
	}
	for _, next := range hash.Args {
		if at := slices.IndexFunc(next.Args, scales); at >= 0 && next.Is(token.ADD, token.XOR) && !t.passesAreLimited(hash.Block) {
			return suspicion{kind: Hash, cause: next.Args[at], reason: "this wraps to a negative number for a long enough input"}
		}
	}
	return suspicion{}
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
