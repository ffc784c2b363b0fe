package driver

import (
	"bytes"
	"crypto/sha256"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A fileState is what a run needs of a file before its package's turn.
type fileState struct {
	digest   digest
	size     int
	importsC bool
	err      error

	// These are for a session.
	header  digest      // see headerOf
	unsaved bool        // the overlay has it, and the disk has something else
	info    fs.FileInfo // from before it was read; nil if it could not be
	settled bool        // a later change would show in info
	release string      // of the toolchain at the time, if the file cannot change under it
}

// timeResolution is that of the coarsest file system's modification times.
const timeResolution = 2 * time.Second

// stateOf describes a file as the overlay has it, or else as the disk does.
func (l *loader) stateOf(name string) *fileState {
	text, isOverlaid := l.cfg.Overlay[name]
	switch {
	case isOverlaid:
		state := l.stateOfText(name, text)
		state.unsaved = l.memory != nil && l.stateOnDisk(name).digest != state.digest
		return state
	case l.memory == nil:
		return l.readState(name)
	}
	return l.stateOnDisk(name)
}

// stateOnDisk reads a file only if it may have changed since an earlier run did.
func (l *loader) stateOnDisk(name string) *fileState {
	if state := keptFiles.ofThisRun(l.memory, name); state != nil {
		return state
	}
	var release string
	if l.isFrozen(name) {
		release = l.tools.env["GOVERSION"]
		if state := keptFiles.find(l.memory, name, func(s *fileState) bool { return s.release == release }); state != nil {
			return state
		}
	}
	now := time.Now()
	info, err := os.Stat(name)
	state := &fileState{err: err}
	if err == nil {
		if state := keptFiles.find(l.memory, name, func(s *fileState) bool { return s.settled && isUnchanged(s.info, info) }); state != nil {
			return state
		}
		state = l.readState(name)
	}
	if state.err == nil {
		state.info, state.settled, state.release = info, now.Sub(info.ModTime()) > timeResolution, release
	}
	keptFiles.put(l.memory, name, state)
	return state
}

func isUnchanged(then, now fs.FileInfo) bool {
	return then.Size() == now.Size() && then.ModTime().Equal(now.ModTime()) && then.Mode() == now.Mode() && os.SameFile(then, now)
}

// isFrozen reports whether nobody edits a file or folder: it was downloaded, or is part of a Go that is not itself being worked on.
func (l *loader) isFrozen(name string) bool {
	if l.tools == nil {
		return false
	}
	within := func(name, variable string) bool {
		root := l.tools.env[variable]
		return root != "" && strings.HasPrefix(name, root+string(filepath.Separator))
	}
	return within(name, "GOMODCACHE") || within(name, "GOROOT") && !within(l.cfg.Dir, "GOROOT")
}

func (l *loader) readState(name string) *fileState {
	buffer := readBuffers.Get().(*bytes.Buffer)
	defer readBuffers.Put(buffer)
	if err := readFileInto(buffer, name); err != nil {
		return &fileState{err: err}
	}
	return l.stateOfText(name, buffer.Bytes())
}

func (l *loader) stateOfText(name string, text []byte) *fileState {
	isGo := filepath.Ext(name) == ".go"
	state := &fileState{digest: sha256.Sum256(text), size: len(text), importsC: isGo && importsC(text)}
	if state.header = state.digest; isGo && l.memory != nil && !l.isFrozen(name) {
		if header, ok := headerOf(text); ok {
			state.header = header
		}
	}
	return state
}

// headerOf covers what the go command reads of a Go file to list its package: the build
// constraints, the package's name and the imports. It reports false if those do not parse.
func headerOf(text []byte) (digest, bool) {
	file, err := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly|parser.SkipObjectResolution)
	if err != nil {
		return digest{}, false
	}
	h := newHasher("header")
	// Whether a constraint counts depends on the lines around it.
	if above := text[:file.Package-file.FileStart]; bytes.Contains(above, []byte("go:build")) || bytes.Contains(above, []byte("+build")) {
		h.bytes(above)
	}
	var paths []string
	for _, spec := range file.Imports {
		paths = append(paths, spec.Path.Value)
	}
	slices.Sort(paths)
	h.strings(file.Name.Name)
	h.strings(paths...)
	return h.sum(), true
}
