package generate

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
)

// Packages are the import paths of a generated program, which are also the names. The second imports the first.
var Packages = [...]string{"base", "importer"}

// Begin and End name functions that each package must declare in another file. Code
// that runs during initialisation calls them first and last, so that a harness can limit it.
const (
	Begin = "begin"
	End   = "end"
)

// importedMembers lists the standard packages that generated code uses, each with one of its members.
var importedMembers = map[string]string{
	"bytes": "Equal", "cmp": "Less[int]", "crypto/hmac": "Equal", "crypto/subtle": "XORBytes",
	"encoding/binary": "Size", "encoding/hex": "Encode", "errors": "New", "hash": "Hash.Size", "io": "EOF",
	"math": "Abs", "math/bits": "Len", "slices": "Max[[]int]", "sort": "Search", "strconv": "Itoa", "strings": "Cut",
	"sync": "OnceFunc", "sync/atomic": "AddInt32", "unicode": "ToUpper", "unicode/utf16": "RuneLen",
	"unicode/utf8": "RuneLen", "unsafe": "Sizeof(0)",
}

// SharedTypes gives a package that imports the first one the types that all units use.
const SharedTypes = "type (\n\tSmall = base.Small\n\tOffset = base.Offset\n)\n"

const sharedFunctions = `
type starter interface{ start() int }

func same[T any](x T) T               { return x }
func set[T any](p *T, x T)            { *p = x }
func run(f func())                    { f() }
func startAny[T starter](early T) int { return early.start() }

`

// File joins the parts that units have in one of the Packages into a source file.
func File(pkg int, units []Unit) []byte {
	var imports, uses strings.Builder
	for _, imported := range ImportPaths() {
		fmt.Fprintf(&imports, "import %q\n", imported)
		fmt.Fprintf(&uses, "var _ = %s.%s\n", path.Base(imported), importedMembers[imported])
	}
	types := "type (\n\tSmall uint8\n\tOffset int32\n)\n"
	if pkg > 0 {
		fmt.Fprintf(&imports, "import %q\n", Packages[0])
		types = SharedTypes
	}
	source := []byte("package " + Packages[pkg] + "\n" + imports.String() + uses.String() + types + sharedFunctions)
	for _, unit := range units {
		source = append(source, unit.Sources[pkg]...)
	}
	return source
}

// ImportPaths lists the standard packages that generated code uses.
func ImportPaths() []string { return slices.Sorted(maps.Keys(importedMembers)) }
