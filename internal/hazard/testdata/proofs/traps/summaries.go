package traps

import (
	"errors"
	"iter"

	"example.com/proofs/library"
)

func overwritten() (n int) {
	defer func() { n = 9 }()
	return 1
}

func DeferChangesResult(t *[4]int) int {
	return t[overwritten()] // not safe
}

func once(yield func() bool) { yield() }

func rescuedInLoop(fail bool) int {
	for range once {
		defer func() { recover() }()
	}
	if fail {
		panic("fail")
	}
	return 1
}

func RecoveredByIteratorBody(fail bool) uint {
	return uint(rescuedInLoop(fail)) - 1 // not safe
}

func rescue() { recover() }

func softAssert(ok bool) {
	defer rescue()
	library.Assert(ok)
}

func AssertionRecovers(a, b uint) uint {
	softAssert(a >= b)
	return a - b // not safe
}

func softFail() {
	for range once {
		defer rescue()
	}
	panic("fail")
}

func FailureRecovers(a, b uint) uint {
	if a < b {
		softFail()
	}
	return a - b // not safe
}

func ErrorIgnored(xs []int, i int) int {
	_ = library.Check(i, len(xs))
	return xs[i] // not safe
}

func OtherError(xs []int, i, j int) int {
	err := library.Check(i, len(xs))
	if j > 0 {
		err = library.Check(j, len(xs))
	}
	if err != nil {
		return 0
	}
	return xs[i] // not safe
}

var errShort = errors.New("short")

func Lenient() { errShort = nil }

func enough(a, b uint) error {
	if a < b {
		return errShort
	}
	return nil
}

func SentinelErrorCleared(a, b uint) uint {
	if enough(a, b) != nil {
		return 0
	}
	return a - b // not safe
}

func CrossedClamp(n int) uint8 {
	return uint8(library.Clamp(n, 300, 255)) // not safe
}

func hasThenDrops(c *Cursor) bool {
	ok := len(c.Data) > 0
	c.Data = nil
	return ok
}

func PredicateWrites(c *Cursor) int {
	if hasThenDrops(c) {
		return c.Data[0] // not safe
	}
	return 0
}

func depth(n int) int {
	if n <= 0 {
		return 0
	}
	return depth(n-1) + 1
}

func RecursiveResult(t *[4]int, n int) int {
	return t[depth(n)] // not safe
}

var ticket int

func nextTicket() int {
	ticket++
	return ticket
}

func CounterCalledTwice(t *[4]int) int {
	if nextTicket() == 3 {
		return t[nextTicket()] // not safe
	}
	return 0
}

func anyKey(m map[uint]bool) uint {
	for key := range m {
		return key
	}
	return 0
}

func MapOrderVaries(m map[uint]bool) uint {
	if anyKey(m) == 0 {
		return 0
	}
	return anyKey(m) - 1 // not safe
}

func position(c *Cursor) int { return c.At * c.At }

func GetterAfterWrite(c *Cursor, t *[4]int) int {
	if position(c) != 1 {
		return 0
	}
	c.At = 3
	return t[position(c)] // not safe
}

func descend(t *[4]int, i int) int {
	if t[i] == 0 { // not safe
		return descend(t, i+1)
	}
	return i
}

func RecursiveCaller(t *[4]int) int { return descend(t, 0) }

func ping(t *[4]int, i int) int {
	return t[i] + pong(t, i) // not safe
}

func pong(t *[4]int, i int) int { return ping(t, i+1) }

func MutualCallers(t *[4]int) int { return ping(t, 0) }

func leaked(t *[4]int, i int) int {
	return t[i] // not safe
}

var Hook = leaked

func CalledAndLeaked(t *[4]int) int { return leaked(t, 1) }

func postponed(t *[4]int, i int) {
	t[i] = 0 // not safe
}

func CalledByDefer(t *[4]int, i int) {
	postponed(t, 1)
	defer postponed(t, i)
}

func instance[T any](t *[4]T, i int) T {
	return t[i] // not safe
}

func InstanceLeaked(t *[4]int) func(*[4]int, int) int {
	instance(t, 1)
	return instance[int]
}

type shelf [4]int

func (s *shelf) viaInterface(i int) int {
	return s[i] // not safe
}

func (s *shelf) viaValue(i int) int {
	return s[i] // not safe
}

