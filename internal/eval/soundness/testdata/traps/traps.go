// Package traps holds code that invites a false proof. Something goes wrong in every exported function.
package base

import (
	"math"
	"unsafe"
)

func RemainderByLength(xs []int, i uint8) int { return xs[int(i)%len(xs)] }

func QuotientByZero(x int) int {
	zero := x & 0
	return x / zero
}

func MinimumAsFactor(x int64) int64 {
	if x < 0 || x > 1 {
		return 0
	}
	return -(x * math.MinInt64)
}

type Cursor struct{ At int }

func (c *Cursor) spoilAndRecover() {
	defer func() { _ = recover() }()
	c.At = -1
	panic("spoilt")
}

func WriteBeforeRecoveredPanic(c *Cursor, xs []int) int {
	if c.At < 0 || c.At >= len(xs) {
		return 0
	}
	c.spoilAndRecover()
	return xs[c.At]
}

func sizeOf[T any]() int {
	var zero T
	return int(unsafe.Sizeof(zero))
}

func InstancesDiffer(xs []int) int {
	if i := sizeOf[int8](); i >= 0 && i < len(xs) {
		return xs[sizeOf[int64]()]
	}
	return 0
}

type counter int

func (c *counter) Raise() { *c += 100 }

type tally struct{ counter }

func EmbeddedFieldChangesThroughPromotedMethod() int {
	t := &tally{1}
	interface{ Raise() }(t).Raise()
	return [2]int{}[t.counter]
}

func convertLarge[T int8 | int64](x int) T {
	if x != 1000 {
		return 0
	}
	return T(x)
}

func OnlySomeInstancesFail(x int) (int64, int8) { return convertLarge[int64](x), convertLarge[int8](x) }

func indexIfFraction[T int | float64](x T, xs []int) int {
	i := 0
	if x > 0 && x < 1 {
		i = -1
	}
	if len(xs) == 0 {
		return 0
	}
	return xs[i]
}

func FloatInstanceLiesBetweenIntegers(xs []int) int { return indexIfFraction(0.5, xs) }

func lastOfText[T []rune | []byte](x T) byte {
	if text := string(x); len(text) > 0 {
		_ = [1]int{}[len(text)-len(x)]
		return text[len(text)-1]
	}
	return 0
}

func RunesAreLongerAsText() byte { return lastOfText([]rune{'€'}) }

func second(xs []int, i int) int { return xs[i] }

func passFraction[T int | float64](x T) int {
	if x > 0 && x < 1 {
		return second([]int{1, 2}, 2)
	}
	return second([]int{1, 2}, 1)
}

func FloatInstanceMakesAnotherCall() int { return passFraction(0.5) }

func nearlyFull[T int8 | uint8](x T) T {
	if x < 1 || x > 10 {
		return 0
	}
	return x - 11
}

func UnsignedInstanceWraps(x int8) (int8, uint8) { return nearlyFull(x), nearlyFull(uint8(x)) }

func setLater(p *int) (done func()) { return func() { *p = -1 } }

func ClosureWritesThroughPointer(xs []int, i int) int {
	spoil := setLater(&i)
	if i < 0 || i >= len(xs) {
		return 0
	}
	spoil()
	return xs[i]
}

func recovered() (n int) {
	defer func() { _ = recover() }()
	n = 5
	var missing map[int]int
	missing[0] = 0
	return 1
}

func ResultOfRecoveredCall() int { return [2]int{}[recovered()] }

func ArrayPointerSharesElements(xs []int) int {
	if len(xs) < 2 {
		return 0
	}
	xs[1] = 0
	*(*[2]int)(xs) = [2]int{9, 9}
	return [2]int{}[xs[1]]
}

func ChannelLetsAWriterIn(c *Cursor) int {
	c.At = 0
	start, done := make(chan bool), make(chan bool)
	go func() { <-start; c.At = 9; done <- true }()
	if c.At != 0 {
		return 0
	}
	start <- true
	<-done
	return [2]int{}[c.At]
}

type dial struct{ at int }

func (d *dial) turnFar() { d.at = 9 }

func (d *dial) turnNear() { d.at = 1 }

func EarlierStoreOfAField(turns int) int {
	d, marks := new(dial), [4]int{}
	if d.turnNear(); turns > 0 {
		d.turnFar()
	}
	return marks[d.at]
}
