package report

import (
	"net/url"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/intlint/intlint/internal/finding"
)

const (
	sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

	// GitHub computes its own primaryLocationLineHash and warns about any other
	// value under that key, so the fingerprint has a key of its own.
	sarifFingerprintKey = "intlint/v1"
)

var (
	sarifLevels = scale[string]{"error", "warning", "note"}

	// A rank is a priority from 0 to 100. It orders one tool's results, and is no probability.
	sarifRanks = scale[int]{90, 50, 10}
)

func (p *printer) sarif(run Run) error {
	out := sarifRun{
		Invocations: []sarifInvocation{sarifInvocationOf(run.Errors)},
		ColumnKind:  "utf16CodeUnits",
		Results:     []sarifResult{},
	}
	out.Tool.Driver = sarifDriver{Name: toolName, Version: run.Version, InformationURI: toolURL, Rules: []sarifRule{}}
	for _, rule := range run.Rules {
		out.Tool.Driver.Rules = append(out.Tool.Driver.Rules, sarifRuleOf(rule))
	}
	for _, f := range run.Findings {
		out.Results = append(out.Results, p.sarifResult(f, run.Rules))
	}
	return p.jsonEncoder().Encode(sarifLog{Schema: sarifSchema, Version: "2.1.0", Runs: []sarifRun{out}})
}

func sarifInvocationOf(errors []finding.Error) sarifInvocation {
	invocation := sarifInvocation{Successful: len(errors) == 0}
	for _, e := range errors {
		invocation.Notifications = append(invocation.Notifications, sarifNotification{"error", sarifMessage(printable(errorText(e)))})
	}
	return invocation
}

func (p *printer) sarifResult(f finding.Finding, rules []Rule) sarifResult {
	result := sarifResult{
		RuleID:       f.Rule,
		RuleIndex:    slices.IndexFunc(rules, func(rule Rule) bool { return rule.Name == f.Rule }),
		Level:        sarifLevels.of(f),
		Rank:         sarifRanks.of(f),
		Properties:   sarifResultProperties{Confidence: f.Confidence},
		Message:      sarifMessage(withHelp(f)),
		Locations:    []sarifLocation{p.sarifLocation(f.File, spanOf(f), "")},
		Fingerprints: map[string]string{sarifFingerprintKey: f.Fingerprint},
	}

	var steps []sarifStep
	for _, step := range f.Trace {
		if step.File != "" {
			steps = append(steps, sarifStep{p.sarifLocation(step.File, span{line: step.Line, column: step.Column}, step.Message)})
		}
	}
	if len(steps) > 0 {
		steps = append(steps, sarifStep{p.sarifLocation(f.File, spanOf(f), f.Message)})
		result.CodeFlows = []sarifCodeFlow{{[]sarifThreadFlow{{steps}}}}
	}

	if r, ok := p.sources.replacement(f); ok {
		change := sarifChange{p.sarifArtifact(f.File), []sarifReplacement{{p.sarifRegion(f.File, r.span), sarifText{r.text}}}}
		result.Fixes = []sarifFix{{sarifMessage(printable(r.message)), []sarifChange{change}}}
	}
	return result
}

func (p *printer) sarifLocation(file string, at span, message string) sarifLocation {
	location := sarifLocation{Message: sarifMessage(printable(message))}
	location.Physical.Artifact = p.sarifArtifact(file)
	location.Physical.Region = p.sarifRegion(file, at)
	return location
}

func (p *printer) sarifArtifact(file string) sarifArtifact {
	name, inside := p.fromRoot(file)
	if inside {
		return sarifArtifact{URI: (&url.URL{Path: name}).String(), BaseID: "%SRCROOT%"}
	}
	// A Windows path starts with its drive, and needs a slash before it.
	return sarifArtifact{URI: (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(name, "/")}).String()}
}

// sarifRegion gives all four bounds, as GitHub wants. A span that lacks its end takes the rest of its line.
func (p *printer) sarifRegion(file string, at span) sarifRegion {
	src := p.sources.get(file)
	if !at.hasColumns() {
		line, _ := src.line(at.line)
		at.column = max(at.column, 1)
		at.endLine, at.endColumn = at.line, max(len(line), at.column)+1
	}
	return sarifRegion{
		StartLine:   at.line,
		StartColumn: src.column(at.line, at.column, utf16Length),
		EndLine:     at.endLine,
		EndColumn:   src.column(at.endLine, at.endColumn, utf16Length),
	}
}

func utf16Length(text string) int { return len(utf16.Encode([]rune(text))) }

var (
	sarifPlaceholders = strings.NewReplacer("{", "{{", "}", "}}")
	sarifLinks        = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`)
)

// sarifMessage escapes what SARIF would take for a placeholder, as in T{0}, or for a link, as in funcs[i](1).
func sarifMessage(text string) sarifText {
	if strings.Contains(text, "](") {
		text = sarifLinks.Replace(text)
	}
	return sarifText{sarifPlaceholders.Replace(text)}
}
