package report_test

import (
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/report"
)

func TestJSON(t *testing.T) {
	c := newCheckout(t)
	run := runOf(c.frameFinding(), c.findingAt("a.go", "a-b", "a-b"))
	run.Errors = []finding.Error{{Package: "p", Message: "undefined: x"}}
	wantJSON(t, c.print("json", run), `{"version": 1, "findings": [
		{"rule": "underflow", "level": "likely", "evidence": "decoded", "confidence": "medium", "fingerprint": "0a1b",
		 "file": "wire/frame.go", "line": 5, "column": 9, "endLine": 5, "endColumn": 16,
		 "message": "total-4 wraps to 65532 when total is 0", "help": "compare total with 4",
		 "trace": [{"file": "wire/frame.go", "line": 4, "column": 11, "message": "total is decoded here"}]},
		{"rule": "underflow", "level": "likely", "evidence": "param", "confidence": "medium", "fingerprint": "0a1b",
		 "file": "a.go", "line": 1, "column": 1, "endLine": 1, "endColumn": 4,
		 "message": "it wraps", "help": "", "trace": []}],
		"errors": [{"package": "p", "message": "undefined: x"}]}`)
	if f := run.Findings[0]; !filepath.IsAbs(f.File) || !filepath.IsAbs(f.Trace[0].File) {
		t.Errorf("the report changed its input: %+v", f)
	}
}

func TestCleanRun(t *testing.T) {
	c := newCheckout(t)
	wantJSON(t, c.print("json", runOf()), `{"version": 1, "findings": [], "errors": []}`)
	wantJSON(t, c.print("gitlab", runOf()), `[]`)
	wantJSON(t, c.print("rdjson", runOf()), `{"source": {"name": "intlint"}, "diagnostics": []}`)
	wantText(t, c.print("github", runOf()), "")
	wantText(t, c.print("checkstyle", runOf()), xml.Header+`<checkstyle version="5.0"></checkstyle>`+"\n")
}

func TestGitHub(t *testing.T) {
	c := newCheckout(t)
	twoLines := c.findingAt("a.go", "a -\nb", "a -\nb")
	twoLines.Level, twoLines.Confidence = verdict.Certain, verdict.High
	accented := c.findingAt("b.go", "é😀, a-b", "a-b")
	accented.Level = verdict.Unproven
	run := runOf(c.frameFinding(), twoLines, accented)
	run.Errors = []finding.Error{{Package: "p", Message: "one\ntwo"}}
	wantText(t, c.print("github", run), `::error title=intlint::p: one%0Atwo
::warning file=service/wire/frame.go,line=5,endLine=5,col=9,endColumn=16,title=intlint underflow::total-4 wraps to 65532 when total is 0 (underflow)%0Aservice/wire/frame.go:4:11: total is decoded here%0Ahelp: compare total with 4
::error file=service/a.go,line=1,endLine=2,title=intlint underflow::it wraps (underflow)
::notice file=service/b.go,line=1,endLine=1,col=5,endColumn=8,title=intlint underflow::it wraps (underflow)
`)
}

func TestConfidenceSetsTheSeverity(t *testing.T) {
	c := newCheckout(t)
	high, medium, unproven := c.frameFinding(), c.frameFinding(), c.frameFinding()
	high.Confidence, unproven.Level = verdict.High, verdict.Unproven
	for _, test := range []struct{ format, pattern, want string }{
		{"json", `"confidence": "(\w+)"`, "high medium medium"},
		{"sarif", `"level": "(\w+)"`, "error warning note"},
		{"sarif", `"rank": (\d+)`, "90 50 10"},
		{"sarif", `"confidence": "(\w+)"`, "high medium medium"},
		{"github", `(?m)^::(\w+)`, "error warning notice"},
		{"gitlab", `"severity": "(\w+)"`, "critical major minor"},
		{"checkstyle", `severity="(\w+)"`, "error warning info"},
		{"rdjson", `"severity": "(\w+)"`, "ERROR WARNING INFO"},
	} {
		var got []string
		for _, match := range regexp.MustCompile(test.pattern).FindAllStringSubmatch(c.print(test.format, runOf(high, medium, unproven)), -1) {
			got = append(got, match[1])
		}
		if strings.Join(got, " ") != test.want {
			t.Errorf("%s gives %v; want %s", test.format, got, test.want)
		}
	}
}

func TestGitLab(t *testing.T) {
	c := newCheckout(t)
	wantJSON(t, c.print("gitlab", runOf(c.frameFinding())), `[{
		"description": "total-4 wraps to 65532 when total is 0; compare total with 4",
		"check_name": "underflow", "fingerprint": "0a1b", "severity": "major",
		"location": {"path": "service/wire/frame.go", "lines": {"begin": 5}}}]`)
}

func TestCheckstyleGroupsByFile(t *testing.T) {
	c := newCheckout(t)
	const source = "a-b, c-d"
	wantText(t, c.print("checkstyle", runOf(c.findingAt("a.go", source, "a-b"), c.findingAt("a.go", source, "c-d"), c.frameFinding())),
		xml.Header+`<checkstyle version="5.0">
  <file name="a.go">
    <error line="1" column="1" severity="warning" message="it wraps" source="intlint.underflow"></error>
    <error line="1" column="6" severity="warning" message="it wraps" source="intlint.underflow"></error>
  </file>
  <file name="wire/frame.go">
    <error line="5" column="9" severity="warning" message="total-4 wraps to 65532 when total is 0; compare total with 4" source="intlint.underflow"></error>
  </file>
</checkstyle>
`)
}

