package recipes

import "testing"

var (
	preCommitRecipe   = claim("pre-commit", 0)
	preCommitCIRecipe = claim("pre-commit", 1)
)

func TestPreCommitRecipes(t *testing.T) {
	t.Parallel()
	need(t, "pre-commit")
	p := newProject(t)
	p.write(map[string]string{".pre-commit-config.yaml": edited(t, preCommitRecipe.text(t), repositoryURL, p.published())})
	p.commit()
	// pre-commit gives 1 for any failure.
	changes := []change{clean, hazard, broken.failingWith(1)}

	local := project{p.clone("main"), p.module}
	local.must("pre-commit install")
	for _, c := range changes {
		local.edit(c)
		local.script("git add -A && git commit -m change").want(t, c.status, c.says).without(t, "old.go")
		local.git("reset", "-q", "--hard")
	}

	p.wantGate(changes, func(branch string) outcome { return p.clone(branch).script(preCommitCIRecipe.text(t)) })
}
