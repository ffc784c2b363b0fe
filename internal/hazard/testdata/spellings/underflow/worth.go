package underflow

import (
	"encoding/binary"
	"errors"
	"log"
)

type Traffic struct{ Sent uint64 }

type Odometer struct {
	last  map[string]Traffic
	start Traffic
	stop  Traffic
}

// A counter can reset between two readings.
func (m *Odometer) Since(name string, read func() Traffic) uint64 {
	return read().Sent - m.last[name].Sent // finds underflow
}

func (m *Odometer) record(read func() Traffic) { m.start, m.stop = read(), read() }

// Two readings that the program keeps are in the order in which it took them.
func (m *Odometer) WindowOK(read func() Traffic) uint64 {
	m.record(read)
	return m.stop.Sent - m.start.Sent
}

func Body(header []byte) uint16 {
	return binary.BigEndian.Uint16(header) - 4 // finds underflow
}

func LoggedOK(header []byte) {
	log.Printf("%d bytes follow", binary.BigEndian.Uint16(header)-4)
}

func DiscardedOK(n, size uint64) uint64 {
	last := size - 1
	if size == 0 {
		return 0
	}
	return n & (n + last)
}

// A wrap folds two checks into one only where the wrapped value is then rejected.
func Room(header [4]byte, used uint32) error {
	if used > binary.BigEndian.Uint32(header[:])-8 { // finds underflow
		return errors.New("no room")
	}
	return nil
}

func RoomOK(header [4]byte) error {
	if binary.BigEndian.Uint32(header[:])-8 > 100 {
		return errors.New("bad size")
	}
	return nil
}
