package bounds

import (
	"encoding/binary"
	"io"
	"sort"
	"strings"
)

func Colour(r io.Reader, palette []uint32) uint32 {
	var at uint16
	if binary.Read(r, binary.BigEndian, &at) != nil {
		return 0
	}
	return palette[at] // finds bounds
}

func (b *Book) From(title string) string {
	at := sort.Search(len(b.Pages), func(i int) bool { return b.Pages[i] >= title })
	return b.Pages[at] // finds bounds
}

func Bracketed(text string) string {
	open, shut := strings.IndexByte(text, '['), strings.IndexByte(text, ']')
	if open < 0 || shut < 0 {
		return ""
	}
	return text[open:shut] // finds bounds
}
