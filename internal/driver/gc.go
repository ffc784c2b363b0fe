package driver

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// A run allocates gigabytes and mostly keeps little, so the collector's default pace, a collection
// whenever the heap doubles, collects hundreds of times. With one huge package it keeps much, and
// doubling wastes more. A fixed GOGC cannot suit both, and a memory limit would make the collector
// thrash on a program that needs more. So the pace is set anew after each collection.
const (
	usualHeap      = 190 << 20 // is filled before a collection, however little is live
	leastGarbage   = 90 << 20  // may gather in any case
	leastGrowth    = 25        // percent of the live heap; likewise
	heapPerCode    = 155       // bytes that the heap reaches, for each in the functions of a package
	runtimeMinimum = 4 << 20   // the heap that the runtime scales by GOGC while less is live
	liveHeapMetric = "/gc/heap/live:bytes"
)

// pacer is shared by the runs of a process, as the collector is.
var pacer struct {
	sync.Mutex
	runs     int
	watching bool
	usual    uint64 // usualHeap, or more where the peak will be higher anyway
	former   int    // GOGC before the first run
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
		pacer.usual = usualHeap
		pacer.former = setPace()
	}
	return func() {
		pacer.Lock()
		defer pacer.Unlock()
		if pacer.runs--; pacer.runs == 0 {
			debug.SetGCPercent(pacer.former)
		}
	}
}

// expectCode lets the heap grow to what a package with so much code will need, without collections on the way or afterwards.
func expectCode(size int) {
	pacer.Lock()
	defer pacer.Unlock()
	if heap := heapPerCode * uint64(max(size, 0)); pacer.runs > 0 && heap > pacer.usual {
		pacer.usual = heap
		setPace()
	}
}

// setPace sets GOGC for what is live now, and sees to it that it is set again after the next collection.
func setPace() (former int) {
	if !pacer.watching {
		pacer.watching = true
		// An object with a pointer is not batched with others, so the next collection frees it.
		runtime.AddCleanup(new(*int), afterCollection, struct{}{})
	}
	sample := []metrics.Sample{{Name: liveHeapMetric}}
	metrics.Read(sample)
	return debug.SetGCPercent(growthFor(sample[0].Value.Uint64(), pacer.usual))
}

func afterCollection(struct{}) {
	pacer.Lock()
	defer pacer.Unlock()
	if pacer.watching = false; pacer.runs > 0 {
		setPace()
	}
}

// growthFor is the GOGC for a live heap of so many bytes.
func growthFor(live, usual uint64) int {
	live = max(live, runtimeMinimum)
	garbage := max(usual-min(live, usual), leastGarbage)
	return max(int(100*garbage/live), leastGrowth)
}
