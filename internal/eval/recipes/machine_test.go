package recipes

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
)

const repositoryURL = "https://github.com/intlint/intlint"

var (
	sourceRoot string // of intlint
	shared     string // a directory for what is made once for all tests
	goEnv      = variables{}
)

func TestMain(m *testing.M) {
	if err := prepareMachine(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(shared)
	m.Run()
}

func prepareMachine() (err error) {
	for _, name := range []string{"GOCACHE", "GOMODCACHE", "GOENV"} {
		value, err := exec.Command("go", "env", name).Output()
		if err != nil {
			return err
		}
		goEnv[name] = strings.TrimSpace(string(value))
	}
	if sourceRoot, err = filepath.Abs("../../.."); err != nil {
		return err
	}
	shared, err = os.MkdirTemp("", "intlint-recipes")
	return err
}

func need(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("INTLINT_TEST_TOOLS") == "required" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

type variables map[string]string

func (v variables) with(more variables) variables {
	all := variables{}
	maps.Copy(all, v)
	maps.Copy(all, more)
	return all
}

// A shell runs programs in a directory.
type shell struct {
	t   *testing.T
	dir string
	env variables
}

// newShell starts in an empty directory. It inherits only PATH, so that the variables of a real CI run stay out.
func newShell(t *testing.T) shell {
	if runtime.GOOS == "windows" {
		t.Skip("the runners imitate Linux hosts")
	}
	need(t, "bash")
	need(t, "git")
	return shell{t, t.TempDir(), goEnv.with(variables{
		"PATH": os.Getenv("PATH"), "HOME": t.TempDir(),
		"GOPROXY": "off", "GOSUMDB": "off", "GOTOOLCHAIN": "local", "GOFLAGS": "-buildvcs=false -modcacherw",
		"GIT_ALLOW_PROTOCOL": "file", "GIT_CONFIG_NOSYSTEM": "1",
		"GIT_AUTHOR_NAME": "test", "GIT_AUTHOR_EMAIL": "test@example.com",
		"GIT_COMMITTER_NAME": "test", "GIT_COMMITTER_EMAIL": "test@example.com",
	})}
}

func (s shell) in(dir string) shell       { return shell{s.t, dir, s.env} }
func (s shell) with(more variables) shell { return shell{s.t, s.dir, s.env.with(more)} }

func (s shell) withPath(dir string) shell {
	return s.with(variables{"PATH": dir + string(os.PathListSeparator) + s.env["PATH"]})
}

// An outcome is how a script or a job ended.
type outcome struct {
	status int
	log    string
}

// script runs text as CI services do: the first command that fails ends it, and a pipe has its last command's status.
func (s shell) script(text string) outcome { return s.run("bash", "-ec", text) }

func (s shell) run(program string, args ...string) outcome {
	s.t.Helper()
	cmd := exec.CommandContext(s.t.Context(), program, args...)
	cmd.Dir = s.dir
	for name, value := range s.env {
		cmd.Env = append(cmd.Env, name+"="+value)
	}
	log, err := cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		check(s.t, err)
	}
	return outcome{cmd.ProcessState.ExitCode(), string(log)}
}

func (s shell) must(script string) string {
	s.t.Helper()
	return strings.TrimSpace(s.script(script).want(s.t, 0).log)
}

func (s shell) git(args ...string) string {
	s.t.Helper()
	return strings.TrimSpace(s.run("git", args...).want(s.t, 0).log)
}

func (s shell) write(files map[string]string) {
	s.t.Helper()
	for name, content := range files {
		name = filepath.Join(s.dir, name)
		check(s.t, os.MkdirAll(filepath.Dir(name), 0o777))
		check(s.t, os.WriteFile(name, []byte(content), 0o666))
	}
}

func (s shell) read(name string) string { return readFile(s.t, filepath.Join(s.dir, name)) }

func (o outcome) want(t *testing.T, status int, texts ...string) outcome {
	t.Helper()
	if o.status != status {
		t.Fatalf("the status is %d; want %d. The log:\n%s", o.status, status, o.log)
	}
	for _, text := range texts {
		if !strings.Contains(o.log, text) {
			t.Fatalf("the log lacks %q:\n%s", text, o.log)
		}
	}
	return o
}

func (o outcome) without(t *testing.T, text string) outcome {
	t.Helper()
	if strings.Contains(o.log, text) {
		t.Fatalf("the log has %q:\n%s", text, o.log)
	}
	return o
}

var buildOnce, publishOnce, downloadOnce sync.Once

// withIntlint puts the intlint of the working tree on PATH.
func (s shell) withIntlint() shell {
	bin := filepath.Join(shared, "bin")
	buildOnce.Do(func() {
		s.in(sourceRoot).run("go", "build", "-o", bin+"/", "./cmd/intlint").want(s.t, 0)
	})
	return s.withPath(bin)
}

// published gives a git repository that holds the product as it is in the working tree.
func (s shell) published() string {
	clone := s.in(filepath.Join(shared, "intlint"))
	publishOnce.Do(func() {
		for _, top := range []string{"go.mod", "go.sum", ".pre-commit-hooks.yaml", "cmd", "analyzers", "internal"} {
			check(s.t, fs.WalkDir(os.DirFS(sourceRoot), top, func(name string, entry fs.DirEntry, err error) error {
				switch {
				case err != nil:
				case entry.Name() == "testdata":
					return fs.SkipDir
				case entry.Type().IsRegular():
					clone.write(map[string]string{name: readFile(s.t, filepath.Join(sourceRoot, name))})
				}
				return err
			}))
		}
		clone.must("git init -q -b main && git add -A && git commit -qm intlint")
	})
	return clone.dir
}

// withRedirect makes git take intlint's URL for the published repository.
func (s shell) withRedirect() shell {
	s.git("config", "--global", "url.file://"+s.published()+".insteadOf", repositoryURL)
	return s
}

// withDownloads lets the go command download what intlint requires, from the user's module cache into another.
func (s shell) withDownloads() shell {
	downloadOnce.Do(func() {
		// A build leaves out modules that "go get" reads, and those that only the command imports may not be there yet.
		for _, args := range [][]string{{"mod", "graph"}, {"list", "-deps", "./cmd/intlint"}} {
			download := exec.Command("go", args...)
			download.Dir = sourceRoot
			check(s.t, download.Run())
		}
	})
	return s.with(variables{
		"GOMODCACHE": filepath.Join(shared, "modules"),
		"GOPROXY":    "file://" + filepath.Join(goEnv["GOMODCACHE"], "cache", "download"),
	})
}
