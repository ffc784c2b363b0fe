// Package proofs finds the operations that were proven safe before a change and
// are no longer, and the edits that are the cause.
//
// Both sides come with a ledger, gathered along with their findings. To compare
// ledgers needs no analysis. Only a package that lost something is analysed
// again: before the change, for what each proof rested on, and after it with one
// edit undone, wherever that leaves a doubt about the cause.
package proofs

import (
	"bytes"
	"cmp"
	"maps"
	"slices"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/review/edits"
	"github.com/intlint/intlint/internal/rule"
)

// An Analyser gives the ledgers of the packages in some folders. It leaves out those that do not compile.
type Analyser interface {
	// Before analyses them as they were before the change.
	Before(folders []string, inquiry rule.Inquiry) ([]*finding.Package, error)

	// After analyses them as they are after it, with some files replaced. A nil content removes one.
	After(folders []string, inquiry rule.Inquiry, overlay map[string][]byte) ([]*finding.Package, error)
}

// A Comparison is what a change did to the proofs of some packages.
type Comparison struct {
	analyser      Analyser
	before, after *side
	declarations  []pair[*declaration]
	losses        []*loss
}

// A loss is an operation that is no longer proven.
type loss struct {
	pair[operation]
	grounds []finding.Ground
	causes  []*edits.Edit // the likeliest first
	sure    bool          // the causes were shown to be so, and are not only the nearest in its dependences
	tangle  *edits.Edit   // stands for many edits that cannot be told apart, if the cause is among such
}

// Compare finds the lost proofs of packages that were analysed with the detail rule.Proofs.
func Compare(before, after []*finding.Package, analyser Analyser) (*Comparison, error) {
	c := &Comparison{analyser: analyser, before: newSide(before), after: newSide(after)}
	c.declarations = matchDeclarations(c.before.differing(c.after), c.after.differing(c.before))
	for _, d := range c.declarations {
		if d.now.Exhausted || !slices.ContainsFunc(d.now.Operations, func(o finding.Operation) bool { return o.Fault != nil }) {
			continue
		}
		for _, o := range matchOperations(d.was, d.now) {
			if o.was.Proven && o.now.Fault != nil {
				c.losses = append(c.losses, &loss{pair: o})
			}
		}
	}
	slices.SortFunc(c.losses, compareLosses)
	if err := c.excuseBudgets(); err != nil {
		return nil, err
	}
	return c, cmp.Or(c.before.err, c.after.err)
}

// differing lists the declarations of the packages whose ledger is not the same on another side.
func (s *side) differing(other *side) []*declaration {
	var all []*declaration
	for _, path := range slices.Sorted(maps.Keys(s.sealed)) {
		if !bytes.Equal(s.sealed[path].Data, other.sealed[path].Data) {
			all = append(all, s.book(path).declarations...)
		}
	}
	return all
}

// compareLosses puts calls and mere wraps last, so that the operation that stands for a cause is one that panics or truncates.
func compareLosses(a, b *loss) int {
	rank := func(l *loss) int {
		switch rule := site.Rule(l.now.Fault.Rule); {
		case rule == site.Overflow || rule == site.BadShift:
			return 2
		case site.Kind(l.now.Kind) == site.Call:
			return 1
		}
		return 0
	}
	return cmp.Or(cmp.Compare(rank(a), rank(b)), a.now.position().Compare(b.now.position()), cmp.Compare(a.now.index, b.now.index))
}

// Places lists where the operations that lost their proof are.
func (c *Comparison) Places() []finding.Position {
	var places []finding.Position
	for _, l := range c.losses {
		places = append(places, l.now.position())
	}
	return places
}

