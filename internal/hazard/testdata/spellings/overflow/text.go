package overflow

import (
	"math"
	"strconv"
)

func HexValue(s string) (r rune) {
	for i := 0; i < len(s); i++ {
		if c := s[i]; '0' <= c && c <= '9' {
			r = 16*r + rune(c) - '0' // finds overflow
		}
	}
	return r
}

func Shrinking(b []byte) (int, bool) {
	total := 0
	for _, c := range b {
		next := 10*total + int(c-'0') // finds overflow
		if next < total {
			return 0, false
		}
		total = next
	}
	return total, true
}

func ShrinkingOK(b []byte) (int, bool) {
	total := 0
	for _, c := range b {
		next := 10*total + int(c-'0')
		if next/10 != total {
			return 0, false
		}
		total = next
	}
	return total, true
}

type stream struct{ weight, turns uint8 }

var streams []stream

func AddStream(weight func() uint8) { streams = append(streams, stream{weight: weight()}) }

func Share() float64 {
	return float64(streams[0].weight + 1) // finds overflow
}

func ShareOK() float64 { return float64(streams[0].weight) + 1 }

func NextTurnOK() int {
	s := &streams[0]
	s.turns++
	return int(s.turns)
}

func InUnits(text string, large bool) (int64, error) {
	unit := int64(1)
	if large {
		unit = 1 << 20
	}
	n, err := strconv.ParseInt(text, 10, 64)
	return n * unit, err // finds overflow
}

func InUnitsOK(text string, large bool) (int64, error) {
	unit := int64(1)
	if large {
		unit = 1 << 20
	}
	n, err := strconv.ParseInt(text, 10, 32)
	return n * unit, err
}

func Order(a, b string) int {
	x, _ := strconv.ParseInt(a, 10, 64)
	y, _ := strconv.ParseInt(b, 10, 64)
	return int(x - y) // finds overflow
}

func Exponent(next func() int32) bool {
	e := int64(next() + next()) // finds overflow
	return e > math.MaxInt32
}

type volume struct{ cluster, clusterSize uint32 }

var mounted volume

func Mount(next func() uint32) { mounted = volume{next(), next()} }

func Position() int64 {
	return int64(mounted.cluster * mounted.clusterSize) // finds overflow
}

func PositionOK() int64 { return int64(mounted.cluster) * int64(mounted.clusterSize) }
