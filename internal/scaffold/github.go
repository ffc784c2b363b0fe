package scaffold

import (
	"go/version"
	"io/fs"
	"os"
	"regexp"
	"strings"
)

const githubWorkflows = ".github/workflows"

// runsIntlint matches the Action, the command, or a path that ends in it.
var runsIntlint = regexp.MustCompile(`(?m)(^|[\s/"'])intlint([\s@"']|$)`)

func (w *writer) githubJob() error {
	workflows, _ := fs.Glob(os.DirFS(w.Root), githubWorkflows+"/*.y*ml") // the pattern is well formed
	for _, name := range workflows {
		if runsIntlint.MatchString(w.linesOf(name)) {
			w.Kept = append(w.Kept, name)
			return nil
		}
	}
	const name = githubWorkflows + "/intlint.yml"
	if w.has(name) {
		w.advise("%s does not run intlint. Rename it, and run this again.", name)
	} else {
		w.advise("To block merges, make intlint a required status check of %s in the repository's settings.", w.DefaultBranch)
	}
	return w.create(name, "github.yml", workflow{w.Repository})
}

type workflow struct{ *Repository }

// BranchFilter escapes those of a filter's special characters that git allows in a name.
func (w workflow) BranchFilter() string {
	return strings.NewReplacer("+", `\+`, "!", `\!`).Replace(w.DefaultBranch)
}

// GoVersionFile is empty if the Go that it names could not fetch the newer one that builds intlint.
func (w workflow) GoVersionFile() string {
	if file, goVersion := w.newestGo(); version.Compare(goVersion, "go1.21") >= 0 {
		return file
	}
	return ""
}
