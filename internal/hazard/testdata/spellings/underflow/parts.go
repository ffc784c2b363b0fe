package underflow

type Attribute interface{ Size() int }

func IsAhead(clock func() uint32, rate float64) bool {
	seconds := float64(clock()-clock()) / rate // finds underflow
	return seconds < 0
}

func IsAheadOK(clock func() uint32, rate float64) bool {
	seconds := float64(int32(clock()-clock())) / rate
	return seconds < 0
}
