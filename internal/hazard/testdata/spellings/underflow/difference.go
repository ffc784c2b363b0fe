package underflow

import (
	"encoding/binary"
	"fmt"
	"io"

	"example.com/spellings/depot"
)

func Net(gross, tare Grams) Grams {
	return gross - tare // finds underflow
}

func NetOK(gross, tare Grams) Grams {
	if tare > gross {
		return 0
	}
	return gross - tare
}

func Vacant(total, sold Seats) Seats {
	return total - sold // finds underflow
}

func VacantOK(total, sold Seats) Seats {
	if !(sold <= total) {
		return 0
	}
	return total - sold
}

func Remaining[T Unsigned](quota, spent T) T {
	return quota - spent // finds underflow
}

func RemainingOK[T Unsigned](quota, spent T) T {
	if quota < spent {
		return 0
	}
	return quota - spent
}

func (a *Aisle) Sell(n uint32) {
	a.Top.Stock -= n // finds underflow
}

func (a *Aisle) SellOK(n uint32) {
	if a.Top.Stock < n {
		return
	}
	a.Top.Stock -= n
}

func (k Kiosk) Sell(n uint32) {
	k.Stock -= n // finds underflow
}

func (k Kiosk) SellOK(n uint32) {
	if n > k.Stock {
		return
	}
	k.Stock -= n
}

func (s *Shelf) TakeOne() {
	s.Stock-- // finds underflow
}

func (s *Shelf) TakeOneOK() {
	if s.Stock == 0 {
		return
	}
	s.Stock--
}

func Change(paid, price uint64) uint64 {
	have, owe := paid, price
	rest := have - owe // finds underflow
	return rest
}

func ChangeOK(paid, price uint64) uint64 {
	have, owe := paid, price
	if paid < price {
		return 0
	}
	rest := have - owe
	return rest
}

func Overtime(worked, due uint) uint {
	switch {
	case worked < due:
		return worked - due // finds underflow
	default:
		return 0
	}
}

func OvertimeOK(worked, due uint) uint {
	switch {
	case worked > due:
		return worked - due
	default:
		return 0
	}
}

func Surplus(grown, eaten uint32) uint32 {
	short := grown < eaten
	if !short {
		return 0
	}
	return grown - eaten // finds underflow
}

func SurplusOK(grown, eaten uint32) uint32 {
	short := grown < eaten
	if short {
		return 0
	}
	return grown - eaten
}

func Meter(budget uint64) func(uint64) uint64 {
	return func(cost uint64) uint64 {
		return budget - cost // finds underflow
	}
}

func MeterOK(budget uint64) func(uint64) uint64 {
	return func(cost uint64) uint64 {
		if cost > budget {
			return 0
		}
		return budget - cost
	}
}

func Drain(level, flow uint32, done func(uint32)) (left uint32) {
	defer func() { done(left) }()
	left = level - flow // finds underflow
	return
}

func DrainOK(level, flow uint32, done func(uint32)) (left uint32) {
	defer func() { done(left) }()
	if flow > level {
		return
	}
	left = level - flow
	return
}

func Gap(front, back uint32) uint32 {
	if front > back {
		goto none
	}
	return front - back // finds underflow
none:
	return 0
}

func GapOK(front, back uint32) uint32 {
	if front < back {
		goto none
	}
	return front - back
none:
	return 0
}

func Draw(t *depot.Tank, want depot.Litres) {
	t.Level -= want // finds underflow
}

func DrawOK(t *depot.Tank, want depot.Litres) {
	if !t.Holds(want) {
		return
	}
	t.Level -= want
}

func covers(a, b uint32) bool { return a <= b }

func affordable(purse, price uint32) bool { return covers(purse, price) }

func Buy(purse, price uint32) uint32 {
	if affordable(purse, price) {
		return purse - price // finds underflow
	}
	return purse
}

func coversOK(a, b uint32) bool { return a >= b }

func affordableOK(purse, price uint32) bool { return coversOK(purse, price) }

func BuyOK(purse, price uint32) uint32 {
	if affordableOK(purse, price) {
		return purse - price
	}
	return purse
}

func Margin(page, text uint32) uint32 {
	if page < text {
		return 0
	}
	return page - text - 1 // finds underflow
}

func MarginOK(page, text uint32) uint32 {
	if page < text {
		return 0
	}
	if page == text {
		return 0
	}
	return page - text - 1
}

func PayloadSize(r io.Reader) (uint16, error) {
	var total uint16
	if err := binary.Read(r, binary.BigEndian, &total); err != nil {
		return 0, err
	}
	return total - 6, nil // finds underflow
}

func PayloadSizeOK(r io.Reader) (uint16, error) {
	var total uint16
	if err := binary.Read(r, binary.BigEndian, &total); err != nil {
		return 0, err
	}
	if total < 6 {
		return 0, io.ErrUnexpectedEOF
	}
	return total - 6, nil
}

func Ordinal(data []byte) uint64 {
	v, n := binary.Uvarint(data)
	if n <= 0 {
		return 0
	}
	return v - 1 // finds underflow
}

func OrdinalOK(data []byte) uint64 {
	v, n := binary.Uvarint(data)
	if n <= 0 || v == 0 {
		return 0
	}
	return v - 1
}

func Floor(text string) uint {
	var storey uint
	if _, err := fmt.Sscanf(text, "F%d", &storey); err != nil {
		return 0
	}
	return storey - 1 // finds underflow
}

func FloorOK(text string) uint {
	var storey uint
	if _, err := fmt.Sscanf(text, "F%d", &storey); err != nil || storey < 1 {
		return 0
	}
	return storey - 1
}

func Heavier(a, b Grams) bool {
	return 0 < a-b // finds underflow
}

func HeavierOK(a, b Grams) bool {
	return b < a
}

func Ahead[T Unsigned](mine, theirs T) bool {
	lead := mine - theirs // finds underflow
	return lead > 0
}

func AheadOK[T Unsigned](mine, theirs T) bool { return mine > theirs }

func Shortfall(need, have Grams) Grams {
	return max(0, need-have) // finds underflow
}

func ShortfallOK(need, have Grams) Grams {
	return max(need, have) - have
}

func Swing(before, after Grams) int64 {
	return int64(after - before) // finds underflow or overflow
}

func SwingOK(before, after Grams) int64 {
	return int64(after) - int64(before)
}

func Countdown(from Seats, say func(Seats)) {
	for n := from; 0 <= n; n -= 1 { // finds underflow or intcompare
		say(n)
	}
}

func CountdownOK(from Seats, say func(Seats)) {
	for n := from; 0 < n; n -= 1 {
		say(n)
	}
}
