package bounds

import (
	"encoding/hex"
	"strings"
)

type suite struct{ nonceSize int }

var suites = []suite{{12}, {24}}

func suiteFor(name string) *suite {
	if name == "short" {
		return &suites[0]
	}
	return &suites[1]
}

func SaltOK(header string) ([]byte, error) {
	name, digits, _ := strings.Cut(header, ",")
	nonce, err := hex.DecodeString(digits)
	if err != nil || len(nonce) != suiteFor(name).nonceSize {
		return nil, err
	}
	return nonce[:8], nil
}
