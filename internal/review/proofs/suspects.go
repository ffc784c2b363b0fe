package proofs

import (
	"cmp"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review/edits"
)

// A distance says how indirectly a proof depends on a declaration or an edit.
type distance int

const (
	atGround    distance = 0  // the edit touches a guard that the proof needed, or exports a function whose callers it needed
	provider    distance = 2  // a callee, caller or store that it needed
	atOperand   distance = 3  // in its own function, and about the same variables
	perCaller   distance = 3  // from a caller or a store to its callers
	perUse      distance = 4  // from a declaration to one that it mentions
	sameBody    distance = 6  // elsewhere in its own function
	unexplained distance = 7  // a caller, where the grounds do not say that callers matter
	farthest    distance = 40 // where the search ends
	buildFiles  distance = 50 // go.mod, which decides what the dependencies are
	samePackage distance = 60
	unrelated   distance = 70
)

// A suspect is an edit that may have cost a proof.
type suspect struct {
	*edits.Edit
	distance distance
}

// suspects lists the edits that could matter to a loss, those on which its proof depends most directly first.
func (c *Comparison) suspects(l *loss, all []*edits.Edit) []suspect {
	before, after := dependences(c.before, l.was.in, l.grounds), dependences(c.after, l.now.in, l.grounds)
	var suspects []suspect
	for _, e := range all {
		d := unrelated
		switch file := e.Declaration().File; {
		case isTest(file) && !isTest(l.now.position().File):
			continue
		case e.Kind == edits.Build:
			d = buildFiles
		case e.After == l.now.in.name():
			d = l.distanceWithin(e)
		case filepath.Dir(file) == l.now.in.folder():
			d = samePackage
		}
		if e.After != l.now.in.name() {
			d = min(d, cmp.Or(before[e.Before], d), cmp.Or(after[e.After], d))
		}
		suspects = append(suspects, suspect{e, d})
	}
	// Of two edits that are as near, the one that takes something away is the likelier.
	slices.SortStableFunc(suspects, func(a, b suspect) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(l.oddness(a.Edit), l.oddness(b.Edit)))
	})
	return suspects
}

func isTest(file string) bool { return strings.HasSuffix(file, "_test.go") }

func (l *loss) oddness(e *edits.Edit) int {
	_, isAbout := l.mentionIn(e.New)
	switch {
	case e.Kind == edits.Removed && !e.IsWhole():
		return 0
	case isAbout:
		return 1
	case e.Kind != edits.Added:
		return 2
	}
	return 3
}

// mentionIn finds where some code calls the operation's function, or uses a field or table that the proof needed.
func (l *loss) mentionIn(code edits.Span) (finding.Position, bool) {
	for _, g := range l.grounds {
		name := g.Symbol.Name
		if g.Kind == finding.ByCallers {
			name = l.now.in.Name
		}
		if at, found := code.Mention(edits.Identifier(name)); found {
			return at, true
		}
	}
	return finding.Position{}, false
}

// distanceWithin is that of an edit in the operation's own declaration.
func (l *loss) distanceWithin(e *edits.Edit) distance {
	if slices.ContainsFunc(l.grounds, func(g finding.Ground) bool { return e.Old.Holds(l.placeOf(g)) }) {
		return atGround
	}
	if e.Kind == edits.Exported && slices.ContainsFunc(l.grounds, func(g finding.Ground) bool { return g.Kind == finding.ByCallers }) {
		return atGround
	}
	d := sameBody
	for _, name := range strings.FieldsFunc(l.now.Fault.Text, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		_, was := e.Old.Mention(name)
		if _, is := e.New.Mention(name); token.IsIdentifier(name) && (was || is) {
			d = atOperand
		}
	}
	if e.Position.Line > l.now.EndLine {
		d += sameBody // it can matter only in a loop
	}
	return d
}

// dependences gives the distance of each declaration that a proof in start may depend on. It follows what
// start mentions, and goes to callers and stores where the grounds say that the proof needed those.
func dependences(s *side, start *declaration, grounds []finding.Ground) map[edits.Name]distance {
	type visit struct {
		*declaration
		upwards bool // its callers matter
	}
	var queue [farthest][]visit
	reach := func(found []*declaration, d distance, upwards bool) {
		for _, decl := range found {
			if d < farthest {
				queue[d] = append(queue[d], visit{decl, upwards})
			}
		}
	}
	own := s.book(start.book.path)
	reach([]*declaration{start}, 0, false)
	reach(own.users[start.symbol()], unexplained, true)
	for _, g := range grounds {
		switch g.Kind {
		case finding.ByCallee:
			reach(s.book(g.Symbol.Package).named[g.Symbol.Name], provider, false)
		case finding.ByCallers:
			reach(own.users[start.symbol()], provider, true)
		case finding.ByStores:
			reach(own.named[g.Symbol.Name], provider, false)
			reach(own.storers[g.Symbol], provider, true)
			reach(own.users[g.Symbol], provider+1, false) // a table that is handed on may be written
		}
	}
	distances, seen := map[edits.Name]distance{}, map[visit]bool{}
	for d := range farthest {
		for _, v := range queue[d] {
			if seen[v] {
				continue
			}
			seen[v] = true
			distances[v.name()] = cmp.Or(distances[v.name()], d)
			for _, used := range v.Uses {
				symbol := v.book.symbols[used]
				reach(s.book(symbol.Package).named[symbol.Name], d+perUse, false)
			}
			if v.upwards {
				reach(v.book.users[v.symbol()], d+perCaller, true)
			}
		}
	}
	return distances
}
