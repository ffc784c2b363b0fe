package overflow

import "slices"

func Octal(text []byte) (n uint32) {
	for c := range slices.Values(text) {
		if c < '0' || c > '7' {
			break
		}
		n = uint32(c-'0') + 8*n // finds overflow
	}
	return
}
