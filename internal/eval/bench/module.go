//go:build bench

package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"text/template"
)

const (
	filesPerPackage   = 4
	importsPerPackage = 3
	importWindow      = 20 // a package imports from among this many before it
)

// standardImports are the ones in the template.
var standardImports = []string{"encoding/binary", "errors", "fmt", "strconv", "strings"}

//go:embed file.go.tmpl
var fileText string

var fileTemplate = template.Must(template.New("file").Parse(fileText))

// A file is the argument of fileTemplate.
type file struct {
	Package, Index int
	Imports        []int
	Label          int // appears in a body, and in no fact
	Limit          int // bounds the result of an exported function
}

// A module is generated source. Every package depends, through some chain of
// imports, on the first one, which is where the edits go.
type module struct {
	dir    string
	size   int
	edited file
}

func (m *module) write() error {
	random := rand.New(rand.NewPCG(1, 1))
	for pkg := range m.size {
		var imports []int
		for _, back := range random.Perm(min(pkg, importWindow))[:min(pkg, importsPerPackage)] {
			imports = append(imports, pkg-1-back)
		}
		for index := range filesPerPackage {
			f := file{Package: pkg, Index: index, Imports: imports, Limit: 100}
			if pkg == 0 && index == 0 {
				m.edited = f
			}
			if err := m.writeFile(f); err != nil {
				return err
			}
		}
	}
	return os.WriteFile(filepath.Join(m.dir, "go.mod"), []byte("module example.com/generated\n\ngo 1.24\n"), 0o666)
}

func (m *module) writeFile(f file) error {
	dir := filepath.Join(m.dir, fmt.Sprintf("p%d", f.Package))
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var text bytes.Buffer
	if err := fileTemplate.Execute(&text, f); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, fmt.Sprintf("f%d.go", f.Index)), text.Bytes(), 0o666)
}

// editBody makes a change that no importer can observe. No two calls give the same text.
func (m *module) editBody() error {
	m.edited.Label++
	return m.writeFile(m.edited)
}

// editFacts changes the range of a result that importers use.
func (m *module) editFacts() error {
	m.edited.Limit++
	return m.writeFile(m.edited)
}
