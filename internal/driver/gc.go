package driver

import (
	"os"
	"runtime"
)

// ballastSize is how much garbage may gather beyond the collector's usual allowance.
const ballastSize = 96 << 20

// spaceCollections makes the garbage collector run less often until the
// returned function is called, unless the user has tuned it.
//
// A run allocates gigabytes and keeps little, so the default pace, a collection
// whenever the heap doubles, collects hundreds of times. A block that counts as
// live but is never touched, and so takes no real memory, adds a constant to the
// allowance. A higher GOGC would multiply the peak of a large program, and a
// memory limit would make the collector thrash on one.
func spaceCollections() (restore func()) {
	var ballast []byte
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		ballast = make([]byte, ballastSize)
	}
	return func() { runtime.KeepAlive(ballast) }
}
