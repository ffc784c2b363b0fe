package recipes

import (
	"sync"
	"testing"
)

var (
	plainRecipe         = claim("Any service", 0)
	writeBaselineRecipe = claim("Any service", 1)
	baselineRecipe      = claim("Any service", 2)
	toolRecipe          = claim("Installing", 0)
	installRecipe       = claim("Installing", 1)
)

func TestPlainRecipe(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	p.wantGate(usualChanges, func(branch string) outcome { return p.clone(branch).withIntlint().script(plainRecipe.text(t)) })
}

func TestBaselineRecipe(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	p.withIntlint().must(writeBaselineRecipe.text(t))
	p.commit()
	p.wantGate(usualChanges, func(branch string) outcome { return p.clone(branch).withIntlint().script(baselineRecipe.text(t)) })
}

var installed sync.Once

// installOnce runs the recipe for go install. A test that installs intlint calls it first,
// so that two tests do not compile the same packages at the same time.
func installOnce(t *testing.T) {
	s := newShell(t).withDownloads().with(variables{"GOBIN": shared + "/installed"})
	installed.Do(func() { s.must(edited(t, installRecipe.text(t), "/path/to/clone", s.published())) })
}

func TestInstallRecipe(t *testing.T) {
	t.Parallel()
	installOnce(t)
	p := newProject(t)
	p.wantGate(usualChanges, func(branch string) outcome {
		return p.clone(branch).run(shared+"/installed/intlint", "--new-from-rev=origin/main")
	})
}

func TestToolRecipe(t *testing.T) {
	t.Parallel()
	installOnce(t)
	p := newProject(t)
	p.shell = p.withRedirect().withDownloads().with(variables{"GOPRIVATE": "github.com/intlint/intlint"})
	p.git("rm", "-q", "old.go") // this recipe reports old findings too
	p.commit()
	p.wantGate(usualChanges, func(branch string) outcome { return p.clone(branch).script(toolRecipe.text(t)) })
}
