package report

var gitlabSeverities = scale[string]{"critical", "major", "minor"}

// A gitlabIssue is an entry of a GitLab Code Quality report.
type gitlabIssue struct {
	Description string `json:"description"`
	CheckName   string `json:"check_name"`
	Fingerprint string `json:"fingerprint"`
	Severity    string `json:"severity"`
	Location    struct {
		Path  string `json:"path"`
		Lines struct {
			Begin int `json:"begin"`
		} `json:"lines"`
	} `json:"location"`
}

func (p *printer) gitlab(run Run) error {
	issues := []gitlabIssue{}
	for _, f := range run.Findings {
		issue := gitlabIssue{
			Description: withHelp(f),
			CheckName:   f.Rule,
			Fingerprint: f.Fingerprint,
			Severity:    gitlabSeverities.of(f),
		}
		issue.Location.Path, _ = p.fromRoot(f.File)
		issue.Location.Lines.Begin = f.Line
		issues = append(issues, issue)
	}
	return p.jsonEncoder().Encode(issues)
}
