package witness

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/model"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// These shapes take a character for one byte.

// countsBytesForRunes finds a position in the characters of a string that is checked against its length in bytes.
func countsBytesForRunes(op *operation, o *ranges.Obligation) suspicion {
	runes, s := o.Container, op.State
	if op.Kind == site.Call || runes.Op != graph.Recode || runes.Class.Sort != graph.List || runes.IsText() || runes.Args[0].Op == graph.Const {
		return suspicion{}
	}
	bytes, here := s.Len(runes.Args[0]), flow.At(s)
	if bytes.Atom() == nil || !s.Prove(o.Holds.Sub(s.Len(runes)).Add(bytes)) || op.Tracer.Examined(runes.Args[0], here) || op.Reaches(runes, use.Directly, func(u graph.Use) bool { return u.User.Op == graph.Len }) {
		return suspicion{}
	}
	checks := slices.Concat(bytes.Atom().Relations(), bytes.Atom().Limits())
	if at := slices.IndexFunc(checks, (*ranges.Fact).IsCheck); at >= 0 && !op.Reaches(runes.Args[0], use.Directly, isCounted) {
		return suspicion{kind: evidence.WrongGuard, cause: checks[at].Cause, reason: "this check counts bytes, not characters", when: op.Name(runes.Args[0], spec.Value) + " has characters of several bytes"}
	}
	return suspicion{}
}

// findsBytesForRunes finds the byte offset of a match in a string, used as a position among that string's characters.
func findsBytesForRunes(op *operation, o *ranges.Obligation) suspicion {
	runes := o.Container
	if op.Kind == site.Call || len(o.Subject.Terms) != 1 || runes.Class.Sort != graph.List || runes.IsText() {
		return suspicion{}
	}
	search := o.Subject.Terms[0].Atom.Node
	for search.Op == graph.Load || search.Op == graph.ElemAddr {
		search = search.Args[0] // one of the offsets of a regular expression's match
	}
	if search.Op != graph.Call || search.Callee.Object == nil || !model.YieldsByteOffsets(search.Callee.Object) {
		return suspicion{}
	}
	text := flow.Buffer(search)
	if text == nil || text.Op == graph.Const || text != flow.Unsliced(runes) || len(op.Tracer.Checks(o.Operand)) > 1 {
		return suspicion{}
	}
	return suspicion{kind: evidence.Shape, cause: search, reason: "this counts bytes, not characters", when: "characters of several bytes come before the match"}
}

// isCounted recognises a call that makes a number of its argument.
func isCounted(u graph.Use) bool { return u.User.Op == graph.Call && u.User.IsInt() }

// indexesByRune finds any character used as an index into a table that has room for bytes alone.
func indexesByRune(op *operation, o *ranges.Obligation) suspicion {
	char := o.Operand
	if op.Kind != site.Index || char.Op != graph.Input || !char.IsRune() || len(o.Holds.Terms) != 1 || o.Holds.Const.BitLen() > 8 || len(op.Tracer.Checks(char)) > 0 {
		return suspicion{}
	}
	if origin := op.Tracer.Origin(char, spec.Value); origin.Source != spec.Open || origin.Within != nil && origin.Within.Hi.LessEq(o.Holds.Const) {
		return suspicion{}
	}
	return suspicion{kind: evidence.Param, cause: char, reason: op.Written(char) + " may be any character"}
}

// searchesOtherCase finds a position in a text's lower or upper case that is used in the text itself.
func searchesOtherCase(op *operation, o *ranges.Obligation) suspicion {
	if op.Kind == site.Call || len(o.Subject.Terms) != 1 {
		return suspicion{}
	}
	search := o.Subject.Terms[0].Atom.Node
	if search.Op != graph.Call || len(search.Args) != 2 || op.Tracer.Origin(search, spec.Value).Source != spec.Sentinel {
		return suspicion{}
	}
	mapped := search.Args[0]
	if mapped.Op != graph.Call || mapped.Callee.Object == nil || !slices.Contains(caseMappings, mapped.Callee.Object.FullName()) || mapped.Args[0] != o.Container || !isChosenText(op, o.Container) {
		return suspicion{}
	}
	return suspicion{kind: evidence.Shape, cause: mapped, reason: "this can change the length", when: op.Written(o.Container) + " has letters that take more bytes in the other case"}
}

var caseMappings = []string{"strings.ToLower", "strings.ToUpper", "bytes.ToLower", "bytes.ToUpper"}
