package recipes

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	githubRecipe   = claim("GitHub Actions", 0)
	scanningRecipe = claim("Code scanning", 0)
)

// workflowWith uses the Action with these inputs on any event, in a shallow checkout.
func workflowWith(inputs string) string {
	return `
on: {pull_request: , pull_request_target: , merge_group: , push: , schedule: }
jobs:
  intlint:
    steps:
      - uses: actions/checkout@v7
      - uses: intlint/intlint@main
        with: {` + inputs + `}`
}

var onlyNew = workflowWith("only-new: true")

func TestGitHubRecipe(t *testing.T) {
	t.Parallel()
	g := newGitHub(newProject(t))
	g.wantGate(usualChanges, func(branch string) outcome { return g.run(githubRecipe.text(t), g.pullRequest(branch)) })

	g.run(githubRecipe.text(t), g.mergeGroup(hazard.name)).want(t, 1, "::error file=hazard.go,line=4,").without(t, "old.go")
	before := g.git("rev-parse", "main")
	g.apply(clean)
	g.run(githubRecipe.text(t), g.push("main", before)).want(t, 0)
}

func TestCodeScanningRecipe(t *testing.T) {
	t.Parallel()
	g := newGitHub(newProject(t))
	wantUpload := func(files ...string) {
		t.Helper()
		if len(g.uploads) != 1 || strings.Count(g.uploads[0], `"ruleId"`) != len(files) {
			t.Fatalf("want one upload with findings in %s, but got %s", files, g.uploads)
		}
		outcome{log: g.uploads[0]}.want(t, 0, files...)
	}
	g.wantGate(usualChanges, func(branch string) outcome {
		result := g.run(scanningRecipe.text(t), g.pullRequest(branch))
		switch branch {
		case clean.name:
			wantUpload("old.go")
		case hazard.name:
			wantUpload("old.go", hazard.file)
		case broken.name:
			if len(g.uploads) > 0 {
				t.Error("an incomplete report was uploaded, which would close alerts")
			}
		}
		return result
	})

	before := g.git("rev-parse", "main")
	g.apply(clean)
	g.run(scanningRecipe.text(t), g.push("main", before)).want(t, 0)
	wantUpload("old.go")
}

func TestActionFindsTheBaseInAShallowCheckout(t *testing.T) {
	t.Parallel()
	g := newGitHub(newProject(t))
	const awkward = "a$(touch${IFS}ran);`false`'b\""
	g.branch(awkward, hazard)
	// What main gains meanwhile is not the branch's fault.
	g.apply(change{file: "old.go", content: hazardous("Old") + "\nfunc Later(s string) byte { return s[len(s)] }\n"})
	wantHazardAlone := func(e event) {
		t.Helper()
		g.run(onlyNew, e).want(t, 1, hazard.file).without(t, "old.go")
	}
	wantHazardAlone(g.pullRequest(awkward))
	wantHazardAlone(g.mergeGroup(awkward))
	wantHazardAlone(g.push(awkward, noCommit))

	// A second push still has the hazard of the first, unless the branch is protected and so stands for itself.
	first := g.git("rev-parse", awkward)
	g.git("checkout", "-q", awkward)
	g.apply(clean)
	second := g.push(awkward, first)
	wantHazardAlone(second)
	second.protected = true
	g.run(onlyNew, second).want(t, 0)

	// A branch's name is not code.
	g.git("checkout", "-q", "-b", "child")
	const ref = "refs/pull/2/merge"
	g.git("update-ref", ref, g.commit())
	g.run(onlyNew, event{name: "pull_request", ref: ref, sha: g.git("rev-parse", ref), payload: variables{"pull_request.base.ref": awkward}}).
		want(t, 0).without(t, "could not")
}

func TestActionOnPushesToTheDefaultBranch(t *testing.T) {
	t.Parallel()
	g := newGitHub(newProject(t))
	const everything = "all findings are reported"
	start := g.git("rev-parse", "main")
	g.run(onlyNew, g.push("main", noCommit)).want(t, 1, everything, "old.go")
	g.run(onlyNew, event{name: "schedule", ref: "refs/heads/main", sha: start}).want(t, 1, everything, "old.go")

	g.apply(hazard)
	replaced := g.apply(clean)
	g.run(onlyNew, g.push("main", start)).want(t, 1, hazard.file).without(t, "old.go")

	// Forced pushes: the previous tip is on no branch, is gone, or shares no history.
	g.git("reset", "-q", "--hard", start)
	g.apply(change{file: "forced.go", content: hazardous("Forced")})
	g.run(onlyNew, g.push("main", replaced)).want(t, 1, "forced.go").without(t, "old.go")
	g.run(onlyNew, g.push("main", strings.Repeat("1", 40))).want(t, 1, everything, "old.go")
	g.run(onlyNew, g.push("main", g.git("commit-tree", "-m", "unrelated", "main^{tree}"))).want(t, 1, everything, "old.go")
}

