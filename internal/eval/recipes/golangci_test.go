package recipes

import (
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"regexp"
	"testing"
)

var (
	customBuildRecipe = claim("golangci-lint", 0)
	golangciRecipe    = claim("golangci-lint", 1)

	buildGolangci = flag.Bool("golangci", false, "build golangci-lint with the plugin, which takes minutes and downloads modules")
)

// customGolangci runs "golangci-lint custom". That clones golangci-lint, here from a repository made of its module.
func customGolangci(t *testing.T) (dir string) {
	s, config := newShell(t), customBuildRecipe.text(t)
	version := regexp.MustCompile(`(?m)^version: (\S+)`).FindStringSubmatch(config)[1]
	download := exec.Command("go", "mod", "download", "-json", "github.com/golangci/golangci-lint/v2@"+version)
	download.Dir = s.dir
	description, err := download.Output()
	check(t, err)
	var module struct{ Dir string }
	check(t, json.Unmarshal(description, &module))

	source := s.in(t.TempDir())
	check(t, os.CopyFS(source.dir, os.DirFS(module.Dir)))
	source.must("git init -q && git add -Af && git commit -qm source && git tag " + version)
	s.git("config", "--global", "url.file://"+source.dir+".insteadOf", "https://github.com/golangci/golangci-lint.git")
	// golangci-lint drops $GIT_CONFIG_GLOBAL, so the settings go under HOME. These keep git off the network.
	s.git("config", "--global", "protocol.allow", "never")
	s.git("config", "--global", "protocol.file.allow", "always")

	s.write(map[string]string{".custom-gcl.yml": edited(t, config, "/path/to/clone", sourceRoot)})
	// Its modules are downloaded with the user's own settings.
	build := exec.CommandContext(t.Context(), "golangci-lint", "custom")
	build.Dir, build.Env = s.dir, append(os.Environ(), "HOME="+s.env["HOME"])
	for name, value := range goEnv {
		build.Env = append(build.Env, name+"="+value)
	}
	if log, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v:\n%s", err, log)
	}
	return s.dir
}

func TestGolangciRecipe(t *testing.T) {
	if !*buildGolangci {
		t.Skip("make golangci runs this")
	}
	need(t, "golangci-lint")
	p := newProject(t)
	p.shell = p.withPath(customGolangci(t))
	p.git("rm", "-q", "old.go") // this recipe reports old findings too
	p.write(map[string]string{".golangci.yml": golangciRecipe.text(t)})
	p.commit()
	const (
		withNolintlint = "custom-gcl run --enable=nolintlint"
		silenced       = "package m\n\nfunc Last(xs []int) int {\n\treturn xs[len(xs)] //nolint:intlint // a test\n}\n"
	)
	p.wantGate([]change{
		clean, hazard, broken.failingWith(1),
		{"needed", "last.go", silenced, 0, ""},
		{"needed-above", "last.go", "//nolint:intlint // a test\n\n" + hazardous("Last"), 0, ""},
		{"needed-bare", "last.go", edited(t, silenced, ":intlint", ""), 0, ""},
		{"unused", "last.go", edited(t, silenced, "xs[len(xs)]", "len(xs)"), 1, "is unused"},
	}, func(branch string) outcome { return p.clone(branch).script(withNolintlint) })
}
