package execute

import (
	"bytes"
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/execute/check"
	"github.com/intlint/intlint/internal/execute/overlay"
	"github.com/intlint/intlint/internal/execute/process"
)

// A Session is a temporary folder with the overlay of a plan, and what the programs built with it have recorded.
// Several commands may run at once, but only one goroutine may read.
type Session struct {
	Dir string // which Close removes

	Reached  map[int]bool // by the ID of the operation
	Failures []Failure    // in the order in which they happened

	plan    *Plan
	overlay string
	records *os.File
	partial []byte // a record that is still being written
}

// Start writes the overlay as it is now. Each session has records of its own.
func (p *Plan) Start() (*Session, error) { return p.start(p.Overlay) }

// StartWithHarness is Start with package harness, and with more files, which may import it.
func (p *Plan) StartWithHarness(more overlay.Files) (*Session, error) {
	files := maps.Clone(p.Overlay)
	maps.Copy(files, more)
	if err := p.home.installHarness(files); err != nil {
		return nil, err
	}
	return p.start(files)
}

func (p *Plan) start(files overlay.Files) (*Session, error) {
	dir, err := os.MkdirTemp("", "intlint")
	if err != nil {
		return nil, err
	}
	s := &Session{Dir: dir, Reached: map[int]bool{}, plan: p}
	if s.Dir, err = filepath.Abs(dir); err == nil {
		s.overlay, err = files.Write(s.Dir)
	}
	if err == nil {
		s.records, err = os.Create(filepath.Join(s.Dir, "records"))
	}
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	return s, nil
}

// Close removes the session's folder.
func (s *Session) Close() error { return errors.Join(s.records.Close(), os.RemoveAll(s.Dir)) }

// Command prepares a program that records to this session. Run it with process.Run.
func (s *Session) Command(ctx context.Context, name string, args ...string) *exec.Cmd {
	cmd := process.Command(ctx, name, args...)
	cmd.Env = append(os.Environ(), check.RecordsVariable+"="+s.records.Name())
	return cmd
}

// Go is Command for a subcommand of go that builds, with the overlay and the tags of the plan.
func (s *Session) Go(ctx context.Context, subcommand string, args ...string) *exec.Cmd {
	flags := []string{subcommand, "-overlay=" + s.overlay}
	if len(s.plan.tags) > 0 {
		flags = append(flags, "-tags="+strings.Join(s.plan.tags, ","))
	}
	cmd := s.Command(ctx, "go", slices.Concat(flags, args)...)
	// A go command that is killed leaves its work folder behind.
	cmd.Dir, cmd.Env = s.plan.dir, append(cmd.Env, "GOTMPDIR="+s.Dir)
	return cmd
}

// Read takes in what has been recorded since it was last called.
func (s *Session) Read() error {
	fresh, err := io.ReadAll(s.records)
	rest := append(s.partial, fresh...)
	for {
		line, after, isWhole := bytes.Cut(rest, []byte("\n"))
		if !isWhole {
			s.partial = rest
			return err
		}
		s.take(string(line))
		rest = after
	}
}