func TestActionInputs(t *testing.T) {
	t.Parallel()
	g := newGitHub(newProject(t, "a", "b"))
	g.branch(hazard.name, hazard)
	g.branch(unguarded.name, unguarded)
	pull, firstPush := g.pullRequest(hazard.name), g.push(hazard.name, noCommit)
	onTarget := event{name: "pull_request_target", ref: "refs/heads/main", sha: g.git("rev-parse", "main"), payload: pull.payload}
	const inB = "working-directory: b, "
	for _, test := range []struct {
		inputs        string
		event         event
		status        int
		says, without string
	}{
		{inB + "format: text, packages: ., confidence: high, args: --tests --generated", pull, 1, "old.go:4:", "::error"},
		{inB + "args: --disable=bounds", pull, 0, "", "old.go"},
		{inB + `new-from-rev: "origin/${{ github.base_ref }}"`, pull, 1, "file=b/hazard.go", "old.go"},
		{inB + `new-from-rev: "origin/${{ github.base_ref }}"`, firstPush, 1, "file=b/hazard.go", "old.go"},
		{inB + `new-from-rev: "${{ github.event.before }}"`, firstPush, 1, "file=b/hazard.go", "old.go"},
		{inB + "new-from-rev: HEAD~1", firstPush, 1, "file=b/hazard.go", "old.go"},
		{inB + "new-from-rev: origin/misspelt", pull, 2, "unknown revision", "old.go"},
		{inB + "only-new: true", g.pullRequest(unguarded.name), 0, "", "at.go"},
		{inB + "lost-proofs: true", g.pullRequest(unguarded.name), 1, "file=b/at.go", "old.go"},
		{inB + "only-new: true", onTarget, 2, "lacks the change", "old.go"},
		{"all-modules: true", pull, 1, "file=a/old.go", "Building"},
		{"all-modules: true, only-new: true", pull, 1, "file=b/hazard.go", "old.go"},
		{"all-modules: yes", pull, 2, "all-modules takes true or false", "old.go"},
	} {
		t.Log(test.inputs, "on", test.event.name)
		g.run(workflowWith(test.inputs), test.event).want(t, test.status, test.says).without(t, test.without)
	}
}

func TestActionCache(t *testing.T) {
	t.Parallel()
	g := newGitHub(newProject(t))
	const building = "Building intlint"
	g.run(workflowWith(""), g.push("main", noCommit)).want(t, 1, building)
	if results, _ := filepath.Glob(g.caches[0].copy + "/results/*/*"); len(results) == 0 {
		t.Error("the cache holds no results")
	}
	g.run(workflowWith(""), g.push("main", noCommit)).want(t, 1).without(t, building)
	g.apply(hazard)
	g.run(workflowWith(""), g.push("main", noCommit)).want(t, 1, hazard.file).without(t, building)
	g.commit()
	g.run(workflowWith("cache: false"), g.push("main", noCommit)).want(t, 1, building)
	if len(g.caches) != 2 {
		t.Errorf("the cache has %d entries; want one for each of the two commits that used it", len(g.caches))
	}
}

func TestActionInputsAreDocumented(t *testing.T) {
	page := readFile(t, sourceRoot+"/docs/ci.md")
	for name := range decode[action](t, readFile(t, sourceRoot+"/action.yml")).Inputs {
		if !strings.Contains(page, "\n| `"+name+"` |") {
			t.Errorf("docs/ci.md has no row for the input %s", name)
		}
	}
}

func actionlint(t *testing.T, workflow string) {
	t.Helper()
	need(t, "actionlint")
	s := newShell(t)
	s.git("init", "-q")
	s.write(map[string]string{
		"action/action.yml":             readFile(t, sourceRoot+"/action.yml"),
		".github/workflows/intlint.yml": strings.ReplaceAll(workflow, "intlint/intlint@main", "./action"),
	})
	s.run("actionlint").want(t, 0)
}

func TestWorkflowsPassActionlint(t *testing.T) {
	t.Parallel()
	actionlint(t, githubRecipe.text(t))
	actionlint(t, scanningRecipe.text(t))

	// actionlint reads no steps of an action, so they are given to it as a workflow.
	text := readFile(t, sourceRoot+"/action.yml")
	wrapped := "on:\n  workflow_call:\n    inputs:\n"
	for name := range decode[action](t, text).Inputs {
		wrapped += fmt.Sprintf("      %s: {type: string}\n", name)
	}
	steps := regexp.MustCompile(`(?s)\n  steps:\n.*`).FindString(text)
	actionlint(t, wrapped+"jobs:\n action:\n  runs-on: ubuntu-latest"+steps)
}

func TestActionScriptPassesShellcheck(t *testing.T) {
	t.Parallel()
	need(t, "shellcheck")
	newShell(t).run("shellcheck", sourceRoot+"/action.sh").want(t, 0)
}
