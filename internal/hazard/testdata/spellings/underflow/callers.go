package underflow

import "example.com/spellings/underflow/internal/stack"

func Uppermost(items []int) int {
	return stack.Top(items) // finds underflow
}

func UppermostOK(items []int) int {
	return stack.Top(append(items, 0))
}
