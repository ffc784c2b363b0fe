package bounds

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"strings"
)

// Whoever takes bytes and can return an error has promised to refuse short ones.
func Version(packet []byte) (byte, error) {
	return packet[3], nil // finds bounds
}

// Without an error to return, a panic is Go's convention.
func VersionOK(packet []byte) byte { return packet[3] }

// Flags needs four bytes: packet must have them.
func FlagsOK(packet []byte) (byte, error) { return packet[3], nil }

// The input is followed into a helper, and through an interface.
type reader interface{ kind(body []byte) byte }

type plain struct{}

func (plain) kind(body []byte) byte {
	return body[0] // finds bounds
}

func KindOf(packet []byte, formats map[string]reader) (byte, error) {
	return formats[""].kind(packet), nil
}

func init() { _ = map[string]reader{"": plain{}} }

func portOK(body []byte) uint16 { return binary.BigEndian.Uint16(body) }

// Any look at it on the way may have settled its length.
func ValidatedOK(packet []byte, valid func([]byte) bool) (uint16, error) {
	if !valid(packet) {
		return 0, errors.New("bad packet")
	}
	return portOK(packet), nil
}

// A message that is being written is as long as its maker needs.
func FillOK(out []byte) error {
	out[3] = 1
	return nil
}

type greeting struct{ Versions []byte }

func newest(g *greeting) int {
	return int(g.Versions[0]) // finds bounds
}

// A decoder makes each field as long as the sender likes.
func Greet(r io.Reader) (int, error) {
	var g greeting
	if err := json.NewDecoder(r).Decode(&g); err != nil {
		return 0, err
	}
	return newest(&g), nil
}

func tagOf(record []byte) byte {
	return record[0] // finds bounds
}

// A separator can come first.
func FirstTag(stream []byte) (byte, error) {
	end := bytes.IndexByte(stream, 0)
	if end < 0 {
		return 0, io.ErrUnexpectedEOF
	}
	return tagOf(stream[:end]), nil
}

func SwitchesOK(line string) (n int, err error) {
	for _, word := range strings.Fields(line) {
		if word[0] == '-' {
			n++
		}
	}
	return n, nil
}

// A check that comes too late shows that the text can be short.
func Family(value []byte) (byte, bool) {
	family := value[1] // finds bounds
	return family, len(value) > 4
}

// Looking for a second element says nothing of the first.
func MarkerOK(line []byte) bool {
	return line[0] == '!' && len(line) > 1 && line[1] == '['
}

// A check of the cursor says nothing of a size that no check mentions.
func Cookie(data []byte, skip func() int) ([]byte, error) {
	at := skip()
	if at < 1 || len(data) < at {
		return nil, io.ErrUnexpectedEOF
	}
	return data[at : at+int(data[at-1])], nil // finds bounds
}
