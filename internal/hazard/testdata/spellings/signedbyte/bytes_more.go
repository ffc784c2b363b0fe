package signedbyte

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
