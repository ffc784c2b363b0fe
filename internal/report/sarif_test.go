package report_test

import (
	"encoding/json"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/intlint/intlint/analyzers"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/report"
)

func sarifSchema(t *testing.T) *jsonschema.Schema {
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	schema, err := compiler.Compile("testdata/sarif-schema-2.1.0.json")
	if err != nil {
		t.Fatal(err)
	}
	return schema
}

func TestSARIFMeetsItsSchema(t *testing.T) {
	c := newCheckout(t)
	schema := sarifSchema(t)
	noColumns := c.frameFinding()
	noColumns.Column, noColumns.EndColumn, noColumns.File = 0, 0, filepath.Join(t.TempDir(), "grammar.y")
	failed := runOf(c.frameFinding(), c.awkwardFinding(), noColumns)
	failed.Errors = []finding.Error{{Package: "p", Message: awkwardText}}
	for _, run := range []report.Run{runOf(), failed} {
		if err := schema.Validate(decode[any](t, c.print("sarif", run))); err != nil {
			t.Error(err)
		}
	}

	broken := strings.Replace(c.print("sarif", failed), `"startLine": 5`, `"startLine": 0`, 1)
	if schema.Validate(decode[any](t, broken)) == nil {
		t.Error("the schema accepts line 0")
	}
}

func TestSARIFHasWhatGitHubNeeds(t *testing.T) {
	c := newCheckout(t)
	run := runOf(c.frameFinding())
	run.Version = "v1.2.3"
	run.Errors = []finding.Error{{Package: "p", Message: "undefined: x"}}
	const (
		artifact = `"artifactLocation": {"uri": "service/wire/frame.go", "uriBaseId": "%SRCROOT%"}`
		site     = `"physicalLocation": {` + artifact + `, "region": {"startLine": 5, "startColumn": 9, "endLine": 5, "endColumn": 16}}`
		origin   = `"physicalLocation": {` + artifact + `, "region": {"startLine": 4, "startColumn": 11, "endLine": 4, "endColumn": 23}}`
	)
	wantJSON(t, c.print("sarif", run), `{
		"$schema": "`+sarifSchema(t).ID+`", "version": "2.1.0",
		"runs": [{
			"tool": {"driver": {"name": "intlint", "version": "v1.2.3", "informationUri": "https://github.com/intlint/intlint", "rules": [
				{"id": "bounds", "shortDescription": {"text": "find indexes past the end"},
				 "fullDescription": {"text": "find indexes past the end"}, 
				 "help": {"text": "find indexes past the end", "markdown": "bounds find indexes past the end\n"},
				 "helpUri": "https://github.com/intlint/intlint/blob/main/docs/rules.md#bounds",
				 "properties": {"precision": "medium", "security-severity": "5.5", "tags": ["correctness", "security", "external/cwe/cwe-129"]}},
				{"id": "underflow", "shortDescription": {"text": "find differences that wrap"},
				 "fullDescription": {"text": "An unsigned difference never goes below zero."},
				 "help": {"text": "find differences that wrap\n\nAn unsigned difference\nnever goes below zero.\n\nMore.",
				  "markdown": "underflow find differences that wrap\n\nAn unsigned difference never goes below zero.\n\nMore.\n"},
				 "helpUri": "https://github.com/intlint/intlint/blob/main/docs/rules.md#underflow",
				 "properties": {"precision": "medium", "security-severity": "6.5", "tags": ["correctness", "security", "external/cwe/cwe-191"]}}]}},
			"invocations": [{"executionSuccessful": false,
				"toolExecutionNotifications": [{"level": "error", "message": {"text": "p: undefined: x"}}]}],
			"columnKind": "utf16CodeUnits",
			"results": [{
				"ruleId": "underflow", "ruleIndex": 1, "level": "warning", "rank": 50, "properties": {"confidence": "medium"},
				"message": {"text": "total-4 wraps to 65532 when total is 0; compare total with 4"},
				"locations": [{`+site+`}],
				"partialFingerprints": {"intlint/v1": "0a1b"},
				"codeFlows": [{"threadFlows": [{"locations": [
					{"location": {`+origin+`, "message": {"text": "total is decoded here"}}},
					{"location": {`+site+`, "message": {"text": "total-4 wraps to 65532 when total is 0"}}}]}]}],
				"fixes": [{"description": {"text": "compare the operands"}, "artifactChanges": [{`+artifact+`, "replacements": [{
					"deletedRegion": {"startLine": 5, "startColumn": 14, "endLine": 5, "endColumn": 20},
					"insertedContent": {"text": " > 4"}}]}]}]}]}]}`)
}