func TestRDJSON(t *testing.T) {
	c := newCheckout(t)
	wantJSON(t, c.print("rdjson", runOf(c.frameFinding())), `{"source": {"name": "intlint"}, "diagnostics": [{
		"message": "total-4 wraps to 65532 when total is 0; compare total with 4",
		"severity": "WARNING", "code": {"value": "underflow", "url": "https://github.com/intlint/intlint/blob/main/docs/rules.md#underflow"},
		"location": {"path": "wire/frame.go", "range": {"start": {"line": 5, "column": 9}, "end": {"line": 5, "column": 16}}},
		"suggestions": [{"range": {"start": {"line": 5, "column": 14}, "end": {"line": 5, "column": 20}}, "text": " > 4"}],
		"related_locations": [{"message": "total is decoded here",
			"location": {"path": "wire/frame.go", "range": {"start": {"line": 4, "column": 11}}}}]}]}`)
}

func TestRDJSONCarriesErrors(t *testing.T) {
	run := report.Run{Errors: []finding.Error{{Package: "p", Message: "undefined: x"}}}
	wantJSON(t, newCheckout(t).print("rdjson", run),
		`{"source": {"name": "intlint"}, "diagnostics": [{"message": "p: undefined: x", "severity": "ERROR", "location": {"path": ""}}]}`)
}

func TestPathsFromTheRootFollowLinks(t *testing.T) {
	c := newCheckout(t)
	f := c.frameFinding()
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(c.Dir, link); err != nil {
		t.Skip(err)
	}
	c.Dir = link
	f.File = filepath.Join(link, "wire", "frame.go")
	if got := c.print("gitlab", runOf(f)); !strings.Contains(got, `"path": "service/wire/frame.go"`) {
		t.Errorf("the path is not from the root:\n%s", got)
	}
}

const (
	awkwardName = "a%25 b,c::d\n\"<é>&#?.go"
	awkwardText = "m[\"%0A::error::<b>&'\"]\r\n\x1b[2J\u009b\u202e\xff é"

	// awkwardShown is awkwardText with its control characters spelled out.
	awkwardShown = `m["%0A::error::<b>&'"]\r\n\x1b[2J\u009b\u202e\xff é`
)

func (c checkout) awkwardFinding() finding.Finding {
	f := c.findingAt(awkwardName, "a-b // "+awkwardText, "a-b")
	f.Message = awkwardText
	return f
}

func TestAwkwardTextStaysText(t *testing.T) {
	c := newCheckout(t)
	run := runOf(c.awkwardFinding())

	wantText(t, c.print("text", run), `a%25 b,c::d\n"<é>&#?.go:1:1: `+awkwardShown+" (underflow)\n")
	wantText(t, c.print("github", run), `::warning file=service/a%2525 b%2Cc%3A%3Ad%0A"<é>&#?.go,line=1,endLine=1,col=1,endColumn=4,title=intlint underflow::`+
		`m["%250A::error::<b>&'"]%0D%0A\x1b[2J\u009b\u202e\xff é (underflow)`+"\n")

	own := decode[struct{ Findings []finding.Finding }](t, c.print("json", run)).Findings[0]
	wantText(t, own.File+own.Message, awkwardName+strings.ToValidUTF8(awkwardText, "\ufffd"))

	type located struct {
		Message, Description string
		Location             struct{ Path string }
	}
	gitlab := decode[[]located](t, c.print("gitlab", run))[0]
	wantText(t, gitlab.Location.Path+gitlab.Description, "service/"+awkwardName+awkwardShown)
	rdjson := decode[struct{ Diagnostics []located }](t, c.print("rdjson", run)).Diagnostics[0]
	wantText(t, rdjson.Location.Path+rdjson.Message, awkwardName+awkwardShown)

	var checkstyle struct {
		File struct {
			Name  string `xml:"name,attr"`
			Error struct {
				Message string `xml:"message,attr"`
			} `xml:"error"`
		} `xml:"file"`
	}
	if err := xml.Unmarshal([]byte(c.print("checkstyle", run)), &checkstyle); err != nil {
		t.Fatal(err)
	}
	wantText(t, checkstyle.File.Name+checkstyle.File.Error.Message, awkwardName+awkwardShown)
}

func TestNoFormatPassesAnEscapeOn(t *testing.T) {
	c := newCheckout(t)
	c.Blocks = true
	f := c.findingAt("\x1b.go", "a-b // \x1b", "a-b")
	f.Message, f.Help = awkwardText, awkwardText
	f.Trace = []finding.Step{{Position: f.Position, Message: awkwardText}}
	run := runOf(f)
	run.Errors = []finding.Error{{Package: "p", Message: awkwardText}}
	for _, format := range report.Formats() {
		if got := c.print(format, run); strings.Contains(got, "\x1b") {
			t.Errorf("%s: %q", format, got)
		}
	}
}

func TestFailuresAreReturned(t *testing.T) {
	c := newCheckout(t)
	if err := report.Write(io.Discard, "yaml", runOf(), c.Options); err == nil || !strings.Contains(err.Error(), "text, json, sarif") {
		t.Errorf("an unknown format gives %v, want the known ones listed", err)
	}
	reader, closed := io.Pipe()
	reader.Close()
	for _, format := range report.Formats() {
		if err := report.Write(closed, format, runOf(c.frameFinding()), c.Options); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s to a closed pipe gives %v", format, err)
		}
	}
}
