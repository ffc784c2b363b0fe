package report

import (
	"cmp"
	"fmt"
	"go/doc/comment"
	"strings"
)

// GitHub takes at most 1024 characters in a rule's description.
const sarifDescriptionSize = 1000

// Scores on GitHub's scale of security severity, where medium is 4.0 to 6.9. None is high, since
// that fails a pull request by default, and a score cannot follow a finding's confidence.
const (
	wrongSize   = "6.5" // the program goes on with a wrong size or amount, which may pass a check
	panics      = "5.5" // Go's own checks stop it
	wrongResult = "3.5" // seldom steered by the input
)

// weaknesses classifies the rules for which the Common Weakness Enumeration has an entry.
var weaknesses = map[string]struct {
	cwe      int
	severity string
}{
	"underflow":   {191, wrongSize},
	"overflow":    {190, wrongSize},
	"lossycast":   {681, wrongSize},
	"portability": {190, wrongSize},
	"bounds":      {129, panics},
	"negindex":    {129, panics},
	"divzero":     {369, panics},
	"signedbyte":  {194, wrongResult},
	"intcompare":  {697, wrongResult},
	"badshift":    {1335, wrongResult},
}

func sarifRuleOf(rule Rule) sarifRule {
	summary, rest, _ := strings.Cut(rule.Doc, "\n")
	paragraph, _, _ := strings.Cut(strings.TrimSpace(rest), "\n\n")
	paragraph = strings.Join(strings.Fields(cmp.Or(paragraph, summary)), " ")
	markdown := new(comment.Printer).Markdown(new(comment.Parser).Parse(rule.Name + " " + rule.Doc))

	properties := sarifRuleProperties{Precision: rule.Confidence, Tags: []string{"correctness"}}
	if weakness, ok := weaknesses[rule.Name]; ok {
		properties.Tags = append(properties.Tags, "security", fmt.Sprintf("external/cwe/cwe-%03d", weakness.cwe))
		properties.SecuritySeverity = weakness.severity
	}
	return sarifRule{
		ID:               rule.Name,
		ShortDescription: sarifMessage(keepFirst(summary, sarifDescriptionSize)),
		FullDescription:  sarifMessage(keepFirst(paragraph, sarifDescriptionSize)),
		// GitHub shows the Markdown, whose examples would not be Go with their braces doubled.
		Help:       sarifHelp{Text: sarifMessage(rule.Doc).Text, Markdown: string(markdown)},
		HelpURI:    RuleURL(rule.Name),
		Properties: properties,
	}
}
