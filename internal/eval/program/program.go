// Package program analyses, instruments, compiles and runs generated code.
package program

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"sync"
	"time"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/eval/generate"
	"github.com/intlint/intlint/internal/eval/probe"
	"github.com/intlint/intlint/internal/execute/overlay"
)

const exercisePath = "github.com/intlint/intlint/internal/eval/exercise"

// runLimit is far more than a program needs: its probes end every loop.
const runLimit = 5 * time.Minute

// A Program is analysed packages with their probes.
type Program struct {
	*probe.Build
	Packages []analysed.Package
}

// limitsFile declares generate.Begin and generate.End. The analysis sees them empty, as it sees no probes.
const limitsFile = "limits.go"

// FileOf names the source file of one of generate.Packages.
func FileOf(pkg int) string { return generate.Packages[pkg] + ".go" }

var standardLibrary = sync.OnceValues(func() (*analysed.Library, error) { return analysed.LoadLibrary(generate.ImportPaths()...) })

// Instrument analyses a source file for each of the first few generate.Packages, and adds the probes.
func Instrument(sources [][]byte) (Program, error) {
	p := Program{Build: &probe.Build{WatchPath: probe.WatchPath, CheckPath: probe.CheckPath, Fuel: true}}
	library, err := standardLibrary()
	if err != nil {
		return p, err
	}
	library = library.Clone()
	for i, source := range sources {
		name := generate.Packages[i]
		limits := fmt.Appendf(nil, "package %s\nfunc %s() {}\nfunc %s() {}", name, generate.Begin, generate.End)
		pkg, err := library.Add(name, overlay.Files{FileOf(i): source, limitsFile: limits})
		if err != nil {
			return p, err
		}
		if err := p.Instrument(pkg, pkg.Result.ExplainedSites()); err != nil {
			return p, err
		}
		p.Packages = append(p.Packages, pkg)
	}
	return p, nil
}

// Run returns all that the program prints. The declarations of its main package may use its packages and package exercise.
func (p Program) Run(ctx context.Context, main []byte) ([]byte, error) {
	tools, err := standardToolchain()
	if err != nil {
		return nil, err
	}
	if tools.dir, err = os.MkdirTemp("", "intlint-program"); err != nil {
		return nil, err
	}
	defer os.RemoveAll(tools.dir)
	if err := p.compile(ctx, &tools, main); err != nil {
		return nil, err
	}
	executable, err := tools.link(ctx)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, runLimit)
	defer cancel()
	out, err := exec.CommandContext(ctx, executable).CombinedOutput()
	if err != nil {
		return nil, fmt.Errorf("running: %w\n%s", err, CrashIn(out))
	}
	return out, nil
}

func (p Program) compile(ctx context.Context, tools *toolchain, main []byte) error {
	check, err := p.Check()
	if err != nil {
		return err
	}
	if err := tools.compile(ctx, probe.CheckPath, check); err != nil {
		return err
	}
	watch, err := p.Watch()
	if err != nil {
		return err
	}
	if err := tools.compile(ctx, probe.WatchPath, watch); err != nil {
		return err
	}
	exercise, err := exerciseFiles()
	if err != nil {
		return err
	}
	if err := tools.compile(ctx, exercisePath, exercise); err != nil {
		return err
	}
	// Optimising the generated code would take far longer than it runs.
	// Without intrinsics, a panic in a function such as bits.Div64 is seen to be the callee's.
	unoptimised := []string{"-N", "-l", "-d=ssa/intrinsics/off"}
	for i := range p.Packages {
		name := generate.Packages[i]
		limits := fmt.Appendf(nil, "package %s\nimport %q\nfunc %s() { exercise.Begin() }\nfunc %s() { exercise.End() }",
			name, exercisePath, generate.Begin, generate.End)
		if err := tools.compile(ctx, name, overlay.Files{FileOf(i): p.Instrumented[FileOf(i)], limitsFile: limits}, unoptimised...); err != nil {
			return err
		}
	}
	return tools.compile(ctx, "main", overlay.Files{"main.go": append(p.imports(), main...)}, unoptimised...)
}

var exerciseFiles = sync.OnceValues(func() (overlay.Files, error) { return overlay.Read(exercisePath) })

func (p Program) imports() []byte {
	names := generate.Packages[:len(p.Packages)]
	source := fmt.Appendf(nil, "package main\nimport %q\n", exercisePath)
	for _, name := range names {
		source = fmt.Appendf(source, "import %q\n", name)
	}
	if len(names) > 1 {
		source = append(source, generate.SharedTypes+"type _ = "+names[1]+".Small\n"...)
	}
	return source
}

var crashStart = regexp.MustCompile(`(?m)^(panic: |fatal error: |# \S+( \[\S+\])?\n\S+\.go:\d+)(.*\n){0,30}`)

// CrashIn picks a crash or a compiler's complaint out of a long output.
func CrashIn(output []byte) []byte { return crashStart.Find(output) }
