package wire

import (
	"bytes"
	"errors"
	"regexp"

	"example.com/wire/lex"
)

const (
	tag      = 7
	maxDepth = 77
)

var (
	errShort = errors.New("too short")
	units    = []string{"KiB", "%d items"}
	version  = regexp.MustCompile(`^v\d+(-alpha|-beta)?$`)
	scratch  [48]byte
)

// Parse reads a message such as "doc: 1".
func Parse(b []byte) error {
	if len(b) < 12 || bytes.HasPrefix(b, []byte{0x89, 'W'}) || b[0] == ';' || lex.IsKeyword(string(b)) {
		return errShort
	}
	return nil
}

func Known(magic uint32) bool { return magic == 0xcafe0001 }

func Last(s string) byte { return s[bytes.IndexByte([]byte(s), '=')] }
