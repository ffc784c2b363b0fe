package execute

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os/exec"
	"path"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/intlint/intlint/internal/execute/check"
	"github.com/intlint/intlint/internal/execute/overlay"
)

//go:embed check/*.go harness/*.go
var source embed.FS

// checkFolder starts with an underscore so that no pattern matches it.
const checkFolder = "_intlint/check"

// harnessFolder stands beside it.
const harnessFolder = "harness"

// A home is where the overlay puts package check. In a main module it needs no
// requirement and no vendoring, and every other module of the build can import it.
type home struct {
	path, dir string

	moduleCache string
	imports     []string // all that package check depends on
}

func findHome(ctx context.Context, dir string, roots []*Package) (*home, error) {
	env, err := goLines(ctx, dir, "env", "GOROOT", "GOMODCACHE", "GOMOD", "GOWORK")
	if err != nil {
		return nil, err
	}
	if len(env) < 4 {
		return nil, fmt.Errorf("go env printed %q", env)
	}
	standard := filepath.Join(env[0], "src")
	h := &home{path: checkFolder, dir: filepath.Join(standard, checkFolder), moduleCache: env[1]}
	if h.imports, err = goLines(ctx, dir, "list", "-deps", "runtime", "sync", "syscall"); err != nil {
		return nil, err
	}
	inModule := filepath.Base(env[2]) == "go.mod" || env[3] != "" && env[3] != "off"
	if !inModule || slices.ContainsFunc(roots, func(pkg *Package) bool { return isWithin(standard, pkg.Dir) }) {
		return h, nil
	}
	main, err := goLines(ctx, dir, "list", "-m", "-f", "{{.Path}}\n{{.Dir}}")
	if err != nil {
		return nil, err
	}
	if len(main) < 2 {
		return nil, errors.New("there is no main module")
	}
	h.path, h.dir = path.Join(main[0], checkFolder), filepath.Join(main[1], checkFolder)
	return h, nil
}

// obstacle says why a package cannot have checks, if so.
func (h *home) obstacle(pkg *Package) string {
	switch {
	case slices.Contains(h.imports, pkg.Path) || strings.HasPrefix(pkg.Path, "runtime/"):
		return "the checks themselves depend on it"
	case h.moduleCache != "" && isWithin(h.moduleCache, pkg.Dir):
		return "the go command replaces no file in the module cache"
	}
	return ""
}

// install adds package check to files, with room for so many operations.
func (h *home) install(files overlay.Files, operations int) error {
	if h.moduleCache != "" && isWithin(h.moduleCache, h.dir) {
		return errors.New("the go command replaces no file of a downloaded toolchain: name only packages of your own module")
	}
	own, err := CheckFiles(operations)
	for name, text := range own {
		files[filepath.Join(h.dir, name)] = text
	}
	return err
}

// CheckFiles returns the files of package check, by their base names, for a build with so many operations.
func CheckFiles(operations int) (overlay.Files, error) {
	files, err := embedded("check")
	if err != nil {
		return nil, err
	}
	files["size.go"] = fmt.Appendf(nil, "package check\n\nconst operations = %d\n", operations+1)
	return files, nil
}

func (h *home) installHarness(files overlay.Files) error {
	own, err := embedded(harnessFolder)
	checkImport := strconv.Quote(reflect.TypeFor[check.Event]().PkgPath())
	for name, text := range own {
		files[filepath.Join(filepath.Dir(h.dir), harnessFolder, name)] = bytes.ReplaceAll(text, []byte(checkImport), []byte(strconv.Quote(h.path)))
	}
	return err
}

func embedded(folder string) (overlay.Files, error) {
	names, err := fs.Glob(source, folder+"/*.go")
	if err != nil {
		return nil, err
	}
	files := overlay.Files{}
	for _, name := range names {
		text, err := source.ReadFile(name)
		if err != nil {
			return nil, err
		}
		// The constraint sets the language version, whatever the go line of the module says.
		if !bytes.HasPrefix(text, []byte("//go:build go1.")) {
			text = append([]byte("//go:build go1.21\n\n"), text...)
		}
		if !strings.HasSuffix(name, "_test.go") {
			files[path.Base(name)] = text
		}
	}
	return files, nil
}

func isWithin(dir, name string) bool {
	relative, err := filepath.Rel(dir, name)
	return err == nil && filepath.IsLocal(relative)
}

func goLines(ctx context.Context, dir string, args ...string) ([]string, error) {
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir = dir
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return nil, fmt.Errorf("go %s: %s", args[0], bytes.TrimSpace(exit.Stderr))
	}
	return strings.Split(strings.TrimSuffix(strings.ReplaceAll(string(out), "\r", ""), "\n"), "\n"), err
}
