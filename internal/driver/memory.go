package driver

import "sync"

// holdings are what one run of a session has used. None of it refers to the run's graph.
type holdings struct {
	files        map[string]*fileState // on disk, by name
	outlines     map[digest]*outlineEntry
	results      map[digest]*result[[]byte] // encoded, since whoever gets a value may change it
	declarations map[digest]*declarations
}

func newHoldings() *holdings {
	return &holdings{
		files:        make(map[string]*fileState),
		outlines:     make(map[digest]*outlineEntry),
		results:      make(map[digest]*result[[]byte]),
		declarations: make(map[digest]*declarations),
	}
}

// A memory is what a run of a session has from earlier ones. A run of its own has a nil one, which keeps nothing.
type memory struct {
	earlier []*holdings // not written any more

	mu      sync.Mutex
	current *holdings
}

// A shelf is one of the maps of any holdings.
type shelf[K comparable, V any] func(*holdings) map[K]*V

var (
	keptFiles        = shelf[string, fileState](func(h *holdings) map[string]*fileState { return h.files })
	keptOutlines     = shelf[digest, outlineEntry](func(h *holdings) map[digest]*outlineEntry { return h.outlines })
	keptResults      = shelf[digest, result[[]byte]](func(h *holdings) map[digest]*result[[]byte] { return h.results })
	keptDeclarations = shelf[digest, declarations](func(h *holdings) map[digest]*declarations { return h.declarations })
)

// ofThisRun returns what this run has put or found under key, or nil.
func (s shelf[K, V]) ofThisRun(m *memory, key K) *V {
	if m == nil {
		return nil
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	return s(m.current)[key]
}

// find returns a value under key that holds, or nil, and keeps it for the next run. holds may be nil.
func (s shelf[K, V]) find(m *memory, key K, holds func(*V) bool) *V {
	if m == nil {
		return nil
	}
	isGood := func(value *V) bool { return value != nil && (holds == nil || holds(value)) }
	if value := s.ofThisRun(m, key); isGood(value) {
		return value
	}
	for _, h := range m.earlier {
		if value := s(h)[key]; isGood(value) {
			s.put(m, key, value)
			return value
		}
	}
	return nil
}

func (s shelf[K, V]) put(m *memory, key K, value *V) {
	if m == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	s(m.current)[key] = value
}

// isLasting reports whether what is computed of n belongs in the cache.
func (r *runner) isLasting(n *node) bool { return r.loader.memory == nil || !n.root && !n.unsaved }

// loadOutline returns n's outline, if it is in memory or in the cache.
func (r *runner) loadOutline(n *node) (*outlineEntry, bool) {
	if kept := keptOutlines.find(r.loader.memory, n.key, nil); kept != nil {
		return new(*kept), true
	}
	entry, ok := load[outlineEntry](r.store, n.key)
	if ok {
		r.keepOutline(n, *entry)
	}
	return entry, ok
}

func (r *runner) keepOutline(n *node, entry outlineEntry) {
	entry.imported = nil // it refers to the packages of this run
	keptOutlines.put(r.loader.memory, n.key, &entry)
}
