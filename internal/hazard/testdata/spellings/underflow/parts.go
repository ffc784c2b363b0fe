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
