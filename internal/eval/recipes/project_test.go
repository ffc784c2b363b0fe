package recipes

import (
	"path"
	"testing"
)

const (
	guard = "\tif i < 0 || i >= len(xs) {\n\t\treturn 0\n\t}\n"
	at    = "package m\n\nfunc At(xs []int, i int) int {\n" + guard + "\treturn xs[i]\n}\n"
)

// hazardous is a file with one finding, of high confidence, on line 4.
func hazardous(function string) string {
	return "package m\n\nfunc " + function + "(xs []int) int {\n\treturn xs[len(xs)]\n}\n"
}

// A change is one file that a branch adds or replaces, and what a check makes of it.
type change struct {
	name, file, content string
	status              int    // of intlint
	says                string // in the log
}

var (
	clean  = change{"clean", "clean.go", "package m\n\nconst Answer = 42\n", 0, ""}
	hazard = change{"hazard", "hazard.go", hazardous("Fresh"), 1, "xs[len(xs)] runs past the end"}
	broken = change{"broken", "broken.go", "package m\n\nvar _ = missing\n", 2, "undefined: missing"}

	// Without its guard the index is only unproven, so nothing but a lost proof reports it.
	unguarded = change{"unguarded", "at.go", "package m\n\nfunc At(xs []int, i int) int {\n\treturn xs[i]\n}\n", 1, "xs[i]"}

	usualChanges = []change{clean, hazard, broken}
)

// A project is a git repository whose branch main has an old finding, in old.go.
type project struct {
	shell
	module string // the directory that changes go to
}

// newProject has a module in each directory, or else one at the root.
func newProject(t *testing.T, modules ...string) project {
	if len(modules) == 0 {
		modules = []string{"."}
	}
	p := project{newShell(t), modules[len(modules)-1]}
	for _, dir := range modules {
		p.in(path.Join(p.dir, dir)).write(map[string]string{
			"go.mod": "module " + path.Join("example.com/m", dir) + "\n\ngo 1.26\n",
			"old.go": hazardous("Old"),
			"at.go":  at,
		})
	}
	p.git("init", "-q", "-b", "main")
	p.git("config", "uploadpack.allowAnySHA1InWant", "true") // as on GitHub
	p.commit()
	return p
}

func (p project) commit() (sha string) {
	return p.must("git add -A && git commit -q --allow-empty -m change && git rev-parse HEAD")
}

func (p project) edit(c change) { p.write(map[string]string{path.Join(p.module, c.file): c.content}) }

func (p project) apply(c change) (sha string) {
	p.edit(c)
	return p.commit()
}

// branch makes a branch off main with one commit, and returns to main.
func (p project) branch(name string, c change) (sha string) {
	p.git("checkout", "-q", "-b", name, "main")
	defer p.git("checkout", "-q", "main")
	return p.apply(c)
}

// merged gives a merge of the branch into main, to which only ref points.
func (p project) merged(branch, ref string) (sha string) {
	p.git("checkout", "-q", "--detach", "main")
	defer p.git("checkout", "-q", "main")
	p.git("merge", "-q", "--no-ff", "-m", "merge", branch)
	p.git("update-ref", ref, "HEAD")
	return p.git("rev-parse", "HEAD")
}

// clone gives a full clone in which the branch is checked out.
func (p project) clone(branch string) shell {
	clone := p.in(p.t.TempDir())
	clone.git("clone", "-q", "-b", branch, p.dir, ".")
	return clone
}

// wantGate checks that a recipe passes a clean change in spite of the old finding, and fails the others for their own reasons.
func (p project) wantGate(changes []change, run func(branch string) outcome) {
	p.t.Helper()
	for _, c := range changes {
		p.branch(c.name, c)
		p.t.Log("the change:", c.name)
		run(c.name).want(p.t, c.status, c.says).without(p.t, "old.go")
	}
}

// failingWith is for a tool that has a status of its own.
func (c change) failingWith(status int) change {
	c.status = status
	return c
}
