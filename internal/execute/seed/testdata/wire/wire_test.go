package wire

import (
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"testing"
)

const prefix = "a="

type row struct {
	name string `json:"label"`
	in   string
}

var table = []row{
	{"first case", prefix + "1;"},
	{name: "second case", in: "c0ffee01"},
}

func check(s string) { Last(s) }

func TestTable(t *testing.T) {
	for _, c := range table {
		t.Run("sub test", func(t *testing.T) { check(c.in) })
	}
}

func TestBytes(t *testing.T) {
	b := []byte{tag, 'x', 3: 1 << 4}
	b = append(b, "end"...)
	h, _ := hex.DecodeString("1234")
	s, _ := base64.StdEncoding.DecodeString("aGk/")
	for _, in := range [][]byte{b, h, s, {9, 8}} {
		if err := Parse(in); err != nil {
			t.Errorf("it failed: %v", err)
		}
	}
	json.Valid(nil)
}

func FuzzParse(f *testing.F) {
	f.Fuzz(func(t *testing.T, b []byte, n int) { Parse(b) })
}
