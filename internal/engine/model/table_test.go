package model

import (
	"go/types"
	"iter"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/intlint/intlint/internal/engine/spec"
)

// modelled yields each entry once for each of its names.
func modelled() iter.Seq2[qualified, *entry] {
	return func(yield func(qualified, *entry) bool) {
		for i := range table {
			words := strings.Fields(table[i].names)
			for _, name := range words[1:] {
				if !yield(qualified{words[0], name}, &table[i]) {
					return
				}
			}
		}
	}
}

type qualified struct{ path, name string }

func (q qualified) String() string { return q.path + "." + q.name }

// Export data would lack the unexported functions, so the declarations come from source.
var loadLibrary = sync.OnceValues(func() ([]*packages.Package, error) {
	config := &packages.Config{Mode: packages.NeedName | packages.NeedTypes | packages.NeedSyntax}
	return packages.Load(config, slices.Collect(maps.Keys(byPackage()))...)
})

// declaration finds a function of the standard library, or returns nil.
func declaration(t *testing.T, q qualified) *types.Func {
	t.Helper()
	library, err := loadLibrary()
	if err != nil {
		t.Fatal(err)
	}
	pkg := library[slices.IndexFunc(library, func(p *packages.Package) bool { return p.PkgPath == q.path })].Types
	first, method, isMethod := strings.Cut(q.name, ".")
	object := pkg.Scope().Lookup(first)
	if isMethod && object != nil {
		object, _, _ = types.LookupFieldOrMethod(object.Type(), true, pkg, method)
	}
	fn, _ := object.(*types.Func)
	return fn
}

func TestEntriesFitTheirDeclarations(t *testing.T) {
	for q, e := range modelled() {
		fn := declaration(t, q)
		if fn == nil {
			t.Errorf("%s does not exist", q)
			continue
		}
		if found, _ := find(fn); found.entry != e {
			t.Errorf("a call of %s does not lead to its entry", q)
			continue
		}
		params := slices.Collect(fn.Signature().Params().Variables())
		if recv := fn.Signature().Recv(); recv != nil {
			params = slices.Insert(params, 0, recv)
		}
		results := slices.Collect(fn.Signature().Results().Variables())
		for _, v := range variables(Of(fn)) {
			if v.Result && v.Index >= len(results) || !v.Result && v.Index >= min(len(params), maxArguments) {
				t.Errorf("%s has no %+v", q, v)
			}
		}
		for _, param := range params {
			if _, callsBack := param.Type().Underlying().(*types.Signature); callsBack && e.writes != anything {
				t.Errorf("%s takes a function, which may write anything", q)
			}
		}
	}
}

func variables(f *spec.Func) []spec.Var {
	var relations []spec.Relation
	var all []spec.Var
	for _, c := range f.Cases {
		relations = append(relations, c.Holds...)
		for _, origin := range c.Origins {
			all = append(all, origin.Var)
		}
	}
	for _, r := range f.Requires {
		relations = append(relations, r.Holds)
	}
	for _, r := range relations {
		for _, term := range r.Terms {
			all = append(all, term.Var)
		}
	}
	return all
}
