package signedbyte

import "slices"

func Class(table *[256]uint8, b byte) uint8 {
	c := Char(b)
	return table[c] // finds signedbyte
}

func ClassOK(table *[256]uint8, b byte) uint8 {
	c := uint8(b)
	return table[c]
}

func Tally(text string) (seen [256]int) {
	for i := range len(text) {
		at := int(CChar(text[i]))
		seen[at] += 1 // finds signedbyte
	}
	return
}

func TallyOK(text string) (seen [256]int) {
	for i := range len(text) {
		at := int(text[i])
		seen[at] += 1
	}
	return
}

func Marks(data []byte) (seen [256]bool) {
	for b := range slices.Values(data) {
		seen[int8(b)] = true // finds signedbyte
	}
	return
}

func MarksOK(data []byte) (seen [256]bool) {
	for b := range slices.Values(data) {
		seen[b] = true
	}
	return
}

func WeightOK(table *[128]int, data [1]byte) int {
	c := int8(data[0])
	if c < 0 {
		return 0
	}
	return table[c]
}

func signedOK(b byte) int { return int(b) }

func GlyphOK(font *[256]rune, data [2]byte) rune {
	return font[signedOK(data[0])]
}

func Accented(c Char) bool {
	return 0xC0 <= int(c) // finds signedbyte
}

func AccentedOK(c Char) bool {
	return 0xC0 <= int(byte(c))
}

func (e *Entry) Deleted() bool {
	first := int32(e.Name[0])
	return first == 0xE5 // finds signedbyte
}

func (e *Entry) DeletedOK() bool {
	first := int32(uint8(e.Name[0]))
	return first == 0xE5
}

func MarkerOK(c CChar) string {
	switch int(c) & 0xFF {
	case 0xFF:
		return "end"
	}
	return ""
}

func High[T ~int8](c T) bool {
	high := int(c) > 127 // finds signedbyte
	return high
}

func HighOK[T ~int8](c T) bool {
	high := int(uint8(c)) > 127
	return high
}

func Upper(b byte) byte {
	c := Char(b)
	return byte(c >> 4) // finds signedbyte
}

func UpperOK(b byte) byte {
	c := uint8(b)
	return byte(c >> 4)
}

func Sixteenths(b byte) byte {
	return byte(CChar(b) / 16) // finds signedbyte
}

func SixteenthsOK(b byte) byte {
	return byte(b / 16)
}

func (e *Entry) Code() uint32 {
	return uint32(uint8(e.Name[0]))<<8 | uint32(e.Name[1]) // finds signedbyte
}

func Pack(chars [4]Char) (word uint32) {
	for _, c := range chars {
		word <<= 8
		word |= uint32(c) // finds signedbyte
	}
	return
}

func PackOK(chars [4]Char) (word uint32) {
	for _, c := range chars {
		word <<= 8
		word |= uint32(c) & 0xFF
	}
	return
}

func Join[T ~int8](hi, lo T) uint16 {
	return uint16(uint8(hi))<<8 | uint16(lo) // finds signedbyte
}

func Weight(table *[128]int, data [1]byte) int {
	c := int8(data[0])
	return table[c] // finds signedbyte
}

func signed(b byte) int { return int(int8(b)) }

func Glyph(font *[256]rune, data [2]byte) rune {
	return font[signed(data[0])] // finds signedbyte or negindex
}

func Marker(c CChar) string {
	switch int(c) {
	case 0xFF: // finds signedbyte
		return "end"
	}
	return ""
}

func (e *Entry) CodeOK() uint32 {
	return uint32(uint8(e.Name[0]))<<8 | uint32(uint8(e.Name[1]))
}

func JoinOK[T ~int8](hi, lo T) uint16 {
	return uint16(uint8(hi))<<8 | uint16(uint8(lo))
}
