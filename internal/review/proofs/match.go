package proofs

import (
	"cmp"
	"slices"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review/edits"
)

// A matching pairs things from before a change with things from after it.
type matching[T comparable] struct {
	old, current []T // not yet paired
	pairs        []pair[T]
}

type pair[T comparable] struct{ was, now T }

// matchBy groups what is left by a key, and lets choose pair the members of each group.
func matchBy[T, K comparable](m *matching[T], key func(T) K, choose func(old, current []T) []pair[T]) {
	groups := map[K]*matching[T]{}
	var order []*matching[T]
	for _, item := range m.old {
		k := key(item)
		if groups[k] == nil {
			groups[k] = new(matching[T])
			order = append(order, groups[k])
		}
		groups[k].old = append(groups[k].old, item)
	}
	for _, item := range m.current {
		if group := groups[key(item)]; group != nil {
			group.current = append(group.current, item)
		}
	}
	var pairs []pair[T]
	for _, group := range order {
		pairs = append(pairs, choose(group.old, group.current)...)
	}
	m.take(pairs)
}

func (m *matching[T]) take(pairs []pair[T]) {
	taken := make(map[T]bool, 2*len(pairs))
	for _, p := range pairs {
		taken[p.was], taken[p.now] = true, true
	}
	isTaken := func(item T) bool { return taken[item] }
	m.old, m.current = slices.DeleteFunc(m.old, isTaken), slices.DeleteFunc(m.current, isTaken)
	m.pairs = append(m.pairs, pairs...)
}

func inOrder[T comparable](old, current []T) []pair[T] {
	pairs := make([]pair[T], min(len(old), len(current)))
	for i := range pairs {
		pairs[i] = pair[T]{old[i], current[i]}
	}
	return pairs
}

func ifAlone[T comparable](old, current []T) []pair[T] {
	if len(old) != 1 || len(current) != 1 {
		return nil
	}
	return inOrder(old, current)
}

// matchDeclarations follows declarations through edits, renamings and moves to other files and packages.
func matchDeclarations(old, current []*declaration) []pair[*declaration] {
	type key struct {
		path, name string
		digest     finding.Digest
	}
	m := &matching[*declaration]{old: slices.Clone(old), current: slices.Clone(current)}
	matchBy(m, func(d *declaration) key { return key{d.book.path, d.Name, d.Digest} }, inOrder)
	matchBy(m, func(d *declaration) key { return key{path: d.book.path, name: d.Name} }, ifAlone)
	matchBy(m, func(d *declaration) key { return key{name: d.Name, digest: d.Digest} }, inOrder)
	matchBy(m, func(d *declaration) key { return key{digest: d.Digest} }, inOrder)
	m.take(mostAlike(m.old, m.current))
	return m.pairs
}

const (
	leastLikeness = 0.5 // the share of their statements that two declarations must have in common
	nameLikeness  = 0.2 // what the same name adds to that
	commonplace   = 50  // a statement that more declarations have does not make one a candidate
)

// mostAlike pairs the declarations that were renamed or moved, and edited too.
func mostAlike(old, current []*declaration) []pair[*declaration] {
	having := map[finding.Digest][]*declaration{}
	for _, d := range old {
		for _, statement := range d.Statements {
			having[statement] = append(having[statement], d)
		}
	}
	var candidates []pair[*declaration]
	likeness := map[pair[*declaration]]float64{}
	for _, now := range current {
		for _, statement := range now.Statements {
			if len(having[statement]) > commonplace {
				continue
			}
			for _, was := range having[statement] {
				p := pair[*declaration]{was, now}
				if _, seen := likeness[p]; seen {
					continue
				}
				if likeness[p] = edits.Likeness(was.Statements, now.Statements); edits.Identifier(was.Name) == edits.Identifier(now.Name) {
					likeness[p] += nameLikeness
				}
				if likeness[p] >= leastLikeness {
					candidates = append(candidates, p)
				}
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b pair[*declaration]) int { return cmp.Compare(likeness[b], likeness[a]) })
	taken := map[*declaration]bool{}
	return slices.DeleteFunc(candidates, func(p pair[*declaration]) bool {
		if taken[p.was] || taken[p.now] {
			return true
		}
		taken[p.was], taken[p.now] = true, true
		return false
	})
}

// matchOperations pairs the operations that have the same text, those with the most of their surroundings in common first.
func matchOperations(was, now *declaration) []pair[operation] {
	type key struct {
		kind                       string
		text, statement, enclosing finding.Digest
	}
	m := &matching[operation]{old: was.operations(), current: now.operations()}
	if was.Digest == now.Digest {
		matchBy(m, func(o operation) key { return key{kind: o.Kind, text: o.Text} }, inOrder)
		return m.pairs
	}
	matchBy(m, func(o operation) key { return key{o.Kind, o.Text, o.Statement, o.Enclosing} }, twins)
	matchBy(m, func(o operation) key { return key{o.Kind, o.Text, o.Statement, 0} }, twins)
	matchBy(m, func(o operation) key { return key{o.Kind, o.Text, 0, o.Enclosing} }, twins)
	matchBy(m, func(o operation) key { return key{kind: o.Kind, text: o.Text} }, twins)
	return m.pairs
}

// twins pairs operations that nothing but their order and their neighbours tell apart. It
// finds as few changes of verdict as it can, so that to add, remove or move one loses no proof.
func twins(old, current []operation) []pair[operation] {
	if len(old) == 0 || len(current) == 0 || len(old) == 1 && len(current) == 1 {
		return inOrder(old, current)
	}
	type key struct {
		proven   bool
		previous finding.Digest
		place    int
	}
	m := &matching[operation]{old: slices.Clone(old), current: slices.Clone(current)}
	if len(old) == len(current) {
		places := map[operation]int{}
		for i := range old {
			places[old[i]], places[current[i]] = i, i
		}
		matchBy(m, func(o operation) key { return key{proven: o.Proven, place: places[o]} }, inOrder)
	}
	matchBy(m, func(o operation) key { return key{proven: o.Proven, previous: o.Previous} }, inOrder)
	matchBy(m, func(o operation) key { return key{proven: o.Proven} }, inOrder)
	return append(m.pairs, inOrder(m.old, m.current)...)
}
