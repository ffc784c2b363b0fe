package language

import (
	"errors"
	"fmt"
)

type anonymous struct{}

func (anonymous) String() string { return "" }

var (
	Default fmt.Stringer = anonymous{}
	Refusal              = errors.New("refused")
)

func WithoutDefault(xs []int) int {
	if Default == nil {
		return xs[0] // not safe
	}
	return 0
}

func WithoutRefusal(xs []int) int {
	if Refusal == nil {
		return xs[0] // not safe
	}
	return 0
}
