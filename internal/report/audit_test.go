package report_test

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/report"
)

func (c checkout) siteAt(name, text, expr, kind string, v verdict.Verdict) finding.Site {
	f := c.findingAt(name, text, expr)
	return finding.Site{Kind: kind, Verdict: v, Position: f.Position, EndLine: f.EndLine, EndColumn: f.EndColumn, Text: expr}
}

func (c checkout) frameSites() []finding.Site {
	widened := c.siteAt("wire/frame.go", frameSource, "uint16(b[0])", "conversion", verdict.Safe)
	widened.Lossless = true
	index := c.siteAt("wire/frame.go", frameSource, "b[0]", "index", verdict.Unproven)
	index.Reason = "nothing checks len(b)"
	difference := c.siteAt("wire/frame.go", frameSource, "total-4", "subtraction", verdict.Likely)
	difference.Operands = []finding.Operand{{Text: "total", Lo: "0", Hi: "255", Relations: []string{"total <= limit"}}, {Text: "4", Lo: "4", Hi: "4"}}
	difference.Reason = "total can be below 4"
	difference.Faults = []finding.Finding{c.frameFinding()}
	return []finding.Site{widened, index, difference}
}

func (c checkout) audit() report.Audit {
	proven := c.siteAt("a.go", "byte(n)", "byte(n)", "conversion", verdict.Safe)
	return report.Audit{Target: "linux/amd64", Packages: []finding.Package{
		{
			Path:  "example.com/m",
			Sites: []finding.Site{proven},
			Suppressions: []finding.Suppression{
				{Position: proven.Position, Form: "#nosec", Proven: true},
				{Position: proven.Position, Form: "intlint:ignore", Rules: []string{"bounds", "negindex"}, Reason: "checked by the caller", Used: true},
			},
			Exhausted: []finding.Note{{Position: proven.Position, Func: "Huge", Message: "out of steps"}},
		},
		{Path: "example.com/m/wire", Sites: c.frameSites()},
	}}
}

func (c checkout) printAudit(format string, audit report.Audit) string {
	c.Helper()
	var out strings.Builder
	if err := report.WriteAudit(&out, format, audit, c.Options); err != nil {
		c.Fatal(err)
	}
	return out.String()
}

func TestAuditTable(t *testing.T) {
	c := newCheckout(t)
	const want = `package             kind         lossless      safe  intended  unproven    likely   certain     total
example.com/m       conversion          0         1         0         0         0         0         1
example.com/m/wire  conversion          1         0         0         0         0         0         1
example.com/m/wire  index               0         0         0         1         0         0         1
example.com/m/wire  subtraction         0         0         0         0         1         0         1
total               conversion          1         1         0         0         0         0         2
total               index               0         0         0         1         0         0         1
total               subtraction         0         0         0         0         1         0         1
total               all                 1         1         0         1         1         0         4

Verdicts hold for linux/amd64. A lossless conversion is safe by its types alone.

2 suppressions:
a.go:1:1: #nosec: (no reason given) [proven safe: can be deleted]
a.go:1:1: intlint:ignore bounds,negindex: checked by the caller

1 function ran out of steps, which leaves operations unproven:
a.go:1:1: Huge
`
	wantText(t, c.printAudit("text", c.audit()), want)
	c.Color = true
	wantText(t, colourCodes.ReplaceAllString(c.printAudit("text", c.audit()), ""), want)
}

func TestAuditJSON(t *testing.T) {
	c := newCheckout(t)
	wantJSON(t, c.printAudit("json", report.Audit{Target: "linux/386"}),
		`{"version": 1, "target": "linux/386", "sites": [], "suppressions": [], "exhausted": [], "errors": []}`)

	audit := c.audit()
	audit.Packages[1].Sites = audit.Packages[1].Sites[:1]
	wantJSON(t, c.printAudit("json", audit), `{"version": 1, "target": "linux/amd64",
		"sites": [
			{"kind": "conversion", "verdict": "safe", "file": "a.go", "line": 1, "column": 1, "endLine": 1, "endColumn": 8},
			{"kind": "conversion", "verdict": "safe", "file": "wire/frame.go", "line": 4, "column": 11, "endLine": 4, "endColumn": 23, "lossless": true}],
		"suppressions": [
			{"file": "a.go", "line": 1, "column": 1, "form": "#nosec", "rules": [], "reason": "", "used": false, "proven": true},
			{"file": "a.go", "line": 1, "column": 1, "form": "intlint:ignore", "rules": ["bounds", "negindex"], "reason": "checked by the caller", "used": true, "proven": false}],
		"exhausted": [{"file": "a.go", "line": 1, "column": 1, "function": "Huge", "message": "out of steps"}],
		"errors": []}`)
}

