package report

import (
	"fmt"
	"strings"

	"github.com/intlint/intlint/internal/finding"
)

func (p *printer) text(run Run) error {
	for _, f := range run.Findings {
		fmt.Fprintf(p, "%s %s\n", p.paint(bold, p.place(f.Position)+":"), p.headline(f))
		if p.Blocks {
			p.excerpt(f.File, spanOf(f), f.Level)
			p.details(f)
			fmt.Fprintln(p)
		}
	}
	if p.Blocks {
		p.closingCount(run)
	}
	return nil
}

func (p *printer) headline(f finding.Finding) string {
	return printable(f.Message) + " " + p.paint(verdictStyles[f.Level], "("+f.Rule+")")
}

// details shows the trace, the advice and the confidence.
func (p *printer) details(f finding.Finding) {
	for _, step := range f.Trace {
		place := ""
		if step.File != "" {
			place = p.paint(faint, p.place(step.Position)+":") + " "
		}
		fmt.Fprintf(p, "%s%s%s\n", indent, place, printable(step.Message))
	}
	if f.Input != "" {
		fmt.Fprintf(p, "%s%s %s\n", indent, p.paint(cyan, "confirmed by:"), printable(f.Input))
	}
	if f.Help != "" {
		fmt.Fprintf(p, "%s%s %s\n", indent, p.paint(cyan, "help:"), printable(f.Help))
	}
	fmt.Fprintf(p, "%s%s %s\n", indent, p.paint(cyan, "confidence:"), f.Confidence)
}

func (p *printer) closingCount(run Run) {
	total, tone := count(len(run.Findings), "finding"), red
	if len(run.Findings) == 0 {
		total, tone = "No findings", green
	}
	if len(run.Errors) > 0 {
		total, tone = total+", but the run is incomplete", red
	}

	fixable := 0
	for _, f := range run.Findings {
		if len(f.Fixes) > 0 {
			fixable++
		}
	}
	var asides []string
	for _, aside := range []struct {
		n    int
		what string
	}{
		{fixable, "fixable with --fix"},
		{run.Known, "already known"},
		{run.Counts.Suppressed, "suppressed"},
		{run.Counts.Hidden, "of medium confidence left out"},
	} {
		if aside.n > 0 {
			asides = append(asides, fmt.Sprintf("%d %s", aside.n, aside.what))
		}
	}

	fmt.Fprint(p, p.paint(tone, total))
	if len(asides) > 0 {
		fmt.Fprintf(p, " (%s)", strings.Join(asides, ", "))
	}
	if run.Execution != nil {
		fmt.Fprintf(p, ". %d of %s reached.\n", run.Execution.Reached, count(run.Execution.Checked, "checked operation"))
		return
	}
	fmt.Fprintf(p, ". %d of %s proven safe; --strict would list %d more.\n",
		run.Counts.Proven, count(run.Counts.Operations, "operation"), run.Counts.Strict)
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// withHelp is the whole of a finding for formats that have one field for it.
func withHelp(f finding.Finding) string {
	if f.Help == "" {
		return printable(f.Message)
	}
	return printable(f.Message + "; " + f.Help)
}

func errorText(e finding.Error) string {
	if e.Package == "" {
		return e.Message
	}
	return e.Package + ": " + e.Message
}
