// Package early reads variables before their initialisers have run.
package early

import "fmt"

type reader interface{ read(n uint) uint }

type slots struct{}

func (slots) read(uint) uint {
	Last = uint(len(table)) - 1 // not safe
	return 8
}

type counter struct{}

func check(n uint) error {
	if n == 0 {
		return errEmpty
	}
	return nil
}

func (counter) read(n uint) uint {
	if check(n) != nil {
		return 0
	}
	return n - 1 // not safe
}

var (
	Last     uint
	table    = make([]int, 4, reader(slots{}).read(0))
	Before   = reader(counter{}).read(0)
	errEmpty = fmt.Errorf("no elements")
)
