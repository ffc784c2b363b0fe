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
	unsaved  bool              // see fileState
	err      error
}

// readBuffers saves a repeat run, which only hashes files, most of its allocation.
var readBuffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

func (l *loader) summarise(pkg *packages.Package) sourceSummary {
	s := sourceSummary{digests: make(map[string]digest, len(pkg.GoFiles))}
	// A cgo preamble may include any of the other files, and assembly may call the package's functions.
	for i, name := range slices.Concat(pkg.GoFiles, pkg.OtherFiles) {
		state := l.stateOf(name)
		if s.err = state.err; s.err != nil {
			return s
		}
		s.digests[name], s.unsaved = state.digest, s.unsaved || state.unsaved
		if i < len(pkg.GoFiles) {
			s.size += state.size
		}
		if state.importsC {
			s.cgoFiles = append(s.cgoFiles, name)
		}
	}
	return s
}

// readInto replaces the contents of buffer by those of the named file.
func (l *loader) readInto(buffer *bytes.Buffer, name string) error {
	if text, ok := l.cfg.Overlay[name]; ok {
		buffer.Reset()
		buffer.Write(text)
		return nil
	}
	return readFileInto(buffer, name)
}

func readFileInto(buffer *bytes.Buffer, name string) error {
	buffer.Reset()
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
