package scaffold

import (
	"net/url"
	"strings"

	"github.com/intlint/intlint/internal/review/git"
)

// A Forge is a service that hosts a repository and runs its CI.
type Forge string

const (
	Auto    Forge = "auto" // whichever the repository suggests
	GitHub  Forge = "github"
	GitLab  Forge = "gitlab"
	NoForge Forge = "none"
)

// Forges lists the choices, the default first.
func Forges() []string {
	return []string{string(Auto), string(GitHub), string(GitLab), string(NoForge)}
}

// findForge believes origin first, since CI files may be there for a mirror. Then it
// believes the CI files, and then the other remotes, each only if they agree.
func (r *Repository) findForge(remotes []git.Remote) (forge Forge, clue string) {
	origin, files, others := map[Forge]string{}, map[Forge]string{}, map[Forge]string{}
	for _, remote := range remotes {
		clues := others
		if remote.Name == "origin" {
			clues = origin
		}
		for _, forge := range []Forge{GitHub, GitLab} {
			if strings.Contains(hostOf(remote.URL), string(forge)) {
				clues[forge] = "the remote " + remote.Name
			}
		}
	}
	for forge, name := range map[Forge]string{GitHub: githubWorkflows, GitLab: gitlabFile} {
		if r.has(name) {
			files[forge] = name
		}
	}
	for _, clues := range []map[Forge]string{origin, files, others} {
		for forge, clue := range clues {
			if len(clues) == 1 {
				return forge, clue
			}
		}
	}
	return NoForge, ""
}

// hostOf reads a URL or git's short form, user@host:path. A local path has no host.
func hostOf(address string) string {
	if !strings.Contains(address, "://") {
		host, _, isRemote := strings.Cut(address, ":")
		if !isRemote || strings.Contains(host, "/") {
			return ""
		}
		address = "ssh://" + host
	}
	parsed, err := url.Parse(address)
	if err != nil {
		return ""
	}
	return strings.ToLower(parsed.Hostname())
}
