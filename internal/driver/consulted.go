package driver

import (
	"slices"

	"github.com/intlint/intlint/internal/finding"
)

// Which imports an analysis asks for facts shows only when it runs, and a key that covered them
// all would force the analysis of every one. So a result is stored with the facts that it rests
// on, and holds if they are still the same: the analysis is deterministic, and would ask the same
// questions again. A result that rests on other facts stays in place, and leads to the next key.
// That way the results for two revisions of a dependency do not displace each other.

// A result is a value that was computed from a package and some facts of its imports.
type result[T derivedEntry | finding.Package | []byte] struct {
	Consulted []consultation // by path
	Value     T
}

// A consultation records that the facts of a package's code were asked for, and what they were.
type consultation struct {
	Path   string
	Digest digest
}

// loadResult returns n's value under key, if there is one for the facts that its imports have now.
func loadResult[T derivedEntry | finding.Package](r *runner, n *node, key digest) (*T, bool) {
	holds := func(kept *result[[]byte]) bool { return slices.Equal(n.consultAgain(kept.Consulted), kept.Consulted) }
	if kept := keptResults.find(r.loader.memory, key, holds); kept != nil {
		value, err := decode[T](kept.Value)
		return value, err == nil
	}
	found, _ := followResults[T](r.store, n, key)
	if found == nil {
		return nil, false
	}
	keepResult(r.loader.memory, key, found)
	return &found.Value, true
}

// saveResult caches what was computed from u, unless its files have changed meanwhile.
func saveResult[T derivedEntry | finding.Package](r *runner, u *unit, key digest, value *T) {
	if !u.fresh {
		return
	}
	computed := &result[T]{u.facts.consultations(), *value}
	keepResult(r.loader.memory, key, computed)
	if !r.isLasting(u.node) {
		return
	}
	_, place := followResults[T](r.store, u.node, key)
	save(r.store, place, computed)
}

// keepResult displaces the result for other facts, or each edit to a dependency would add one.
func keepResult[T derivedEntry | finding.Package](m *memory, key digest, computed *result[T]) {
	if m == nil {
		return
	}
	if data, err := encode(&computed.Value); err == nil {
		keptResults.put(m, key, &result[[]byte]{computed.Consulted, data})
	}
}

// followResults returns the result that holds for n, or nil, and the key under which it belongs.
func followResults[T derivedEntry | finding.Package](s *store, n *node, key digest) (found *result[T], place digest) {
	for {
		stored, ok := load[result[T]](s, key)
		if !ok {
			return nil, key
		}
		now := n.consultAgain(stored.Consulted)
		if slices.Equal(now, stored.Consulted) {
			return stored, key
		}
		next := newHasher("next")
		next.digest(key)
		for _, c := range now {
			next.digest(c.Digest)
		}
		key = next.sum()
	}
}

// consultAgain gives the same consultations as they turn out for n now.
func (n *node) consultAgain(then []consultation) []consultation {
	visible, now := n.visible(), make([]consultation, len(then))
	for i, c := range then {
		now[i].Path = c.Path
		if owner := visible[c.Path]; owner != nil {
			if facts, err := owner.derived(); err == nil {
				now[i].Digest = facts.digest
			}
		}
	}
	return now
}
