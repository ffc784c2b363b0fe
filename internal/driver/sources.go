package driver

import (
	"bytes"
	"crypto/sha256"
	"os"
	"slices"
	"sync"

	"golang.org/x/tools/go/packages"
)

// A source is a file's name and contents.
type source struct {
	name string
	text []byte
}

// A sourceSummary is what is known of a package's files before its turn comes.
type sourceSummary struct {
	digests  map[string]digest // by file name
	size     int               // in bytes, which stands for the cost of analysis
	cgoFiles []string          // the Go files that import "C"
	err      error
}

// readBuffers saves a repeat run, which only hashes files, most of its allocation.
var readBuffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

func (l *loader) summarise(pkg *packages.Package) sourceSummary {
	buffer := readBuffers.Get().(*bytes.Buffer)
	defer readBuffers.Put(buffer)

	s := sourceSummary{digests: make(map[string]digest, len(pkg.GoFiles))}
	for _, name := range pkg.GoFiles {
		if s.err = l.readInto(buffer, name); s.err != nil {
			return s
		}
		s.digests[name] = sha256.Sum256(buffer.Bytes())
		s.size += buffer.Len()
		if importsC(buffer.Bytes()) {
			s.cgoFiles = append(s.cgoFiles, name)
		}
	}
	// A cgo preamble may include any of these, and assembly may call the package's functions.
	for _, name := range pkg.OtherFiles {
		if s.err = l.readInto(buffer, name); s.err != nil {
			return s
		}
		s.digests[name] = sha256.Sum256(buffer.Bytes())
	}
	return s
}

// readInto replaces the contents of buffer by those of the named file.
func (l *loader) readInto(buffer *bytes.Buffer, name string) error {
	buffer.Reset()
	if text, ok := l.cfg.Overlay[name]; ok {
		buffer.Write(text)
		return nil
	}
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = buffer.ReadFrom(file)
	return err
}

// readSources returns n's files. They are fresh if no file has changed
// since it was summarised; if one has, the results do not belong under n's key.
func (l *loader) readSources(n *node) (sources []source, fresh bool, err error) {
	buffer := readBuffers.Get().(*bytes.Buffer)
	defer readBuffers.Put(buffer)

	fresh = true
	for _, name := range n.hashedFiles() {
		if err := l.readInto(buffer, name); err != nil {
			return nil, false, err
		}
		fresh = fresh && sha256.Sum256(buffer.Bytes()) == n.sources.digests[name]
		sources = append(sources, source{name, bytes.Clone(buffer.Bytes())})
	}
	return sources, fresh, nil
}

// hashedFiles lists the files on which n's results depend.
func (n *node) hashedFiles() []string { return slices.Concat(n.GoFiles, n.OtherFiles) }
