package underflow

import "encoding/binary"

type Attribute interface{ Size() int }

func Attributes(head [2]byte, next func() (Attribute, error)) error {
	for left := binary.BigEndian.Uint16(head[:]); left > 0; {
		part, err := next()
		if err != nil {
			return err
		}
		left -= uint16(part.Size()) // finds underflow
	}
	return nil
}

func AttributesOK(head [2]byte, next func(limit uint16) (Attribute, error)) error {
	for left := binary.BigEndian.Uint16(head[:]); left > 0; {
		part, err := next(left)
		if err != nil {
			return err
		}
		left -= uint16(part.Size())
	}
	return nil
}

func IsAhead(clock func() uint32, rate float64) bool {
	seconds := float64(clock()-clock()) / rate // finds underflow
	return seconds < 0
}

func IsAheadOK(clock func() uint32, rate float64) bool {
	seconds := float64(int32(clock()-clock())) / rate
	return seconds < 0
}
