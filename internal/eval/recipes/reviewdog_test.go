package recipes

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
)

var reviewdogRecipe = claim("reviewdog", 0)

// mockPullRequest serves what reviewdog asks GitHub about a pull request, and hands over each review that is posted.
func mockPullRequest(t *testing.T, diff string, reviews chan<- string) *httptest.Server {
	answer := func(body string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, body) }
	}
	api := http.NewServeMux()
	api.Handle("GET /repos/owner/m", answer(`{"html_url": "https://example.com/owner/m"}`))
	api.Handle("GET /repos/owner/m/pulls/1", answer(diff))
	api.Handle("GET /repos/owner/m/pulls/1/comments", answer("[]"))
	api.HandleFunc("POST /repos/owner/m/pulls/1/reviews", func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		reviews <- string(body)
		fmt.Fprint(w, "{}")
	})
	server := httptest.NewServer(api)
	t.Cleanup(server.Close)
	return server
}

func TestReviewdogRecipe(t *testing.T) {
	t.Parallel()
	need(t, "reviewdog")
	p := newProject(t)
	reviews := make(chan string, len(usualChanges))
	run := func(script, branch string) outcome {
		s := p.clone(branch).withIntlint()
		s.write(map[string]string{".git/event.json": fmt.Sprintf(
			`{"repository": {"name": "m", "owner": {"login": "owner"}}, "pull_request": {"number": 1, "head": {"sha": %q}}}`,
			s.git("rev-parse", "HEAD"))})
		return s.with(variables{
			"GITHUB_ACTIONS": "true", "GITHUB_EVENT_NAME": "pull_request", "GITHUB_BASE_REF": "main",
			"GITHUB_EVENT_PATH":          filepath.Join(s.dir, ".git/event.json"),
			"GITHUB_API_URL":             mockPullRequest(t, s.git("diff", "origin/main")+"\n", reviews).URL,
			"REVIEWDOG_GITHUB_API_TOKEN": "unused",
		}).script(script)
	}
	script := reviewdogRecipe.text(t)
	p.wantGate([]change{clean, hazard, broken.failingWith(1)}, func(branch string) outcome { return run(script, branch) })
	if len(reviews) != 1 {
		t.Fatalf("%d reviews were posted; want one, of the hazard", len(reviews))
	}
	if review := <-reviews; !strings.Contains(review, `"path":"hazard.go"`) || !strings.Contains(review, `"line":4`) {
		t.Errorf("the review is %s", review)
	}

	// The report alone must fail too, in a shell without pipefail.
	local := edited(t, edited(t, script, "github-pr-review", "local"), "set -o pipefail\n", "")
	run(local, broken.name).want(t, 1, "undefined: missing")
	run(local, clean.name).want(t, 0)
}
