package report

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
)

func (p *printer) auditText(audit Audit) error {
	all := audit.merged()
	rows := audit.packageRows()
	byKind, total := totalRows(all.Sites)
	if len(rows) > len(byKind) { // else they would only repeat the rows above
		rows = append(rows, byKind...)
	}
	p.table(append(rows, total))
	fmt.Fprintf(p, "\nVerdicts hold for %s. A lossless conversion is safe by its types alone.\n", audit.Target)
	if len(audit.Errors) > 0 {
		fmt.Fprintln(p, p.paint(red, "The audit is incomplete: "+count(len(audit.Errors), "error")+"."))
	}
	p.suppressions(all.Suppressions)
	if len(all.Exhausted) > 0 {
		fmt.Fprintf(p, "\n%s\n", p.paint(bold, count(len(all.Exhausted), "function")+" ran out of steps, which leaves operations unproven:"))
		for _, note := range all.Exhausted {
			fmt.Fprintf(p, "%s: %s\n", p.place(note.Position), printable(note.Func))
		}
	}
	return nil
}

// table aligns its columns itself, because text/tabwriter counts colour codes as text.
func (p *printer) table(rows []row) {
	packageWidth, kindWidth := len("package"), len("kind")
	for _, r := range rows {
		packageWidth = max(packageWidth, uniseg.StringWidth(r.Package))
		kindWidth = max(kindWidth, len(r.Kind))
	}
	labels := func(pkg, kind string) string {
		return fmt.Sprintf("%s%*s  %-*s", pkg, packageWidth-uniseg.StringWidth(pkg), "", kindWidth, kind)
	}
	padded := func(text string) string { return fmt.Sprintf(" %9s", text) }

	heading := labels("package", "kind")
	for _, column := range append(columns(), "total") {
		heading += padded(column)
	}
	fmt.Fprintln(p, p.paint(bold, heading))

	risky := map[string]style{}
	for _, v := range []verdict.Verdict{verdict.Unproven, verdict.Likely, verdict.Certain} {
		risky[v.String()] = verdictStyles[v]
	}
	for _, r := range rows {
		var line strings.Builder
		for _, c := range r.Cells {
			text := padded(strconv.Itoa(c.Count))
			if c.Count == 0 {
				text = p.paint(faint, text)
			} else if s, ok := risky[c.Column]; ok {
				text = p.paint(s, text)
			}
			line.WriteString(text)
		}
		fmt.Fprintln(p, labels(r.Package, r.Kind)+line.String()+padded(strconv.Itoa(r.Total)))
	}
}

func (p *printer) suppressions(list []finding.Suppression) {
	if len(list) == 0 {
		return
	}
	fmt.Fprintf(p, "\n%s\n", p.paint(bold, count(len(list), "suppression")+":"))
	for _, s := range list {
		fmt.Fprintf(p, "%s: %s", p.place(s.Position), suppressionText(s))
		if mark := suppressionMark(s); mark != "" {
			fmt.Fprint(p, " ", p.paint(cyan, "["+mark+"]"))
		}
		fmt.Fprintln(p)
	}
}
