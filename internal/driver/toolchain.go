package driver

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/types"
	"go/version"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strings"

	"golang.org/x/tools/go/packages"
)

// A Target is the platform and the Go release for which code is analysed.
type Target struct {
	GOOS, GOARCH string
	GoVersion    string // such as "go1.26.8"
	Cgo          bool
}

func (t Target) String() string { return t.GOOS + "/" + t.GOARCH }

// The variables of the go command that decide what any package means, and
// those that decide what cgo makes of one.
var (
	targetVariables = []string{"GOVERSION", "GOOS", "GOARCH", "GOEXPERIMENT", "CGO_ENABLED"}
	cgoVariables    = []string{"CC", "CGO_CFLAGS", "CGO_CPPFLAGS"}
)

// A toolchain describes the go command that is on PATH.
type toolchain struct {
	env      map[string]string
	language string // such as "go1.26"
	sizes    types.Sizes
}

func findToolchain(ctx context.Context, dir string, env ...string) (*toolchain, error) {
	args := append([]string{"env", "-json", "GOMOD", "GOWORK", "GOROOT", "GOMODCACHE"}, targetVariables...)
	stdout, err := runGo(ctx, dir, env, append(args, cgoVariables...)...)
	if err != nil {
		return nil, err
	}
	t := new(toolchain)
	if err := json.Unmarshal(stdout, &t.env); err != nil {
		return nil, fmt.Errorf("reading the output of go env: %w", err)
	}
	t.language = languageOf(t.env["GOVERSION"])
	if err := CheckRelease(t.env["GOVERSION"]); err != nil {
		return nil, err
	}
	if t.sizes = types.SizesFor("gc", t.env["GOARCH"]); t.sizes == nil {
		return nil, fmt.Errorf("unknown GOARCH %q", t.env["GOARCH"])
	}
	return t, nil
}

// CheckToolchain says why the go command on PATH cannot be used, if it cannot.
func CheckToolchain(ctx context.Context) error {
	_, err := findToolchain(ctx, "")
	return err
}

// CheckRelease fails if a release of Go, such as "go1.27.1", is too new for this program to read.
func CheckRelease(release string) error {
	language := languageOf(release)
	if own := languageOf(runtime.Version()); own != "" && version.Compare(language, own) > 0 {
		return fmt.Errorf("the go command is %s, but this intlint was built with %s and cannot read newer code: "+
			"rebuild it with %s by running \"go install ./cmd/intlint\" in its source, "+
			"or add it with \"go get -tool\" and run \"go tool intlint\"",
			release, runtime.Version(), language)
	}
	return nil
}

var languagePattern = regexp.MustCompile(`go1\.\d+`)

// languageOf finds "go1.26" in "go1.26.8 X:jsonv2" or "devel go1.26-abcdef".
func languageOf(release string) string { return languagePattern.FindString(release) }

func (t *toolchain) target() Target {
	return Target{GOOS: t.env["GOOS"], GOARCH: t.env["GOARCH"], GoVersion: t.env["GOVERSION"], Cgo: t.env["CGO_ENABLED"] == "1"}
}

func (t *toolchain) values(variables []string) []string {
	values := make([]string, len(variables))
	for i, name := range variables {
		values[i] = t.env[name]
	}
	return values
}

// outsideModule reports whether the go command looked for a go.mod and found none.
func (t *toolchain) outsideModule() bool {
	workspace := t.env["GOWORK"]
	return t.env["GOMOD"] == os.DevNull && (workspace == "" || workspace == "off")
}

// runGo runs the go command. If that fails, the error is what it printed.
func runGo(ctx context.Context, dir string, env []string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), env...)
	var messages bytes.Buffer
	cmd.Stderr = &messages
	stdout, err := cmd.Output()
	stderr := strings.TrimSpace(messages.String())
	switch {
	case errors.Is(err, exec.ErrNotFound):
		err = errors.New("no go command on PATH: intlint needs one to find packages")
	case err != nil && stderr != "":
		err = errors.New(stderr)
	case err != nil:
		err = fmt.Errorf("running go %s in %s: %w", args[0], dir, err)
	}
	return stdout, err
}

// languageFor returns the version of Go that the compiler would apply to a package of module, which may be nil.
func (t *toolchain) languageFor(module *packages.Module) string {
	if module == nil {
		return t.language
	}
	return "go" + cmp.Or(module.GoVersion, "1.16") // what a go.mod without a go line means
}
