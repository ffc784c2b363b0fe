package bounds

import (
	"encoding/binary"
	"errors"
	"io"
)

// A parser that recovers leaves its checks to the runtime.
func ShieldedOK(record []byte) (name []byte, err error) {
	defer func() {
		if recover() != nil {
			err = errors.New("short record")
		}
	}()
	return record[1 : 1+int(record[0])], nil
}

func Unshielded(record []byte) ([]byte, error) {
	size := int(record[0])         // finds bounds
	return record[1 : 1+size], nil // finds bounds
}

// The elements were all validated by the loop before.
func TallyOK(grades []byte) (tally [6]int, err error) {
	for _, g := range grades {
		if g > 5 {
			return tally, errors.New("no such grade")
		}
	}
	for _, g := range grades {
		tally[g]++
	}
	return tally, nil
}

func Tally(grades []byte) (tally [6]int) {
	for _, g := range grades {
		tally[g]++ // finds bounds
	}
	return tally
}

// One character cannot be both brackets, but it can be both quotes.
func UnbracketOK(s string) string {
	if len(s) > 0 && s[0] == '[' && s[len(s)-1] == ']' {
		return s[1 : len(s)-1]
	}
	return s
}

func StripQuotes(s string) string {
	if len(s) > 0 && s[0] == '"' && s[len(s)-1] == '"' {
		return s[1 : len(s)-1] // finds bounds
	}
	return s
}

// A check on some bits of a word says nothing of the others.
func Lane(r io.Reader, lanes *[8]int) (int, error) {
	var word uint16
	if err := binary.Read(r, binary.BigEndian, &word); err != nil || word&0xff != 1 {
		return 0, err
	}
	return lanes[word>>8], nil // finds bounds
}

type Catalogue struct{ raw []byte }

func (c *Catalogue) kind() uint16 { return binary.BigEndian.Uint16(c.raw) }

// Whoever made the catalogue may have validated what its accessor reads.
func (c *Catalogue) KindNameOK(names *[4]string) (string, error) { return names[c.kind()], nil }

// A caller may pass an odd number.
func Stride(pairs []int) (sum int) {
	for i := 0; i < len(pairs); i += 2 {
		sum += pairs[i+1] // finds bounds
	}
	return sum
}
