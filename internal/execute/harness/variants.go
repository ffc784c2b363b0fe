package harness

import (
	"bytes"
	"unicode/utf8"
)

// maxPlaces limits where one text is varied.
const maxPlaces = 192

// edgeNumerals lie just beyond the integer types, or at their ends.
var edgeNumerals = []string{
	"0", "-1", "-9", "256", "65536", "2147483648", "4294967296", "9223372036854775807", "-9223372036854775808",
	"9223372036854775808", "18446744073709551615", "28446744073709551616", "1e19",
}

// variants tries the ways in which input is most often bad: it ends early, lacks a part, or has an extreme number.
// A fuzzer that changes bytes at random takes long to do any of these and keep the rest well-formed.
func variants(text []byte, try func([]byte)) {
	replace := func(start, end int, with string) {
		try(append(append(bytes.Clone(text[:start]), with...), text[end:]...))
	}
	for end := 0; end < len(text); end += 1 + len(text)/maxPlaces {
		try(text[:end])
	}
	if !utf8.Valid(text) || bytes.IndexByte(text, 0) >= 0 || len(text) <= 16 {
		for at := 0; at < min(len(text), maxPlaces); at++ {
			for _, b := range []byte{0, 1, 0x7f, 0x80, 0xff, text[at] ^ 1, text[at] ^ 4} {
				replace(at, at+1, string([]byte{b}))
			}
			for width := 2; width <= 8 && at+width <= len(text); width *= 2 {
				replace(at, at+width, "\x00\x00\x00\x00\x00\x00\x00\x00"[:width])
				replace(at, at+width, "\xff\xff\xff\xff\xff\xff\xff\xff"[:width])
			}
		}
	}
	numbers := 0
	for start, places := 0, 0; start < len(text); start, places = tokenEnd(text, start), places+1 {
		end := tokenEnd(text, start)
		if isDigit(text[start]) && numbers < maxPlaces/4 {
			numbers++
			for _, numeral := range edgeNumerals {
				replace(start, end, numeral)
			}
		}
		if places >= maxPlaces {
			continue
		}
		replace(start, end, "")
		if isDigit(text[start]) || isLetter(text[start]) {
			replace(start, end, " ")
			replace(start, end, "-")
		} else {
			replace(start, start, string(text[start:end]))
			replace(start, end, "\t")
		}
		if i := bytes.IndexByte([]byte("\"'([{<\n"), text[start]); i >= 0 {
			if length := bytes.IndexByte(text[end:], "\"')]}>\n"[i]); length > 0 {
				for _, content := range []string{"", " ", "-", "-1"} {
					replace(end, end+length, content)
				}
			}
		}
	}
}

func isDigit(b byte) bool  { return '0' <= b && b <= '9' }
func isLetter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' || b == '_' }

// tokenEnd passes over a number, a word, or one other byte.
func tokenEnd(text []byte, start int) int {
	end := min(start+1, len(text))
	for end < len(text) && (isDigit(text[start]) && isDigit(text[end]) || isLetter(text[start]) && isLetter(text[end])) {
		end++
	}
	return end
}

// numberFrom finds the next digits. If there are none, the place is the end of the text.
func numberFrom(text []byte, start int) (int, int) {
	for start < len(text) && !isDigit(text[start]) {
		start++
	}
	return start, tokenEnd(text, start)
}
