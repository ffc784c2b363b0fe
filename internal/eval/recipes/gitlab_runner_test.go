package recipes

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

type gitlabJob struct {
	Image, Stage string
	Needs        []string
	Rules        []gitlabRule
	Variables    variables
	Cache        struct {
		Key, When string
		Paths     []string
	}
	Script    []string
	Artifacts struct {
		When    string
		Reports struct{ Codequality string }
	}
}

type gitlabRule struct{ If string }

// A pipeline is the predefined variables that tell one pipeline from another.
type pipeline variables

func (p project) branchPipeline(branch string) pipeline {
	return pipeline{"CI_PIPELINE_SOURCE": "push", "CI_COMMIT_BRANCH": branch, "CI_COMMIT_SHA": p.git("rev-parse", branch)}
}

func (p project) mergeRequest(branch string) pipeline {
	return pipeline{
		"CI_PIPELINE_SOURCE": "merge_request_event", "CI_COMMIT_SHA": p.git("rev-parse", branch),
		"CI_MERGE_REQUEST_DIFF_BASE_SHA": p.git("merge-base", "main", branch),
	}
}

func (p project) mergedResults(branch string) pipeline {
	vars := p.mergeRequest(branch)
	vars["CI_COMMIT_SHA"] = p.merged(branch, "refs/merge-requests/1/merge")
	vars["CI_MERGE_REQUEST_TARGET_BRANCH_SHA"] = p.git("rev-parse", "main")
	return vars
}

// runsIn knows the rules that compare two values, or ask whether a variable is set.
func (j gitlabJob) runsIn(vars variables) bool {
	if j.Rules == nil {
		return vars["CI_PIPELINE_SOURCE"] != "merge_request_event"
	}
	value := func(operand string) string {
		return os.Expand(strings.Trim(operand, `"`), func(name string) string { return vars[name] })
	}
	return slices.ContainsFunc(j.Rules, func(rule gitlabRule) bool {
		if left, right, ok := strings.Cut(rule.If, " == "); ok {
			return value(left) == value(right)
		}
		return value(rule.If) != ""
	})
}

// A gitlab is the service as one repository sees it. Its runner has the golang image.
type gitlab struct {
	project
	report string // the Code Quality report of the last job
}

func newGitLab(p project) *gitlab {
	bin := p.t.TempDir()
	p.shell = p.withRedirect().withDownloads().withPath(bin).with(variables{"GOBIN": bin, "GOPRIVATE": "github.com/intlint/intlint"})
	return &gitlab{project: p}
}

func (g *gitlab) run(text string, pipeline pipeline) outcome {
	g.t.Helper()
	job := decode[map[string]gitlabJob](g.t, text)["intlint"]
	dir := g.t.TempDir()
	vars := variables(pipeline).with(variables{"CI_DEFAULT_BRANCH": "main", "CI_PROJECT_DIR": dir})
	if !job.runsIn(vars) {
		g.t.Fatalf("the job is not in the pipeline %v", pipeline)
	}
	for name, value := range job.Variables {
		vars[name] = os.Expand(value, func(name string) string { return vars[name] })
		if inProject, ok := strings.CutPrefix(vars[name], dir+"/"); ok && !slices.Contains(job.Cache.Paths, inProject) {
			g.t.Errorf("$%s is not cached", name)
		}
	}
	// A project's variables win over the job's. With these the test need not compile the standard library.
	delete(vars, "GOCACHE")
	delete(vars, "GOMODCACHE")
	s := g.in(dir).with(vars)

	s.git("init", "-q")
	s.git("remote", "add", "origin", "file://"+g.dir)
	fetch := []string{"fetch", "-q", "origin", vars["CI_COMMIT_SHA"]}
	if vars["GIT_DEPTH"] != "0" {
		fetch = append(fetch, "--depth=1")
	}
	s.git(fetch...)
	s.git("checkout", "-q", "--detach", vars["CI_COMMIT_SHA"])

	result := s.run("bash", "-eo", "pipefail", "-c", strings.Join(job.Script, "\n"))
	// GitLab collects reports whatever the job's status.
	report, _ := os.ReadFile(filepath.Join(dir, job.Artifacts.Reports.Codequality))
	g.report = string(report)
	return result
}
