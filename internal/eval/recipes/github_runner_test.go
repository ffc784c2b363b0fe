package recipes

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

type workflow struct {
	Name        string
	On          map[string]struct{ Branches []string }
	Permissions variables
	Jobs        map[string]struct {
		RunsOn string `yaml:"runs-on"`
		Steps  []step
	}
}

type step struct {
	Name, ID, If, Uses, Run, Shell string
	Directory                      string `yaml:"working-directory"`
	With, Env                      variables
}

type action struct {
	Name, Description string
	Inputs            map[string]struct{ Description, Default string }
	Runs              struct {
		Using string
		Steps []step
	}
}

func decode[T workflow | action | map[string]gitlabJob](t *testing.T, text string) (value T) {
	t.Helper()
	decoder := yaml.NewDecoder(strings.NewReader(text))
	decoder.KnownFields(true)
	check(t, decoder.Decode(&value))
	return value
}

// An event is what starts a workflow. The keys of its payload are paths, such as "merge_group.base_sha".
type event struct {
	name, ref, sha string
	payload        variables
	protected      bool
}

var noCommit = strings.Repeat("0", 40)

func (p project) pullRequest(branch string) event {
	const ref = "refs/pull/1/merge"
	return event{name: "pull_request", ref: ref, sha: p.merged(branch, ref), payload: variables{"pull_request.base.ref": "main"}}
}

func (p project) mergeGroup(branch string) event {
	ref := "refs/heads/gh-readonly-queue/main/" + branch
	return event{name: "merge_group", ref: ref, sha: p.merged(branch, ref), payload: variables{"merge_group.base_sha": p.git("rev-parse", "main")}}
}

func (p project) push(branch, before string) event {
	return event{name: "push", ref: "refs/heads/" + branch, sha: p.git("rev-parse", branch), payload: variables{"before": before}}
}

// A github is the service as one repository sees it.
type github struct {
	project
	temp    string       // RUNNER_TEMP, which has the same name in every job
	caches  []cacheEntry // the newest first
	uploads []string     // of SARIF, by the last job
}

type cacheEntry struct{ key, path, copy string }

func newGitHub(p project) *github {
	return &github{project: p, temp: filepath.Join(p.t.TempDir(), "temp")}
}

// A githubJob is one run of a workflow's job on a fresh machine.
type githubJob struct {
	*github
	event       event
	permissions variables
	workspace   shell
	log         strings.Builder
}

func (g *github) run(text string, e event) outcome {
	g.t.Helper()
	w := decode[workflow](g.t, text)
	trigger, ok := w.On[e.name]
	if !ok || trigger.Branches != nil && !slices.Contains(trigger.Branches, strings.TrimPrefix(e.ref, "refs/heads/")) {
		g.t.Fatalf("%s on %s does not start the workflow", e.name, e.ref)
	}
	check(g.t, os.RemoveAll(g.temp))
	check(g.t, os.Mkdir(g.temp, 0o777))
	g.uploads = nil
	job := &githubJob{github: g, event: e, permissions: w.Permissions, workspace: g.in(g.t.TempDir()).with(variables{
		"GITHUB_EVENT_NAME": e.name, "GITHUB_REF": e.ref, "GITHUB_SHA": e.sha, "GITHUB_JOB": "intlint",
		"GITHUB_REF_PROTECTED": map[bool]string{true: "true", false: "false"}[e.protected],
		"RUNNER_TEMP":          g.temp, "RUNNER_OS": "Linux", "RUNNER_ARCH": "X64",
	})}
	status := job.steps(w.Jobs["intlint"].Steps, nil)
	return outcome{status, job.log.String()}
}

// steps gives the status of the first step that fails.
func (j *githubJob) steps(steps []step, inputs variables) (status int) {
	s := scope{j.t, inputs.with(variables{
		"github.base_ref":                        j.event.payload["pull_request.base.ref"],
		"github.event.repository.default_branch": "main",
	})}
	for path, value := range j.event.payload {
		s.values["github.event."+path] = value
	}
	for _, step := range steps {
		if !s.admits(step.If, status != 0) {
			continue
		}
		outputs := variables{}
		own := j.step(step, s, outputs)
		status = cmp.Or(status, own)
		s.values["steps."+step.ID+".outcome"] = map[bool]string{true: "success", false: "failure"}[own == 0]
		for name, value := range outputs {
			s.values["steps."+step.ID+".outputs."+name] = value
		}
	}
	return status
}

