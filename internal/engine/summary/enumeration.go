package summary

import (
	"go/types"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
)

type enumeration struct {
	constants interval.Range
	count     int
}

// Enumeration gives the range of a named type's constants, if it has several and
// they are small. Large ones are units, as those of time.Duration are.
func (src *Source) Enumeration(named *types.Named) (interval.Range, bool) {
	pkg := named.Obj().Pkg()
	if pkg == nil {
		return interval.Nothing, false
	}
	if src.enumerations[pkg] == nil {
		src.enumerations[pkg] = enumerationsOf(pkg, pkg == src.Pass.Pkg)
	}
	e := src.enumerations[pkg][named]
	return e.constants, e.count > 1 && e.constants.Within(interval.Between(-1<<31, 1<<32-1))
}

// IsEnumeration reports whether a named type is one.
func (src *Source) IsEnumeration(named *types.Named) bool {
	_, ok := src.Enumeration(named)
	return ok
}

func enumerationsOf(pkg *types.Package, own bool) map[types.Type]enumeration {
	found := map[types.Type]enumeration{}
	for _, name := range pkg.Scope().Names() {
		// Drivers differ in whether they show the unexported constants of an import.
		c, ok := pkg.Scope().Lookup(name).(*types.Const)
		if !ok || !c.Exported() && !own {
			continue
		}
		if value, ok := graph.IntOf(c.Val()); ok {
			e := found[c.Type()]
			if e.count == 0 {
				e.constants = interval.Nothing
			}
			found[c.Type()] = enumeration{e.constants.Join(interval.Point(value)), e.count + 1}
		}
	}
	return found
}
