package report

import (
	"cmp"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
)

// An Audit is every verdict and suppression in some packages. Its file names are absolute.
type Audit struct {
	Target   string            // the platform for which the proofs hold, such as "linux/amd64"
	Packages []finding.Package // in the order to print
	Errors   []finding.Error   // all of them: those in Packages are not read
}

var auditFormats = []format[Audit]{
	{"text", (*printer).auditText},
	{"json", (*printer).auditJSON},
	{"html", (*printer).auditHTML},
}

// AuditFormats lists the formats that WriteAudit knows, the default first.
func AuditFormats() []string { return formatNames(auditFormats) }

// WriteAudit prints audit in the named format.
func WriteAudit(w io.Writer, format string, audit Audit, opts Options) error {
	return write(w, auditFormats, format, audit, opts)
}

// merged gathers the lists of all the packages, as copies.
func (a Audit) merged() finding.Package {
	all := finding.Package{Sites: []finding.Site{}, Suppressions: []finding.Suppression{}, Exhausted: []finding.Note{}}
	for _, pkg := range a.Packages {
		all.Sites = append(all.Sites, pkg.Sites...)
		all.Suppressions = append(all.Suppressions, pkg.Suppressions...)
		all.Exhausted = append(all.Exhausted, pkg.Exhausted...)
	}
	return all
}

// losslessColumn counts the conversions that their types alone make safe. They
// stand apart from the safe ones, which took a proof.
const losslessColumn = "lossless"

// columns are the headings under which sites are counted.
func columns() []string {
	names := []string{losslessColumn}
	for _, v := range verdict.All() {
		names = append(names, v.String())
	}
	return names
}

func columnOf(site finding.Site) string {
	if site.Lossless && site.Verdict == verdict.Safe {
		return losslessColumn
	}
	return site.Verdict.String()
}

// A row counts the sites of one kind in one package.
type row struct {
	Package, Kind string
	Cells         []cell
	Total         int
}

type cell struct {
	Column string
	Count  int
}

func tally(sites []finding.Site) []cell {
	counts := map[string]int{}
	for _, site := range sites {
		counts[columnOf(site)]++
	}
	var cells []cell
	for _, column := range columns() {
		cells = append(cells, cell{column, counts[column]})
	}
	return cells
}

func rowsByKind(pkg string, sites []finding.Site) []row {
	byKind := map[string][]finding.Site{}
	for _, site := range sites {
		byKind[site.Kind] = append(byKind[site.Kind], site)
	}
	var rows []row
	for _, kind := range slices.Sorted(maps.Keys(byKind)) {
		rows = append(rows, row{pkg, kind, tally(byKind[kind]), len(byKind[kind])})
	}
	return rows
}

// packageRows has a row for each kind of operation in each package.
func (a Audit) packageRows() []row {
	var rows []row
	for _, pkg := range a.Packages {
		rows = append(rows, rowsByKind(printable(pkg.Path), pkg.Sites)...)
	}
	return rows
}

// totalRows has a row for each kind of operation, and one for all kinds.
func totalRows(sites []finding.Site) (byKind []row, all row) {
	return rowsByKind("total", sites), row{"total", "all", tally(sites), len(sites)}
}

// suppressionText is what a suppression says.
func suppressionText(s finding.Suppression) string {
	directive := strings.TrimSpace(s.Form + " " + strings.Join(s.Rules, ","))
	return printable(directive + ": " + cmp.Or(s.Reason, "(no reason given)"))
}

// suppressionMark says why a suppression is not needed, if it isn't.
func suppressionMark(s finding.Suppression) string {
	switch {
	case s.Proven:
		return "proven safe: can be deleted"
	case !s.Used:
		return "silences no finding"
	default:
		return ""
	}
}

type jsonAudit struct {
	Version      int                   `json:"version"`
	Target       string                `json:"target"`
	Sites        []finding.Site        `json:"sites"`
	Suppressions []finding.Suppression `json:"suppressions"`
	Exhausted    []finding.Note        `json:"exhausted"`
	Errors       []finding.Error       `json:"errors"`
}

func (p *printer) auditJSON(audit Audit) error {
	all := audit.merged()
	for i := range all.Sites {
		all.Sites[i].Faults = nil // shared with the caller, and not printed
	}
	for i, s := range all.Suppressions {
		all.Suppressions[i].Rules = listOf(s.Rules)
	}
	all.MapFiles(p.Shorten)
	return p.jsonEncoder().Encode(jsonAudit{jsonVersion, audit.Target, all.Sites, all.Suppressions, all.Exhausted, listOf(audit.Errors)})
}
