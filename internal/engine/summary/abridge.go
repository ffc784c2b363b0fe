package summary

import (
	"go/ast"
	"go/token"
	"go/types"
	"strconv"

	"github.com/intlint/intlint/internal/engine/graph"
)

// minAbridged is the number of elements from which a table is worth abridging.
const minAbridged = graph.TableEnd * 5 / 4

// AbridgeTables takes out of a package's tables of numbers the elements that make no difference.
// Such tables are a seventh of the syntax behind a typical program, and most of their cost is
// in type-checking, so this is for a driver to call before that.
//
// The analysis sees a table's length, the range of its elements, and its end. The
// type checker objects to no element if it accepts the extremes.
func AbridgeTables(files []*ast.File) {
	var tables []*ast.CompositeLit
	ownTypes := map[string]bool{}
	for _, file := range files {
		for _, decl := range file.Decls {
			decl, ok := decl.(*ast.GenDecl)
			if !ok {
				continue
			}
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					ownTypes[spec.Name.Name] = true
				case *ast.ValueSpec:
					for _, value := range spec.Values {
						if table, ok := value.(*ast.CompositeLit); ok && len(table.Elts) >= minAbridged {
							tables = append(tables, table)
						}
					}
				}
			}
		}
	}
	for _, table := range tables {
		// A defined type may have a contract, which each element has to meet.
		if list, ok := table.Type.(*ast.ArrayType); ok {
			if element, ok := list.Elt.(*ast.Ident); ok && types.Universe.Lookup(element.Name) != nil && !ownTypes[element.Name] {
				abridge(table)
			}
		}
	}
}

// An entry is an element of a table that is written as a number.
type entry struct {
	syntax       ast.Expr
	index, value uint64
}

func abridge(table *ast.CompositeLit) {
	entries := entriesOf(table)
	if entries == nil {
		return
	}
	largest, hasZero := entries[0], false
	for _, e := range entries {
		if hasZero = hasZero || e.value == 0; e.value > largest.value {
			largest = e
		}
	}
	if !hasZero {
		return // the gaps would add one
	}
	table.Elts = nil
	for i, e := range entries {
		if e == largest || len(entries)-i <= graph.TableEnd {
			index := &ast.BasicLit{ValuePos: e.syntax.Pos(), Kind: token.INT, Value: strconv.FormatUint(e.index, 10)}
			table.Elts = append(table.Elts, &ast.KeyValueExpr{Key: index, Colon: e.syntax.Pos(), Value: e.syntax})
		}
	}
}

// entriesOf returns nil unless all elements and keys are numbers, and the keys rise.
func entriesOf(table *ast.CompositeLit) []entry {
	entries := make([]entry, 0, len(table.Elts))
	var next uint64
	for _, element := range table.Elts {
		if keyed, ok := element.(*ast.KeyValueExpr); ok {
			index, ok := writtenNumber(keyed.Key, 31)
			if !ok || index < next {
				return nil
			}
			next, element = index, keyed.Value
		}
		value, ok := writtenNumber(element, 64)
		if !ok {
			return nil
		}
		entries = append(entries, entry{element, next, value})
		next++
	}
	return entries
}

func writtenNumber(e ast.Expr, bits int) (uint64, bool) {
	literal, ok := e.(*ast.BasicLit)
	if !ok || literal.Kind != token.INT {
		return 0, false
	}
	value, err := strconv.ParseUint(literal.Value, 0, bits)
	return value, err == nil
}
