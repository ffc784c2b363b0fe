package divzero

import (
	"encoding/binary"
)

func readBits(b []byte, at *int, n int) (v uint64) {
	for ; n > 0; n-- {
		v = v<<1 | uint64(b[*at>>3]>>(7-*at&7)&1)
		*at++
	}
	return v
}

func Ticks(b []byte, at *int) uint64 {
	return 90000 / readBits(b, at, 32) // finds divzero
}

func LevelOK(b []byte, at *int) uint8 { return uint8(readBits(b, at, 8)) }

type header struct{ scale, rate uint32 }

type Clip struct{ scale, rate uint32 }

func parseHeader(b *[8]byte) *header {
	return &header{binary.BigEndian.Uint32(b[:4]), binary.BigEndian.Uint32(b[4:])}
}

func OpenClip(b *[8]byte) *Clip {
	h := parseHeader(b)
	if h.rate == 0 {
		return nil
	}
	return &Clip{h.scale, h.rate}
}

func (c *Clip) Frames(ticks uint32) uint32 {
	return ticks / c.scale // finds divzero
}

func (c *Clip) SecondsOK(frames uint32) uint32 { return frames / c.rate }

func PerWorker(count, cores func() int) int {
	jobs, workers := count(), cores()
	if jobs < workers {
		workers = 0
	}
	return jobs / workers // finds divzero
}

func PerWorkerOK(count, cores func() int) int {
	jobs, workers := count(), cores()
	if jobs < workers {
		workers = 1
	}
	return jobs / workers
}
