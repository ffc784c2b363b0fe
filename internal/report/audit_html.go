package report

import (
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"maps"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
)

//go:embed audit.html.tmpl
var pageTemplate string

// A page is the content of the HTML audit. The template escapes all of it.
type page struct {
	Target                          string
	Columns                         []string
	Totals, Packages                []row
	Errors                          []string
	Risky, Suppressions, OutOfSteps []pageLink
	Files                           []pageFile
}

// A pageLink is a remark about a line.
type pageLink struct {
	Anchor            string // empty if the page does not show the line
	Place, Text, Mark string
}

type pageFile struct {
	Anchor, Name string
	Cells        []cell
	Lines        []pageLine // none if the file cannot be read
}

type pageLine struct {
	Number int
	Pieces []piece
}

// A piece is a stretch of a line that belongs to one site, or to none.
type piece struct {
	Text, Column, Hover string
	Suppressed          bool
}

func (p *printer) auditHTML(audit Audit) error {
	layout, err := template.New("audit").Parse(pageTemplate)
	if err != nil {
		return err
	}
	all := audit.merged()
	byKind, total := totalRows(all.Sites)
	content := page{Target: audit.Target, Columns: columns(), Totals: append(byKind, total), Packages: audit.packageRows()}
	for _, e := range audit.Errors {
		content.Errors = append(content.Errors, printable(errorText(e)))
	}

	byFile := map[string][]finding.Site{}
	for _, site := range all.Sites {
		byFile[site.File] = append(byFile[site.File], site)
	}
	anchors := map[string]string{}
	for i, file := range slices.Sorted(maps.Keys(byFile)) {
		anchors[file] = fmt.Sprintf("f%d", i)
		content.Files = append(content.Files, pageFile{
			Anchor: anchors[file],
			Name:   printable(p.Shorten(file)),
			Cells:  tally(byFile[file]),
			Lines:  colouredLines(readSource(file), byFile[file]),
		})
	}

	link := func(pos finding.Position, text, mark string) pageLink {
		l := pageLink{Place: p.place(pos), Text: text, Mark: mark}
		if anchor, ok := anchors[pos.File]; ok {
			l.Anchor = fmt.Sprintf("%s-%d", anchor, pos.Line)
		}
		return l
	}
	for _, site := range all.Sites {
		if site.Verdict >= verdict.Likely {
			text, mark := site.Text, site.Verdict.String()
			if len(site.Faults) > 0 {
				text = site.Faults[0].Headline()
				mark += ", " + confidenceText(site.Faults[0])
			}
			if site.Suppressed {
				mark += ", suppressed"
			}
			content.Risky = append(content.Risky, link(site.Position, printable(text), mark))
		}
	}
	for _, s := range all.Suppressions {
		content.Suppressions = append(content.Suppressions, link(s.Position, suppressionText(s), suppressionMark(s)))
	}
	for _, note := range all.Exhausted {
		content.OutOfSteps = append(content.OutOfSteps, link(note.Position, printable(note.Func), ""))
	}
	return layout.Execute(p, content)
}

// colouredLines cuts each line of src where the innermost site changes.
func colouredLines(src *source, sites []finding.Site) []pageLine {
	owners := innermostSites(src, sites)
	lines := make([]pageLine, len(src.starts))
	for i, offset := range src.starts {
		text, _ := src.line(i + 1)
		lines[i].Number = i + 1
		for start, end := offset, offset; start < offset+len(text); start = end {
			for end < offset+len(text) && owners[end] == owners[start] {
				end++
			}
			next := piece{Text: printable(src.text[start:end])}
			if site := owners[start]; site != nil {
				next.Column, next.Hover, next.Suppressed = columnOf(*site), hover(*site), site.Suppressed
			}
			lines[i].Pieces = append(lines[i].Pieces, next)
		}
	}
	return lines
}

// innermostSites gives for each byte of src the smallest site that covers it.
func innermostSites(src *source, sites []finding.Site) []*finding.Site {
	type extent struct {
		start, end int
		site       *finding.Site
	}
	var extents []extent
	for i, site := range sites {
		start, end := src.offsets(siteSpan(site))
		extents = append(extents, extent{start, end, &sites[i]})
	}
	// Later extents paint over earlier ones, so of two alike the worse shows.
	slices.SortStableFunc(extents, func(a, b extent) int {
		return cmp.Or(cmp.Compare(b.end-b.start, a.end-a.start), cmp.Compare(a.site.Verdict, b.site.Verdict))
	})
	owners := make([]*finding.Site, len(src.text))
	for _, e := range extents {
		for i := e.start; i < e.end; i++ {
			owners[i] = e.site
		}
	}
	return owners
}

func hover(site finding.Site) string {
	lines := []string{printable(site.Kind + " " + site.Text + " is " + columnOf(site))}
	lines = append(lines, knowledge(site)...)
	for _, fault := range site.Faults {
		lines = append(lines, confidenceText(fault)+": "+printable(fault.Headline()))
	}
	if site.Suppressed {
		lines = append(lines, "suppressed by a comment")
	}
	return strings.Join(lines, "\n")
}

func confidenceText(f finding.Finding) string { return f.Confidence.String() + " confidence" }
