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
		fmt.Fprintf(p, "%s %s %s is %s\n", p.paint(bold, p.place(site.Position)+":"),
			site.Kind, printable(site.Text), p.paint(verdictStyles[site.Verdict], site.Verdict.String()))
		p.excerpt(site.File, siteSpan(site), site.Verdict)
		for _, line := range knowledge(site) {
			fmt.Fprintln(p, indent+line)
		}
		for _, fault := range site.Faults {
			fmt.Fprintf(p, "%s%s: %s\n", indent, fault.Level, p.headline(fault))
			p.details(fault)
		}
		fmt.Fprintln(p)
	}
	fmt.Fprintf(p, "Verdicts hold for %s.\n", target)
	return p.Flush()
}

func siteSpan(site finding.Site) span {
	return span{site.Line, site.Column, site.EndLine, site.EndColumn}
}

// knowledge lists what is known of the operands of site, and the reason for its verdict.
func knowledge(site finding.Site) []string {
	var lines []string
	for _, operand := range site.Operands {
		line := operand.Text + " is " + operand.Lo
		if operand.Hi != operand.Lo {
			line += ".." + operand.Hi
		}
		for _, relation := range operand.Relations {
			line += ", " + relation
		}
		// The range of a literal says nothing.
		if line != operand.Text+" is "+operand.Text {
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
