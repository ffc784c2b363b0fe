package soundness

import (
	"fmt"
	"os/exec"
	"path"
	"path/filepath"
	"testing"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/eval/overlay"
	"github.com/intlint/intlint/internal/eval/probe"
)

// A group names exported functions that share state, and the seed of their inputs.
type group struct {
	seed    int
	entries []string
}

// execute analyses, instruments, compiles and runs a source file. It exists only in an overlay, beside package watch.
func execute(t *testing.T, source []byte, groups []group) []probe.Probe {
	watchDir, err := overlay.Dir(probe.WatchPath)
	if err != nil {
		t.Fatal(err)
	}
	dir := filepath.Join(watchDir, "generated")
	pkgs, err := analysed.Load(overlay.Files{filepath.Join(dir, "source.go"): source}, dir)
	if err != nil {
		t.Fatal(err)
	}
	build := probe.Build{WatchPath: probe.WatchPath, Fuel: true}
	if err := build.Instrument(pkgs[0], pkgs[0].Result.ExplainedSites()); err != nil {
		t.Fatal(err)
	}
	files, err := build.Files(watchDir)
	if err != nil {
		t.Fatal(err)
	}
	files[filepath.Join(dir, "main", "main.go")] = mainFile(groups)

	// Optimising the generated code would take far longer than it runs.
	program := filepath.Join(t.TempDir(), "generated.exe")
	if out, err := files.Go(t.Context(), "build", "-o", program, "-ldflags=-w", "-gcflags="+pkgs[0].PkgPath+"=-N -l -dwarf=false", filepath.Join(dir, "main")); err != nil {
		t.Fatalf("compiling: %v\n%s", err, out)
	}
	out, err := exec.CommandContext(t.Context(), program).CombinedOutput()
	if err != nil {
		t.Fatalf("running: %v\n%s", err, crashIn(out))
	}
	if err := build.Record(out); err != nil {
		t.Fatal(err)
	}
	return build.Probes
}

func mainFile(groups []group) []byte {
	source := fmt.Appendf(nil, "package main\nimport (%q; generated %q)\nfunc main() { exercise.Run(groups) }\nvar groups = []exercise.Group{\n",
		path.Join(path.Dir(probe.WatchPath), "exercise"), path.Join(probe.WatchPath, "generated"))
	for _, g := range groups {
		source = fmt.Appendf(source, "{Seed: %d, Functions: []any{", g.seed)
		for _, entry := range g.entries {
			source = fmt.Appendf(source, "generated.%s,", entry)
		}
		source = append(source, "}},\n"...)
	}
	return append(source, "}\n"...)
}
