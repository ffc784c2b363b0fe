package cli

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/intlint/intlint/internal/driver"
)

func TestProgressIsRareAndLeavesNothingBehind(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "terminal"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if newProgress(file).terminal != nil {
		t.Error("a file gets a progress line")
	}
	p := &progress{terminal: file}
	p.show(driver.Progress{Done: 1, Total: 2, Package: "a"})
	p.next = p.next.Add(1000 * progressInterval) // however slow the machine
	p.show(driver.Progress{Done: 2, Total: 2, Package: "b"})
	p.clear()
	p.clear()
	const want = "\r\x1b[Kintlint: 1/2 packages  a\r\x1b[K"
	if got, err := os.ReadFile(file.Name()); string(got) != want {
		t.Errorf("wrote %q, %v; want %q", got, err, want)
	}
}