func TestAuditHTMLColoursTheInnermostSite(t *testing.T) {
	c := newCheckout(t)
	page := c.printAudit("html", c.audit())
	var got []string
	for _, match := range regexp.MustCompile(`<span class="(\w+)" title="([^"]*)">([^<]*)</span>`).FindAllStringSubmatch(page, -1) {
		got = append(got, html.UnescapeString(strings.Join(match[1:], " | ")))
	}
	wantText(t, strings.Join(got, "\n\n"), `safe | conversion byte(n) is safe | byte(n)

lossless | conversion uint16(b[0]) is lossless | uint16(

unproven | index b[0] is unproven
reason: nothing checks len(b) | b[0]

lossless | conversion uint16(b[0]) is lossless | )

likely | subtraction total-4 is likely
total is 0..255, total <= limit
reason: total can be below 4
medium confidence: total-4 wraps to 65532 when total is 0 (underflow) | total-4`)

	for _, match := range regexp.MustCompile(`(?:href|src)="([^"]*)"`).FindAllStringSubmatch(page, -1) {
		if id, ok := strings.CutPrefix(match[1], "#"); !ok || !strings.Contains(page, ` id="`+id+`"`) {
			t.Errorf("%s leads out of the page", match[0])
		}
	}
}

func TestAuditHTMLMarksWhatIsSuppressed(t *testing.T) {
	c := newCheckout(t)
	for _, suppressed := range []bool{false, true} {
		sites := c.frameSites()
		sites[2].Suppressed = suppressed
		page := c.printAudit("html", report.Audit{Packages: []finding.Package{{Sites: sites}}})
		for _, mark := range []string{"[likely, medium confidence, suppressed]", `class="likely suppressed"`, "suppressed by a comment"} {
			if strings.Contains(page, mark) != suppressed {
				t.Errorf("suppressed is %t, but the presence of %q says otherwise", suppressed, mark)
			}
		}
	}
}

func TestAuditHTMLKeepsSourceAsText(t *testing.T) {
	c := newCheckout(t)
	tagsOf := func(text string) (tags []string, page string) {
		site := c.siteAt("a"+text+".go", "// "+text+"\nm[`"+text+"`]", "m[`"+text+"`]", "index", verdict.Certain)
		site.Reason = text
		page = c.printAudit("html", report.Audit{
			Errors:   []finding.Error{{Package: text, Message: text}},
			Packages: []finding.Package{{Path: text, Sites: []finding.Site{site}, Suppressions: []finding.Suppression{{Position: site.Position, Reason: text}}}},
		})
		return regexp.MustCompile(`</?\w+|"`).FindAllString(page, -1), page
	}
	const markup = `"><script>alert(1)<&amp;`
	plain, _ := tagsOf("plain")
	marked, page := tagsOf(markup)
	if !slices.Equal(plain, marked) {
		t.Errorf("source text changed the page's structure:\n%s", page)
	}
	if !strings.Contains(html.UnescapeString(page), "// "+markup) {
		t.Errorf("the source is not on the page:\n%s", page)
	}
}

func TestAuditHTMLWithPositionsThatTheFileLacks(t *testing.T) {
	c := newCheckout(t)
	sites := c.frameSites()
	sites[0].File += ".y"
	sites[1].Column, sites[1].EndColumn = 0, 0
	sites[2].Line, sites[2].EndLine = 90, 2
	page := c.printAudit("html", report.Audit{Packages: []finding.Package{{Sites: sites}}})
	for _, want := range []string{"This file could not be read.", ">\ttotal := uint16(b[0])</span>"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestWhy(t *testing.T) {
	c := newCheckout(t)
	var out strings.Builder
	if err := report.WriteWhy(&out, "linux/amd64", c.frameSites()[1:], c.Options); err != nil {
		t.Fatal(err)
	}
	wantText(t, out.String(), `wire/frame.go:4:18: index b[0] is unproven
   4 |     total := uint16(b[0])
     |                     ^^^^
   reason: nothing checks len(b)

wire/frame.go:5:9: subtraction total-4 is likely
   5 |     return total-4 > 0
     |            ^^^^^^^
   total is 0..255, total <= limit
   reason: total can be below 4
   likely: total-4 wraps to 65532 when total is 0 (underflow)
   wire/frame.go:4:11: total is decoded here
   help: compare total with 4
   confidence: medium

Verdicts hold for linux/amd64.
`)
}