func TestSARIFClassifiesEveryRule(t *testing.T) {
	var run report.Run
	for _, analyzer := range analyzers.All() {
		run.Rules = append(run.Rules, report.Rule{Name: analyzer.Name, Doc: analyzer.Doc, Confidence: verdict.Medium})
	}
	type rule struct {
		ID, HelpURI string
		Help        struct{ Markdown string }
		Properties  struct {
			Tags     []string
			Severity string `json:"security-severity"`
		}
	}
	var out strings.Builder
	if err := report.Write(&out, "sarif", run, report.Options{}); err != nil {
		t.Fatal(err)
	}
	log := decode[struct {
		Runs []struct {
			Tool struct{ Driver struct{ Rules []rule } }
		}
	}](t, out.String())
	for i, analyzer := range analyzers.All() {
		got := log.Runs[0].Tool.Driver.Rules[i]
		isWeakness := got.ID != "contract" && got.ID != "directive"
		if slices.Contains(got.Properties.Tags, "security") != isWeakness || (got.Properties.Severity != "") != isWeakness {
			t.Errorf("%s has the properties %+v", got.ID, got.Properties)
		}
		if got.HelpURI != analyzer.URL || !strings.Contains(got.Help.Markdown, "Bad:\n\n\t") {
			t.Errorf("%s links to %s, and its help is:\n%s", got.ID, got.HelpURI, got.Help.Markdown)
		}
	}
}

type sarifResult struct {
	Message   struct{ Text string }
	Locations []struct {
		PhysicalLocation struct {
			ArtifactLocation struct{ URI string }
			Region           json.RawMessage
		}
	}
}

func (c checkout) sarifResult(f finding.Finding) sarifResult {
	c.Helper()
	return decode[struct {
		Runs []struct{ Results []sarifResult }
	}](c.T, c.print("sarif", runOf(f))).Runs[0].Results[0]
}

func TestSARIFColumnsCountUTF16(t *testing.T) {
	c := newCheckout(t)
	result := c.sarifResult(c.findingAt("a.go", "\ufeffé😀, a-世", "a-世"))
	wantJSON(t, string(result.Locations[0].PhysicalLocation.Region), `{"startLine": 1, "startColumn": 6, "endLine": 1, "endColumn": 9}`)
}

func TestSARIFEscapesMessages(t *testing.T) {
	c := newCheckout(t)
	f := c.frameFinding()
	f.Help = ""
	for message, want := range map[string]string{
		awkwardText:    awkwardShown,
		"xs[i] - 1":    "xs[i] - 1",
		"T{0}.n - 1":   "T{{0}}.n - 1",
		"fs[i](1) - 1": `fs\[i\](1) - 1`,
	} {
		f.Message = message
		wantText(t, c.sarifResult(f).Message.Text, want)
	}
}

func TestSARIFEncodesFileNames(t *testing.T) {
	c := newCheckout(t)
	inside, outside := c.awkwardFinding(), c.frameFinding()
	outside.File = filepath.Join(t.TempDir(), "a b.go")
	for _, test := range []struct {
		finding      finding.Finding
		scheme, path string
	}{{inside, "", "service/" + awkwardName}, {outside, "file", outside.File}} {
		text := c.sarifResult(test.finding).Locations[0].PhysicalLocation.ArtifactLocation.URI
		uri, err := url.Parse(text)
		if err != nil || uri.Scheme != test.scheme || uri.Path != test.path || strings.ContainsAny(text, " é<\"") {
			t.Errorf("%q does not encode %q (%v)", text, test.path, err)
		}
	}
}
