package driver

import (
	"cmp"
	"encoding/gob"
	"fmt"
	"go/types"
	"maps"
	"reflect"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/types/objectpath"
)

type factKey struct {
	object types.Object // nil for the package itself
	kind   reflect.Type
}

// A factTable holds the facts about one package's objects.
type factTable map[factKey]analysis.Fact

// A storedFact is a fact in a form that outlives its object.
type storedFact struct {
	Object objectpath.Path // empty for the package itself
	Fact   analysis.Fact
}

// registerFacts makes a's facts known to gob.
func registerFacts(a *analysis.Analyzer) error {
	var samples []storedFact
	for _, fact := range a.FactTypes {
		gob.Register(fact)
		samples = append(samples, storedFact{Fact: fact})
	}
	// gob numbers types in the order in which a process first encodes them, and
	// the numbers are part of the bytes that are hashed. Settle that order here.
	if _, err := encode(&samples); err != nil {
		return fmt.Errorf("the facts of analyzer %s cannot be stored: %w", a.Name, err)
	}
	return nil
}

// A tier says what it takes to know a fact.
type tier uint8

const (
	outlined tier = iota // the package's declarations
	derived              // an analysis of its code
)

// A factSet is the facts that one package can see.
type factSet struct {
	visible map[string]*exports
	outline *analysis.Analyzer // may be nil

	mu        sync.Mutex
	own       factTable
	consulted map[string]digest // the derived facts that were asked for, by import path
	missing   error             // why some could not be had, which voids all that was concluded since
}

func newFactSet(visible map[string]*exports, outline *analysis.Analyzer) *factSet {
	return &factSet{visible: visible, outline: outline, own: make(factTable), consulted: make(map[string]digest)}
}

func (s *factSet) tierOf(kind reflect.Type) tier {
	if s.outline != nil && slices.ContainsFunc(s.outline.FactTypes, func(fact analysis.Fact) bool { return reflect.TypeOf(fact) == kind }) {
		return outlined
	}
	return derived
}

func (s *factSet) exportFact(object types.Object, fact analysis.Fact) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.own[factKey{object, reflect.TypeOf(fact)}] = fact
}

func (s *factSet) exportPackageFact(fact analysis.Fact) { s.exportFact(nil, fact) }

func (s *factSet) importFact(object types.Object, into analysis.Fact) bool {
	return s.copyFact(object.Pkg(), object, into)
}

func (s *factSet) importPackageFact(pkg *types.Package, into analysis.Fact) bool {
	return s.visible[pkg.Path()] != nil && s.copyFact(pkg, nil, into)
}

func (s *factSet) copyFact(pkg *types.Package, object types.Object, into analysis.Fact) bool {
	fact := s.lookup(pkg, factKey{object, reflect.TypeOf(into)})
	if fact != nil {
		reflect.ValueOf(into).Elem().Set(reflect.ValueOf(fact).Elem())
	}
	return fact != nil
}

func (s *factSet) lookup(pkg *types.Package, key factKey) analysis.Fact {
	if pkg == nil {
		return nil
	}
	if owner := s.visible[pkg.Path()]; owner != nil {
		decode := owner.outlined
		if s.tierOf(key.kind) == derived {
			if decode = s.consult(owner); decode == nil {
				return nil
			}
		}
		table, err := decode()
		if err != nil {
			panic(err) // the bytes are intact, so the fact's own decoder is at fault, and Pass has no other way to say so
		}
		return table[key]
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.own[key]
}

// consult returns the derived facts of another package, or nil, and notes what the result now rests on.
func (s *factSet) consult(owner *exports) func() (factTable, error) {
	facts, err := owner.derived()
	s.mu.Lock()
	defer s.mu.Unlock()
	if err != nil {
		s.missing = cmp.Or(s.missing, err)
		return nil
	}
	s.consulted[owner.path] = facts.digest
	return facts.table
}

func (s *factSet) consultations() []consultation {
	s.mu.Lock()
	defer s.mu.Unlock()
	var list []consultation
	for _, path := range slices.Sorted(maps.Keys(s.consulted)) {
		list = append(list, consultation{path, s.consulted[path]})
	}
	return list
}

// encode serialises the facts of one tier about those objects of pkg that importers can
// reach, which are the ones in imported, its copy from export data. Any others
// would only make an edit to pkg's internals look like a change to its exports.
func (s *factSet) encode(pkg, imported *types.Package, wanted tier) ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	var stored []storedFact
	var paths objectpath.Encoder
	for key, fact := range s.own {
		if s.tierOf(key.kind) != wanted {
			continue
		}
		if key.object == nil {
			stored = append(stored, storedFact{Fact: fact})
			continue
		}
		if key.object.Pkg() != pkg {
			return nil, fmt.Errorf("internal error: a fact was exported about %s, which is in another package", key.object)
		}
		path, err := paths.For(key.object)
		if err != nil {
			continue
		}
		if _, err := objectpath.Object(imported, path); err == nil {
			stored = append(stored, storedFact{path, fact})
		}
	}
	if len(stored) == 0 {
		return nil, nil
	}
	slices.SortFunc(stored, func(a, b storedFact) int {
		if a.Object != b.Object {
			return cmp.Compare(a.Object, b.Object)
		}
		return cmp.Compare(reflect.TypeOf(a.Fact).String(), reflect.TypeOf(b.Fact).String())
	})
	return encode(&stored)
}

func decodeFacts(pkg *types.Package, data []byte) (factTable, error) {
	if len(data) == 0 {
		return nil, nil
	}
	stored, err := decode[[]storedFact](data)
	if err != nil {
		return nil, fmt.Errorf("reading the facts of %s: %w", pkg.Path(), err)
	}
	table := make(factTable, len(*stored))
	for _, s := range *stored {
		var object types.Object
		if s.Object != "" {
			if object, err = objectpath.Object(pkg, s.Object); err != nil {
				return nil, fmt.Errorf("reading the facts of %s: %w", pkg.Path(), err)
			}
		}
		table[factKey{object, reflect.TypeOf(s.Fact)}] = s.Fact
	}
	return table, nil
}
