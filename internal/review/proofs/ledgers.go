package proofs

import (
	"cmp"
	"fmt"
	"path/filepath"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review/edits"
	"github.com/intlint/intlint/internal/rule"
)

// A side is the ledgers of one revision, each decoded when it is first needed.
type side struct {
	sealed map[string]finding.SealedLedger // by import path
	opened map[string]*book
	err    error // of the first ledger that could not be decoded
}

func newSide(packages []*finding.Package) *side {
	s := &side{sealed: map[string]finding.SealedLedger{}, opened: map[string]*book{}}
	s.add(packages)
	return s
}

// add takes in the packages that s lacks.
func (s *side) add(packages []*finding.Package) {
	for _, pkg := range packages {
		if _, known := s.sealed[pkg.Path]; !known {
			s.sealed[pkg.Path] = pkg.Ledger
			delete(s.opened, pkg.Path)
		}
	}
}

// A book is the ledger of one package.
type book struct {
	path         string
	files        []string
	symbols      []finding.Symbol
	declarations []*declaration
	named        map[string][]*declaration

	users, storers map[finding.Symbol][]*declaration // within the package
}

// book gives an empty one for a package that was not analysed.
func (s *side) book(path string) *book {
	if b, ok := s.opened[path]; ok {
		return b
	}
	ledger, err := s.sealed[path].Open()
	if err != nil {
		ledger, s.err = new(finding.Ledger), cmp.Or(s.err, fmt.Errorf("the ledger of %s: %w", path, err))
	}
	b := &book{
		path: path, files: s.sealed[path].Files, symbols: ledger.Symbols, named: map[string][]*declaration{},
		users: map[finding.Symbol][]*declaration{}, storers: map[finding.Symbol][]*declaration{},
	}
	for i := range ledger.Declarations {
		d := &declaration{&ledger.Declarations[i], b, i}
		b.declarations, b.named[d.Name] = append(b.declarations, d), append(b.named[d.Name], d)
		for _, used := range d.Uses {
			if symbol := b.symbols[used]; symbol.Package == path {
				b.users[symbol] = append(b.users[symbol], d)
			}
		}
		for _, stored := range d.Stores {
			b.storers[b.symbols[stored]] = append(b.storers[b.symbols[stored]], d)
		}
	}
	s.opened[path] = b
	return b
}

type declaration struct {
	*finding.Declaration
	book  *book
	index int
}

func (d *declaration) name() edits.Name { return edits.Name{File: d.book.files[d.File], Name: d.Name} }

func (d *declaration) symbol() finding.Symbol {
	return finding.Symbol{Package: d.book.path, Name: d.Name}
}

func (d *declaration) folder() string { return filepath.Dir(d.book.files[d.File]) }

// An operation is comparable, and the same wherever its side is consulted.
type operation struct {
	*finding.Operation
	in    *declaration
	index int
}

func (d *declaration) operations() []operation {
	all := make([]operation, len(d.Operations))
	for i := range all {
		all[i] = operation{&d.Operations[i], d, i}
	}
	return all
}

func (o operation) position() finding.Position {
	return finding.Position{File: o.in.name().File, Line: o.Line, Column: o.Column}
}

func (o operation) entry() rule.Entry { return rule.Entry{Declaration: o.in.index, Operation: o.index} }

// again finds o in another analysis of the same source.
func (o operation) again(s *side) (operation, bool) {
	if all := s.book(o.in.book.path).declarations; o.in.index < len(all) {
		for _, other := range all[o.in.index].operations() {
			if other.Line == o.Line && other.Column == o.Column && other.Text == o.Text && other.Kind == o.Kind {
				return other, true
			}
		}
	}
	return operation{}, false
}
