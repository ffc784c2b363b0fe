package lsp

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// Little is live between edits, so at the collector's usual pace, a collection whenever the heap doubles,
// the analysis of one edit would be slowed by several. Instead it gets room, and is cleared up afterwards.
const (
	headroom   = 64 << 20        // garbage that may gather beyond the usual allowance
	idleBefore = 2 * time.Second // what is free goes back to the system
)

// A sweeper collects garbage between pieces of work. It is told of the end of each.
type sweeper chan struct{}

func newSweeper() sweeper { return make(sweeper, 1) }

func (s sweeper) workDone() {
	select {
	case s <- struct{}{}:
	default: // it has been told already
	}
}

// run leaves the collector alone if the user has tuned it.
func (s sweeper) run(ctx context.Context) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	// The collector counts this as live. It is never written, and so takes no memory.
	defer runtime.KeepAlive(make([]byte, headroom))
	for idle := time.NewTimer(idleBefore); ; {
		select {
		case <-ctx.Done():
			return
		case <-idle.C:
			debug.FreeOSMemory()
		case <-s:
			// A collection takes time in proportion to what is live, which in a large heap is too much for each keystroke.
			if liveBytes() < 2*headroom {
				runtime.GC()
			}
			idle.Reset(idleBefore)
		}
	}
}

func liveBytes() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
