package baseline

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/natefinch/atomic"

	"github.com/intlint/intlint/internal/rule/textfile"
)

const (
	version  = 1
	maxSize  = 32 << 20
	maxDepth = 16
)

// Write replaces the named file atomically. It has a line for each finding and
// no positions, so that it changes only when the findings or their functions do.
func (b *Baseline) Write(name string) error {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	fmt.Fprintf(&text, "{\n  \"version\": %d,\n  \"findings\": [", version)
	for i, e := range b.entries {
		if i > 0 {
			text.WriteByte(',')
		}
		text.WriteString("\n    ")
		if err := encoder.Encode(e); err != nil {
			return err
		}
		text.Truncate(text.Len() - len("\n"))
	}
	text.WriteString("\n  ]\n}\n")
	if text.Len() > maxSize {
		return fmt.Errorf("%s: %d findings exceed the limit of %d MiB: write a baseline for each part of the code", name, len(b.entries), maxSize>>20)
	}
	if err := replace(name, &text); err != nil {
		return fmt.Errorf("cannot write the baseline %s: %w", name, err)
	}
	return nil
}

func replace(name string, content *bytes.Buffer) error {
	// Renaming over a link would replace the link and leave its target as it was.
	if target, err := filepath.EvalSymlinks(name); err == nil {
		name = target
	}
	info, err := os.Stat(name)
	if err == nil && !info.Mode().IsRegular() {
		return errors.New("it is not a regular file")
	}
	isNew := errors.Is(err, fs.ErrNotExist)
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	if err := atomic.WriteFile(name, content); err != nil || !isNew {
		return err
	}
	return os.Chmod(name, 0o644) // a temporary file starts out private
}

// Read loads the named file, through an overlay that may be nil.
func Read(name string, overlay textfile.Overlay) (*Baseline, error) {
	text, err := overlay.Read(name, maxSize)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the baseline %s does not exist: make it with --write-baseline=%[1]s", name)
	} else if err != nil {
		return nil, err
	}
	entries, err := parse(text)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + strings.Count(text[:min(syntax.Offset, int64(len(text)))], "\n")
		return nil, fmt.Errorf("%s:%d: not a valid baseline: %w", name, line, err)
	} else if err != nil {
		return nil, fmt.Errorf("%s: not a valid baseline: %w", name, err)
	}
	return &Baseline{entries}, nil
}

var fingerprintPattern = regexp.MustCompile(`^[0-9a-f]{32}$`)

func parse(text string) ([]Entry, error) {
	if nestsTooDeep(text) {
		return nil, fmt.Errorf("nested deeper than the limit of %d levels", maxDepth)
	}
	var file struct {
		Version  json.Number     `json:"version"`
		Findings json.RawMessage `json:"findings"`
	}
	err := json.Unmarshal([]byte(text), &file)
	if _, isSyntax := errors.AsType[*json.SyntaxError](err); isSyntax {
		return nil, err
	}
	if number, _ := file.Version.Float64(); file.Version != "" && number != version {
		return nil, fmt.Errorf("it has version %s, and this intlint reads version %d", file.Version, version)
	}
	if err != nil || file.Version == "" || file.Findings == nil {
		return nil, errors.New(`expected an object with "version" and "findings", as --write-baseline makes`)
	}
	// Some tools write a list of one as its only member.
	if file.Findings[0] == '{' {
		file.Findings = fmt.Appendf(nil, "[%s]", file.Findings)
	}
	var entries []Entry
	if err := json.Unmarshal(file.Findings, &entries); err != nil {
		return nil, errors.New(`"findings" must be a list of objects whose values are strings`)
	}
	for i := range entries {
		e := &entries[i]
		e.Fingerprint, e.Shape = strings.ToLower(strings.TrimSpace(e.Fingerprint)), strings.ToLower(strings.TrimSpace(e.Shape))
		if !fingerprintPattern.MatchString(e.Fingerprint) {
			return nil, fmt.Errorf("finding %d has no fingerprint of 32 hexadecimal digits", i+1)
		}
	}
	return entries, nil
}

func nestsTooDeep(text string) bool {
	depth, quoted, escaped := 0, false, false
	for _, c := range []byte(text) {
		switch {
		case escaped:
			escaped = false
		case c == '"':
			quoted = !quoted
		case quoted:
			escaped = c == '\\'
		case c == '[' || c == '{':
			if depth++; depth > maxDepth {
				return true
			}
		case c == ']' || c == '}':
			depth--
		}
	}
	return false
}
