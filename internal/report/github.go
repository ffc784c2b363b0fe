package report

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/intlint/intlint/internal/finding"
)

var (
	githubLevels = scale[string]{"error", "warning", "notice"}

	githubMessage  = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	githubProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// github prints workflow commands, which GitHub Actions turns into annotations.
func (p *printer) github(run Run) error {
	// Errors come first, because a step shows only ten annotations of a level.
	for _, e := range run.Errors {
		p.annotation("error", "title="+toolName, errorText(e))
	}
	for _, f := range run.Findings {
		file, _ := p.fromRoot(f.File)
		properties := fmt.Sprintf("file=%s,line=%d,endLine=%d", githubProperty.Replace(file), f.Line, max(f.Line, f.EndLine))
		if at := spanOf(f); at.hasColumns() && at.endLine == at.line {
			src := p.sources.get(f.File)
			properties += fmt.Sprintf(",col=%d,endColumn=%d",
				src.column(at.line, at.column, utf8.RuneCountInString),
				src.column(at.line, at.endColumn, utf8.RuneCountInString))
		}
		properties += ",title=" + githubProperty.Replace(toolName+" "+f.Rule)
		p.annotation(githubLevels.of(f), properties, p.githubText(f))
	}
	return nil
}

func (p *printer) githubText(f finding.Finding) string {
	lines := []string{f.Headline()}
	for _, step := range f.Trace {
		if step.File != "" {
			step.File, _ = p.fromRoot(step.File)
			step.Message = step.Position.String() + ": " + step.Message
		}
		lines = append(lines, step.Message)
	}
	if f.Help != "" {
		lines = append(lines, "help: "+f.Help)
	}
	return strings.Join(lines, "\n")
}

func (p *printer) annotation(level, properties, message string) {
	fmt.Fprintf(p, "::%s %s::%s\n", level, printable(properties), printable(githubMessage.Replace(message)))
}
