package negindex

import (
	"encoding/binary"
	"errors"
	"strconv"
	"strings"
)

var errShort = errors.New("short input")

func Unpad(b []byte) ([]byte, error) {
	if len(b) == 0 {
		return nil, errShort
	}
	return b[:len(b)-int(b[len(b)-1])], nil // finds negindex
}

func UnpadOK(b []byte) ([]byte, error) {
	if len(b) == 0 || int(b[len(b)-1]) > len(b) {
		return nil, errShort
	}
	return b[:len(b)-int(b[len(b)-1])], nil
}

type source interface {
	count() (int, error)
}

type wire struct{ rest []byte }

var mostItems = 1 << 20

func SetMostItems(n int) { mostItems = n }

// count yields -1 for a list that is absent.
func (w *wire) count() (int, error) {
	if len(w.rest) < 4 {
		return 0, errShort
	}
	n := int(int32(binary.BigEndian.Uint32(w.rest)))
	w.rest = w.rest[4:]
	if n < -1 || n > mostItems {
		return 0, errShort
	}
	return n, nil
}

func List(from source) ([]string, error) {
	n, err := from.count()
	if err != nil {
		return nil, err
	}
	return make([]string, n), nil // finds negindex
}

func ListOK(from source) ([]string, uint16, error) {
	n, err := from.count()
	if err != nil || n < 0 {
		return nil, 0, err
	}
	return make([]string, n), uint16(n), nil
}

func SizedOK(out []byte, n int) []byte {
	if len(out) < n {
		out = make([]byte, n)
	} else {
		out = out[:n]
	}
	return out
}

var opening, closing = "/*", "*/"

func SetMarks(left, right string) { opening, closing = left, right }

func AfterComment(s string) string {
	if !strings.HasPrefix(s, opening) {
		return s
	}
	return s[strings.Index(s, closing)+2:] // finds negindex
}

// TagOK returns the tag at i, for 0 <= i.
func TagOK(tags []string, i int) string {
	if i >= len(tags) {
		return ""
	}
	return tags[i]
}

// Tag returns the tag at i. The caller must not change it.
func Tag(tags []string, i int) string {
	if i >= len(tags) {
		return ""
	}
	return tags[i] // finds negindex
}

func LastFew(xs []int, n int) []int {
	return xs[len(xs)-n:] // finds negindex
}

func LastFewOK(xs []int, n int) []int {
	return xs[len(xs)-min(max(n, 0), len(xs)):]
}

func Repeated(s, count string) (string, error) {
	if strings.Contains(count, "_") {
		return "", errShort
	}
	n, err := strconv.Atoi(count)
	if err != nil {
		return "", err
	}
	return strings.Repeat(s, n), nil // finds negindex
}

func RepeatedOK(s, count string) (string, error) {
	if strings.HasPrefix(count, "-") {
		return "", errShort
	}
	n, err := strconv.Atoi(count)
	if err != nil {
		return "", err
	}
	return strings.Repeat(s, n), nil
}
