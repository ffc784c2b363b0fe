package rule

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/trace"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/hazard/cgonames"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/config"
)

// An Inquiry asks for more than a ledger usually holds, at a cost that only a lost proof is worth.
type Inquiry struct {
	// Generous has the packages analysed with budgets many times the usual ones.
	Generous bool

	// Grounds names, for each import path, the operations whose grounds are wanted.
	Grounds map[string][]Entry
}

// Key is what the inquiry adds to the cache key of a package. That of an empty one is empty.
func (i Inquiry) Key(path string) []byte {
	if !i.Generous && len(i.Grounds[path]) == 0 {
		return nil
	}
	return fmt.Appendln(nil, i.Generous, i.Grounds[path])
}

// An Entry locates an operation by its indexes in a ledger.
type Entry struct{ Declaration, Operation int }

// LedgerCollector is Collector with the ledger of each package.
func LedgerCollector(resolver *config.Resolver, inquiry Inquiry) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:       "ledger",
		Doc:        "gather the findings of all rules, and which operations are proven",
		Requires:   []*analysis.Analyzer{hazard.Analyzer},
		ResultType: reflect.TypeFor[*finding.Package](),
		Run: func(pass *analysis.Pass) (any, error) {
			result := pass.ResultOf[hazard.Analyzer].(*hazard.Result)
			if inquiry.Generous {
				result = result.Generously()
			}
			s, err := newSelection(pass, result, resolver, result.SitesIn)
			if err != nil {
				return nil, err
			}
			pkg, k := s.collect(), newBookkeeper(s, result)
			for _, file := range pass.Files {
				k.addFile(file)
			}
			k.addGrounds(result, inquiry.Grounds[pkg.Path])
			var imports []string
			for _, imported := range pass.Pkg.Imports() {
				imports = append(imports, imported.Path())
			}
			pkg.Ledger, err = k.ledger.Seal(k.files, imports)
			return pkg, err
		},
	}
}

// A bookkeeper writes the ledger of one package.
type bookkeeper struct {
	*selection
	ledger  finding.Ledger
	files   []string // the last is the one at hand
	viaCgo  map[*token.File]bool
	symbols map[finding.Symbol]int
	entries [][]site.Site // for each declaration, the sites of its operations

	fingerprints        *fingerprinter
	reported            map[ast.Node]finding.Fault
	exhausted, strained []token.Pos // sorted
}

func newBookkeeper(s *selection, result *hazard.Result) *bookkeeper {
	k := &bookkeeper{
		selection: s, viaCgo: map[*token.File]bool{}, symbols: map[finding.Symbol]int{}, reported: map[ast.Node]finding.Fault{},
		fingerprints: newFingerprinter(s.pass.Pkg.Path()),
		exhausted:    positionsOf(slices.Concat(result.Exhausted(), result.Crashes())),
		strained:     positionsOf(result.Strained()),
	}
	// The findings are numbered first, so that they keep the fingerprints that they have without a ledger.
	for _, r := range s.reports {
		if fault := k.fault(r); r.site.Kind != site.Contract {
			k.reported[r.site.Node] = fault
		}
	}
	return k
}

func positionsOf(notes []site.Note) []token.Pos {
	var positions []token.Pos
	for _, note := range notes {
		positions = append(positions, note.Pos)
	}
	slices.Sort(positions)
	return positions
}

func holdsAny(node ast.Node, sorted []token.Pos) bool {
	i, _ := slices.BinarySearch(sorted, node.Pos())
	return i < len(sorted) && sorted[i] < node.End()
}

// position ignores //line directives, since a change is compared in the files that hold them. Those that cgo writes lead to such a file.
func (k *bookkeeper) position(pos token.Pos) token.Position {
	return k.pass.Fset.PositionFor(pos, k.viaCgo[k.pass.Fset.File(pos)])
}

func (k *bookkeeper) addFile(syntax *ast.File) {
	name, viaCgo := WrittenName(k.pass.Fset, syntax)
	if viaCgo && name == k.pass.Fset.File(syntax.FileStart).Name() {
		return
	}
	k.files, k.viaCgo[k.pass.Fset.File(syntax.FileStart)] = append(k.files, name), viaCgo
	for _, decl := range syntax.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			if decl.Body != nil {
				k.addDeclaration(trace.DeclName(decl), decl, k.receiverOf(decl), decl.Type, decl.Body)
			}
		case *ast.GenDecl:
			k.addSpecs(decl)
		}
	}
}

// receiverOf gives the type of a method's receiver, on which it depends without mentioning it again.
func (k *bookkeeper) receiverOf(decl *ast.FuncDecl) []types.Object {
	if name, _, isMethod := strings.Cut(trace.DeclName(decl), "."); isMethod {
		return []types.Object{k.pass.Pkg.Scope().Lookup(name)}
	}
	return nil
}

func (k *bookkeeper) addSpecs(decl *ast.GenDecl) {
	var previous []types.Object
	for _, spec := range decl.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			k.addDeclaration(spec.Name.Name, spec, nil, spec)
		case *ast.ValueSpec:
			// A constant without a value counts on from the one before it.
			if decl.Tok != token.CONST || len(spec.Values) > 0 {
				previous = nil
			}
			k.addDeclaration(spec.Names[0].Name, spec, previous, spec)
			previous = []types.Object{k.pass.TypesInfo.Defs[spec.Names[0]]}
		}
	}
}

