package seed

import (
	"encoding/base64"
	"encoding/hex"
	"go/ast"
	"go/types"
	"strings"
)

// decoderOf guesses from a function's name which encoding it undoes, as tests wrap decoders in helpers such as mustHex.
func decoderOf(fun ast.Expr) func(string) (string, bool) {
	name := strings.ToLower(lastName(fun))
	if name == "decodestring" {
		name = strings.ToLower(types.ExprString(fun))
	}
	switch {
	case strings.Contains(name, "hex"):
		return fromHex
	case strings.Contains(name, "base64"), strings.Contains(name, "b64"):
		return fromBase64
	}
	return nil
}

var hexLayout = strings.NewReplacer(" ", "", "\t", "", "\r", "", "\n", "", "0x", "")

func fromHex(text string) (string, bool) {
	digits := hexLayout.Replace(text)
	if len(text) == maxValueSize {
		digits = digits[:len(digits)&^1] // the cut may have split a byte
	}
	data, err := hex.DecodeString(digits)
	return string(data), err == nil && len(data) > 0
}

// plainHex decodes a text that can hardly be anything else: not a word such as "face", nor a number or a date.
func plainHex(text string) (string, bool) {
	const letters = "abcdefABCDEF"
	if strings.Trim(text, letters+"0123456789x \t\r\n") != "" {
		return "", false
	}
	data, ok := fromHex(text)
	isMixed := strings.ContainsAny(text, letters) && strings.ContainsAny(text, "0123456789")
	return data, ok && (isMixed && len(data) >= 2 || strings.HasPrefix(text, "0") && len(data) >= 4)
}

var standardAlphabet = strings.NewReplacer("-", "+", "_", "/", "=", "", " ", "", "\t", "")

func fromBase64(text string) (string, bool) {
	data, err := base64.RawStdEncoding.DecodeString(standardAlphabet.Replace(text))
	return string(data), err == nil && len(data) > 0
}
