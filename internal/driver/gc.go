package driver

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"
)

// A run allocates gigabytes and mostly keeps little, so the collector's default pace, a collection
// whenever the heap doubles, collects hundreds of times. With one huge package it keeps much, and
// doubling wastes more. A fixed GOGC cannot suit both, and a memory limit would make the collector
// thrash on a program that needs more. So the pace is set anew after each collection.
const (
	usualHeap      = 180 << 20 // is filled before a collection, however little is live
	leastGarbage   = 64 << 20  // may gather in any case
	leastGrowth    = 25        // percent of the live heap; likewise
	heapBesideCode = 95 << 20  // what the heap reaches beside one package,
	heapPerCode    = 112       // and for each byte of that package's functions
	runtimeMinimum = 4 << 20   // the heap that the runtime scales by GOGC while less is live

	// The runtime tells of a collection's end only by a cleanup, which can come a hundred megabytes late.
	pollInterval = 10 * time.Millisecond
)

// pacer is shared by the runs of a process, as the collector is.
var pacer struct {
	sync.Mutex
	runs int
	stop func()

	usual atomic.Uint64 // usualHeap, or more where the peak will be higher anyway
}

// paceCollections takes over the pace of the garbage collector until the
// returned function is called, unless the user has tuned it.
func paceCollections() (restore func()) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return func() {}
	}
	pacer.Lock()
	defer pacer.Unlock()
	if pacer.runs++; pacer.runs == 1 {
		pacer.usual.Store(usualHeap)
		done := make(chan struct{})
		var watcher sync.WaitGroup
		watcher.Go(func() { keepPace(done) })
		pacer.stop = func() {
			close(done)
			watcher.Wait()
		}
	}
	return func() {
		pacer.Lock()
		defer pacer.Unlock()
		if pacer.runs--; pacer.runs == 0 {
			pacer.stop()
		}
	}
}

// keepPace sets GOGC for what is live, until done is closed, and then sets it back.
func keepPace(done <-chan struct{}) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	wanted := func() int {
		metrics.Read(live)
		return growthFor(live[0].Value.Uint64(), pacer.usual.Load())
	}
	growth := wanted()
	defer debug.SetGCPercent(debug.SetGCPercent(growth))
	for ticks := time.Tick(pollInterval); ; {
		select {
		case <-done:
			return
		case <-ticks:
			if now := wanted(); now != growth {
				growth = now
				debug.SetGCPercent(growth)
			}
		}
	}
}

// expectCode lets the heap grow to what a package with so much code will need, without collections on the way or afterwards.
func expectCode(size int) {
	pacer.Lock()
	defer pacer.Unlock()
	pacer.usual.Store(max(pacer.usual.Load(), heapBesideCode+heapPerCode*uint64(max(size, 0))))
}

// growthFor is the GOGC for a live heap of so many bytes.
func growthFor(live, usual uint64) int {
	live = max(live, runtimeMinimum)
	garbage := max(usual-min(live, usual), leastGarbage)
	return max(int(100*garbage/live), leastGrowth)
}
