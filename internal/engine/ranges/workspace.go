package ranges

import "sync"

// A workspace is the memory of one walk, which the next walk uses again. Walks would
// otherwise make a fifth of all garbage, and fresh memory is slow to touch.
// Nothing that points into it, such as a Linear, an Atom or a Fact, is valid after its walk.
type workspace struct {
	atoms    slab[Atom]
	newFacts slab[Fact]
	terms    slab[Term]
	sums     slab[Linear]
	lists    slab[*Fact]
	arrivals slab[arrival]

	slots    []slot
	logAtEnd []int
	edges    [][]edge
	joins    []*Choice

	log     []*Fact // in force, oldest first
	trail   []change
	scratch []Term
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func newWorkspace(nodes, blocks int) *workspace {
	w := workspaces.Get().(*workspace)
	w.slots = zeroed(w.slots, nodes)
	w.logAtEnd, w.edges, w.joins = zeroed(w.logAtEnd, blocks), zeroed(w.edges, blocks), zeroed(w.joins, blocks)
	return w
}

// zeroed returns n zero elements. All of spare's capacity must be zero.
func zeroed[T slot | int | []edge | *Choice](spare []T, n int) []T {
	if n > cap(spare) {
		return make([]T, n)
	}
	return spare[:n]
}

// forget drops what a walk has worked out, so that another can begin.
func (w *workspace) forget() {
	clear(w.slots)
	clear(w.edges)
	clear(w.joins)
}

// maxKeptNodes keeps the memory for a huge function from being held for small ones.
const maxKeptNodes = 1 << 14

// release clears the workspace, so that the pool keeps little of a function's graph alive.
func (w *workspace) release() {
	if len(w.slots) > maxKeptNodes {
		return
	}
	w.forget()
	clear(w.logAtEnd)
	w.log, w.trail, w.scratch = w.log[:0], w.trail[:0], w.scratch[:0] // the rest of them mostly points into the slabs
	w.atoms.reset()
	w.newFacts.reset()
	w.terms.reset()
	w.sums.reset()
	w.lists.reset()
	w.arrivals.reset()
	workspaces.Put(w)
}

// with is append, within the workspace.
func (w *workspace) with(list []*Fact, f *Fact) []*Fact {
	if len(list) == cap(list) {
		list = append(w.lists.take(max(2*len(list), 2))[:0], list...)
	}
	return append(list, f)
}

// A slab hands out zero values from chunks that it keeps.
type slab[T Atom | Fact | Term | Linear | *Fact | arrival] struct {
	chunks [][]T
	used   int // chunks that have been begun
	free   []T // the rest of the last of those
}

const (
	chunkLength   = 256
	maxKeptChunks = 64
)

// take returns n values, with no spare capacity.
func (s *slab[T]) take(n int) []T {
	if n > len(s.free) {
		if n > chunkLength || s.used == maxKeptChunks {
			return make([]T, n)
		}
		if s.used == len(s.chunks) {
			s.chunks = append(s.chunks, make([]T, chunkLength))
		}
		s.free = s.chunks[s.used]
		s.used++
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}

func (s *slab[T]) one() *T { return &s.take(1)[0] }

func (s *slab[T]) reset() {
	for i, chunk := range s.chunks[:s.used] {
		if i == s.used-1 {
			chunk = chunk[:len(chunk)-len(s.free)]
		}
		clear(chunk)
	}
	s.used, s.free = 0, nil
}
