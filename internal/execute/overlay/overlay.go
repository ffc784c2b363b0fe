// Package overlay runs the go command on edited sources without touching the originals.
package overlay

import (
	"context"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/driver"
)

// NoCgo is the setting under which the harnesses both analyse and build, so
// that they see the same files, and the same ones on every machine.
const NoCgo = "CGO_ENABLED=0"

// Files maps absolute file names to the text that replaces them. The files need not exist.
type Files map[string][]byte

// Names lists the files in order.
func (f Files) Names() []string { return slices.Sorted(maps.Keys(f)) }

// Read returns the files of a package, without its tests.
func Read(importPath string) (Files, error) {
	out, err := exec.Command("go", "list", "-f", `{{range .GoFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}`, importPath).Output()
	if err != nil {
		return nil, fmt.Errorf("listing %s: %w", importPath, err)
	}
	files := Files{}
	for line := range strings.Lines(string(out)) {
		name := filepath.Clean(strings.TrimSpace(line))
		if files[name], err = os.ReadFile(name); err != nil {
			return nil, err
		}
	}
	return files, nil
}

// Go runs a go subcommand with the files replaced, and returns all that it printed.
func (f Files) Go(ctx context.Context, subcommand string, args ...string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "intlint-overlay")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	index, err := f.Write(dir)
	if err != nil {
		return nil, err
	}
	cmd := exec.CommandContext(ctx, "go", append([]string{subcommand, "-overlay", index}, args...)...)
	cmd.Env = append(os.Environ(), NoCgo)
	return cmd.CombinedOutput()
}

// Write stores the files in dir, and returns the name to give to -overlay.
func (f Files) Write(dir string) (index string, err error) { return driver.WriteOverlay(dir, f) }

// Dir returns the directory of a package, which is where a replacement of its files belongs.
func Dir(importPath string) (string, error) {
	out, err := exec.Command("go", "list", "-f", "{{.Dir}}", importPath).Output()
	if err != nil {
		return "", fmt.Errorf("locating %s: %w", importPath, err)
	}
	return strings.TrimSpace(string(out)), nil
}
