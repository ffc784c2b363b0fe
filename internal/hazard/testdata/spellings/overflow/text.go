package overflow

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
