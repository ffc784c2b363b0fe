package check

import (
	"runtime"
	"sync"
	"syscall"
)

// RecordsVariable names the environment variable that names the file of records. Without it, none are written.
const RecordsVariable = "INTLINT_RECORDS"

// The first field of a record. Fields end in a tab, records in a line break; numbers are hexadecimal and texts quoted.
const (
	ReachedRecord = "reached" // ID
	FailedRecord  = "failed"  // ID, fault, input, sort and bits of the result and of each operand; function, file and line of each frame
)

const (
	maxFrames = 64

	// A wrap in a loop may happen millions of times, and a call path costs a microsecond.
	maxWraps = 8

	// A panic that is recovered on one path may be a finding on another, so each path gets a record.
	maxPanicPaths = 64
)

// write is nil if there is no file.
var write = openRecords()

func openRecords() func([]byte) {
	name, _ := syscall.Getenv(RecordsVariable)
	file, err := syscall.Open(name, syscall.O_WRONLY|syscall.O_APPEND|syscall.O_CLOEXEC, 0)
	if err != nil {
		return nil
	}
	// One write is one record, so those of several threads stay whole.
	// The program under test must not be disturbed by an error.
	return func(record []byte) { _, _ = syscall.Write(file, record) }
}

var (
	mutex    sync.Mutex
	input    string
	recorded [operations]int
	paths    = map[uintptr]bool{} // by hash

	// line is reused so that a test which counts allocations sees none for an operation that it is the first to reach.
	line = make([]byte, 0, 1<<12)
)

// SetInput labels the failures from now on: the name of a test, or a call as Go source.
func SetInput(label string) {
	mutex.Lock()
	defer mutex.Unlock()
	input = label
}

func recordReached(id int) {
	if write == nil {
		return
	}
	mutex.Lock()
	defer mutex.Unlock()
	line = append(appendNumber(append(line[:0], ReachedRecord+"\t"...), uint64(id)), '\n')
	write(line)
}

//go:norace
func isExhausted(e Event) bool {
	return recorded[e.ID] >= maxPanicPaths || !e.Fault.Panics() && recorded[e.ID] >= maxWraps
}

//go:norace
func recordFailure(e Event) {
	if write == nil || isExhausted(e) {
		return
	}
	callers := make([]uintptr, maxFrames)
	callers = callers[:runtime.Callers(1, callers)]

	mutex.Lock()
	defer mutex.Unlock()
	if e.Fault.Panics() {
		var hash uintptr
		for _, pc := range callers {
			hash = hash*16777619 ^ pc
		}
		if paths[hash] {
			return
		}
		paths[hash] = true
	}
	recorded[e.ID]++

	line = append(line[:0], FailedRecord+"\t"...)
	line = appendText(appendNumber(appendNumber(line, uint64(e.ID)), uint64(e.Fault)), input)
	for _, v := range append([]Value{e.Result}, e.Operands[:]...) {
		line = appendNumber(appendNumber(line, uint64(v.Sort)), v.Bits)
	}
	for frames, more := runtime.CallersFrames(callers), true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		line = appendNumber(appendText(appendText(line, frame.Function), frame.File), uint64(frame.Line))
	}
	write(append(line, '\n'))
}

const hexDigits = "0123456789abcdef"

func appendNumber(line []byte, n uint64) []byte {
	for shift := 60; shift >= 0; shift -= 4 {
		if n>>shift != 0 || shift == 0 {
			line = append(line, hexDigits[n>>shift&15])
		}
	}
	return append(line, '\t')
}

func appendText(line []byte, text string) []byte {
	line = append(line, '"')
	for _, c := range []byte(text) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			line = append(line, '\\', 'x', hexDigits[c>>4], hexDigits[c&15])
		} else {
			line = append(line, c)
		}
	}
	return append(line, '"', '\t')
}