func (s *shelf) viaExpression(i int) int {
	return s[i] // not safe
}

func (s *shelf) viaConstraint(i int) int {
	return s[i] // not safe
}

func constrained[T interface{ viaConstraint(int) int }](v T, i int) int { return v.viaConstraint(i) }

func HiddenCallers(i int) int {
	s := new(shelf)
	s.viaInterface(s.viaValue(1) & 3)
	s.viaExpression(s.viaConstraint(1) & 3)
	value := s.viaValue
	var boxed interface{ viaInterface(int) int } = s
	return boxed.viaInterface(i) + value(i) + (*shelf).viaExpression(s, i) + constrained(s, i)
}

func ClosureCalledAndReturned(t *[4]int) func(int) int {
	get := func(i int) int {
		return t[i] // not safe
	}
	get(1)
	return get
}

func Yielded(t *[4]int, seq iter.Seq[int]) (sum int) {
	for i := range seq {
		sum += t[i] // not safe
	}
	return sum
}

type Gauge struct {
	lent, ranged, literal, closed, paired int
	cells                                 []int
}

func (g *Gauge) Init() {
	g.lent, g.ranged, g.literal, g.closed, g.paired, g.cells = 1, 1, 1, 1, 1, make([]int, 4)
}

func (g *Gauge) Lend() *int { return &g.lent }

func (g *Gauge) Count(n int) {
	for g.ranged = range n {
	}
}

func (g *Gauge) Setter() func(int) { return func(n int) { g.closed = n } }

func (g *Gauge) Lookup(m map[int]int) { g.paired, _ = m[0] }

var Extreme = Gauge{literal: 9}

func (g *Gauge) FieldLent(t *[4]int) int {
	return t[g.lent] // not safe
}

func (g *Gauge) FieldRangedOver(t *[4]int) int {
	return t[g.ranged] // not safe
}

func (g *Gauge) FieldInInitialiser(t *[4]int) int {
	return t[g.literal] // not safe
}

func (g *Gauge) FieldInClosure(t *[4]int) int {
	return t[g.closed] // not safe
}

func (g *Gauge) FieldFromTuple(t *[4]int) int {
	return t[g.paired] // not safe
}

func (g *Gauge) FieldNeverSet() int {
	return g.cells[3] // not safe
}

type Meter struct{ step int8 }

type meterLayout struct{ step int8 }

func (m *Meter) Init() { m.step = 1 }

func (m *Meter) Load(step int8) { *m = Meter(meterLayout{step}) }

func (m *Meter) FieldFromConversion(t *[4]int) int {
	return t[m.step] // not safe
}

type Box[T any] struct{ value T }

func (b *Box[T]) Put(v T) { b.value = v }

func FieldOfInstance(a, b *Box[int], t *[4]int) int {
	a.value = 1
	b.Put(9)
	return t[a.value] // not safe
}

type offsets []int

func (o offsets) bump() {
	for i := range o {
		o[i] += 9
	}
}

var (
	shortened = []int{1, 2, 3}
	patched   = [2]int{1, 2}
	aliased   = []int{1, 2}
	alias     = aliased
	bumped    = offsets{1, 2}
	sparse    = [3]uint{0: 1, 2: 1}
)

func init() {
	shortened = shortened[:1]
	patched[0] = 9
	alias[0] = 9
	bumped.bump()
}

func TableShortened() int {
	return shortened[2] // not safe
}

func TablePatched(t *[4]int) int {
	return t[patched[0]] // not safe
}

func TableAliased(t *[4]int) int {
	return t[aliased[0]] // not safe
}

func TableWithMethod(t *[4]int) int {
	return t[bumped[0]] // not safe
}

func TableWithGap(i uint) uint {
	return sparse[i%3] - 1 // not safe
}

func TableExported() int {
	return library.Sizes[2] // not safe
}

// The order of initialisation does not see through an interface.
type early struct{}

func (early) Peek() int {
	return late[3] // not safe
}

var (
	Peeked = interface{ Peek() int }(early{}).Peek()
	late   = make([]int, 4)
)

func overwrittenInLoop() (n int) {
	for range once {
		defer func() { n = 9 }()
	}
	return 1
}

func IteratorBodyChangesResult(t *[4]int) int {
	return t[overwrittenInLoop()] // not safe
}
