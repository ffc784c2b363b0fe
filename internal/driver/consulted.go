package driver

import "github.com/intlint/intlint/internal/finding"

// Which imports an analysis asks for facts shows only when it runs, and a key that covered them
// all would force the analysis of every one. So a result is stored with the facts that it rests
// on, and holds if they are still the same: the analysis is deterministic, and would ask the same
// questions again. A result that rests on other facts stays in place, and leads to the next key.
// That way the results for two revisions of a dependency do not displace each other.

// A result is a value that was computed from a package and some facts of its imports.
type result[T derivedEntry | finding.Package] struct {
	Consulted []consultation // by path
	Value     T
}

// A consultation records that the facts of a package's code were asked for, and what they were.
type consultation struct {
	Path   string
	Digest digest
}

// loadResult returns n's value under key, if there is one for the facts that its imports have now.
func loadResult[T derivedEntry | finding.Package](s *store, n *node, key digest) (*T, bool) {
	found, _ := followResults[T](s, n, key)
	return found, found != nil
}

// saveResult caches what was computed from u, unless its files have changed meanwhile.
func saveResult[T derivedEntry | finding.Package](s *store, u *unit, key digest, value *T) {
	if !u.fresh {
		return
	}
	if found, free := followResults[T](s, u.node, key); found == nil {
		save(s, free, &result[T]{u.facts.consultations(), *value})
	}
}

// followResults returns the value that holds for n, or else the key under which one belongs.
func followResults[T derivedEntry | finding.Package](s *store, n *node, key digest) (found *T, free digest) {
	for {
		stored, ok := load[result[T]](s, key)
		if !ok {
			return nil, key
		}
		visible, holds := n.visible(), true
		next := newHasher("next")
		next.digest(key)
		for _, then := range stored.Consulted {
			var now digest
			if owner := visible[then.Path]; owner != nil {
				if facts, err := owner.derived(); err == nil {
					now = facts.digest
				}
			}
			next.digest(now)
			holds = holds && now == then.Digest
		}
		if holds {
			return &stored.Value, key
		}
		key = next.sum()
	}
}
