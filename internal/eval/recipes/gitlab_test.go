package recipes

import (
	"encoding/json"
	"maps"
	"slices"
	"testing"
)

var gitlabRecipe = claim("GitLab", 0)

// reported gives the file of each fingerprint in the last report.
func (g *gitlab) reported() map[string]string {
	var issues []struct {
		Fingerprint string
		Location    struct{ Path string }
	}
	check(g.t, json.Unmarshal([]byte(g.report), &issues))
	files := map[string]string{}
	for _, issue := range issues {
		files[issue.Fingerprint] = issue.Location.Path
	}
	return files
}

func TestGitLabRecipe(t *testing.T) {
	t.Parallel()
	installOnce(t)
	g := newGitLab(newProject(t))
	job := gitlabRecipe.text(t)
	g.run(job, g.branchPipeline("main")).want(t, 0)
	base := g.reported()
	if files := slices.Collect(maps.Values(base)); !slices.Equal(files, []string{"old.go"}) {
		t.Fatalf("the default branch's report has findings in %s", files)
	}
	g.wantGate(usualChanges, func(branch string) outcome { return g.run(job, g.mergeRequest(branch)) })

	// GitLab calls a finding new or fixed by comparing the fingerprints of the two reports.
	g.run(job, g.mergeRequest(hazard.name))
	head := g.reported()
	maps.DeleteFunc(head, func(fingerprint, _ string) bool { return base[fingerprint] != "" })
	if files := slices.Collect(maps.Values(head)); !slices.Equal(files, []string{hazard.file}) || len(g.reported()) != 2 {
		t.Errorf("the merge request's report is %s", g.report)
	}

	// What main gains meanwhile is not the branch's fault.
	g.apply(change{file: "later.go", content: hazardous("Later")})
	g.run(job, g.mergedResults(clean.name)).want(t, 0)
	g.run(job, g.mergedResults(hazard.name)).want(t, 1, hazard.file).without(t, "later.go")
}
