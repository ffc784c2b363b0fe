package proofs

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/intlint/intlint/internal/review/edits"
	"github.com/intlint/intlint/internal/rule"
)

// These bound the analyses that one run makes to find causes. Without them, the nearest suspect is named as such.
const (
	maxTrials   = 48
	maxSuspects = 8  // that are undone one at a time for an operation
	maxFolders  = 16 // outside the run's patterns
	maxJoined   = 3  // edits that are named as one cause
)

// An inquest undoes edits to see which proofs come back.
type inquest struct {
	*Comparison
	change  *edits.Change
	trials  map[string]trial            // by the edits that are undone
	tangles map[*edits.Edit]*edits.Edit // see entangle
	err     error
}

// A trial is what became of each loss once some edits were undone.
type trial map[*loss]outcome

type outcome uint8

const (
	unknown outcome = iota // the code does not compile, or the trials are used up
	stillLost
	restored
)

func (c *Comparison) findCauses(change *edits.Change) error {
	if err := c.addChangedPackages(change); err != nil {
		return err
	}
	q := &inquest{Comparison: c, change: change, trials: map[string]trial{}, tangles: map[*edits.Edit]*edits.Edit{}}
	for _, l := range c.losses {
		l.causes, l.sure = q.causesOf(l, c.suspects(l, change.Edits))
	}
	c.losses = slices.DeleteFunc(c.losses, c.isDownToBudget)
	return q.err
}

// addChangedPackages analyses those that were edited and that the run's patterns left out.
func (c *Comparison) addChangedPackages(change *edits.Change) error {
	missing := map[string]bool{}
	for _, e := range change.Edits {
		if e.Kind != edits.Build && e.After.File != "" && !isTest(e.After.File) {
			missing[filepath.Dir(e.After.File)] = true
		}
	}
	for _, ledger := range c.after.sealed {
		for _, name := range ledger.Files {
			delete(missing, filepath.Dir(name))
		}
	}
	if len(missing) == 0 || len(missing) > maxFolders {
		return nil
	}
	packages, err := c.analyser.After(slices.Sorted(maps.Keys(missing)), rule.Inquiry{}, nil)
	c.after.add(packages)
	return err
}

// isDownToBudget reports whether all that caused a loss is that some other function became too much to analyse.
// In the operation's own package, larger budgets have been tried already.
func (c *Comparison) isDownToBudget(l *loss) bool {
	return len(l.causes) > 0 && !slices.ContainsFunc(l.causes, func(e *edits.Edit) bool {
		was, now := c.before.find(e.Before), c.after.find(e.After)
		if now == nil {
			return true
		}
		newlyStrained := now.Strained && was != nil && !was.Strained
		return !now.Exhausted && !(newlyStrained && now.book != l.now.in.book && e.Kind == edits.Added)
	})
}

func (s *side) find(name edits.Name) *declaration {
	for _, path := range slices.Sorted(maps.Keys(s.sealed)) {
		if !slices.Contains(s.sealed[path].Files, name.File) {
			continue
		}
		for _, d := range s.book(path).named[name.Name] {
			if d.name() == name {
				return d
			}
		}
	}
	return nil
}

func (q *inquest) causesOf(l *loss, suspects []suspect) (causes []*edits.Edit, sure bool) {
	if len(suspects) == 0 {
		return nil, false
	}
	if plain := plainCauses(l, suspects); len(plain) > 0 {
		return plain, true
	}
	all := within(suspects, unrelated)
	nearest := all[:min(len(all), maxSuspects)]
	// A trial that was made for another operation costs nothing.
	for _, e := range all {
		if t := q.trials[keyOf([]*edits.Edit{e})]; t[l] == restored {
			return []*edits.Edit{e}, true
		}
	}
	for _, e := range nearest {
		if q.undo(l, e) == restored {
			return []*edits.Edit{e}, true
		}
	}
	// Several edits may each be enough to lose the proof, or may compile only together.
	var groups [][]*edits.Edit
	for _, e := range nearest {
		groups = append(groups, slices.DeleteFunc(slices.Clone(all), func(other *edits.Edit) bool { return other.Declaration() != e.Declaration() }))
	}
	for _, group := range append(groups, within(suspects, farthest), within(suspects, samePackage), all) {
		if len(group) > 0 && q.undo(l, group...) == restored {
			return q.narrow(l, slices.Clone(group))
		}
	}
	for _, e := range nearest {
		if q.undo(l, e) == unknown {
			return []*edits.Edit{e}, false
		}
	}
	return all[:1], false
}

