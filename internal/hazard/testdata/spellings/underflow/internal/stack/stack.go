// Package stack is internal, so its parameters are not open: its callers answer for them.
package stack

func Top(items []int) int { return items[len(items)-1] }