// excuseBudgets drops the losses that larger budgets make good, or leave undecided.
// It asks only where a budget has cut a search short, in the operation's function or in one that was edited.
func (c *Comparison) excuseBudgets() error {
	strained := map[*book]bool{}
	for _, d := range c.declarations {
		if d.was.Digest != d.now.Digest && d.now.Strained {
			strained[d.now.book] = true
		}
	}
	doubtful := slices.DeleteFunc(slices.Clone(c.losses), func(l *loss) bool { return !l.now.in.Strained && !strained[l.now.in.book] })
	if len(doubtful) == 0 {
		return nil
	}
	packages, err := c.analyser.After(foldersOf(doubtful, func(l *loss) operation { return l.now }), rule.Inquiry{Generous: true}, nil)
	if err != nil {
		return err
	}
	generous := newSide(packages)
	c.losses = slices.DeleteFunc(c.losses, func(l *loss) bool {
		o, found := l.now.again(generous)
		return found && (o.Proven || o.CutShort)
	})
	return generous.err
}

func foldersOf(losses []*loss, of func(*loss) operation) []string {
	folders := map[string]bool{}
	for _, l := range losses {
		folders[of(l).in.folder()] = true
	}
	return slices.Sorted(maps.Keys(folders))
}

// Report adds the lost proofs to the findings that a run reports, one for each cause. A cause
// that already has a finding gets no other: the further operations go into that one's trace.
// accepted picks out, by their fingerprints, the findings that are not to be reported.
func (c *Comparison) Report(reported []finding.Finding, files edits.Files, accepted func([]finding.Finding) map[string]bool) ([]finding.Finding, error) {
	var plain []finding.Finding
	for _, l := range c.losses {
		plain = append(plain, l.finding())
	}
	known := accepted(plain)
	c.losses = slices.DeleteFunc(c.losses, func(l *loss) bool { return known[l.now.Fault.Fingerprint] })
	isUnreported := func(l *loss) bool { return l.evidentIn(reported) < 0 }
	if !slices.ContainsFunc(c.losses, isUnreported) {
		return reported, nil
	}
	if err := c.findGrounds(); err != nil {
		return nil, err
	}
	change := edits.Of(files, c.renamings())
	// Most proofs of a 64-bit sum are accidents of some length or range. One counts if a guard was there for it.
	c.losses = slices.DeleteFunc(c.losses, func(l *loss) bool { return l.now.Remote && !slices.ContainsFunc(change.Edits, l.hasGuardIn) })
	if !slices.ContainsFunc(c.losses, isUnreported) {
		return reported, nil
	}
	if err := c.findCauses(change); err != nil {
		return nil, err
	}
	return c.word(change, slices.Clone(reported)), cmp.Or(c.before.err, c.after.err)
}

func (c *Comparison) findGrounds() error {
	inquiry := rule.Inquiry{Grounds: map[string][]rule.Entry{}}
	for _, l := range c.losses {
		path := l.was.in.book.path
		inquiry.Grounds[path] = append(inquiry.Grounds[path], l.was.entry())
	}
	packages, err := c.analyser.Before(foldersOf(c.losses, func(l *loss) operation { return l.was }), inquiry)
	if err != nil {
		return err
	}
	explained := newSide(packages)
	for _, l := range c.losses {
		if o, found := l.was.again(explained); found {
			l.grounds = o.Grounds
		}
	}
	return explained.err
}

// placeOf locates a ground in the source from before the change. A ground lies in the function of its operation.
func (l *loss) placeOf(g finding.Ground) finding.Position {
	return finding.Position{File: l.was.position().File, Line: g.Line, Column: g.Column}
}

func (l *loss) hasGuardIn(e *edits.Edit) bool {
	return slices.ContainsFunc(l.grounds, func(g finding.Ground) bool { return g.Kind == finding.ByGuard && e.Old.Holds(l.placeOf(g)) })
}

func (c *Comparison) renamings() map[edits.Name]edits.Name {
	renamed := map[edits.Name]edits.Name{}
	for _, d := range c.declarations {
		if d.was.name() != d.now.name() {
			renamed[d.was.name()] = d.now.name()
		}
	}
	return renamed
}
