package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestRead(t *testing.T) {
	name := filepath.Join(t.TempDir(), "file")
	read := func(content string) (string, error) {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		return Read(name, 1<<20)
	}
	for _, content := range []string{
		"aé\n", "aé\r\n", "aé\r", "\ufeffaé\n",
		"\xff\xfea\x00\xe9\x00\r\x00\n\x00", "a\x00\xe9\x00\n\x00",
		"\xfe\xff\x00a\x00\xe9\x00\n", "\x00a\x00\xe9\x00\n",
	} {
		if got, err := read(content); got != "aé\n" || err != nil {
			t.Errorf("%q reads as %q, %v", content, got, err)
		}
	}
	if _, err := read(strings.Repeat("a", 1<<20+1)); err == nil || !strings.Contains(err.Error(), "limit of 1 MiB") {
		t.Errorf("a file past the limit gives %v", err)
	}
}
