package harness

import (
	"os"
	"reflect"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"time"

	"github.com/intlint/intlint/internal/execute/check"
)

// A runner runs inputs, one at a time, and hears from the checks.
type runner struct {
	*Target
	log     Log
	program *program

	checks  int     // that the input has passed
	nearest []uint8 // for each operation, how near the input came: 0 if it was not reached
	touched []int   // the operations that it reached
	failed  []int   // those that it failed, in a way that counts
	wrapped []int   // those that wrapped during the current call, and count if it accepts its input

	panicking          int // the one that it has just failed with a panic, in a way that counts, or -1
	wanted             int // the operation after whose failure no more calls are made, or -1
	needsExactCapacity bool
	starving           bool // every call that takes a text is left out

	beforePanic func(id int) // hears of each panic that would count

	entered  map[*Call]bool
	smallest map[int]int // for each operation, the size of the input that was logged for it
	running  atomic.Pointer[Call]
	progress atomic.Int64
}

// The limits of one input.
const (
	maxChecks     = 1 << 18 // and checksPerByte more
	checksPerByte = 16
	maxMade       = 1 << 22 // of a slice that is made
	maxStack      = 64 << 20
	maxMemory     = 2 << 30
	patience      = time.Second
)

// StuckStatus is the exit status of a harness that gave up on a call.
const StuckStatus = 86

// limitMemory makes the process fail, and not the machine, where the system has a way.
var limitMemory = func() {}

func newRunner(t *Target) *runner {
	t.prepare()
	r := &runner{Target: t, log: openLog(), nearest: make([]uint8, len(t.Operations)), wanted: -1, entered: map[*Call]bool{}, smallest: map[int]int{}}
	warned := make([]bool, len(t.Operations))
	r.beforePanic = func(id int) {
		if !warned[id] && r.program.Target != nil {
			warned[id] = true
			r.log.add(Note{Kind: Failing, ID: id, Input: r.program.input})
		}
	}
	limitMemory()
	debug.SetMaxStack(maxStack)
	debug.SetMemoryLimit(maxMemory / 2)
	check.SetHooks(check.Hooks{Failed: r.onFailure, Passed: r.onPass})
	go r.watch()
	return r
}

// watch ends the process when a call does not return. Go's fuzzer would wait ten seconds, and then stop for good.
func (r *runner) watch() {
	const looks = 4
	for last, still := int64(-1), 0; ; still++ {
		time.Sleep(patience / looks)
		if now := r.progress.Load(); now != last || r.running.Load() == nil {
			last, still = now, 0
		}
		if c := r.running.Load(); still >= looks && c != nil {
			r.log.add(Note{Kind: Stuck, Text: c.Label()})
			os.Exit(StuckStatus)
		}
	}
}

// run makes an input's calls.
func (r *runner) run(in Input, spelling bool) *program {
	p := &program{Target: r.Target, runner: r, input: in, choices: in.Choices, omitted: in.Omitted, text: r.edited(in), spelling: spelling}
	if spelling {
		p.imports = map[string]bool{}
	}
	r.guarded(p, p.run)
	return p
}

// guarded stops a panic. It counts if a check foretold it, and so one that the package recovers does not.
func (r *runner) guarded(p *program, calls func()) {
	for _, id := range r.touched {
		r.nearest[id] = 0
	}
	r.program, r.checks, r.panicking = p, 0, -1
	r.touched, r.failed, r.wrapped = r.touched[:0], r.failed[:0], r.wrapped[:0]
	defer func() {
		r.running.Store(nil)
		if cause := recover(); cause != nil && cause != (halt{}) && r.panicking >= 0 {
			r.failed = append(r.failed, r.panicking)
		}
		// The call that wrapped did not live to refuse its input.
		for _, id := range r.wrapped {
			if r.Operations[id].Evident {
				r.failed = append(r.failed, id)
			}
		}
	}()
	calls()
}

// explore runs an input, and logs it for each check that no smaller one is known to fail.
func (r *runner) explore(in Input) {
	r.run(in, false)
	r.logFailures(in)
}

func (r *runner) logFailures(in Input) {
	for _, id := range r.failed {
		if size, known := r.smallest[id]; !known || 2*in.size() < size {
			r.smallest[id] = in.size()
			r.log.add(Note{Kind: Failed, ID: id, Input: in})
		}
	}
}

func (r *runner) replay(note Note) {
	r.wanted = note.ID
	check.SetInput(note.Text)
	r.run(note.Input, false)
}

func (r *runner) enter(c *Call) {
	if !r.entered[c] {
		r.entered[c] = true
		r.log.add(Note{Kind: Entered, Text: c.Label()})
	}
	r.progress.Add(1)
	r.running.Store(c)
}

// leave counts the wraps of a call that went on to accept its input.
func (r *runner) leave(returned []reflect.Value) {
	r.running.Store(nil)
	if r.panicking = -1; !isRefusal(returned) {
		r.failed = append(r.failed, r.wrapped...)
	}
	if r.wrapped = r.wrapped[:0]; slices.Contains(r.failed, r.wanted) {
		panic(halt{})
	}
}

// onFailure counts a failure that the analysis predicted, unless the calls broke a rule. Another counts only if the calls were fair.
func (r *runner) onFailure(e check.Event) {
	r.note(e.ID, failing)
	if r.program == nil || slices.Contains(r.failed, e.ID) || slices.Contains(r.wrapped, e.ID) && !e.Fault.Panics() {
		return
	}
	op := r.Operations[e.ID]
	isPredicted := op.Evident && !r.program.breaksRules()
	switch {
	case e.Fault.Panics() && (isPredicted || r.program.isFair()):
		r.panicking = e.ID
		r.beforePanic(e.ID)
	case e.Fault.Panics():
		r.panicking = -1
	case isPredicted || op.Spoils && r.program.isFair():
		r.wrapped = append(r.wrapped, e.ID)
	}
}

// failing is the nearness of a failure. Each step down from it is a larger margin.
const failing = 8

func (r *runner) onPass(e check.Event) {
	if r.Operations[e.ID].Makes && max(e.Operands[0].Bits, e.Operands[1].Bits) > maxMade {
		panic(halt{})
	}
	switch margin := e.Margin; {
	case margin < 4:
		r.note(e.ID, failing-1-margin)
	case margin < 8:
		r.note(e.ID, 3)
	case margin < 16:
		r.note(e.ID, 2)
	default:
		r.note(e.ID, 1)
	}
}

func (r *runner) note(id int, nearness uint8) {
	// Breaking out of an endless loop here is far cheaper than a new process.
	if r.checks++; r.checks > maxChecks && r.running.Load() != nil && r.checks > maxChecks+checksPerByte*len(r.program.text) {
		panic(halt{})
	}
	if r.nearest[id] == 0 {
		r.touched = append(r.touched, id)
	}
	r.nearest[id] = max(r.nearest[id], nearness)
}

// signal shows the fuzzer how near each check came. It tells counts apart by their powers of two.
func (r *runner) signal() {
	for _, id := range r.touched {
		r.Signals[id%len(r.Signals)](1 << r.nearest[id] >> 1)
	}
}
