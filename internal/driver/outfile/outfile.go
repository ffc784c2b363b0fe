// Package outfile keeps a flag that names a file to write away from the user's
// code. The usual slip is a forgotten value, which makes the flag take the name
// of the file that was to be linted.
package outfile

import (
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/rule/config"
)

// An Input is a file that the run needs, whatever it is called.
type Input struct {
	Name string // empty if there is none
	Role string // such as "the baseline being read"
}

// Check says why name must not be written, or returns nil if it may be.
func Check(name string, inputs ...Input) error {
	info, err := os.Stat(name)
	exists := err == nil
	if exists && !info.Mode().IsRegular() {
		return nil // a terminal, a pipe or a device holds nothing to lose
	}
	for _, input := range slices.Concat(inputs, impliedInputs()) {
		if input.Name != "" && isSame(name, input.Name) {
			return fmt.Errorf("%s is %s", name, input.Role)
		}
	}
	for _, path := range linkChain(name) {
		switch role := roleOf(path); {
		case role == "" || !exists && !isInBuild(path):
		case !exists:
			return fmt.Errorf("%s would be taken for %s", name, role)
		case path == name:
			return fmt.Errorf("%s is %s", name, role)
		default:
			return fmt.Errorf("%s leads to %s, which is %s", name, path, role)
		}
	}
	if !exists {
		return nil
	}
	if other := otherName(name, info); other != "" {
		return fmt.Errorf("%s is the same file as %s, which is %s", name, other, roleOf(other))
	}
	if holdsGo(name) {
		return errors.New(name + " holds Go source")
	}
	return nil
}

// impliedInputs lists the files that a run reads without being told to, and that may go by any name.
func impliedInputs() []Input {
	var inputs []Input
	if dir, err := os.Getwd(); err == nil {
		for _, name := range config.FilesAbove(dir) {
			inputs = append(inputs, Input{name, configurationRole})
		}
	}
	for flag := range strings.FieldsSeq(os.Getenv("GOFLAGS")) {
		if name, ok := strings.CutPrefix(strings.TrimLeft(flag, "-"), "modfile="); ok {
			inputs = append(inputs, Input{name, moduleRole}, Input{strings.TrimSuffix(name, ".mod") + ".sum", moduleRole})
		}
	}
	return append(inputs, Input{os.Getenv("GOWORK"), moduleRole})
}

// holdsGo recognises source that a link from outside the module may lead to.
func holdsGo(name string) bool {
	file, err := os.Open(name)
	if err != nil {
		return false
	}
	defer file.Close()
	const longestHeader = 64 << 10
	_, err = parser.ParseFile(token.NewFileSet(), name, io.LimitReader(file, longestHeader), parser.PackageClauseOnly)
	return err == nil
}

const (
	sourceRole        = "a source file"
	moduleRole        = "a module file"
	configurationRole = "a configuration file"
)

// sourceExtensions are those that go/build knows, in lower case.
var sourceExtensions = []string{
	".go", ".c", ".cc", ".cpp", ".cxx", ".m", ".h", ".hh", ".hpp", ".hxx",
	".f", ".for", ".f90", ".s", ".sx", ".swig", ".swigcxx", ".syso",
}

// roleOf says what a file of this name is to the go command or to intlint, if anything.
// Letter case does not count, as it does not on the usual file systems of macOS and Windows.
func roleOf(path string) string {
	switch base := strings.ToLower(filepath.Base(path)); base {
	case "go.mod", "go.sum", "go.work", "go.work.sum":
		return moduleRole
	case ".intlint.yaml", ".intlint.yml":
		return configurationRole
	case "modules.txt":
		if strings.EqualFold(filepath.Base(directoryOf(path)), "vendor") {
			return moduleRole
		}
	default:
		if slices.Contains(sourceExtensions, filepath.Ext(base)) {
			return sourceRole
		}
	}
	return ""
}

// IsBuildInput reports whether the go command reads a file of this name when it builds.
func IsBuildInput(path string) bool {
	role := roleOf(path)
	return role == sourceRole || role == moduleRole
}

// isInBuild reports whether a new file with a role would be read by the next
// build, and break it. Source in other languages is read only beside Go files.
func isInBuild(path string) bool {
	if roleOf(path) != sourceRole || isGo(path) {
		return true
	}
	entries, _ := os.ReadDir(directoryOf(path)) // the write will fail too, and say why
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool { return isGo(entry.Name()) })
}

func isGo(name string) bool { return strings.EqualFold(filepath.Ext(name), ".go") }
