//go:build bench

package main

import (
	"errors"
	"fmt"
	"log"
	"path/filepath"
	"strings"
	"time"
)

const (
	timedLines    = 5000
	weighedLines  = 1000
	editsPerRound = 15
	fewEdits      = 10
	manyEdits     = 1000
)

// measureEditor measures intlint lsp on edits to a generated package.
func (b *bench) measureEditor() error {
	timed, weighed := &module{dir: filepath.Join(b.scratch, "timed")}, &module{dir: filepath.Join(b.scratch, "weighed")}
	if err := errors.Join(timed.writeOnePackage(timedLines), weighed.writeOnePackage(weighedLines)); err != nil {
		return err
	}
	command := b.lint("a command-line run", ".")
	if _, err := command.measure(timed.packageDir()); err != nil { // fills the cache with the imports
		return err
	}
	served, run, err := b.timeEdits(timed, command)
	if err != nil {
		return err
	}
	few, many, err := b.weighEdits(weighed)
	if err != nil {
		return err
	}
	fmt.Print("\n| `intlint lsp` | measured | compared with | ratio |\n|---|--:|---|--:|\n")
	fmt.Printf("| from an edit to its diagnostics, %d lines | %d ms | %d ms for %s | %.2f |\n",
		timedLines, served.Milliseconds(), run.Milliseconds(), command.name, served.Seconds()/run.Seconds())
	for _, r := range []struct {
		when      string
		few, many float64
	}{{"at once", few.atOnce, many.atOnce}, {"at rest", few.atRest, many.atRest}} {
		fmt.Printf("| memory after %d edits, %d lines, %s | %.1f MB | %.1f MB after %d | %.2f |\n",
			manyEdits, weighedLines, r.when, r.many/1e6, r.few/1e6, fewEdits, r.many/r.few)
	}
	return nil
}

// timeEdits gives each edit first to the server as unsaved text, and then to the command on disk.
func (b *bench) timeEdits(m *module, command *row) (served, run time.Duration, err error) {
	e, err := b.startEditor(m)
	if err != nil {
		return 0, 0, err
	}
	defer func() { err = errors.Join(err, e.close()) }()
	var ofServer, ofCommand []sample
	log.Printf("the language server: %d edits, in turn with the command", b.rounds*editsPerRound)
	for range b.rounds * editsPerRound {
		elapsed, err := e.edit()
		if err == nil {
			err = m.writeFile(m.edited)
		}
		if err != nil {
			return 0, 0, err
		}
		s, err := command.measure(m.packageDir())
		if err != nil {
			return 0, 0, err
		}
		ofServer, ofCommand = append(ofServer, sample{wall: elapsed}), append(ofCommand, s)
	}
	wall := func(s sample) time.Duration { return s.wall }
	return medianOf(ofServer, wall), medianOf(ofCommand, wall), nil
}

// weighEdits gives the memory of a new server after a few edits and after many.
func (b *bench) weighEdits(m *module) (few, many residence, err error) {
	e, err := b.startEditor(m)
	if err != nil {
		return few, many, err
	}
	defer func() { err = errors.Join(err, e.close()) }()
	log.Printf("the language server: %d edits", manyEdits)
	for done := 1; done <= manyEdits && err == nil; done++ {
		switch _, err = e.edit(); {
		case err != nil:
		case done == fewEdits:
			few, err = e.weigh()
		case done == manyEdits:
			many, err = e.weigh()
		}
	}
	return few, many, err
}

// writeOnePackage makes a module whose only package has at least so many lines.
func (m *module) writeOnePackage(lines int) error {
	m.edited = file{Limit: 100}
	text, err := m.editedText()
	for index := 0; err == nil && index*strings.Count(text, "\n") < lines; index++ {
		err = m.writeFile(file{Index: index, Limit: 100})
	}
	if err != nil {
		return err
	}
	return m.write()
}

func (m *module) packageDir() string { return filepath.Join(m.dir, "p0") }

func (m *module) editedText() (string, error) {
	var text strings.Builder
	err := fileTemplate.Execute(&text, m.edited)
	return text.String(), err
}
