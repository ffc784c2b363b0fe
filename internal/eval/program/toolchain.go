package program

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/intlint/intlint/internal/eval/generate"
	"github.com/intlint/intlint/internal/execute/overlay"
)

// A toolchain builds one program with the compiler and the linker alone. The go
// command would keep every program in its cache, which is gigabytes in a long run.
type toolchain struct {
	dir      string
	tools    string
	archives []byte // in the format of -importcfg
}

var standardToolchain = sync.OnceValues(func() (toolchain, error) {
	tools, err := exec.Command("go", "env", "GOTOOLDIR").Output()
	if err != nil {
		return toolchain{}, fmt.Errorf("locating the compiler: %w", err)
	}
	const format = "{{if .Export}}packagefile {{.ImportPath}}={{.Export}}{{end}}"
	list := exec.Command("go", slices.Concat([]string{"list", "-export", "-deps", "-f", format, exercisePath}, generate.ImportPaths())...)
	list.Env = append(os.Environ(), overlay.NoCgo)
	archives, err := list.Output()
	if err != nil {
		return toolchain{}, fmt.Errorf("building the standard library: %w", err)
	}
	return toolchain{tools: strings.TrimSpace(string(tools)), archives: archives}, nil
})

// compile builds a package for later ones to import. Each file keeps its name in the program's stack traces.
func (c *toolchain) compile(ctx context.Context, path string, files overlay.Files, flags ...string) error {
	dir, err := os.MkdirTemp(c.dir, "package")
	if err != nil {
		return err
	}
	archive := filepath.Join(c.dir, filepath.Base(path)+".a")
	args := append([]string{"-p", path, "-o", archive, "-pack", "-dwarf=false", "-trimpath", dir}, flags...)
	for _, name := range files.Names() {
		written := filepath.Join(dir, filepath.Base(name))
		if err := os.WriteFile(written, files[name], 0o600); err != nil {
			return err
		}
		args = append(args, written)
	}
	err = c.run(ctx, "compile", args...)
	c.archives = fmt.Appendf(slices.Clip(c.archives), "packagefile %s=%s\n", path, archive) // The last line for a path counts.
	return err
}

func (c *toolchain) link(ctx context.Context) (program string, err error) {
	program = filepath.Join(c.dir, "main.exe")
	return program, c.run(ctx, "link", "-w", "-s", "-o", program, filepath.Join(c.dir, "main.a"))
}

func (c *toolchain) run(ctx context.Context, tool string, args ...string) error {
	config := filepath.Join(c.dir, "importcfg")
	if err := os.WriteFile(config, c.archives, 0o600); err != nil {
		return err
	}
	cmd := exec.CommandContext(ctx, filepath.Join(c.tools, tool), append([]string{"-importcfg", config}, args...)...)
	cmd.Env = append(os.Environ(), "GOGC=400")
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", tool, err, out)
	}
	return nil
}
