package soundness

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/eval/generate"
	"github.com/intlint/intlint/internal/eval/overlay"
	"github.com/intlint/intlint/internal/eval/probe"
)

const exercisePath = "github.com/intlint/intlint/internal/eval/exercise"

// runLimit is far more than a program needs: its probes end every loop.
const runLimit = 5 * time.Minute

// A group names exported functions that share state, and the seed of their inputs.
type group struct {
	seed    int
	entries []string
}

// A program has a source file for each of the first few generate.Packages.
type program struct {
	sources [][]byte
	groups  []group
}

// An execution is a program's probes, with what they reported.
type execution struct {
	*probe.Build
	packages []analysed.Package
}

// limitsFile declares generate.Begin and generate.End. The analysis sees them empty, as it sees no probes.
const limitsFile = "limits.go"

func fileOf(pkg int) string { return generate.Packages[pkg] + ".go" }

var standardLibrary = sync.OnceValues(func() (*analysed.Library, error) { return analysed.LoadLibrary(generate.ImportPaths()...) })

// execute analyses, instruments, compiles and runs the program.
func (p program) execute(ctx context.Context) (execution, error) {
	e, err := p.instrument()
	if err != nil {
		return e, err
	}
	tools, err := standardToolchain()
	if err != nil {
		return e, err
	}
	if tools.dir, err = os.MkdirTemp("", "intlint-soundness"); err != nil {
		return e, err
	}
	defer os.RemoveAll(tools.dir)
	if err := p.compile(ctx, &tools, e.Build); err != nil {
		return e, err
	}
	executable, err := tools.link(ctx)
	if err != nil {
		return e, err
	}
	ctx, cancel := context.WithTimeout(ctx, runLimit)
	defer cancel()
	out, err := exec.CommandContext(ctx, executable).CombinedOutput()
	if err != nil {
		return e, fmt.Errorf("running: %w\n%s", err, crashIn(out))
	}
	return e, e.Record(out)
}

func (p program) instrument() (execution, error) {
	e := execution{Build: &probe.Build{WatchPath: probe.WatchPath, Fuel: true}}
	library, err := standardLibrary()
	if err != nil {
		return e, err
	}
	library = library.Clone()
	for i, source := range p.sources {
		name := generate.Packages[i]
		limits := fmt.Appendf(nil, "package %s\nfunc %s() {}\nfunc %s() {}", name, generate.Begin, generate.End)
		pkg, err := library.Add(name, overlay.Files{fileOf(i): source, limitsFile: limits})
		if err != nil {
			return e, err
		}
		if err := e.Instrument(pkg, pkg.Result.ExplainedSites()); err != nil {
			return e, err
		}
		e.packages = append(e.packages, pkg)
	}
	return e, nil
}

func (p program) compile(ctx context.Context, tools *toolchain, build *probe.Build) error {
	watch, err := build.Watch()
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
	for i := range p.sources {
		name := generate.Packages[i]
		limits := fmt.Appendf(nil, "package %s\nimport %q\nfunc %s() { exercise.Begin() }\nfunc %s() { exercise.End() }",
			name, exercisePath, generate.Begin, generate.End)
		if err := tools.compile(ctx, name, overlay.Files{fileOf(i): build.Instrumented[fileOf(i)], limitsFile: limits}, unoptimised...); err != nil {
			return err
		}
	}
	return tools.compile(ctx, "main", overlay.Files{"main.go": p.mainFile()}, unoptimised...)
}

var exerciseFiles = sync.OnceValues(func() (overlay.Files, error) { return overlay.Read(exercisePath) })

func (p program) mainFile() []byte {
	packages := generate.Packages[:len(p.sources)]
	source := fmt.Appendf(nil, "package main\nimport %q\n", exercisePath)
	for _, name := range packages {
		source = fmt.Appendf(source, "import %q\n", name)
	}
	if len(packages) > 1 {
		source = append(source, generate.SharedTypes+"type _ = "+packages[1]+".Small\n"...)
	}
	source = fmt.Appendf(source, "func main() { exercise.Run(groups, %#v) }\nvar groups = []exercise.Group{\n", packages)
	for _, g := range p.groups {
		source = fmt.Appendf(source, "{Seed: %d, Functions: []any{%s}},\n", g.seed, strings.Join(g.entries, ", "))
	}
	return append(source, "}\n"...)
}
