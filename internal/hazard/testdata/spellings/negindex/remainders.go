package negindex

import "strings"

func PadToBlockOK(data []byte, block int) []byte { return make([]byte, block-len(data)%block) }

func RoundToBlockOK(data []byte, block int) []byte {
	return make([]byte, len(data)+block-len(data)%block)
}

func PadToOther(text string, width, block int) string {
	return strings.Repeat(" ", width-len(text)) + strings.Repeat(" ", block) // finds negindex
}
