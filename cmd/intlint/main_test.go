package main

import (
	"errors"
	"fmt"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/hazard"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"intlint": main, "intlint-faulty": faultyMain, "cacheprog": cacheProgram})
}

// faultyMain is main with an analysis that panics when it looks into an imported type named Cursed.
func faultyMain() {
	run := hazard.Analyzer.Run
	hazard.Analyzer.Run = func(pass *analysis.Pass) (any, error) {
		faulty := *pass
		faulty.ImportObjectFact = func(object types.Object, fact analysis.Fact) bool {
			if object.Name() == "Cursed" {
				panic("planted fault")
			}
			return pass.ImportObjectFact(object, fact)
		}
		return run(&faulty)
	}
	main()
}

func TestScripts(t *testing.T) {
	tool, err := exec.LookPath("intlint")
	if err != nil {
		t.Fatal(err)
	}
	buildCache, err := exec.Command("go", "env", "GOCACHE").Output()
	if err != nil {
		t.Fatal(err)
	}
	cache := t.TempDir()
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("testdata", "script"),
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars,
				"INTLINT="+tool, "INTLINT_CACHE="+cache,
				"GOCACHE="+strings.TrimSpace(string(buildCache)), "GOPATH="+filepath.Join(env.WorkDir, ".gopath"),
				"GOPROXY=off", "GOTOOLCHAIN=local",
				"GIT_CONFIG_NOSYSTEM=1", "GIT_CEILING_DIRECTORIES="+filepath.Dir(env.WorkDir),
				"GIT_AUTHOR_NAME=test", "GIT_AUTHOR_EMAIL=test@example.com",
				"GIT_COMMITTER_NAME=test", "GIT_COMMITTER_EMAIL=test@example.com",
			)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status":  status,
			"agree":   agree,
			"replace": replace,
		},
	})
}

// status N COMMAND... runs a command that must exit with status N, and not by a panic.
func status(ts *testscript.TestScript, _ bool, args []string) {
	want, err := strconv.Atoi(args[0])
	ts.Check(err)
	if got := exitStatus(ts, args[1:]...); got != want {
		ts.Fatalf("exit status %d; want %d", got, want)
	}
}

func exitStatus(ts *testscript.TestScript, command ...string) int {
	err := ts.Exec(command[0], command[1:]...)
	if strings.Contains(ts.ReadFile("stderr"), "goroutine ") {
		ts.Fatalf("%s printed a stack trace", command)
	}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	ts.Check(err)
	return 0
}

// agree ARGS... checks that every driver reports the same, with and without its
// cache, and leaves those findings on standard output.
func agree(ts *testscript.TestScript, _ bool, args []string) {
	vet := []string{"go", "vet", "-vettool=" + ts.Getenv("INTLINT")}
	var want []string
	for i, driver := range []struct {
		command      []string
		stream       string
		withFindings int
	}{
		{[]string{"intlint", "--no-cache"}, "stdout", 1},
		{[]string{"intlint"}, "stdout", 1},
		{[]string{"intlint"}, "stdout", 1},
		{vet, "stderr", 1},
		{vet, "stderr", 1},
		{[]string{"intlint", "multichecker"}, "stderr", 3},
	} {
		// To see test files the multichecker analyses package testing and all
		// below it, which is slow. It does so only where the flag asks for them.
		expected := want
		if slices.Contains(driver.command, "multichecker") && !slices.Contains(args, "--tests") {
			driver.command = append(driver.command, "-test=false")
			expected = slices.DeleteFunc(slices.Clone(want), func(line string) bool { return strings.Contains(line, "_test.go:") })
		}
		exit := exitStatus(ts, slices.Concat(driver.command, args)...)
		var got []string
		for line := range strings.Lines(ts.ReadFile(driver.stream)) {
			line = strings.TrimPrefix(line, ts.MkAbs(".")+string(filepath.Separator))
			got = append(got, strings.TrimPrefix(filepath.ToSlash(line), "./"))
		}
		if slices.Sort(got); i == 0 {
			want, expected = got, got
		}
		if !slices.Equal(got, expected) || exit != min(len(expected), 1)*driver.withFindings {
			ts.Fatalf("%s exits with %d and reports\n%s\nbut the first run reports\n%s", driver.command, exit, got, want)
		}
	}
	fmt.Fprint(ts.Stdout(), strings.Join(want, ""))
}

// replace FILE OLD NEW changes text that must be there. OLD and NEW may hold Go's escapes.
func replace(ts *testscript.TestScript, _ bool, args []string) {
	unescape := func(text string) string {
		text, err := strconv.Unquote(`"` + strings.ReplaceAll(text, `"`, `\"`) + `"`)
		ts.Check(err)
		return text
	}
	content, old := ts.ReadFile(args[0]), unescape(args[1])
	if !strings.Contains(content, old) {
		ts.Fatalf("%s does not hold %q", args[0], old)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(content, old, unescape(args[2]))), 0o666))
}
