package driver_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"syscall"
	"testing"

	"github.com/intlint/intlint/internal/driver"
)

func init() {
	// A limit on the size of files cuts writes short, as a full disk does. It
	// starts when the go command, which would inherit it, has done its part.
	roles["full disk"] = func() {
		cfg := newConfig(os.Args[1], os.Args[2])
		fill := sync.OnceValue(func() error { return syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 100, Max: 100}) })
		cfg.Key = func(driver.Root) ([]byte, error) { return nil, fill() }
		lint(cfg)
	}
}

func TestFullCache(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	output, err := p.process("full disk").Output()
	must(t, err)
	equal(t, "output", lines(output), append(slices.Clone(threeLayersFindings), cacheTrouble))
	p.expectTwice(threeLayersFindings...)
}

func TestReadOnlyCache(t *testing.T) {
	t.Parallel()
	p := newProject(t, threeLayers)
	lintReadOnly := func() []string {
		p.setCacheMode(0o555)
		defer p.setCacheMode(0o755)
		cmd := p.process("lint")
		if os.Geteuid() == 0 {
			// Permissions do not bind root, so the run gives up its privileges by
			// becoming an ordinary user that owns the same files.
			cmd.SysProcAttr = &syscall.SysProcAttr{
				Cloneflags:  syscall.CLONE_NEWUSER,
				UidMappings: []syscall.SysProcIDMap{{ContainerID: 1000, HostID: 0, Size: 1}},
			}
		}
		output, err := cmd.Output()
		if cmd.Process == nil && cmd.SysProcAttr != nil {
			t.Skipf("running as root, and unable to stop: %v", err)
		}
		must(t, err)
		return lines(output)
	}
	troubled := append(slices.Clone(threeLayersFindings), cacheTrouble)

	equal(t, "with an empty cache", lintReadOnly(), troubled)
	p.run()
	equal(t, "with a complete cache", lintReadOnly(), threeLayersFindings)
	p.edit("mid/mid.go", "package mid", "package mid ")
	equal(t, "after an edit", lintReadOnly(), troubled)
}

func (p *project) setCacheMode(mode fs.FileMode) {
	must(p.t, filepath.WalkDir(p.CacheDir, func(name string, _ fs.DirEntry, err error) error {
		return errors.Join(err, os.Chmod(name, mode))
	}))
}
