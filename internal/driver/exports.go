package driver

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"sync"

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
	path        string
	digest      digest
	factsDigest digest
	mentioned   []*exports
	types       func() (*types.Package, error)
	outlined    func() (factTable, error)
	derived     func() (*derivedFacts, error)
}

func unsafeExports() *exports {
	none := func() (factTable, error) { return nil, nil }
	return &exports{
		path:     "unsafe",
		types:    func() (*types.Package, error) { return types.Unsafe, nil },
		outlined: none,
		derived:  func() (*derivedFacts, error) { return &derivedFacts{table: none}, nil },
	}
}

// setExports gives n its exports. derive is called if an importer asks for more than the outline.
func (n *node) setExports(entry *outlineEntry, derive func() (*derivedEntry, error)) {
	e := &exports{path: n.PkgPath, digest: entry.Digest, factsDigest: entry.FactsDigest}
	visible := n.visible()
	for _, path := range entry.Mentioned {
		e.mentioned = append(e.mentioned, visible[path])
	}
	// The functions below hold on to their data only until they have run.
	imported, typesData := entry.imported, entry.Types
	if imported != nil {
		e.types = func() (*types.Package, error) { return imported, nil }
	} else {
		e.types = sync.OnceValues(func() (*types.Package, error) { return importTypes(e.path, typesData, e.mentioned) })
	}
	e.outlined = e.decoding(entry.Facts)
	e.derived = sync.OnceValues(func() (*derivedFacts, error) {
		derived, err := derive()
		if err != nil {
			return nil, err
		}
		return &derivedFacts{digest: sha256.Sum256(derived.Facts), table: e.decoding(derived.Facts)}, nil
	})
	n.exports, n.functions = e, entry.Functions
}

func (e *exports) decoding(facts []byte) func() (factTable, error) {
	return sync.OnceValues(func() (factTable, error) {
		pkg, err := e.types()
		if err != nil {
			return nil, err
		}
		return decodeFacts(pkg, facts)
	})
}

// importTypes reads export data that refers to no packages but the given ones.
// Those are read first and in full. The reader then finds all their
// declarations in place and changes none, so other goroutines may be using them.
func importTypes(path string, data []byte, others []*exports) (*types.Package, error) {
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
	return importTypes(u.pkg.Path(), data, slices.Collect(maps.Values(u.facts.visible)))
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
