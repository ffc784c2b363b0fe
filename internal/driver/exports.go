package driver

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"golang.org/x/tools/go/gcexportdata"
)

// An outlineEntry is what a package's declarations tell its importers, as it is cached.
type outlineEntry struct {
	Types     []byte   // export data without positions
	Facts     []byte   // those of Shortcuts.Outline; see factSet.encode
	Functions []byte   // see encodeFunctions
	Mentioned []string // the packages to which Types refers, sorted

	FactsDigest digest
	// Digest covers all that an importer can observe of the outline: Types, which repeats the
	// declarations that it mentions, and the facts of this package and the mentioned ones.
	// It leaves out Functions, which moves with every edit.
	Digest digest

	imported *types.Package // Types, if it has been read already
}

// exports is what importers see of a package. Its parts are decoded or
// computed when first needed, and then shared by all importers.
type exports struct {
	*declarations
	mentioned []*exports
	derived   func() (*derivedFacts, error)
}

// declarations are the part of exports that refers to no run, so that a session can keep it.
type declarations struct {
	path        string
	digest      digest
	factsDigest digest
	serial      int64 // two decodings of the same data have different types
	types       func() (*types.Package, error)
	outlined    func() (factTable, error)
	lastDerived atomic.Pointer[derivedFacts]
}

var lastSerial atomic.Int64

func unsafeExports() *exports {
	none := func() (factTable, error) { return nil, nil }
	return &exports{
		declarations: &declarations{path: "unsafe", types: func() (*types.Package, error) { return types.Unsafe, nil }, outlined: none},
		derived:      func() (*derivedFacts, error) { return &derivedFacts{table: none}, nil },
	}
}

// setExports gives n its exports. derive is called if an importer asks for more than the outline.
func (r *runner) setExports(n *node, entry *outlineEntry, derive func() (*derivedEntry, error)) {
	e, visible := new(exports), n.visible()
	h := newHasher("declarations")
	h.strings(n.PkgPath)
	h.digest(entry.Digest)
	for _, path := range entry.Mentioned {
		e.mentioned = append(e.mentioned, visible[path])
		h.strings(strconv.FormatInt(visible[path].serial, 10))
	}
	key := h.sum()
	if e.declarations = keptDeclarations.find(r.loader.memory, key, nil); e.declarations == nil {
		e.declarations = newDeclarations(n.PkgPath, entry, declarationsOf(e.mentioned))
		keptDeclarations.put(r.loader.memory, key, e.declarations)
	}
	e.derived = sync.OnceValues(func() (*derivedFacts, error) {
		derived, err := derive()
		if err != nil {
			return nil, err
		}
		return e.factsOf(derived), nil
	})
	n.exports, n.functions = e, entry.Functions
}

func newDeclarations(path string, entry *outlineEntry, mentioned []*declarations) *declarations {
	d := &declarations{path: path, digest: entry.Digest, factsDigest: entry.FactsDigest, serial: lastSerial.Add(1)}
	// The functions below hold on to their data only until they have run.
	imported, typesData := entry.imported, entry.Types
	if imported != nil {
		d.types = func() (*types.Package, error) { return imported, nil }
	} else {
		d.types = sync.OnceValues(func() (*types.Package, error) { return importTypes(path, typesData, mentioned) })
	}
	d.outlined = d.decoding(entry.Facts)
	return d
}

func declarationsOf(all []*exports) []*declarations {
	list := make([]*declarations, len(all))
	for i, e := range all {
		list[i] = e.declarations
	}
	return list
}

// factsOf spares a session the decoding of facts that are what they were.
func (d *declarations) factsOf(entry *derivedEntry) *derivedFacts {
	facts, sum := d.lastDerived.Load(), sha256.Sum256(entry.Facts)
	if facts == nil || facts.digest != sum {
		facts = &derivedFacts{digest: sum, table: d.decoding(entry.Facts)}
		d.lastDerived.Store(facts)
	}
	return facts
}

func (d *declarations) decoding(facts []byte) func() (factTable, error) {
	return sync.OnceValues(func() (factTable, error) {
		pkg, err := d.types()
		if err != nil {
			return nil, err
		}
		return decodeFacts(pkg, facts)
	})
}

// importTypes reads export data that refers to no packages but the given ones.
// Those are read first and in full. The reader then finds all their
// declarations in place and changes none, so other goroutines may be using them.
func importTypes(path string, data []byte, others []*declarations) (*types.Package, error) {
	known := make(map[string]*types.Package, len(others)+1)
	for _, other := range others {
		pkg, err := other.types()
		if err != nil {
			return nil, err
		}
		known[other.path] = pkg
	}
	return gcexportdata.Read(bytes.NewReader(data), token.NewFileSet(), known, path)
}

// importAgain reads u's own export data, which gives the package as importers see it.
func (u *unit) importAgain(data []byte) (*types.Package, error) {
	return importTypes(u.pkg.Path(), data, declarationsOf(slices.Collect(maps.Values(u.facts.visible))))
}

// outline serialises u's types, and the facts that its declarations give.
func (u *unit) outline() (*outlineEntry, error) {
	var data bytes.Buffer
	if err := gcexportdata.Write(&data, nil, u.pkg); err != nil { // no file set, no positions
		return nil, fmt.Errorf("exporting types: %w", err)
	}
	entry := &outlineEntry{Types: data.Bytes()}

	visible := u.facts.visible
	var err error
	if entry.imported, err = u.importAgain(entry.Types); err != nil {
		return nil, err
	}
	if entry.Facts, err = u.facts.encode(u.pkg, entry.imported, outlined); err != nil {
		return nil, err
	}
	if entry.Functions, err = u.encodeFunctions(); err != nil {
		return nil, err
	}

	entry.FactsDigest = sha256.Sum256(entry.Facts)
	h := newHasher("exports")
	h.bytes(entry.Types)
	h.digest(entry.FactsDigest)
	for _, pkg := range entry.imported.Imports() {
		entry.Mentioned = append(entry.Mentioned, pkg.Path())
		h.digest(visible[pkg.Path()].factsDigest)
	}
	entry.Digest = h.sum()
	return entry, nil
}
