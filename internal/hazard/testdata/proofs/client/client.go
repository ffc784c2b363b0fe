// Package client keeps or breaks the contracts of another package.
package client

import "example.com/proofs/contracts"

//intlint:range -contracts.MaxLevel..contracts.MaxLevel
type Offset int

func Reads(t *[19]int, l contracts.Level, o Offset, g *contracts.Grid, n int) int {
	return t[l] +
		t[o+9] +
		t[uint16(g.Width)%19] +
		t[contracts.Sign(n)+1]
}

func Writes(b *contracts.Buffer, l contracts.Level, n, m, k int) {
	contracts.Use(contracts.Level(n)) // want contract
	contracts.Use(10)                 // want contract
	l++                               // want contract
	b.Used = m                        // want contract
	contracts.Reserve(k)              // want contract
	b.Grow(9)                         // want contract
	_ = contracts.Grid{}              // want contract
	var d contracts.Die               // want contract
	contracts.Roll(d)
}

func AsValue() func(int) []byte {
	return contracts.Reserve // want contract
}

func Elapsed(a, b contracts.Serial) contracts.Serial {
	return a - b // intended
}
