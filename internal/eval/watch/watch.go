// Package watch is linked into instrumented programs. Its functions stand in
// for Go's operations and print what happens at each site, once for each kind of event.
//
// It imports only unsafe, so that any standard package can import it, and it
// shares no arithmetic with the analysis that it checks.
package watch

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

// Integer is any integer type.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// Number is any integer or float type. A type parameter can have members of both kinds.
type Number interface{ Integer | ~float32 | ~float64 }

func isFloat[T Number]() bool {
	var half T = 1
	half /= 2
	return half != 0
}

// A value is an integer of any type: its sign, and its low bits in two's complement.
type value struct {
	negative bool
	bits     uint64
}

func valueOf[T Number](x T) value { return value{x < 0, uint64(x)} }

func (v value) less(w value) bool {
	if v.negative != w.negative {
		return v.negative
	}
	return v.bits < w.bits
}

// appendTo adds a space and v in decimal.
func (v value) appendTo(line []byte) []byte {
	if v.negative {
		return appendDigits(append(line, " -"...), -v.bits)
	}
	return appendDigits(append(line, ' '), v.bits)
}

func appendDigits(line []byte, n uint64) []byte {
	if n >= 10 {
		line = appendDigits(line, n/10)
	}
	return append(line, '0'+byte(n%10))
}

type bounds struct{ lo, hi value }

func (b *bounds) has(v value) bool { return !v.less(b.lo) && !b.hi.less(v) }

type site struct {
	reported  uint8 // A race on it only repeats a report.
	predicted [Slots]bounds
}

var sites = decode(table)

const boundSize = 9

// AppendBound adds one end of a predicted range to a table. Each site has a lower and an upper end for each slot.
func AppendBound(table []byte, negative bool, bits uint64) []byte {
	var sign byte
	if negative {
		sign = 1
	}
	table = append(table, sign)
	for shift := 56; shift >= 0; shift -= 8 {
		table = append(table, byte(bits>>shift))
	}
	return table
}

func decode(table string) []site {
	next := func() value {
		v := value{negative: table[0] != 0}
		for i := 1; i < boundSize; i++ {
			v.bits = v.bits<<8 | uint64(table[i])
		}
		table = table[boundSize:]
		return v
	}
	decoded := make([]site, len(table)/(2*Slots*boundSize))
	for i := range decoded {
		for slot := range Slots {
			decoded[i].predicted[slot].lo = next()
			decoded[i].predicted[slot].hi = next()
		}
	}
	return decoded
}

// observe checks the operands of a site against their predicted ranges.
func observe(id int, operands ...value) {
	for slot, v := range operands {
		if !sites[id].predicted[slot].has(v) {
			report(id, Strayed, operands)
		}
	}
}

// judge is observe for an operation that can go wrong.
func judge(id int, ok bool, operands ...value) {
	observe(id, operands...)
	if ok {
		report(id, Succeeded, operands)
	} else {
		failures++
		report(id, Failed, operands)
	}
}

// require is judge for an operation that panics. Go may put off its own panic
// until after later probes, which would then see values that it rules out.
func require(id int, ok bool, operands ...value) {
	judge(id, ok, operands...)
	if !ok {
		panic(operationFailed)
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

func tell(id int, event uint8, operands []value) {
	var kept [Slots]value // A copy, so that the operands of every probe need not go to the heap.
	count := copy(kept[:], operands)
	Listener(id, event, func() string {
		var text []byte
		for _, v := range kept[:count] {
			text = v.appendTo(text)
		}
		return string(text)
	})
}

func report(id int, event uint8, operands []value) {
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
	line := valueOf(id).appendTo(append(buffer[:0], Marker...))
	line = valueOf(event).appendTo(line)
	for _, v := range operands {
		line = v.appendTo(line)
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
