// Package calls marks each call of a function that has requirements with its verdict.
package calls

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
)

func Truncate(b *bytes.Buffer, n uint8) {
	b.Truncate(int(n)) // is unproven
}

func keep(b *bytes.Buffer, n int) {
	b.Truncate(n) // is unproven
}

func TruncateThroughHelper(b *bytes.Buffer) {
	keep(b, 1) // is unproven
}

func RepeatOften(n int) string {
	return strings.Repeat("ab", max(n, 0)) // is unproven
}

func RepeatSeldom(n uint8) string {
	return strings.Repeat("ab", int(n)) // is safe
}

func RepeatNegative() string {
	return strings.Repeat("ab", -1) // is certain
}

func Insert(xs []int) []int {
	return slices.Insert(xs, 0, 1) // is safe
}

func InsertSizeless(xs []struct{}) []struct{} {
	return slices.Insert(xs, 0, struct{}{}) // is unproven
}

func KnownOrder(b [4]byte) uint32 {
	return binary.BigEndian.Uint32(b[:]) // is safe
}

func AnyOrder(order binary.ByteOrder, b [4]byte) uint32 {
	return order.Uint32(b[:]) // is unproven
}

func KnownOrderShort(b [2]byte) uint32 {
	return binary.BigEndian.Uint32(b[:]) // is certain
}

func AnyOrderShort(order binary.ByteOrder, b [2]byte) uint32 {
	return order.Uint32(b[:]) // is likely
}

func decode(order binary.ByteOrder, b []byte) uint32 {
	return order.Uint32(b)
}

func AnyOrderShortThroughHelper(order binary.ByteOrder, b [2]byte) uint32 {
	return decode(order, b[:]) // is likely
}
