package intcompare

import (
	"encoding/binary"
	"io"
	"math"
)

type Ticket uint32

func Void(t Ticket) bool {
	return 0 > t // finds intcompare
}

type TicketOK int32

func VoidOK(t TicketOK) bool {
	return 0 > t
}

type Handle = uint32

func Closed(h Handle) bool {
	wide := int64(h)
	return wide == -1 // finds intcompare
}

type HandleOK = int32

func ClosedOK(h HandleOK) bool {
	wide := int64(h)
	return wide == -1
}

type Reply struct{ Head struct{ Status uint16 } }

func (r *Reply) Failed() bool {
	failed := int(r.Head.Status) < 0 // finds intcompare
	return failed
}

type ReplyOK struct{ Head struct{ Status int16 } }

func (r *ReplyOK) Failed() bool {
	failed := int(r.Head.Status) < 0
	return failed
}

func Missing(raw [4]byte) bool {
	return -1 == int64(binary.BigEndian.Uint32(raw[:])) // finds intcompare
}

func MissingOK(raw [4]byte) bool {
	return -1 == int64(int32(binary.BigEndian.Uint32(raw[:])))
}

func OutcomeOK(code int8) string {
	switch int(code) {
	case -1:
		return "lost"
	}
	return "done"
}

func DebtOK[T ~int32 | ~int64](balance T) bool {
	return balance < 0
}

func AtEnd(r io.ByteReader) bool {
	c, err := r.ReadByte()
	return err != nil || int(c) == -1 // finds intcompare
}

func AtEndOK(r io.ByteReader) bool {
	c, err := r.ReadByte()
	return err != nil || int(c) == 0
}

func Tones(play func(uint16)) {
	for t := uint16(0); math.MaxUint16 >= t; t++ { // finds intcompare or overflow
		play(t)
	}
}

func TonesOK(play func(uint16)) {
	for t := uint16(0); math.MaxUint16 > t; t++ {
		play(t)
	}
}

func Outcome(code uint8) string {
	switch int(code) {
	case -1: // finds intcompare
		return "lost"
	}
	return "done"
}

func Debt[T ~uint32 | ~uint64](balance T) bool {
	return balance < 0 // finds intcompare
}
