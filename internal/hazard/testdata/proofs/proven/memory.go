package proven

import "sync"

type Purse struct{ Held, Owed uint }

type Account struct {
	Purse
	Savings *Purse
	History []int
	Reads   int
	mu      sync.Mutex
}

func (a *Account) Embedded() uint {
	if a.Held < a.Owed {
		return 0
	}
	return a.Held - a.Owed
}

func (a *Account) Nested(n uint) {
	if a.Savings.Held >= n {
		a.Savings.Held -= n
	}
}

func (a *Account) OtherFieldWritten() int {
	if len(a.History) == 0 {
		return 0
	}
	a.Reads++
	return a.History[0]
}

func (a *Account) count() { a.Reads++ }

func (a *Account) CalleeWritesOtherField() int {
	if len(a.History) == 0 {
		return 0
	}
	a.count()
	return a.History[len(a.History)-1]
}

func (a *Account) UnderLock(n uint) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if n <= a.Held {
		a.Held -= n
	}
}

func (a *Account) Pop() (top int) {
	if n := len(a.History); n > 0 {
		top, a.History = a.History[n-1], a.History[:n-1]
	}
	return top
}

func (a *Account) Push() *int {
	a.History = append(a.History, 0)
	return &a.History[len(a.History)-1]
}

func (a *Account) ClampedInPlace() uint {
	if a.Owed > a.Held {
		a.Owed = a.Held
	}
	return a.Held - a.Owed
}

func (a *Account) Drain() {
	for len(a.History) > 0 {
		a.History = a.History[1:]
	}
}

func ByValue(p Purse, log func()) uint {
	if p.Held < p.Owed {
		return 0
	}
	log()
	return p.Held - p.Owed
}

func ThroughPointer(n *uint) {
	if *n > 0 {
		*n--
	}
}

func Elements(stock []uint, i int) {
	if i >= 0 && i < len(stock) && stock[i] > 0 {
		stock[i]--
	}
}

func MapEntry(stock map[string]uint, key string) {
	if stock[key] > 0 {
		stock[key]--
	}
}

func GuardInClosure(xs []int) func(int) int {
	return func(i int) int {
		if i < 0 || i >= len(xs) {
			return 0
		}
		return xs[i]
	}
}

func GuardBeforeClosure(a, b uint) func() uint {
	if a < b {
		return nil
	}
	return func() uint { return a - b }
}

func GuardIsClosure(xs []int, i int) int {
	valid := func(i int) bool { return i >= 0 && i < len(xs) }
	if valid(i) {
		return xs[i]
	}
	return 0
}

func Deferred(a, b uint) (d uint) {
	defer func() {
		if d > 0 {
			d--
		}
	}()
	if a > b {
		d = a - b
	}
	return d
}

func InGoroutine(xs []int) {
	for i := range xs {
		go func() { xs[i] = 0 }()
	}
}

type Dial struct {
	position int
	marks    [12]int
}

func (d *Dial) Turn(to int) {
	if to >= 0 && to < 12 {
		d.position = to
	}
}

func (d *Dial) Mark() int { return d.marks[d.position] }

type Wheel struct {
	at    int
	slots [8]int
}

func (w *Wheel) Step() int {
	w.at = (w.at + 1) % 8
	return w.slots[w.at]
}

var (
	names = []string{"low", "middle", "high"}
	order = [...]int{2, 0, 1}
)

func TableLength(n uint) string { return names[n%3] }

func TableEntry(n uint) string { return names[order[n%3]] }
