package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// TestNeovim has a real client, set up as the docs say, go from a finding to its fix.
func TestNeovim(t *testing.T) {
	t.Parallel()
	nvim, err := exec.LookPath("nvim")
	if err != nil && os.Getenv("INTLINT_TEST_TOOLS") == "required" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	page, err := os.ReadFile(filepath.Join("..", "..", "docs", "editors.md"))
	if err != nil {
		t.Fatal(err)
	}
	_, setup, _ := strings.Cut(string(page), "```lua")
	setup, _, _ = strings.Cut(setup, "```")
	steps, err := filepath.Abs(filepath.Join("testdata", "neovim.lua"))
	if err != nil {
		t.Fatal(err)
	}

	home := t.TempDir()
	project := filepath.Join(home, "größe einer fläche")
	if err := os.Mkdir(project, 0o777); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"init.lua": setup,
		"go.mod":   "module example.com/area\n\ngo 1.24\n",
		"area.go":  "package area\r\n\r\nfunc Area(größe, h uint32) uint64 {\r\n\treturn /* 😀 */ uint64(größe * h)\r\n}\r\n",
	} {
		if err := os.WriteFile(filepath.Join(project, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}

	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, nvim, "--headless", "--clean", "-u", "init.lua", "-l", steps)
	cmd.Dir = project
	cmd.Env = append(cmd.Environ(), "INTLINT_CACHE="+filepath.Join(home, "cache"), "XDG_STATE_HOME="+home, "XDG_DATA_HOME="+home)
	if output, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(output), "all steps passed") {
		t.Fatalf("nvim: %v\n%s", err, output)
	}
}