func within(suspects []suspect, limit distance) []*edits.Edit {
	var near []*edits.Edit
	for _, s := range suspects {
		if s.distance <= limit {
			near = append(near, s.Edit)
		}
	}
	return near
}

// plainCauses gives the causes that need no trial: the only edit that could matter, or the
// edits of guards that the proof needed, if nothing else can have taken their place.
func plainCauses(l *loss, suspects []suspect) []*edits.Edit {
	if near := within(suspects, samePackage); len(near) == 1 && suspects[0].distance < farthest || len(suspects) == 1 {
		return []*edits.Edit{suspects[0].Edit}
	}
	if first := suspects[0]; first.Kind == edits.Exported && first.distance == atGround {
		return []*edits.Edit{first.Edit}
	}
	isRewritten := slices.ContainsFunc(suspects, func(s suspect) bool { return s.After == l.now.in.name() && s.Kind != edits.Removed })
	if isRewritten && len(within(suspects, farthest)) > 1 {
		return nil
	}
	return within(suspects, atGround)
}

// narrow drops from edits that together restore a proof those that are not needed for it, the least suspect first.
func (q *inquest) narrow(l *loss, group []*edits.Edit) (causes []*edits.Edit, sure bool) {
	var sift func(part []*edits.Edit)
	sift = func(part []*edits.Edit) {
		rest := slices.DeleteFunc(slices.Clone(group), func(e *edits.Edit) bool { return slices.Contains(part, e) })
		switch result := q.undo(l, rest...); {
		case result == restored:
			group = rest
		case len(part) > 1:
			sift(part[len(part)/2:])
			sift(part[:len(part)/2])
		case result == stillLost:
			causes = append(causes, part[0])
		}
	}
	sift(group)
	if len(causes) == 0 {
		// They compile only together. If they are few, they are one change.
		if len(group) > maxJoined {
			q.entangle(l, group)
			return group[:1], false
		}
		slices.SortStableFunc(group, func(a, b *edits.Edit) int { return l.oddness(a) - l.oddness(b) })
		return group, true
	}
	slices.Reverse(causes)
	return causes, true
}

// entangle gives one tangle to all the losses whose causes lie among edits that compile only together.
func (q *inquest) entangle(l *loss, group []*edits.Edit) {
	l.tangle = group[0]
	if i := slices.IndexFunc(group, func(e *edits.Edit) bool { return q.tangles[e] != nil }); i >= 0 {
		l.tangle = q.tangles[group[i]]
	}
	for _, e := range group {
		q.tangles[e] = l.tangle
	}
}

func keyOf(undone []*edits.Edit) string {
	var keys []string
	for _, e := range undone {
		keys = append(keys, fmt.Sprintf("%p", e))
	}
	slices.Sort(keys)
	return fmt.Sprint(keys)
}

// undo says what becomes of a loss without some edits.
func (q *inquest) undo(l *loss, undone ...*edits.Edit) outcome {
	if len(undone) == 0 {
		return stillLost
	}
	key := keyOf(undone)
	if q.trials[key] == nil {
		if len(q.trials) >= maxTrials || q.err != nil {
			return unknown
		}
		q.trials[key] = q.try(undone)
	}
	return q.trials[key][l]
}

func (q *inquest) try(undone []*edits.Edit) trial {
	t := trial{}
	packages, err := q.analyser.After(foldersOf(q.losses, func(l *loss) operation { return l.now }), rule.Inquiry{}, q.change.Without(undone))
	q.err = err
	variant := newSide(packages)
	// The ledger from before the change is the reference, since an undone edit may hold the operation itself.
	outcomes, seen := map[operation]outcome{}, map[*declaration]bool{}
	for _, l := range q.losses {
		if seen[l.was.in] {
			continue
		}
		seen[l.was.in] = true
		for _, d := range variant.book(l.now.in.book.path).named[l.now.in.Name] {
			for _, o := range matchOperations(l.was.in, d) {
				if outcomes[o.was] = max(outcomes[o.was], stillLost); o.now.Proven {
					outcomes[o.was] = restored
				}
			}
		}
	}
	for _, l := range q.losses {
		t[l] = outcomes[l.was]
	}
	return t
}
