package driver

import (
	"crypto/sha256"
	"encoding/binary"
	"hash"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
)

type digest = [sha256.Size]byte

// A hasher digests a sequence of values so that different sequences cannot collide by concatenation.
type hasher struct{ hash hash.Hash }

func newHasher(purpose string) hasher {
	h := hasher{sha256.New()}
	h.strings(purpose)
	return h
}

func (h hasher) bytes(data []byte) {
	h.count(len(data))
	h.hash.Write(data)
}

func (h hasher) strings(values ...string) {
	h.count(len(values))
	for _, value := range values {
		h.bytes([]byte(value))
	}
}

func (h hasher) count(n int)     { h.hash.Write(binary.AppendUvarint(nil, uint64(n))) }
func (h hasher) digest(d digest) { h.hash.Write(d[:]) }
func (h hasher) sum() digest     { return digest(h.hash.Sum(nil)) }

// executableDigest identifies the running program, and with it the analyzers and the format of the entries.
var executableDigest = sync.OnceValues(func() (digest, error) {
	name, err := os.Executable()
	if err != nil {
		return digest{}, err
	}
	file, err := os.Open(name)
	if err != nil {
		return digest{}, err
	}
	defer file.Close()
	h := newHasher("executable")
	_, err = io.Copy(h.hash, file)
	return h.sum(), err
})

// runDigest covers what all the packages of a run depend on.
func runDigest(cfg *Config, tools *toolchain) (digest, error) {
	executable, err := executableDigest()
	h := newHasher("run")
	h.digest(executable)
	h.strings(cfg.Facts.Name, strconv.FormatBool(cfg.Shortcuts.Outline != nil))
	h.strings(tools.values(targetVariables)...)
	h.strings(slices.Sorted(slices.Values(cfg.Tags))...)
	return h.sum(), err
}

// outlineKey covers all that n's outline depends on. Its imports must have exported.
func (s *store) outlineKey(n *node) digest {
	h := newHasher("package")
	h.digest(s.run)
	h.strings(n.PkgPath)
	if m := n.Module; m != nil {
		h.strings(m.Path, m.Version, m.GoVersion, strconv.FormatBool(m.Main))
	} else {
		h.strings()
	}
	if n.usesCgo() {
		h.strings(s.cgoSettings...)
	}

	files := n.hashedFiles()
	h.count(len(files))
	for _, name := range files {
		h.strings(filepath.Base(name))
		h.digest(n.sources.digests[name])
	}
	h.count(len(n.imports))
	for _, path := range slices.Sorted(maps.Keys(n.imports)) {
		h.strings(path, n.imports[path].PkgPath)
		h.digest(n.imports[path].exports.digest)
	}
	return h.sum()
}

// derivedKey covers all that the facts of a package's code depend on, but for those that were consulted.
func derivedKey(outlineKey digest) digest {
	h := newHasher("derived")
	h.digest(outlineKey)
	return h.sum()
}

// findingsKey is the same for a root's findings.
func (s *store) findingsKey(outlineKey digest, settings []byte) digest {
	h := newHasher("findings")
	h.digest(outlineKey)
	h.strings(s.collector)
	h.bytes(settings)
	return h.sum()
}
