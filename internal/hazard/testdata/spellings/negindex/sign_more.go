package negindex

import (
	"hash/fnv"
	"math/rand/v2"
)

func (g *Game) FromEnd(c Column) rune {
	n := len(g.Cells)
	if 0 > c {
		c = n + c
	}
	if n <= c {
		return 0
	}
	return g.Cells[c] // finds negindex
}

func magnitude(v int64) int64 {
	if v >= 0 {
		return v
	}
	return -v
}

func Worker(pool *[6]string, key []byte) string {
	h := fnv.New64a()
	h.Write(key)
	return pool[magnitude(int64(h.Sum64()))%6] // finds negindex
}

func Raffle(names []string) int {
	return rand.IntN(len(names)) // finds negindex or divzero
}
