package fuzz

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/execute/harness"
	"github.com/intlint/intlint/internal/execute/process"
)

// A binary is a test program with checks and coverage, and a folder of its own.
type binary struct {
	session      *execute.Session
	program, dir string
}

// build compiles the tests of a package as the session's overlay has them.
func build(ctx context.Context, plan *execute.Plan, session *execute.Session, pkg *execute.Package) (*binary, error) {
	dir, err := os.MkdirTemp(session.Dir, "harness")
	if err != nil {
		return nil, err
	}
	b := &binary{session, filepath.Join(dir, "harness.exe"), dir}
	// Coverage of the standard library and of the harness would only distract the fuzzer. The last pattern that matches holds.
	const covered = "=-d=libfuzzer"
	cmd := session.Go(ctx, "test", "-c", "-vet=off", "-cover=false", "-ldflags=-s -w", "-o", b.program,
		"-gcflags=all"+covered, "-gcflags=std=", "-gcflags="+pkg.Path+covered, "-gcflags="+pkg.Path+"_test"+covered,
		"-gcflags="+path.Dir(plan.CheckPath)+"/...=", pkg.Path)
	var output bytes.Buffer
	cmd.Stdout, cmd.Stderr = &output, &output
	if err := process.Run(cmd); err != nil {
		return nil, fmt.Errorf("its harness does not build: %w\n%s", err, bytes.TrimSpace(output.Bytes()))
	}
	return b, nil
}

// inNewFolder gives the same program with an empty log and corpus.
func (b binary) inNewFolder() (_ *binary, err error) {
	if b.dir, err = os.MkdirTemp(b.dir, "run"); err != nil {
		return nil, err
	}
	return &b, errors.Join(os.WriteFile(b.log(), nil, 0o600), os.Mkdir(b.corpus(), 0o700), b.emptyWork())
}

func (b *binary) log() string    { return filepath.Join(b.dir, "log") }
func (b *binary) corpus() string { return filepath.Join(b.dir, "corpus") }

// work is the program's working directory, home and place for temporary files.
func (b *binary) work() string { return filepath.Join(b.dir, "work") }

// emptyWork removes what the last run left, such as an input that crashed it.
func (b *binary) emptyWork() error {
	return errors.Join(os.RemoveAll(b.work()), os.Mkdir(b.work(), 0o700))
}

// An order is one run of a binary.
type order struct {
	flags  []string
	inputs []harness.Note
	banned []string
	budget time.Duration
}

// grace is how much longer than its budget a program may take to start and to stop.
const grace = 5 * time.Second

// run returns the end of what the program printed, and an error unless it ended well.
func (b *binary) run(ctx context.Context, o order) (output string, err error) {
	var inputs strings.Builder
	for _, note := range o.inputs {
		inputs.WriteString(note.String())
	}
	inputsFile := filepath.Join(b.dir, "inputs")
	if err := os.WriteFile(inputsFile, []byte(inputs.String()), 0o600); err != nil {
		return "", err
	}
	crashFile := filepath.Join(b.dir, "crash")
	ctx, cancel := context.WithTimeout(ctx, o.budget+grace)
	defer cancel()
	cmd := b.session.Command(ctx, b.program, o.flags...)
	cmd.Dir = b.work()
	cmd.Env = append(cmd.Env, "HOME="+b.work(), "TMPDIR="+b.work(), "TMP="+b.work(), "PWD="+b.work(),
		harness.LogVariable+"="+b.log(), harness.InputsVariable+"="+inputsFile,
		harness.CrashVariable+"="+crashFile, harness.BannedVariable+"="+strings.Join(o.banned, " "), harness.BudgetVariable+"="+o.budget.String())
	printed := new(tail)
	cmd.Stdout, cmd.Stderr = printed, printed
	err = process.Run(cmd)
	crash, _ := os.ReadFile(crashFile) // A harness that failed to start has none.
	_ = os.Remove(crashFile)
	return string(printed.kept) + "\n" + string(crash), err
}

// notes lists the notes of one kind that the program has logged in all its runs.
func (b *binary) notes(kind harness.Kind) []harness.Note {
	var notes []harness.Note
	for _, note := range harness.ReadNotes(b.log()) {
		if note.Kind == kind {
			notes = append(notes, note)
		}
	}
	return notes
}

// A tail keeps the end of an output. Code under test may print for every input.
type tail struct{ kept []byte }

const maxTail = 1 << 17

func (t *tail) Write(output []byte) (int, error) {
	if t.kept = append(t.kept, output...); len(t.kept) > 2*maxTail {
		t.kept = t.kept[:copy(t.kept, t.kept[len(t.kept)-maxTail:])]
	}
	return len(output), nil
}
