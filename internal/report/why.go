package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/intlint/intlint/internal/finding"
)

// WriteWhy explains the verdict of each of sites. The target is as in Audit.
func WriteWhy(w io.Writer, target string, sites []finding.Site, opts Options) error {
	p := newPrinter(w, opts)
	for _, site := range sites {
		fmt.Fprint(p, p.paint(bold, p.place(site.Position)+":"), " ")
		p.verdictOf(site)
		p.excerpt(site.File, siteSpan(site), site.Verdict)
		p.groundsOf(site)
		fmt.Fprintln(p)
	}
	fmt.Fprintf(p, "Verdicts hold for %s.\n", target)
	return p.Flush()
}

// Explanation is what WriteWhy says of a site, for a reader who has the source in view.
func Explanation(site finding.Site, opts Options) string {
	var text strings.Builder
	p := newPrinter(&text, opts)
	p.verdictOf(site)
	p.groundsOf(site)
	_ = p.Flush() // a builder takes all
	return text.String()
}

func (p *printer) verdictOf(site finding.Site) {
	fmt.Fprintf(p, "%s %s is %s\n", site.Kind, printable(site.Text), p.paint(verdictStyles[site.Verdict], site.Verdict.String()))
}

func (p *printer) groundsOf(site finding.Site) {
	for _, line := range knowledge(site) {
		fmt.Fprintln(p, indent+line)
	}
	for _, fault := range site.Faults {
		fmt.Fprintf(p, "%s%s: %s\n", indent, fault.Level, p.headline(fault))
		p.details(fault)
	}
}

func siteSpan(site finding.Site) span {
	return span{site.Line, site.Column, site.EndLine, site.EndColumn}
}

// knowledge lists what is known of the operands of site, and the reason for its verdict.
func knowledge(site finding.Site) []string {
	var lines []string
	for _, operand := range site.Operands {
		// The range of a literal says nothing.
		if line := operand.String(); line != operand.Text+" is "+operand.Text {
			lines = append(lines, printable(line))
		}
	}
	if site.Reason != "" {
		lines = append(lines, "reason: "+printable(site.Reason))
	}
	if site.Row != "" {
		lines = append(lines, "policy: "+site.Row+" ("+site.RowReason+")", "attributes: "+strings.Join(site.Attributes, ", "))
	}
	return lines
}
