package recipes

import (
	"testing"
)

const (
	workflowFile = ".github/workflows/intlint.yml"
	gitlabFile   = ".gitlab-ci.yml"
)

// lowConfidence has a finding that the default settings report, and those of init do not.
var lowConfidence = change{"medium", "left.go", "package m\n\nfunc Left(a, b uint) uint { return a - b }\n", 0, ""}

var initChanges = append([]change{unguarded, lowConfidence}, usualChanges...)

func (p project) init(forge string) {
	p.withIntlint().must("intlint init --forge=" + forge)
	p.commit()
}

func TestInitWritesWhatThePageShows(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	p.init("github")
	p.init("gitlab")
	for name, shown := range map[string]recipe{workflowFile: githubRecipe, gitlabFile: gitlabRecipe} {
		if written := p.read(name); written != shown.text(t) {
			t.Errorf("docs/ci.md differs under %q from the %s that init writes:\n%s", shown.heading, name, written)
		}
	}
}

// layouts are the directories of a repository's modules. Changes go to the last.
var layouts = map[string][]string{"one module": {"."}, "nested module": {".", "tools"}, "workspace": {"a", "b"}}

func newLayout(t *testing.T, name string) project {
	p := newProject(t, layouts[name]...)
	if name == "workspace" {
		p.must("go work init ./a ./b")
	}
	return p
}

func TestInitOnGitHub(t *testing.T) {
	t.Parallel()
	for name := range layouts {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			g := newGitHub(newLayout(t, name))
			g.init("github")
			g.wantGate(initChanges, func(branch string) outcome { return g.run(g.read(workflowFile), g.pullRequest(branch)) })
			t.Run("actionlint", func(t *testing.T) { actionlint(t, g.read(workflowFile)) })
		})
	}
}

func TestInitOnGitLab(t *testing.T) {
	t.Parallel()
	installOnce(t)
	g := newGitLab(newLayout(t, "one module"))
	g.init("gitlab")
	g.wantGate([]change{unguarded, lowConfidence}, func(branch string) outcome { return g.run(g.read(gitlabFile), g.mergeRequest(branch)) })
}

func TestInitBesideBranchPipelines(t *testing.T) {
	t.Parallel()
	installOnce(t)
	g := newGitLab(newLayout(t, "nested module"))
	g.write(map[string]string{gitlabFile: "unit:\n  script: [go test ./...]\n"})
	g.init("gitlab")
	g.wantGate(initChanges, func(branch string) outcome { return g.run(g.read(".gitlab/intlint.yml"), g.branchPipeline(branch)) })
}
