package scaffold

import (
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

const (
	gitlabFile    = ".gitlab-ci.yml"
	gitlabInclude = ".gitlab/intlint.yml"

	onMergeRequests = `$CI_PIPELINE_SOURCE == "merge_request_event"`
	onDefaultBranch = `$CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH`
	onBranches      = `$CI_COMMIT_BRANCH`
)

type gitlabJob struct {
	*Repository
	Stage string   // empty for the default, test
	Rules []string // none for the pipelines that any job is in
}

var hasInclude = regexp.MustCompile(`(?m)^include\s*:`)

func (w *writer) gitlabJob() error {
	const blockMerges = `To block merges, turn on "Pipelines must succeed" in the project's merge request settings.`
	if !w.has(gitlabFile) {
		w.advise(blockMerges)
		return w.create(gitlabFile, "gitlab.yml", gitlabJob{Repository: w.Repository, Rules: []string{onMergeRequests, onDefaultBranch}})
	}
	w.Kept = append(w.Kept, gitlabFile)
	existing := w.linesOf(gitlabFile)
	switch entry := "  - local: " + gitlabInclude; {
	case strings.Contains(existing, gitlabInclude):
	case runsIntlint.MatchString(existing):
		return nil
	case hasInclude.MatchString(existing):
		w.advise("Add this to the list under include: in %s:\n%s", gitlabFile, entry)
	default:
		w.advise("Add this to %s:\ninclude:\n%s", gitlabFile, entry)
	}
	job := gitlabJob{Repository: w.Repository, Stage: stageAmong(existing)}
	// GitLab judges a merge request by its merge request pipeline, if there is one.
	// One that held this job alone would let the project's other jobs fail unnoticed.
	if strings.Contains(existing, "merge_request") || strings.Contains(existing, "CI_MERGE_REQUEST") {
		job.Rules = []string{onMergeRequests, onBranches}
	}
	if !w.has(gitlabInclude) {
		w.advise(blockMerges)
	}
	return w.create(gitlabInclude, "gitlab.yml", job)
}

// stageAmong picks a stage if the pipeline lists its own without test, as GitLab would refuse the job.
func stageAmong(pipeline string) string {
	// A header may come before the pipeline, as a document of its own.
	for decoder := yaml.NewDecoder(strings.NewReader(pipeline)); ; {
		var document struct{ Stages []string }
		if decoder.Decode(&document) != nil || slices.Contains(document.Stages, "test") {
			return ""
		}
		for _, stage := range document.Stages {
			if stage != ".pre" && stage != ".post" {
				return stage
			}
		}
	}
}
