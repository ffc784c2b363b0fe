package watch

import (
	"unsafe"

	"github.com/intlint/intlint/internal/execute/check"
)

func init() { check.SetHooks(check.Hooks{Failed: hear, Passed: hear}) }

// hear compares one execution of an operation with what was predicted of it.
func hear(e check.Event) {
	at := &sites[e.ID]
	if e.Operands[0].Sort == check.Absent {
		e.Operands[0] = at.left
	}
	operands := e.Operands[:min(at.Operands, Slots)]
	if e.Result.Sort == check.Float || e.Operands[0].Sort == check.Float || e.Operands[1].Sort == check.Float {
		operands = nil
	}
	observe(e.ID, operands)
	switch {
	case e.Fault != check.None:
		failures++
		report(e.ID, Failed, operands)
		if e.Fault.Panics() {
			// Go may put off its own panic until after later probes, which would then see values that it rules out.
			panic(operationFailed)
		}
	case at.IsShift && e.Operands[1].Bits >= at.width:
		// It loses every bit whatever the value is, so it is no success.
	case at.Grows && len(operands) > 0 && operands[min(1, len(operands)-1)].Bits > maxSize:
		abandon()
	default:
		report(e.ID, Succeeded, operands)
	}
}

// maxSize keeps a run from exhausting memory, which cannot be recovered from.
const maxSize = 1 << 12

// Left notes the left operand of a shift or a division, which the check of the right one does not see.
func Left[T check.Number](id int, x T) T {
	sites[id].left, sites[id].width = check.ValueOf(x), 8*uint64(unsafe.Sizeof(x))
	return x
}

// Beside is Left for x op= y, and returns y.
func Beside[Y, X check.Number](id int, x X, y Y) Y {
	Left(id, x)
	return y
}

// Order is negative, zero or positive as x is less than, equal to or greater than y.
func Order[T check.Integer](id int, x, y T) int {
	observe(id, []check.Value{check.ValueOf(x), check.ValueOf(y)})
	switch {
	case x < y:
		return -1
	case x > y:
		return 1
	}
	return 0
}

// Compared reports the outcome of a comparison and returns it.
func Compared(id int, held bool) bool {
	if held {
		report(id, WasTrue, nil)
	} else {
		report(id, WasFalse, nil)
	}
	return held
}

// Skipped stands for an operation that Go did not evaluate, and that therefore did not fail.
func Skipped(id int) { report(id, Succeeded, nil) }
