// Package contracts declares ranges, and keeps or breaks them.
package contracts

const MaxLevel = 9

//intlint:range 0..MaxLevel
type Level int

//intlint:range 1..6
type Die uint8

type Grade = Level

const (
	Lowest Level = 0
	Levels Level = MaxLevel + 1
)

var Default Level = 10 // want contract

var Names [Levels]string

func Use(l Level) string { return Names[l] }

func Roll(d Die) Die { return d }

func ReadOfDie(t *[6]int, d Die) int { return t[d-1] }

func ReadOfElements(all []Level, m map[string]Level, p *Level) (s string) {
	for _, l := range all {
		s += Names[l]
	}
	return s + Names[m[s]] + Names[*p]
}

func Checked(n int) Level {
	if n < 0 || n > MaxLevel {
		return Lowest
	}
	return Level(n)
}

func Unchecked(n int) string {
	l := Level(n) // want contract
	return Use(l) + Use(l)
}

func ThroughAlias(n int8) Grade {
	return Grade(n) // want contract
}

func Constants(c chan Level) Level {
	Use(Level(10))   // want contract
	Use(-1)          // want contract
	Use(Levels)      // want contract
	var l Level = 10 // want contract
	Use(l)
	c <- 11            // want contract
	_ = []Level{0, 12} // want contract
	Use(Levels - 1)
	return 13 // want contract
}

func Limits(l Level) Level {
	if l == Levels || l > 100 {
		return 0
	}
	for each := range Levels {
		Use(each)
	}
	return min(l, 100) % 20
}

func Increment(l Level) Level {
	l++ // want contract
	Use(l)
	return l
}

func AddAssign(l Level, more bool) Level {
	if more {
		l += 5 // want contract
	}
	return l
}

func Assigned(l Level) {
	next := l + 1 // want contract
	Use(next)
}

func Unassigned(l Level) Level {
	return l + 1 // want contract
}

func GuardedIncrement(l Level) Level {
	if l < MaxLevel {
		l++
	}
	return l
}

func Saturated(l Level) Level { return min(l+1, MaxLevel) }

func Unsaturated(l Level, more bool) Level {
	if more {
		l = max(l+1, 2)
	}
	return l // want contract
}

func AsPlainInteger(l Level) int { return int(l + 1) }

func Counted() {
	for l := Lowest; l < MaxLevel; l++ {
		Use(l)
	}
}

func CountedPastTheEnd() {
	for l := Lowest; l <= MaxLevel; l++ { // want contract
		Use(l)
	}
}

func Stored(p *Level) {
	*p-- // want contract
}

func Pointers(n *int, l *Level) (*Level, *int) {
	to := (*Level)(n)    // want contract
	return to, (*int)(l) // want contract
}

func convert[T ~int](n T) T { return n + 1 }

func Generic(l Level) string {
	return Use(convert(l)) // want contract
}

func ZeroValues(dice []Die) {
	var d Die // want contract
	Roll(d)
	_ = new(Die)       // want contract
	_ = make([]Die, 2) // want contract
	_ = make([]Die, 0, 2)
	_ = [2]Die{1}   // want contract
	_ = []Die{1: 1} // want contract
	_ = []Die{1: 1, 0: 2}
	clear(dice)                // want contract
	for face := range Die(6) { // want contract
		Roll(face)
	}
	var l Level
	Use(l)
}

func ResultLeftAtZero(set bool) (d Die) {
	if set {
		d = 3
	}
	return // want contract
}

func ResultSet() (d Die) {
	d = 3
	return
}

func ExplicitZero() (d Die) {
	return 0 // want contract
}

func MapMiss(m map[string]Die) Die {
	return m["a"] // want contract
}

func MapMissIgnored(m map[string]Die) Die {
	d, _ := m["a"] // want contract
	return d
}

func MapMissHandled(m map[string]Die) Die {
	m["b"] = 2
	d, ok := m["a"]
	if !ok {
		d = 1
	}
	return d
}

func MapProbed(m map[string]Die) bool {
	_, ok := m["a"]
	return ok
}

func FailedAssertion(v any) Die {
	d, _ := v.(Die) // want contract
	return d
}

func Assertions(v any) Die {
	switch d := v.(type) {
	case Die:
		return d
	}
	return v.(Die)
}

func ClosedChannel(c chan Die) Die {
	for d := range c {
		Roll(d)
	}
	return <-c // want contract
}
