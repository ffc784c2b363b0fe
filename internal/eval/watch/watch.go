// Package watch is linked into the programs of the oracles. It hears from package check of
// every operation, and prints what happens at each site, once for each kind of event. It also
// stands in for the sites that only an oracle has a use for: comparisons, calls and contracts.
//
// It imports no more than package check does, so that standard packages can
// import it, and it shares no arithmetic with the analysis that it checks.
package watch

import "github.com/intlint/intlint/internal/execute/check"

// The events. A report is a line with Marker, the site's number, the event and the operands.
const (
	Succeeded = 1 << iota
	Failed    // the operation panicked, wrapped or changed the value
	Strayed   // an operand was outside its predicted range
	WasTrue   // a comparison held
	WasFalse
)

// Marker starts every report.
const Marker = "@watch"

// PanicMarker starts the report of a panic that no probe raised. The line goes on with
// whether it arose in a callee without probes, the line number, the quoted file name and the message.
const PanicMarker = "@panic"

// Slots is the number of operands that a site has predictions for.
const Slots = 3

// appendValue adds a space and v in decimal.
func appendValue(line []byte, v check.Value) []byte {
	if v.IsNegative() {
		return appendDigits(append(line, " -"...), -v.Bits)
	}
	return appendDigits(append(line, ' '), v.Bits)
}

func appendDigits(line []byte, n uint64) []byte {
	if n >= 10 {
		line = appendDigits(line, n/10)
	}
	return append(line, '0'+byte(n%10))
}

type bounds struct{ lo, hi check.Value }

func (b *bounds) has(v check.Value) bool { return !v.Less(b.lo) && !b.hi.Less(v) }

// A Form says how to read the events of a site.
type Form struct {
	Operands uint8 // how many are reported; a length that limits a slice is not
	IsShift  bool
	Grows    bool // its second operand, or its only one, is the size of a slice
}

type site struct {
	Form
	left      check.Value // see Left
	width     uint64
	reported  uint8 // A race on it only repeats a report.
	predicted [Slots]bounds
}

var sites = decode(table)

const (
	formSize  = 3
	boundSize = 9
)

// AppendForm starts the entry of a site in a table.
func AppendForm(table []byte, form Form) []byte {
	return append(table, form.Operands, byteOf(form.IsShift), byteOf(form.Grows))
}

func byteOf(b bool) byte {
	if b {
		return 1
	}
	return 0
}

// AppendBound adds one end of a predicted range to a table. Each site has a lower and an upper end for each slot.
func AppendBound(table []byte, negative bool, bits uint64) []byte {
	table = append(table, byteOf(negative))
	for shift := 56; shift >= 0; shift -= 8 {
		table = append(table, byte(bits>>shift))
	}
	return table
}

func decode(table string) []site {
	next := func() check.Value {
		v := check.Value{Sort: check.Unsigned}
		if table[0] != 0 {
			v.Sort = check.Signed
		}
		for i := 1; i < boundSize; i++ {
			v.Bits = v.Bits<<8 | uint64(table[i])
		}
		table = table[boundSize:]
		return v
	}
	decoded := make([]site, len(table)/(formSize+2*Slots*boundSize))
	for i := range decoded {
		decoded[i].Form, table = Form{table[0], table[1] != 0, table[2] != 0}, table[formSize:]
		for slot := range Slots {
			decoded[i].predicted[slot].lo = next()
			decoded[i].predicted[slot].hi = next()
		}
	}
	return decoded
}

// observe checks the operands of a site against their predicted ranges.
func observe(id int, operands []check.Value) {
	for slot, v := range operands {
		if v.Sort != check.Absent && !sites[id].predicted[slot].has(v) {
			report(id, Strayed, operands)
		}
	}
}

// The values with which probes panic.
const (
	operationFailed = "watch: operation failed"
	runAbandoned    = "watch: run abandoned"
)

// Raised reports whether a recovered panic is a probe's, or came after the run was abandoned.
func Raised(cause any) bool { return abandoned || cause == operationFailed }

// Listener, if set, hears of every event, in place of the printed reports. Each operand follows a space.
var Listener func(id int, event uint8, operands func() string)

func tell(id int, event uint8, operands []check.Value) {
	var kept [Slots]check.Value // A copy, so that the operands of every probe need not go to the heap.
	count := copy(kept[:], operands)
	Listener(id, event, func() string {
		var text []byte
		for _, v := range kept[:count] {
			text = appendValue(text, v)
		}
		return string(text)
	})
}

func report(id int, event uint8, operands []check.Value) {
	if Listener != nil && !abandoned {
		tell(id, event, operands)
		return
	}
	if sites[id].reported&event != 0 || abandoned {
		return
	}
	sites[id].reported |= event
	// One print is one write, so lines from several threads stay whole.
	var buffer [128]byte
	line := appendValue(append(buffer[:0], Marker...), check.ValueOf(id))
	line = appendValue(line, check.ValueOf(event))
	for _, v := range operands {
		line = appendValue(line, v)
	}
	print(string(append(line, '\n')))
}

// Unlimited is more fuel than a program can use outside its runs.
const Unlimited = 1 << 30

var (
	fuel      = Unlimited
	abandoned bool
)

// Refuel starts a run that may call Tick so many times.
func Refuel(ticks int) { fuel, abandoned = ticks, false }

// Abandoned reports whether the latest run needed too many steps or too much memory.
func Abandoned() bool { return abandoned }

// Tick ends a run that has gone on too long.
func Tick() {
	if fuel--; fuel < 0 {
		abandon()
	}
}

// abandon ends the run. The original program has no panic here, so what its
// deferred functions go on to do is not reported.
func abandon() {
	abandoned = true
	panic(runAbandoned)
}
