package harness

import (
	"fmt"
	"os"
	"strings"
)

// A Kind is what a note says.
type Kind string

const (
	Kept    Kind = "kept"    // the input is worth mutating
	Failed  Kind = "failed"  // it fails the check with this ID
	Failing Kind = "failing" // it is about to panic there, which on another goroutine ends the process
	Shrunk  Kind = "shrunk"  // so does this smaller one, whose source is the text
	Entered Kind = "entered" // the call that the text names has been made
	Began   Kind = "began"   // Sift has started the job with this ID
	Stuck   Kind = "stuck"   // that call did not return
)

// A Note is one line of a log. Harnesses and intlint tell each other all that they have to in notes.
type Note struct {
	Kind    Kind
	ID      int
	Text    string
	Imports string // that the text needs, separated by spaces
	Input   Input

	// IsPromised is set if the calls were fair, and the last had undertaken to cope with any input.
	IsPromised bool
}

const (
	// ExactCapacity is the text of a failure that a slice with room to spare would hide.
	ExactCapacity = "exact"

	// HasResults ends a source whose last call returns something.
	HasResults = " // has results"
)

const noteFormat = "%s %d %q %q %q %q %q %d %t\n"

func (n Note) String() string {
	return fmt.Sprintf(noteFormat, n.Kind, n.ID, n.Text, n.Imports, n.Input.Choices, n.Input.Edits, n.Input.Text, n.Input.Omitted, n.IsPromised)
}

// ParseNotes passes over a damaged line, which a process that is killed can leave.
func ParseNotes(text string) []Note {
	var notes []Note
	for _, line := range strings.SplitAfter(text, "\n") {
		var n Note
		in := &n.Input
		_, err := fmt.Sscanf(line, noteFormat, &n.Kind, &n.ID, &n.Text, &n.Imports, &in.Choices, &in.Edits, &in.Text, &in.Omitted, &n.IsPromised)
		if err == nil && n.ID >= 0 && strings.HasSuffix(line, "\n") {
			notes = append(notes, n)
		}
	}
	return notes
}

// ReadNotes gives none for a file that cannot be read.
func ReadNotes(name string) []Note {
	text, _ := os.ReadFile(name)
	return ParseNotes(string(text))
}

// A Log is a file that several processes append notes to.
type Log struct{ file *os.File }

func openLog() Log {
	file, err := os.OpenFile(os.Getenv(LogVariable), os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		panic(err)
	}
	return Log{file}
}

// add writes a note at once, so that it stays whole and survives a crash.
func (l Log) add(n Note) {
	if _, err := l.file.WriteString(n.String()); err != nil {
		panic(err)
	}
}
