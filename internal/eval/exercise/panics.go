package exercise

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/eval/watch"
)

// A panicLog reports the panics that no probe raised, once for each line and way.
type panicLog struct {
	packages []string // the import paths of the instrumented code
	seen     map[string]bool
}

// record must be called by the deferred function that recovered the panic.
func (l *panicLog) record(cause any) {
	if cause == nil || watch.Raised(cause) {
		return
	}
	var stack [32]uintptr
	frames := runtime.CallersFrames(stack[:runtime.Callers(3, stack[:])])
	for inCallee, more := false, true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		pkg, _, _ := strings.Cut(frame.Function, ".")
		if !slices.Contains(l.packages, pkg) {
			inCallee = inCallee || pkg != "runtime"
			continue
		}
		if place := fmt.Sprintf("%v %d %q", inCallee, frame.Line, frame.File); !l.seen[place] && !isNilDereference(cause) {
			l.seen[place] = true
			print(fmt.Sprintf("%s %s %v\n", watch.PanicMarker, place, cause))
		}
		return
	}
}

func isNilDereference(cause any) bool {
	err, ok := cause.(runtime.Error)
	return ok && strings.Contains(err.Error(), "nil pointer dereference")
}
