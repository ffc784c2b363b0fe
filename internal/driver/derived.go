package driver

import (
	"fmt"
	"go/types"
)

// A derivedEntry is what the analysis of a package's code tells its importers, as it is cached.
type derivedEntry struct {
	Facts []byte // see factSet.encode
}

// derivedFacts are those of a derivedEntry in use.
type derivedFacts struct {
	digest digest
	table  func() (factTable, error)
}

// derive answers the first importer that asks for a fact of n's code, on that importer's
// goroutine. It waits only for n's own imports, so two such calls cannot wait for each other.
func (r *runner) derive(n *node) (*derivedEntry, error) {
	entry, ok := loadResult[derivedEntry](r, n, derivedKey(n.key))
	if !ok {
		err := guarded(func() (err error) {
			entry, err = r.analyseLate(n)
			return err
		})
		if err != nil {
			n.problems = append(n.problems, r.describe(err)...)
			return nil, fmt.Errorf(heldUpBy, n.PkgPath)
		}
	}
	return entry, nil
}

// analyseLate analyses a package that has exported its outline already.
func (r *runner) analyseLate(n *node) (*derivedEntry, error) {
	u, err := r.analyse(n)
	if err != nil {
		return nil, err
	}
	imported, err := n.exports.types()
	if err != nil {
		return nil, err
	}
	return r.saveDerived(u, imported)
}

// saveDerived serialises and caches the facts of u's code. imported is u's package as importers see it.
func (r *runner) saveDerived(u *unit, imported *types.Package) (entry *derivedEntry, err error) {
	entry = new(derivedEntry)
	if entry.Facts, err = u.facts.encode(u.pkg, imported, derived); err != nil {
		return nil, err
	}
	saveResult(r, u, derivedKey(u.node.key), entry)
	return entry, nil
}
