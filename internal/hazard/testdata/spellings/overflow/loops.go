package overflow

import (
	"encoding/binary"
	"math"
	"slices"
)

func Digits(text string) (n Sectors) {
	for _, c := range text {
		if c < '0' || c > '9' {
			break
		}
		n = n*10 + Sectors(c-'0') // finds overflow
	}
	return
}

func DigitsOK(text string) (n Sectors) {
	for _, c := range text {
		if c < '0' || c > '9' || n > 1e8 {
			break
		}
		n = n*10 + Sectors(c-'0')
	}
	return
}

func Decimal(text []byte) (n int) {
	for i := 0; i < len(text); i++ {
		c := text[i]
		switch {
		case '0' <= c && c <= '9':
			n *= 10 // finds overflow
			n += int(c - '0')
		default:
			return
		}
	}
	return
}

func DecimalOK(text []byte) (n int) {
	for i := 0; i < len(text) && i < 9; i++ {
		c := text[i]
		switch {
		case '0' <= c && c <= '9':
			n *= 10
			n += int(c - '0')
		default:
			return
		}
	}
	return
}

func OctalOK(text []byte) (n uint32) {
	for c := range slices.Values(text) {
		if c < '0' || c > '7' {
			break
		}
		if n > math.MaxUint32/8 {
			return 0
		}
		n = uint32(c-'0') + 8*n
	}
	return
}

type Slot uint8

func Visit(items []string, visit func(Slot)) {
	for s := Slot(0); len(items) > int(s); s += 1 { // finds overflow
		visit(s)
	}
}

type SlotOK int

func VisitOK(items []string, visit func(SlotOK)) {
	for s := SlotOK(0); len(items) > int(s); s += 1 {
		visit(s)
	}
}

func Rows(n uint32, visit func(uint16)) {
	for row := uint16(0); uint32(row) < n; row++ { // finds overflow
		visit(row)
	}
}

func RowsOK(n uint32, visit func(uint16)) {
	if n > 1000 {
		return
	}
	for row := uint16(0); uint32(row) < n; row++ {
		visit(row)
	}
}

func Ports(head [2]byte, visit func(int)) {
	last := binary.BigEndian.Uint16(head[:])
	for p := uint16(0); p <= last; p++ { // finds overflow
		visit(int(p))
	}
}

func PortsOK(head [2]byte, visit func(int)) {
	last := binary.BigEndian.Uint16(head[:])
	for p := 0; p <= int(last); p++ {
		visit(p)
	}
}

func Octal(text []byte) (n uint32) {
	for _, c := range text {
		if c < '0' || c > '7' {
			break
		}
		n = uint32(c-'0') + 8*n // finds overflow
	}
	return
}