func (k *bookkeeper) addDeclaration(name string, node ast.Node, implied []types.Object, parts ...ast.Node) {
	file := k.fileAt(node.Pos())
	sites := k.sitesIn(file, node)
	o := outline{info: k.pass.TypesInfo, uses: implied, places: make(map[ast.Node]*place, len(sites))}
	for _, at := range sites {
		o.places[at.Node] = &place{statement: new(statement)}
	}
	for _, part := range parts {
		o.add(part)
	}
	slices.Sort(o.statements)
	d := finding.Declaration{
		Name: name, File: len(k.files) - 1,
		Digest: o.whole, Statements: slices.Compact(o.statements), Uses: k.indexes(o.uses), Stores: k.indexes(o.stores),
		Exhausted: holdsAny(node, k.exhausted), Strained: holdsAny(node, k.strained),
	}
	for _, at := range sites {
		d.Operations = append(d.Operations, k.operation(file, at, o.places[at.Node]))
	}
	k.ledger.Declarations, k.entries = append(k.ledger.Declarations, d), append(k.entries, sites)
}

// maxArithmetic is the length of source beyond which a sum has no entry. To quote each part of it would take quadratic time.
const maxArithmetic = 1000

// sitesIn lists the operations that can lose a proof. A contract that does so is a finding already.
func (k *bookkeeper) sitesIn(file *sourceFile, node ast.Node) []site.Site {
	var sites []site.Site
	for _, at := range startingIn(k.sites[file], node.Pos(), node.End()) {
		_, isBinary := at.Node.(*ast.BinaryExpr)
		if at.Kind == site.Comparison || at.Kind == site.Contract || isBinary && at.Node.End()-at.Node.Pos() > maxArithmetic {
			continue
		}
		if at.Verdict == verdict.Safe && file.settings.Enabled.Has(site.Portability) {
			for _, narrow := range startingIn(k.narrowSites()[file], at.Node.Pos(), at.Node.Pos()+1) {
				if narrow.Node == at.Node {
					at = narrow
				}
			}
		}
		sites = append(sites, at)
	}
	return sites
}

func (k *bookkeeper) operation(file *sourceFile, at site.Site, p *place) finding.Operation {
	start, end := k.position(at.Node.Pos()), k.position(at.Node.End())
	op := finding.Operation{
		Kind: string(at.Kind),
		Line: start.Line, Column: start.Column, EndLine: end.Line, EndColumn: end.Column,
		Text: p.text, Statement: p.statement.text, Enclosing: p.statement.enclosing, Previous: p.statement.previous,
		Proven: at.HasProof(), CutShort: at.Doubt.CutShort, Remote: at.Doubt.Remote && at.Verdict == verdict.Unproven,
	}
	// A call that has to meet other requirements is another operation.
	if callee := at.Doubt.Callee; callee != nil {
		for _, r := range callee.Requires {
			op.Text = mixText(op.Text, fmt.Sprint(r.Need, r.Holds, r.When))
		}
	}
	if fault, ok := k.reported[at.Node]; ok && !op.Proven {
		op.Fault = &fault
	} else if fault, ok := file.openFault(at); ok {
		op.Fault = new(k.fault(report{file: file, site: at, fault: fault}))
	}
	return op
}

// openFault gives the fault as which a lost proof would be reported. To suppress any of its rules silences it.
func (f *sourceFile) openFault(at site.Site) (site.Fault, bool) {
	faults := at.OpenFaults()
	first := slices.IndexFunc(faults, func(fault site.Fault) bool { return f.settings.Enabled.Has(fault.Rule) && !at.IsDisproven(fault) })
	isSuppressed := func(fault site.Fault) bool { return f.suppresses(at, fault) }
	if at.Verdict < verdict.Unproven || first < 0 || f.silences(at) || slices.ContainsFunc(faults, isSuppressed) {
		return site.Fault{}, false
	}
	return faults[first], true
}

func (k *bookkeeper) fault(r report) finding.Fault {
	if call, ok := r.site.Node.(*ast.CallExpr); ok && r.site.Kind == site.Call && r.fault.Callee == "" {
		r.fault.Callee, r.fault.Subject = r.file.quote(call.Fun), "the argument"
	}
	f := r.summary()
	fault := finding.Fault{Rule: f.Rule, Text: f.Text, Message: f.Message, Help: f.Help}
	fault.Fingerprint, fault.Shape = k.fingerprints.next(r)
	return fault
}

func (k *bookkeeper) indexes(objects []types.Object) []int {
	var indexes []int
	for _, object := range objects {
		symbol := symbolOf(object)
		if _, known := k.symbols[symbol]; !known {
			k.symbols[symbol], k.ledger.Symbols = len(k.ledger.Symbols), append(k.ledger.Symbols, symbol)
		}
		indexes = append(indexes, k.symbols[symbol])
	}
	slices.Sort(indexes)
	return slices.Compact(indexes)
}

func (k *bookkeeper) addGrounds(result *hazard.Result, wanted []Entry) {
	// The files may have changed since the ledger that was asked about.
	wanted = slices.DeleteFunc(slices.Clone(wanted), func(e Entry) bool {
		return e.Declaration >= len(k.entries) || e.Operation >= len(k.entries[e.Declaration])
	})
	var sites []site.Site
	for _, e := range wanted {
		sites = append(sites, k.entries[e.Declaration][e.Operation])
	}
	for i, grounds := range result.Grounds(sites) {
		op := &k.ledger.Declarations[wanted[i].Declaration].Operations[wanted[i].Operation]
		for _, g := range grounds {
			ground := finding.Ground{Kind: g.Kind, Words: cgonames.Text(g.Words), Symbol: symbolOf(g.Object)}
			if at := k.position(g.Pos); at.IsValid() {
				ground.Line, ground.Column = at.Line, at.Column
			}
			op.Grounds = append(op.Grounds, ground)
		}
	}
}
