// Package stdsummary checks what the analysis derives of the standard library against execution.
//
// It generates a program that holds the exported functions of packages without
// effects, and package caller calls each on boundary and random arguments. A
// call that returns must fit one of the summary's ways of returning.
package stdsummary

import (
	"go/types"
	"iter"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/engine/model"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/eval/analysed"
)

// Callable lists the packages that touch no file, process or network, apart from the functions in uncallable.
var Callable = strings.Fields(`
	bufio bytes cmp container/heap container/list container/ring errors html maps path regexp regexp/syntax slices sort strconv strings time
	compress/bzip2 compress/flate compress/gzip compress/lzw compress/zlib
	crypto/aes crypto/cipher crypto/des crypto/hkdf crypto/hmac crypto/md5 crypto/rc4 crypto/sha1 crypto/sha256 crypto/sha3 crypto/sha512 crypto/subtle
	encoding/ascii85 encoding/asn1 encoding/base32 encoding/base64 encoding/binary encoding/csv encoding/hex encoding/json encoding/pem encoding/xml
	go/constant go/scanner go/token go/version
	hash/adler32 hash/crc32 hash/crc64 hash/fnv hash/maphash
	image image/color image/draw index/suffixarray
	math math/big math/bits math/cmplx math/rand math/rand/v2
	mime/quotedprintable net/netip net/url sync/atomic text/tabwriter
	unicode unicode/utf16 unicode/utf8
`)

// uncallable functions wait, read the clock or open a file.
var uncallable = strings.Fields(`
	time.After time.AfterFunc time.LoadLocation time.NewTicker time.NewTimer time.Now time.Since time.Sleep time.Tick time.Until
`)

// A function is exported, or is an exported method.
type function struct {
	*types.Func
	summary *spec.Func // nil if it has a model instead
}

func (f function) String() string { return f.Pkg().Path() + "." + model.Name(f.Func) }

// claims reports whether a call can contradict the summary.
func (f function) claims() bool {
	if f.summary == nil {
		return false
	}
	saysNothing := func(c spec.Case) bool { return len(c.Holds) == 0 }
	return f.summary.Effects.NoReturn || len(f.summary.Cases) > 0 && !slices.ContainsFunc(f.summary.Cases, saysNothing)
}

func functionsOf(pkg analysed.Package) iter.Seq[function] {
	return func(yield func(function) bool) {
		scope := pkg.Types.Scope()
		for _, name := range scope.Names() {
			var declared []*types.Func
			switch object := scope.Lookup(name).(type) {
			case *types.Func:
				declared = append(declared, object)
			case *types.TypeName:
				if named, ok := object.Type().(*types.Named); ok && !object.IsAlias() {
					declared = slices.Collect(named.Methods())
				}
			}
			for _, fn := range declared {
				if fn.Exported() && !yield(function{fn, pkg.Summary(fn)}) {
					return
				}
			}
		}
	}
}

// NeverReturning names the functions whose summaries say that they never return.
func NeverReturning(packages []analysed.Package) []string {
	var names []string
	for _, pkg := range packages {
		for f := range functionsOf(pkg) {
			if f.summary != nil && f.summary.Effects.NoReturn {
				names = append(names, f.String())
			}
		}
	}
	slices.Sort(names)
	return names
}
