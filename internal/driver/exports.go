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

// An exportsEntry is what a package leaves for its importers, as it is cached.
type exportsEntry struct {
	Types     []byte   // export data without positions
	Facts     []byte   // see factSet.encode
	Functions []byte   // see encodeFunctions
	Mentioned []string // the packages to which Types refers, sorted

	FactsDigest digest
	// Digest covers all that an importer can observe: Types, which repeats the
	// declarations that it mentions, and the facts of this package and the
	// mentioned ones. It leaves out Functions, which moves with every edit.
	Digest digest

	imported *types.Package // Types, if it has been read already
}

// exports is an exportsEntry in use. Its parts are decoded when first needed,
// and then shared by all importers.
type exports struct {
	path        string
	digest      digest
	factsDigest digest
	mentioned   []*exports
	types       func() (*types.Package, error)
	facts       func() (factTable, error)
}

func unsafeExports() *exports {
	return &exports{
		path:  "unsafe",
		types: func() (*types.Package, error) { return types.Unsafe, nil },
		facts: func() (factTable, error) { return nil, nil },
	}
}

func (n *node) setExports(entry *exportsEntry) {
	e := &exports{path: n.PkgPath, digest: entry.Digest, factsDigest: entry.FactsDigest}
	visible := n.visible()
	for _, path := range entry.Mentioned {
		e.mentioned = append(e.mentioned, visible[path])
	}
	// The functions below hold on to their data only until they have run.
	imported, typesData, factsData := entry.imported, entry.Types, entry.Facts
	if imported != nil {
		e.types = func() (*types.Package, error) { return imported, nil }
	} else {
		e.types = sync.OnceValues(func() (*types.Package, error) { return importTypes(e.path, typesData, e.mentioned) })
	}
	e.facts = sync.OnceValues(func() (factTable, error) {
		pkg, err := e.types()
		if err != nil {
			return nil, err
		}
		return decodeFacts(pkg, factsData)
	})
	n.exports, n.functions = e, entry.Functions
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

// export serialises u's types, facts and function positions.
func (u *unit) export() (*exportsEntry, error) {
	var data bytes.Buffer
	if err := gcexportdata.Write(&data, nil, u.pkg); err != nil { // no file set, no positions
		return nil, fmt.Errorf("exporting types: %w", err)
	}
	entry := &exportsEntry{Types: data.Bytes()}

	visible := u.facts.visible
	var err error
	if entry.imported, err = importTypes(u.pkg.Path(), entry.Types, slices.Collect(maps.Values(visible))); err != nil {
		return nil, err
	}
	if entry.Facts, err = u.facts.encode(u.pkg, entry.imported); err != nil {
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
