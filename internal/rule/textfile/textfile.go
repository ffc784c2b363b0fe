// Package textfile reads the small files that people edit by hand, however their editor saved them.
package textfile

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Read returns the file's text as UTF-8 with LF line ends and no byte-order
// mark. Bytes that are not text become U+FFFD. It reads at most limit bytes.
func Read(name string, limit int64) (string, error) {
	file, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return "", err
	}
	return decode(name, data, limit)
}

func decode(name string, data []byte, limit int64) (string, error) {
	if int64(len(data)) > limit {
		return "", fmt.Errorf("%s: larger than the limit of %d MiB", name, limit>>20)
	}

	// These files start with an ASCII character, so a zero byte betrays UTF-16 that has no mark.
	unmarked := unicode.UTF8
	switch {
	case len(data) < 2:
	case data[0] == 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case data[1] == 0:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	data, _, err := transform.Bytes(unicode.BOMOverride(unmarked.NewDecoder()), data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	return lineEnds.Replace(strings.ToValidUTF8(string(data), "\uFFFD")), nil
}

// An Overlay gives some files, by absolute name, another content than they have on disk.
type Overlay map[string][]byte

// Read is the package's Read, through o.
func (o Overlay) Read(name string, limit int64) (string, error) {
	if absolute, err := filepath.Abs(name); err == nil && o[absolute] != nil {
		return decode(name, o[absolute], limit)
	}
	return Read(name, limit)
}
