package execute

import (
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/intlint/intlint/internal/execute/check"
)

// A Failure is a check that failed.
type Failure struct {
	check.Event
	Input string  // the label that was set last; empty if none was
	Path  []Frame // from the operation outwards
}

// A Frame is a function on a call path, with the line that it had come to.
type Frame struct {
	Function string // as the runtime names it: "example.com/wire.(*Reader).Next"
	File     string
	Line     int
}

// take passes over a damaged record. A process that is killed can cut one short, and the rest still hold.
func (s *Session) take(record string) {
	kind, rest, _ := strings.Cut(record, "\t")
	f := &fields{rest: rest}
	id := f.number(31)
	if f.damaged || id >= uint64(len(s.plan.Operations)) {
		return
	}
	switch kind {
	case check.ReachedRecord:
		s.Reached[int(id)] = true
	case check.FailedRecord:
		failure := Failure{Event: check.Event{ID: int(id), Fault: check.Fault(f.byte())}, Input: f.text()}
		failure.Result = f.value()
		for i := range failure.Operands {
			failure.Operands[i] = f.value()
		}
		for f.rest != "" {
			frame := Frame{f.text(), f.text(), int(f.number(31) & (1<<31 - 1))}
			if !strings.HasPrefix(frame.Function, s.plan.CheckPath+".") {
				frame.File = s.plan.untrimmed(frame.File)
				failure.Path = append(failure.Path, frame)
			}
		}
		if !f.damaged && len(failure.Path) > 0 {
			// Where a check is inlined, the runtime may give the function the check's own line.
			at := s.plan.Operations[failure.ID].Position
			failure.Path[0].File, failure.Path[0].Line = at.File, at.Line
			s.Failures = append(s.Failures, failure)
		}
	}
}

// untrimmed undoes -trimpath for the files of the roots.
func (p *Plan) untrimmed(file string) string {
	if !filepath.IsAbs(file) {
		for _, pkg := range p.Packages {
			if pkg.Path == path.Dir(file) {
				return filepath.Join(pkg.Dir, path.Base(file))
			}
		}
	}
	return filepath.FromSlash(file)
}

// fields is what is left of a record.
type fields struct {
	rest    string
	damaged bool
}

func (f *fields) next() (field string) {
	field, f.rest, _ = strings.Cut(f.rest, "\t")
	return field
}

func (f *fields) number(bits int) uint64 {
	n, err := strconv.ParseUint(f.next(), 16, bits)
	f.damaged = f.damaged || err != nil
	return n
}

func (f *fields) byte() uint8 { return uint8(f.number(8) & 0xff) }

func (f *fields) text() string {
	text, err := strconv.Unquote(f.next())
	f.damaged = f.damaged || err != nil
	return text
}

func (f *fields) value() check.Value {
	return check.Value{Sort: check.Sort(f.byte()), Bits: f.number(64)}
}
