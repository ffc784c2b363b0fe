package generate

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"reflect"
	"strings"
	"testing"
)

// A checkedImporter knows the standard library, and the packages that were checked before.
type checkedImporter struct {
	standard types.Importer
	checked  map[string]*types.Package
}

func (i checkedImporter) Import(path string) (*types.Package, error) {
	if pkg, ok := i.checked[path]; ok {
		return pkg, nil
	}
	return i.standard.Import(path)
}

func TestUnitsCompile(t *testing.T) {
	var units []Unit
	var features Features
	for seed := range 2000 {
		units = append(units, New(seed))
		features |= units[seed].Features
	}
	if features.Count() != len(featureNames) {
		t.Errorf("the units use only %v", features)
	}
	fset, imports := token.NewFileSet(), checkedImporter{importer.Default(), map[string]*types.Package{}}
	for pkg, name := range Packages {
		source := string(File(pkg, units)) + "func " + Begin + "() {}; func " + End + "() {}"
		file, err := parser.ParseFile(fset, name, source, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		lines := strings.Split(source, "\n")
		config := types.Config{Importer: imports, Error: func(err error) {
			t.Errorf("%v\n\t%s", err, lines[fset.Position(err.(types.Error).Pos).Line-1])
		}}
		imports.checked[name], _ = config.Check(name, fset, []*ast.File{file}, nil)
	}
}

func TestSeedRepeatsItsUnit(t *testing.T) {
	for seed := range 200 {
		if !reflect.DeepEqual(New(seed), New(seed)) {
			t.Fatalf("seed %d gives two different units", seed)
		}
	}
}
