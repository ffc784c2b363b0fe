// Package traps holds functions that invite a proof and can still fail on the marked line.
package traps

import (
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"example.com/proofs/library"
)

type Cursor struct {
	At   int
	Data []int
}

type Twin Cursor

type Outer struct{ Cursor }

func TwoPointers(a, b *Cursor, t *[4]int) int {
	a.At = 1
	b.At = 9
	return t[a.At] // not safe
}

func PointerToField(c *Cursor, p *int, t *[4]int) int {
	c.At = 1
	*p = 9
	return t[c.At] // not safe
}

func FieldBehindPointer(c *Cursor, p *int, t *[4]int) int {
	*p = 1
	c.At = 9
	return t[*p] // not safe
}

func ConvertedStruct(c *Cursor, w *Twin, t *[4]int) int {
	c.At = 1
	w.At = 9
	return t[c.At] // not safe
}

func WholeStruct(c *Cursor, o *Outer, t *[4]int) int {
	c.At = 1
	*o = Outer{Cursor{At: 9}}
	return t[c.At] // not safe
}

func StructInSlice(c *Cursor, all, from []Cursor, t *[4]int) int {
	c.At = 1
	copy(all, from)
	return t[c.At] // not safe
}

func OverlappingSlices(xs []int, t *[4]int) int {
	if len(xs) < 2 {
		return 0
	}
	ys := xs[1:]
	xs[1] = 1
	ys[0] = 9
	return t[xs[1]] // not safe
}

func AppendOverwrites(xs []int, t *[4]int) int {
	if len(xs) < 2 {
		return 0
	}
	xs[1] = 1
	_ = append(xs[:1], 9)
	return t[xs[1]] // not safe
}

func EqualIndexes(xs *[4]int, i, j uint8) int {
	xs[i&3] = 1
	xs[j&3] = 9
	return xs[xs[i&3]] // not safe
}

func LocalArraySliced(t *[4]int) int {
	var a [2]int
	s := a[:]
	s[0] = 9
	return t[a[0]] // not safe
}

func ArrayCopiedBefore(t *[4]int) int {
	a := [2]int{9, 9}
	b := a
	a[0] = 1
	return t[b[0]] // not safe
}

func SliceAsArray(xs []int, t *[4]int) int {
	if len(xs) < 2 {
		return 0
	}
	xs[0] = 1
	*(*[2]int)(xs) = [2]int{9, 9}
	return t[xs[0]] // not safe
}

func ChosenPointer(first bool, t *[4]int) int {
	a, b := 1, 1
	p := &b
	if first {
		p = &a
	}
	*p = 9
	return t[a] // not safe
}

func PointerThroughInput(slot **int, t *[4]int) int {
	n := 1
	*slot = &n
	**slot = 9
	return t[n] // not safe
}

func SharedMap(a, b map[int]uint) uint {
	if a[0] == 0 {
		return 0
	}
	delete(b, 0)
	return a[0] - 1 // not safe
}

func ClearedMap(m map[int]int) uint {
	if len(m) == 0 {
		return 0
	}
	clear(m)
	return uint(len(m)) - 1 // not safe
}

func ChannelLength(c chan int, t *[4]int) int {
	if len(c) < 4 {
		return t[len(c)] // not safe
	}
	return 0
}

func ImportedMethodWrites(s *library.Stack) int {
	if s.Empty() {
		return 0
	}
	s.Reset()
	return s.Items[0] // not safe
}

func ImportedVariable(t *[4]int) int {
	library.Cursor = 3
	library.Advance()
	return t[library.Cursor] // not safe
}

func GenericSetter(c *Cursor, t *[4]int) int {
	c.At = 1
	library.Set(c, Cursor{At: 9})
	return t[c.At] // not safe
}

func LibraryReorders(xs []int, t *[4]int) int {
	if len(xs) < 2 {
		return 0
	}
	xs[0] = 1
	slices.Reverse(xs)
	return t[xs[0]] // not safe
}

func LibraryCallsBack(t *[4]int) int {
	n := 1
	sort.Search(3, func(int) bool { n = 9; return true })
	return t[n] // not safe
}

func ClosureInAnotherPackage(xs []int) int {
	if len(xs) == 0 {
		return 0
	}
	library.Call(func() { xs = nil })
	return xs[0] // not safe
}

func ChangedAfterCapture(t *[4]int) int {
	i := 1
	get := func() int {
		return t[i] // not safe
	}
	i = 9
	return get()
}

func CapturedInLoop(t *[4]int) (last func() int) {
	for i := 0; i < 4; i++ {
		last = func() int {
			return t[i] // not safe
		}
		i += 9
	}
	return last
}

func DeferredSeesLater(xs []int) {
	if len(xs) == 0 {
		return
	}
	defer func() {
		xs[0] = 1 // not safe
	}()
	xs = nil
}

func CapturedField(t *[4]int) int {
	var c Cursor
	func() { c.At = 9 }()
	return t[c.At] // not safe
}

func ClosureReplaced(t *[4]int) int {
	f := func() int { return 1 }
	func() { f = func() int { return 9 } }()
	return t[f()] // not safe
}

func IteratorBodyWrites(xs []int) int {
	if len(xs) == 0 {
		return 0
	}
	for range slices.Values(xs) {
		xs = nil
	}
	return xs[0] // not safe
}

func IteratorBodyRepeats(xs []int, n uint) uint {
	if n == 0 {
		return 0
	}
	for range slices.Values(xs) {
		n-- // not safe
	}
	return n
}

func LockReleased(mu *sync.Mutex, c *Cursor) int {
	if len(c.Data) == 0 {
		return 0
	}
	mu.Unlock()
	mu.Lock()
	return c.Data[0] // not safe
}

func Waited(t *[4]int) int {
	var wg sync.WaitGroup
	n := 1
	wg.Go(func() { n = 9 })
	wg.Wait()
	return t[n] // not safe
}

func AtomicReadTwice(n *atomic.Uint32) uint32 {
	if n.Load() == 0 {
		return 0
	}
	return n.Load() - 1 // not safe
}

func AtomicHandOver(done *atomic.Bool, c *Cursor, t *[4]int, start func()) int {
	start()
	if c.At != 1 {
		return 0
	}
	for !done.Swap(false) {
	}
	return t[c.At] // not safe
}

func WrittenOnOnePath(c *Cursor, reset bool) int {
	if len(c.Data) == 0 {
		return 0
	}
	if reset {
		c.Data = nil
	}
	return c.Data[0] // not safe
}

func WrittenLaterInLoop(c *Cursor) (sum int) {
	if len(c.Data) == 0 {
		return 0
	}
	for range 2 {
		sum += c.Data[0] // not safe
		c.Data = nil
	}
	return sum
}

type Node struct {
	Next *Node
	Size uint
}

func PointerMovesOn(n *Node) uint {
	if n.Size == 0 {
		return 0
	}
	n = n.Next
	return n.Size - 1 // not safe
}

func LinkReplaced(n, other *Node) uint {
	if n.Next.Size == 0 {
		return 0
	}
	other.Next = other
	return n.Next.Size - 1 // not safe
}