func (j *githubJob) step(step step, s scope, outputs variables) (status int) {
	with := s.expandAll(step.With)
	switch name, _, _ := strings.Cut(step.Uses, "@"); name {
	case "":
		return j.script(step, s, outputs)
	case "intlint/intlint":
		return j.intlint(with)
	case "actions/checkout":
		j.checkout(with["fetch-depth"] == "0")
	case "actions/setup-go":
		if with["go-version"] == "" {
			j.workspace.read(with["go-version-file"])
		}
	case "actions/cache/restore":
		j.restore(with, outputs)
	case "actions/cache/save":
		j.save(with["key"], with["path"])
	case "github/codeql-action/upload-sarif":
		if j.permissions["security-events"] != "write" {
			j.t.Fatal("the job may not upload SARIF")
		}
		j.uploads = append(j.uploads, j.workspace.read(with["sarif_file"]))
	default:
		j.t.Fatalf("the runner does not know the action %s", step.Uses)
	}
	return 0
}

func (j *githubJob) script(step step, s scope, outputs variables) (status int) {
	if step.Shell != "bash" || strings.Contains(step.Run, "${{") {
		j.t.Fatalf("a step must name bash as its shell, and take values through env alone:\n%s", step.Run)
	}
	file := filepath.Join(j.temp, "outputs")
	check(j.t, os.WriteFile(file, nil, 0o666))
	sh := j.workspace.in(filepath.Join(j.workspace.dir, s.expand(step.Directory))).with(s.expandAll(step.Env))
	result := sh.with(variables{"GITHUB_OUTPUT": file, "GITHUB_ACTION_PATH": sourceRoot}).
		run("bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step.Run)
	j.log.WriteString(result.log)
	for line := range strings.Lines(readFile(j.t, file)) {
		name, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "=")
		outputs[name] = value
	}
	return result.status
}

func (j *githubJob) intlint(with variables) (status int) {
	a := decode[action](j.t, readFile(j.t, sourceRoot+"/action.yml"))
	readFile(j.t, sourceRoot+"/action.sh") // so that go test knows when to run again
	inputs := variables{}
	for name, input := range a.Inputs {
		inputs["inputs."+name] = input.Default
	}
	for name, value := range with {
		if _, ok := a.Inputs[name]; !ok {
			j.t.Fatalf("the Action has no input %s", name)
		}
		inputs["inputs."+name] = value
	}
	return j.steps(a.Runs.Steps, inputs)
}

// checkout fetches what actions/checkout does: the event's commit alone, or with all branches.
func (j *githubJob) checkout(history bool) {
	tracking := strings.NewReplacer("refs/heads/", "refs/remotes/origin/", "refs/pull/", "refs/remotes/pull/").Replace(j.event.ref)
	fetch := []string{"fetch", "-q", "origin", "+" + j.event.sha + ":" + tracking}
	switch {
	case !history:
		fetch = append(fetch, "--depth=1")
	case strings.HasPrefix(j.event.ref, "refs/heads/"):
		fetch[3] = "+refs/heads/*:refs/remotes/origin/*"
	default:
		fetch = append(fetch, "+refs/heads/*:refs/remotes/origin/*")
	}
	j.workspace.git("init", "-q")
	j.workspace.git("remote", "add", "origin", "file://"+j.dir)
	j.workspace.git(fetch...)
	j.workspace.git("checkout", "-q", "--detach", j.event.sha)
}

func (j *githubJob) restore(with, outputs variables) {
	for _, prefix := range strings.Fields(with["key"] + " " + with["restore-keys"]) {
		for _, entry := range j.caches {
			if entry.path == with["path"] && strings.HasPrefix(entry.key, prefix) {
				j.workspace.run("cp", "-R", entry.copy, entry.path).want(j.t, 0)
				if entry.key == with["key"] {
					outputs["cache-hit"] = "true"
				}
				return
			}
		}
	}
}

func (j *githubJob) save(key, path string) {
	if slices.ContainsFunc(j.caches, func(entry cacheEntry) bool { return entry.key == key }) {
		j.t.Fatalf("the cache entry %s is saved twice", key)
	}
	if _, err := os.Stat(path); err != nil {
		return // the action only warns
	}
	entry := cacheEntry{key, path, filepath.Join(j.t.TempDir(), "entry")}
	j.workspace.run("cp", "-R", path, entry.copy).want(j.t, 0)
	j.caches = slices.Insert(j.caches, 0, entry)
}
