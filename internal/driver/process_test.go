package driver_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/intlint/intlint/internal/driver"
)

// roleVariable makes the test binary play one of the roles, in a process of its own.
const roleVariable = "DRIVER_TEST_ROLE"

var roles = map[string]func(){
	"lint": func() { lint(newConfig(os.Args[1], os.Args[2])) },
	"stall": func() {
		cfg := newConfig(os.Args[1], os.Args[2])
		cfg.Progress = func(driver.Progress) {
			fmt.Println("stalled")
			time.Sleep(time.Minute)
		}
		lint(cfg)
	},
	"vet": func() {
		collector := newCollector("")
		suffix := collector.Flags.String("suffix", "", "appended to messages")
		collector.Run = func(pass *analysis.Pass) (any, error) { return newCollector(*suffix).Run(pass) }
		unitchecker.Main(collector)
	},
}

func TestMain(m *testing.M) {
	if role := roles[os.Getenv(roleVariable)]; role != nil {
		role()
		return
	}
	os.Exit(m.Run())
}

// lint prints the findings, and a last line if the cache gave trouble.
func lint(cfg driver.Config) {
	out, err := runConfig(context.Background(), cfg)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Join(append(out.findings, out.errors...), "\n"))
	if out.cacheErr != nil {
		fmt.Println(cacheTrouble)
	}
}

const cacheTrouble = "the cache gave trouble"

func (p *project) executable() string {
	name, err := os.Executable()
	must(p.t, err)
	return name
}

// process prepares a run of the project in the given role.
func (p *project) process(role string) *exec.Cmd {
	cmd := exec.CommandContext(p.t.Context(), p.executable(), p.Dir, p.CacheDir)
	cmd.Env = append(os.Environ(), roleVariable+"="+role)
	cmd.Stderr = p.t.Output()
	return cmd
}

// vet returns what go vet reports on the project.
func (p *project) vet(suffix string) []string {
	cmd := exec.CommandContext(p.t.Context(), "go", "vet", "-vettool="+p.executable(), "-calls.suffix="+suffix, "./...")
	cmd.Dir = p.Dir
	cmd.Env = append(os.Environ(), roleVariable+"=vet")
	output, _ := cmd.CombinedOutput() // findings make it fail
	return slices.DeleteFunc(lines(output), func(line string) bool { return strings.HasPrefix(line, "#") })
}

func lines(output []byte) []string {
	return strings.Split(filepath.ToSlash(strings.TrimSpace(string(output))), "\n")
}
