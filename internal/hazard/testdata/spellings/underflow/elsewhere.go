package underflow

import (
	"errors"
	"sort"
	"strings"
)

type Group struct {
	Members []string // len(Members) > 0
	Guests  []string
}

func (g *Group) LastMemberOK() string { return g.Members[len(g.Members)-1] }

func (g *Group) LastGuest() string {
	return g.Guests[len(g.Guests)-1] // finds underflow
}

func Balanced(s string) bool {
	var open []byte
	for i := 0; i < len(s); i++ {
		switch s[i] {
		case '(':
			open = append(open, ')')
		case ')':
			open = open[:len(open)-1] // finds underflow
		}
	}
	return len(open) == 0
}

type usage struct {
	Total uint64 `json:"total"`
	Free  uint64 `json:"free"`
	Peak  uint64 `json:"-"`
}

var reported []usage

func Used() uint64 {
	return reported[0].Total - reported[0].Free // finds underflow
}

func HeadroomOK() uint64 { return reported[0].Peak - reported[0].Free }

func Payload(b []byte) (uint32, error) {
	if len(b) < 8 {
		return 0, errors.New("short")
	}
	size := uint32(b[1])<<8 | uint32(b[2])
	if size < 8 {
		return 0, errors.New("short")
	}
	header, padded := uint32(8), size
	if b[0] != 0 {
		header = 12
	}
	if size%4 != 0 {
		padded = size + (4 - size%4)
	}
	if uint32(len(b)) < padded {
		return 0, errors.New("short")
	}
	return size - header, nil // finds underflow
}

type Digest interface{ Bytes() []byte }

func BucketOK(d Digest, ends *[256]int) int {
	if d.Bytes()[0] == 0 {
		return 0
	}
	return ends[d.Bytes()[0]-1]
}

func RestOK(b []byte, at, base uint32) []byte {
	offset := at - base
	if offset < 0 || offset >= uint32(len(b)) {
		return nil
	}
	return b[offset:]
}

func has(s string, c byte) bool {
	for i := 0; i < len(s); i++ {
		if s[i] == c {
			return true
		}
	}
	return false
}

func WithoutReturnOK(s string) []byte {
	if has(s, '\r') {
		return make([]byte, 0, len(s)-1)
	}
	return nil
}

type Record interface{ Kind() int }

type Message struct{ Extra []Record }

func (m *Message) Signature() Record {
	if len(m.Extra) > 0 && m.Extra[len(m.Extra)-1].Kind() == 1 {
		return m.Extra[0]
	}
	return nil
}

func StripOK(m *Message) []Record {
	if m.Signature() == nil {
		return nil
	}
	return m.Extra[:len(m.Extra)-1]
}

func Listed(items []string) string {
	var text strings.Builder
	for _, item := range items {
		text.WriteString(item + ",")
	}
	all := text.String()
	return all[:len(all)-1] // finds underflow
}

func ListedOK(items []string) string {
	var text strings.Builder
	text.WriteString("[")
	for _, item := range items {
		text.WriteString(item + ",")
	}
	all := text.String()
	return all[:len(all)-1]
}

func ListedIfAnyOK(items []string) string {
	if len(items) == 0 {
		return ""
	}
	var text strings.Builder
	for _, item := range items {
		text.WriteString(item + ",")
	}
	all := text.String()
	return all[:len(all)-1]
}

func Predecessor(sorted []int, x int) int {
	return sorted[sort.SearchInts(sorted, x)-1] // finds underflow
}
