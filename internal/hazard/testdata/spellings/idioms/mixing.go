package idioms

import (
	"hash/fnv"
	"math/bits"
	"slices"
)

func (s *Stream) Absorb(data []byte) {
	for b := range slices.Values(data) {
		s.Sum ^= uint64(b)
		s.Sum *= 1099511628211
	}
}

func (s *Stream) Next() uint32 {
	s.Seed = s.Seed*6364136223846793005 + 1
	return uint32(s.Seed >> 33)
}

func Fold(v uint64) uint32 {
	v ^= v >> 32
	return uint32(v)
}

func Digest[T ~string](text T) (h Word) {
	for i := 0; i < len(text); i++ {
		h = h<<5 - h + Word(text[i])
	}
	return
}

func Dice(seed uint32) func() uint32 {
	return func() uint32 { seed ^= seed << 13; seed ^= seed >> 17; seed ^= seed << 5; return seed }
}

func stir(h, v uint32) uint32 { return bits.RotateLeft32(h^v, 13) * 0x9E3779B1 }

func Identity(id uint64) uint32 { return stir(stir(1, uint32(id)), uint32(id>>32)) }

func ShortHash(key []byte) uint32 {
	h := fnv.New64a()
	h.Write(key)
	sum := h.Sum64()
	return uint32(sum ^ sum>>32)
}

func Parity(record []byte) (sum byte) {
	for _, b := range record {
		sum -= b
	}
	return
}
