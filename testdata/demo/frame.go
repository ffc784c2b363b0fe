// Package demo has three hazards for intlint to find, each beside a form that it proves safe.
package demo

import (
	"encoding/binary"
	"errors"
	"strconv"
	"strings"
)

const headerSize = 4

// BodyLength reads how many bytes follow the header of a frame.
func BodyLength(header [headerSize]byte) uint16 {
	total := binary.BigEndian.Uint16(header[2:])
	return total - headerSize
}

// CheckedBodyLength refuses a frame that is shorter than its header.
func CheckedBodyLength(header [headerSize]byte) (uint16, error) {
	total := binary.BigEndian.Uint16(header[2:])
	if total < headerSize {
		return 0, errors.New("frame too short")
	}
	return total - headerSize, nil
}

// Channel parses the number of a channel.
func Channel(text string) (uint8, error) {
	n, err := strconv.Atoi(text)
	return uint8(n), err
}

// CheckedChannel lets the parser refuse what does not fit.
func CheckedChannel(text string) (uint8, error) {
	n, err := strconv.ParseUint(text, 10, 8)
	return uint8(n), err
}

// Scheme returns what precedes the colon of an address.
func Scheme(address string) string {
	colon := strings.IndexByte(address, ':')
	return address[:colon]
}

// CheckedScheme returns nothing for an address without a colon.
func CheckedScheme(address string) string {
	if colon := strings.IndexByte(address, ':'); colon >= 0 {
		return address[:colon]
	}
	return ""
}
