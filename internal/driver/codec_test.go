package driver

import (
	"strings"
	"testing"
)

func TestKeptDecodersReadValuesOfAnyLength(t *testing.T) {
	for _, length := range []int{0, 1, 100, 130, 300, 70_000, 5} {
		want := strings.Repeat("x", length)
		data, err := encode(&consultation{Path: want})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := decodePlain[consultation](data[:len(data)-1]); err == nil {
			t.Errorf("%d bytes: a truncated value was read", length)
		}
		for range 2 {
			if got, err := decodePlain[consultation](data); err != nil || got.Path != want {
				t.Errorf("%d bytes: got %v", length, err)
			}
		}
	}
}
