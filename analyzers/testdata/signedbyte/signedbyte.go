package signedbyte

var classes [256]int

func Class(b []byte) int {
	return classes[int8(b[0])] // want `\(signedbyte\)$`
}

func Unsigned(b []byte) int { return classes[b[0]] }
