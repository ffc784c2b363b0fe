package driver

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
)

// A visitor does the work of one node. It may call exported as soon as the
// node's importers can start, and otherwise they start when it returns.
type visitor func(n *node, exported func())

// schedule visits every node after its imports, on all cores, until ctx is cancelled.
func (g graph) schedule(ctx context.Context, visit visitor) {
	q := newQueue(g)
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for n := q.take(); n != nil; n = q.take() {
				exported := sync.OnceFunc(func() { q.unblockImporters(n) })
				if ctx.Err() == nil {
					visit(n, exported)
				}
				exported()
				q.finish(n)
			}
		})
	}
	workers.Wait()
}

// A queue hands out the nodes whose imports are done. Those that head the
// longest chain of work go first, so that no core idles at the end. The memory
// that a package takes goes with the size of its source, so the queue holds back
// those that would bring the source in progress over a limit.
type queue struct {
	chain map[*node]int // bytes of source on the heaviest path from a node through its importers

	mu      sync.Mutex
	changed sync.Cond
	room    int           // bytes of source that may still be taken up
	ready   []*node       // by increasing chain
	untaken int           // nodes that take has yet to return
	waiting map[*node]int // imports that have not exported yet
	users   map[*node]int // the node itself until it is finished, and its importers until they have no users
}

// sourceBesideLargest is how much source may be in progress beyond that of the largest
// package. It keeps dozens of cores busy with ordinary packages, in a few hundred megabytes.
const sourceBesideLargest = 4 << 20

func newQueue(g graph) *queue {
	q := &queue{
		chain:   make(map[*node]int, len(g)),
		untaken: len(g),
		waiting: make(map[*node]int, len(g)),
		users:   make(map[*node]int, len(g)),
	}
	q.changed.L = &q.mu
	for _, n := range slices.Backward(g) {
		for _, importer := range n.importers {
			q.chain[n] = max(q.chain[n], q.chain[importer])
		}
		q.chain[n] += n.sources.size
		q.room = max(q.room, n.sources.size+sourceBesideLargest)
		q.waiting[n] = len(n.imports)
		q.users[n] = 1 + len(n.importers)
		if len(n.imports) == 0 {
			q.push(n)
		}
	}
	return q
}

func (q *queue) push(n *node) {
	i, _ := slices.BinarySearchFunc(q.ready, n, func(a, b *node) int { return cmp.Compare(q.chain[a], q.chain[b]) })
	q.ready = slices.Insert(q.ready, i, n)
	q.changed.Signal()
}

// take waits for a node that is ready and has room. It returns nil when none is left.
func (q *queue) take() *node {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.untaken > 0 {
		for i, n := range slices.Backward(q.ready) {
			if n.sources.size <= q.room {
				q.ready = slices.Delete(q.ready, i, i+1)
				q.room -= n.sources.size
				q.untaken--
				return n
			}
		}
		q.changed.Wait()
	}
	return nil
}

func (q *queue) unblockImporters(n *node) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, importer := range n.importers {
		if q.waiting[importer]--; q.waiting[importer] == 0 {
			q.push(importer)
		}
	}
}

// finish gives up n's room, and frees the exports that no package still to come can need.
func (q *queue) finish(n *node) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.dropUser(n)
	q.room += n.sources.size
	q.changed.Broadcast()
}

func (q *queue) dropUser(n *node) {
	if q.users[n]--; q.users[n] == 0 {
		n.exports = nil
		for _, imported := range n.imports {
			q.dropUser(imported)
		}
	}
}
